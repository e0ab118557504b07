/**
 * The one question that the solver asks of a later phase: which type stands behind an
 * `impl Trait`. As with rustc's query providers, that phase registers the answer when it is loaded.
 */
import { bug } from "../diagnostics.ts";
import type { Def } from "../names/def.ts";
import type { Ty } from "../types/ty.ts";

type Provider = (opaque: Def) => Ty;

let provider: Provider = () => bug("a hidden type is needed, and the type checker is not loaded");

export function provideHiddenTypes(infer: Provider): void {
  provider = infer;
}

/** In terms of the function's parameters, with regions erased. */
export function hiddenTypeOf(opaque: Def): Ty {
  return provider(opaque);
}
