export * from "../memory/value.ts";
