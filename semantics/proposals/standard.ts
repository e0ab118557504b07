/** A program that uses proposals, in standard Rust. */
import { FatalError, LimitExceeded } from "../diagnostics.ts";
import type { Crate } from "../names/def.ts";
import type * as ast from "../syntax/ast.ts";
import { expandFile } from "../syntax/expand/expand.ts";
import { spellHygiene } from "./hygiene.ts";
import { Unfolder } from "./unfold.ts";

export function toStandard(file: ast.SourceFile, crate: Crate): ast.SourceFile[] {
  const options = { edition: crate.edition, variants: crate.variants, test: crate.isTest };
  try {
    const unfolded = new Unfolder(options).file(file);
    // A use in the body of a `macro_rules!` is out of reach, and could pass for standard Rust.
    if (expandFile(unfolded, options).uses.size > 0) return [];
    return [spellHygiene((walk) => walk.file(unfolded))];
  } catch (error) {
    if (error instanceof FatalError || error instanceof LimitExceeded) return [];
    throw error;
  }
}
