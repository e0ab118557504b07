export * from "../numbers/integers.ts";
