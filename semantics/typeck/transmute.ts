/** E0512: `transmute` is only between types of one size, whatever the parameters are. */
import { Unsupported } from "../diagnostics.ts";
import { genericsOf } from "../items/queries.ts";
import { lang } from "../library/lang.ts";
import type { Span } from "../span.ts";
import { isSized, normalizeErased } from "../traits/properties.ts";
import { subst, tyAt } from "../types/fold.ts";
import { arrayTy, constTy, ERASED, INTS, paramTy, sliceTy } from "../types/make.ts";
import type { Args, Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import type { Checker } from "./context.ts";

const POINTER_SIZE = 8n;

/** `large` and `wide` vary the sized and the unsized parameters, to see what a size depends on. */
type Sample = "small" | "large" | "wide";

function sampleArgs(cx: Checker, sample: Sample): Args {
  return genericsOf(cx.def).params.map(({ kind, index, name }) => {
    if (kind === "lifetime") return ERASED;
    if (kind === "const") return constTy(sample === "large" ? 1n : 0n);
    if (sample === "wide" && !isSized(cx.env, paramTy(index, name))) return sliceTy(INTS.u8);
    return sample === "large" ? arrayTy(INTS.u128, constTy(5n)) : INTS.u8;
  });
}

function sizeOf(cx: Checker, ty: Ty, sample: Sample): bigint | undefined {
  const concrete = subst(ty, sampleArgs(cx, sample));
  const result = cx.crate.evaluate(lang("mem::SizeOf::BYTES"), [concrete]);
  return "value" in result && result.value.kind === "int" ? result.value.value : undefined;
}

export function checkTransmute(cx: Checker, args: Args, span: Span): void {
  const from = normalizeErased(cx.env, tyAt(args, 0));
  const to = normalizeErased(cx.env, tyAt(args, 1));
  if (from === to) return;
  const flags = from.flags | to.flags;
  if (flags & Has.Projection) throw new Unsupported("a transmute of an associated type", span);
  const size = sizeOf(cx, from, "small");
  if (size === undefined) return;
  const fits =
    size === sizeOf(cx, to, "small") &&
    (!(flags & Has.Param) ||
      (size === sizeOf(cx, from, "large") &&
        size === sizeOf(cx, to, "large") &&
        sizeOf(cx, from, "wide") === sizeOf(cx, to, "wide")));
  if (fits) return;
  if (from.kind === "fnDef" && sizeOf(cx, to, "small") === POINTER_SIZE) {
    const message = "can't transmute zero-sized type: cast the function to a pointer first";
    cx.crate.diagnostics.push({ level: "error", code: "E0591", message, span });
    return;
  }
  const message = "cannot transmute between types of different sizes, or dependently-sized types";
  cx.crate.diagnostics.push({ level: "error", code: "E0512", message, span });
}
