import type { Variant } from "./variant.ts";

/** `pin!` needs `super let` anyway, so its meaning is in `mir/build/block.ts`. */
export const superLet: Variant = {
  name: "super-let",
  summary: "`super let` gives a variable the scope of the temporaries around its block",
  feature: "super_let",
  rustcFlag: "-Zcrate-attr=feature(super_let)",
};
