import type { Variant } from "./variant.ts";

export const polonius: Variant = {
  name: "polonius",
  summary: "a loan lasts only on the paths that need it, as with rustc's `-Zpolonius=next`",
  loansFollowFlow: true,
  rustcFlag: "-Zpolonius=next",
};
