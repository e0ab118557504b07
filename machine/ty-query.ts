export * from "./layout/ty-query.ts";
