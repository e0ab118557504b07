import type { Variant } from "./variant.ts";

export const writeThroughShared: Variant = {
  name: "write-through-shared",
  summary: "a `&mut` stays writable behind a `&`",
  sharedKeepsWrites: true,
};
