/** Which types are the API's own. */
import { hasText } from "../../semantics/span.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { perType } from "../generate/types/per-type.ts";
import { typesIn } from "../generate/types/shapes.ts";

/** A struct or enum of the user's, or what stands behind its `impl Trait` or `dyn Trait`. */
export function isApiType(type: Ty): boolean {
  const def = "def" in type ? type.def : type.kind === "dyn" ? type.principal : undefined;
  return def !== undefined && !def.crate.isLibrary && hasText(def.span);
}

export const holdsApiType: (type: Ty) => boolean = perType(
  (type) => isApiType(type) || typesIn(type).some(holdsApiType),
);
