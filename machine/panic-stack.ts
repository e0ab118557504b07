export * from "./state/panic-stack.ts";
