export * from "../state/intrinsic.ts";
