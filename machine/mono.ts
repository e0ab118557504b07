export * from "./layout/mono.ts";
