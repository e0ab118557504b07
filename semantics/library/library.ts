/** The model of std: one crate for the life of the process. */
import { buildLibraryCrate } from "../names/crate.ts";
import type { Crate } from "../names/def.ts";
import { libraryAst } from "./image.ts";

let loaded: Crate | undefined;

export function library(): Crate {
  return (loaded ??= buildLibraryCrate(libraryAst(), {
    edition: 2024,
    variants: [],
    diagnostics: [],
    evaluate: () => ({ error: "a constant in the library's types must be a literal" }),
  }));
}
