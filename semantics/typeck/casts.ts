/** `as`: https://doc.rust-lang.org/reference/expressions/operator-expr.html#type-cast-expressions */
import { dropImplOf, variantsOf } from "../items/queries.ts";
import type { Span } from "../span.ts";
import type { CastKind, Expr } from "../thir/thir.ts";
import { isSized, normalizeErased } from "../traits/properties.ts";
import { dynTy, INTS } from "../types/make.ts";
import type { Ty, TyOf } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { isNumeric, isPrimitive, isTyVar, isUnsizedKind, tailOf } from "./classify.ts";
import { signatureAsPointer, tryCoerce } from "./coerce.ts";
import type { Checker } from "./context.ts";
import type { Syntax } from "./expr.ts";
import { checkExpr } from "./expr.ts";
import { derefOf, implicitCast, rawAutoref } from "./nodes.ts";
import { lowerWritten } from "./written.ts";

type CastError = "E0054" | "E0604" | "E0605" | "E0606" | "E0607" | "E0641" | "E0804";

export function checkCast(cx: Checker, syntax: Syntax<"cast">): Expr {
  const { span } = syntax;
  const { ty, userTy } = lowerWritten(cx, syntax.type);
  const operand = checkExpr(cx, syntax.operand, { kind: "castable", ty });
  if (cx.hasError(ty) || cx.hasError(operand.ty)) return cx.failed(span);
  if (isUnsizedKind(ty)) {
    cx.error(
      "E0620",
      `cast to unsized type: \`${cx.show(operand.ty)}\` as \`${cx.show(ty)}\``,
      span,
    );
    return cx.failed(span);
  }
  const result: Expr = { kind: "use", operand, userTy, ty, span };
  const finish = (): void => {
    result.operand = lowerCast(cx, operand, ty, span);
  };
  cx.rewriteLater(result, () => {
    const cast = result.operand;
    return cast !== operand && cast.kind === "cast" && !cast.implicit && !userTy ? cast : result;
  });
  // Fallback is a stronger hint than a cast: in `let n = 1; n as u8`, `n` is an `i32`.
  cx.afterFallback.push(finish);
  return result;
}

function lowerCast(cx: Checker, operand: Expr, to: Ty, span: Span): Expr {
  const source = cx.structural(operand.ty, operand.span);

  const target = cx.structural(to, span);
  if (cx.hasError(source) || cx.hasError(target)) return cx.failed(span);
  const coerced = tryCoerce(cx, operand, target);
  if (coerced && source.kind === "ptr" && target.kind === "ptr") {
    // Unlike the coercion, the cast may change the lifetimes in the pointee.
    return { kind: "cast", cast: "ptrToPtr", operand: coerced, ty: target, span };
  }
  if (coerced) return coerced;

  let from = source;
  if (source.kind === "fnDef") {
    from = signatureAsPointer(cx, source, span)!;
    operand = implicitCast("reifyFn", operand, from);
  } else if (source.kind === "ref" && target.kind === "ptr" && decays(cx, source, target)) {
    const pointer = rawAutoref(derefOf(operand, source.target), source.mutable);
    return { kind: "cast", cast: "arrayToPtr", operand: pointer, ty: target, span };
  }
  const cast = classify(cx, from, target);
  if (cast === "enumToInt" && from.kind === "adt" && dropImplOf(from.def)) {
    const message = `cannot cast enum \`${cx.show(from)}\` into integer because it implements \`Drop\``;
    cx.error(null, message, span);
  }
  if (!isCastError(cast)) return { kind: "cast", cast, operand, ty: target, span };
  cx.error(cast, castMessage(cast, cx.show(source), cx.show(target)), span);
  return cx.failed(span);
}

function isCastError(cast: CastKind | CastError): cast is CastError {
  return cast.startsWith("E0");
}

/** `&[T; N] as *const T`. */
function decays(cx: Checker, source: TyOf<"ref">, target: TyOf<"ptr">): boolean {
  if (source.target.kind !== "array" || (target.mutable && !source.mutable)) return false;
  return cx.infer.unify(source.target.item, target.target);
}

function isFieldless(ty: Ty): boolean {
  if (ty.kind !== "adt" || ty.def.kind !== "enum") return false;
  const variants = variantsOf(ty.def);
  return variants.length > 0 && variants.every((variant) => variant.fields.length === 0);
}

function classify(cx: Checker, source: Ty, target: Ty): CastKind | CastError {
  const isEnum = isFieldless(source);
  const isPointer = source.kind === "ptr" || source.kind === "fnPtr";
  if (!isPrimitive(target) && target.kind !== "ptr") return "E0605";
  if (source.kind === "ref") return "E0606";
  if (!isPrimitive(source) && !isEnum && !isPointer) return "E0605";

  switch (target.kind) {
    case "bool":
      return isNumeric(source) || isEnum || source.kind === "char" ? "E0054" : "E0606";
    case "char":
      return source === INTS.u8 ? "numeric" : "E0604";
    case "float":
      return isNumeric(source) ? "numeric" : "E0606";
    case "ptr": {
      const metadata = metadataOf(cx, target.target);
      if (source.kind === "ptr") return classifyPointers(cx, source, metadata);
      if (source.kind !== "int" && source.kind !== "fnPtr") return "E0606";
      if (metadata === "unknown") return "E0641";
      if (metadata !== "thin") return "E0606";
      return source.kind === "int" ? "intToPtr" : "fnPtrToPtr";
    }
    default:
      if (source.kind === "ptr") {
        const metadata = metadataOf(cx, source.target);
        return metadata === "thin" ? "ptrToInt" : metadata === "unknown" ? "E0641" : "E0606";
      }
      return isPointer ? "ptrToInt" : isEnum ? "enumToInt" : "numeric";
  }
}

/** A trait object or an unsized parameter stands for its own kind of metadata. */
type Metadata = "thin" | "length" | "unknown" | Ty;

function metadataOf(cx: Checker, pointee: Ty): Metadata {
  const written = cx.infer.resolve(tailOf(cx.infer, pointee));
  const tail = written.flags & Has.Infer ? written : normalizeErased(cx.env, written);
  if (written.kind === "projection" && tail.kind !== "projection") return metadataOf(cx, tail);
  if (isTyVar(tail)) return "unknown";
  if (tail.kind === "slice" || tail.kind === "str") return "length";
  if (tail.kind === "dyn") return tail;
  const generic = tail.kind === "param" || tail.kind === "projection" || tail.kind === "opaque";
  return generic && !(tail.flags & Has.Infer) && !isSized(cx.env, tail) ? tail : "thin";
}

function classifyPointers(cx: Checker, source: TyOf<"ptr">, to: Metadata): CastKind | CastError {
  if (to === "thin") return "ptrToPtr";
  const from = metadataOf(cx, source.target);
  if (to === "unknown" || from === "unknown") return "E0641";
  if (from === "thin") return "E0607";
  if (from === to) return "ptrToPtr";
  if (typeof from === "string" || typeof to === "string") return "E0606";
  if (from.kind !== "dyn" || to.kind !== "dyn") return "E0606";
  if (!to.principal) return "ptrToPtr";
  if (!cx.infer.unify(dynTy({ ...from, autoTraits: to.autoTraits }), to)) return "E0606";
  return to.autoTraits.every((trait) => cx.mayImplement(trait, [from])) ? "ptrToPtr" : "E0804";
}

function castMessage(code: CastError, source: string, target: string): string {
  switch (code) {
    case "E0054":
      return `cannot cast \`${source}\` as \`bool\``;
    case "E0604":
      return `only \`u8\` can be cast as \`char\`, not \`${source}\``;
    case "E0605":
      return `non-primitive cast: \`${source}\` as \`${target}\``;
    case "E0606":
      return `casting \`${source}\` as \`${target}\` is invalid`;
    case "E0607":
      return `cannot cast thin pointer \`${source}\` to wide pointer \`${target}\``;
    case "E0804":
      return `cannot add an auto trait by casting \`${source}\` as \`${target}\``;
    case "E0641":
      return "cannot cast to or from a pointer of an unknown kind";
  }
}
