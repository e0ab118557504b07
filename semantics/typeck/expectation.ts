/** What the context of an expression says about its type, before it is checked. */
import type { Ty } from "../types/ty.ts";
import { isTyVar, isUnsizedKind, tailOf } from "./classify.ts";
import type { Checker } from "./context.ts";

/** Only `type` is something to coerce to. The others are hints, for literals and closures. */
export type Expectation =
  { readonly kind: "type" | "castable" | "unsized"; readonly ty: Ty } | undefined;

export function expecting(ty: Ty): Expectation {
  return { kind: "type", ty };
}

/** A value cannot be unsized, so in `let s: &[u8] = &[1, 2]` the slice type is only a hint. */
export function expectingValue(cx: Checker, ty: Ty): Expectation {
  return { kind: isUnsizedKind(tailOf(cx.infer, ty)) ? "unsized" : "type", ty };
}

export function expectedType(cx: Checker, expected: Expectation): Ty | undefined {
  return expected?.kind === "type" ? cx.infer.shallow(expected.ty) : undefined;
}

export function hintedType(cx: Checker, expected: Expectation): Ty | undefined {
  return expected && cx.infer.shallow(expected.ty);
}

/** An open variable is dropped, or the first branch would decide it for the others. */
export function forBranches(cx: Checker, expected: Expectation): Expectation {
  if (!expected || expected.kind === "castable") return undefined;
  return expected.kind === "type" && isTyVar(cx.known(expected.ty)) ? undefined : expected;
}
