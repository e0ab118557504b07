export * from "./memory/faults.ts";
