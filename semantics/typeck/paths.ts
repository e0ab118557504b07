/** Paths in expressions and patterns, with the segments that only types can resolve. */
import { lowerPathArgs, lowerPathPrefix, refuseGenericArgs } from "../items/lower-type.ts";
import { paramOf, typeOf, variantOf, variantsOf } from "../items/queries.ts";
import type { Binding, Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr } from "../thir/thir.ts";
import { argsFlags } from "../types/binder.ts";
import { erase, subst } from "../types/fold.ts";
import { adtTy, ERROR, fnDefTy, paramTy } from "../types/make.ts";
import type { AdtVariant, Args, Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { adtOf } from "./calls.ts";
import type { Checker } from "./context.ts";
import { eraseArgs, erasedSignature, requireBounds } from "./instantiate.ts";
import { parentArgsFor } from "./method/candidates.ts";
import { probeAssociated } from "./method/probe.ts";
import { variableExpr } from "./nodes.ts";
import { annotate, asWritten, typeScope, withOwnArgs } from "./written.ts";

/** An item with its arguments. `written` keeps the lifetimes that the user named. */
export interface Item {
  readonly def: Def;
  readonly args: Args;
  readonly written: Args | undefined;
}

export function checkPath(cx: Checker, path: ast.Path, span: Span, inputs?: ast.Expr[]): Expr {
  const { base, unresolved } = cx.resolutions.path(path);
  if (base.kind === "local") {
    if (path.segments[0]?.args) refuseGenericArgs(path.segments[0], typeScope(cx));
    return useVariable(cx, base.binding, span);
  }
  if (base.kind === "param" && unresolved === 0) {
    const param = paramOf(base);
    const ty = param.constType?.();
    if (!ty) return cx.failed(span);
    return { kind: "constParam", param: paramTy(param.index, param.name), ty, span };
  }
  const item = resolveValue(cx, path, span, inputs);
  return item ? itemExpr(cx, item, span) : cx.failed(span);
}

function useVariable(cx: Checker, binding: Binding, span: Span): Expr {
  const variable = cx.variables.get(binding);
  if (!variable) return cx.failed(span);
  let closure = cx.owner;
  for (; closure !== variable.owner && closure.kind === "closure"; closure = closure.parent!) {
    let mentioned = cx.mentions.get(closure);
    if (!mentioned) cx.mentions.set(closure, (mentioned = new Map()));
    if (!mentioned.has(variable)) mentioned.set(variable, span);
  }
  variable.ty = cx.infer.resolve(variable.ty);
  return variableExpr(variable, span);
}

export function itemExpr(cx: Checker, { def, args, written }: Item, span: Span): Expr {
  if (def.kind === "static" || def.kind === "const") {
    const ty = cx.normalize(subst(erase(typeOf(def)), args), span);
    if (def.kind === "static") return { kind: "static", def, ty, span };
    return { kind: "const", def, args, userArgs: written, ty, span };
  }
  const variant = def.kind === "fn" ? undefined : variantOf(def);
  if (!variant || variant.shape === "tuple") {
    const userTy = written && fnDefTy(def, written);
    const expr: Expr = { kind: "function", userTy, ty: fnDefTy(def, args), span };
    if (!cx.crate.isLibrary && erasedSignature(def).unsafe) cx.unsafeFunctions.push(expr);
    return expr;
  }
  if (variant.shape === "named") {
    cx.error("E0533", `expected value, found struct variant \`${def.name}\``, span);
    return cx.failed(span);
  }
  const ty = adtTy(adtOf(def), args);
  const userTy = written && adtTy(ty.def, written);
  return { kind: "adt", variant: variant.index, fields: [], userTy, ty, span };
}

export function makeItem(cx: Checker, def: Def, written: Args, span: Span): Item {
  const flags = argsFlags(written);
  if (flags & Has.Error) cx.tainted = true;
  if (flags & (Has.FreeRegion | Has.Param)) annotate(cx, fnDefTy(def, written), span);
  let args = eraseArgs(written);
  if (flags & Has.Projection)
    args = args.map((arg) => (isRegion(arg) ? arg : cx.normalize(arg, span)));
  return { def, args, written: flags & Has.FreeRegion ? written : undefined };
}

/** A function, constant, static or constructor. Its bounds become obligations. */
export function resolveValue(
  cx: Checker,
  path: ast.Path,
  span: Span,
  inputs?: ast.Expr[],
): Item | undefined {
  const { base, unresolved } = cx.resolutions.path(path);
  let item: Item | undefined;
  if (base.kind === "error") cx.tainted = true;
  else if (unresolved > 0) item = resolveRelative(cx, path, span);
  else if (base.kind === "self") item = selfConstructor(cx, path, span);
  else if (base.kind === "def") {
    item = makeItem(cx, base.def, pathArgs(cx, path, base.def), span);
  }
  if (!item) return undefined;
  requireBounds(cx, item.def, item.args, span, { inputs, segment: path.segments.at(-1) });
  if (argsFlags(item.args) & Has.Infer) {
    cx.inferSources.push({ kind: "generics", args: item.args, span });
  }
  return item;
}

function pathArgs(cx: Checker, path: ast.Path, def: Def): Args {
  const isBare = !path.qualifier && !path.segments.some((segment) => segment.args);
  return isBare ? cx.infer.freshArgs(def) : lowerPathArgs(path, def, typeScope(cx));
}

/** The type that the first `count` segments name, with its written lifetimes where it has them. */
function prefixType(cx: Checker, path: ast.Path, count: number): { ty: Ty; userTy: Ty } {
  const lowered = lowerPathPrefix(path, count, typeScope(cx));
  annotate(cx, lowered, path.span);
  const ty = cx.infer.shallow(asWritten(cx, lowered, path.span).ty);
  return { ty, userTy: lowered.flags & Has.Projection ? ty : lowered };
}

function selfConstructor(cx: Checker, path: ast.Path, span: Span): Item | undefined {
  const { ty, userTy } = prefixType(cx, path, path.segments.length);
  if (userTy.kind === "adt" && userTy.def.kind === "struct") {
    if (variantOf(userTy.def).shape !== "named") return makeItem(cx, userTy.def, userTy.args, span);
  }
  if (cx.hasError(ty)) return undefined;
  cx.error(null, "the `Self` constructor can only be used with tuple or unit structs", span);
  return undefined;
}

function variantNamed(ty: Ty, name: string): AdtVariant | undefined {
  if (ty.kind !== "adt" || ty.def.kind !== "enum") return undefined;
  return variantsOf(ty.def).find((variant) => variant.name === name);
}

/** `Vec::new`, `T::default`, `Self::Variant`. */
function resolveRelative(cx: Checker, path: ast.Path, span: Span): Item | undefined {
  const segment = path.segments.at(-1)!;
  const { ty, userTy } = prefixType(cx, path, path.segments.length - 1);
  if (cx.hasError(ty)) return undefined;
  const variant = variantNamed(ty, segment.ident.name);
  if (variant && userTy.kind === "adt") {
    refuseGenericArgs(segment, typeScope(cx));
    return makeItem(cx, variant.def, userTy.args, span);
  }

  const candidate = probeAssociated(cx, ty, path, segment.ident);
  if (!candidate) return undefined;
  const { item } = candidate;
  const parentArgs = parentArgsFor(cx, candidate, userTy);
  if (item.parent?.kind === "impl") {
    if (typeOf(item.parent).flags & Has.FreeRegion) {
      annotate(cx, userTy, span, subst(typeOf(item.parent), parentArgs));
    }
    cx.infer.unify(cx.normalize(subst(erase(typeOf(item.parent)), parentArgs), span), ty);
  }
  return makeItem(cx, item, withOwnArgs(cx, item, segment, parentArgs, "value"), span);
}

export interface StructPath {
  readonly variant: AdtVariant;
  readonly ty: Ty & { kind: "adt" };
  readonly userTy: Ty | undefined;
}

/** The path before the braces of a struct expression or pattern. */
export function resolveStructPath(
  cx: Checker,
  path: ast.Path,
  given: readonly ast.FieldInit[] = [],
): StructPath | undefined {
  const item = structItem(cx, path);
  if (!item) return undefined;
  const adt = adtOf(item.def);
  if (item.args.length > 0) {
    const inputs = variantOf(item.def).fields.map(
      ({ name }) => given.find(({ ident }) => ident.name === name)?.value,
    );
    requireBounds(cx, item.def, item.args, path.span, { inputs });
  }
  if (argsFlags(item.args) & Has.Infer) {
    cx.inferSources.push({ kind: "generics", args: item.args, span: path.span });
  }
  const userTy = item.written && adtTy(adt, item.written);
  return { variant: variantOf(item.def), ty: adtTy(adt, item.args), userTy };
}

function structItem(cx: Checker, path: ast.Path): Item | undefined {
  const { base, unresolved } = cx.resolutions.path(path);
  const { span, segments } = path;
  if (base.kind === "error") return void cx.hasError(ERROR);
  if (base.kind === "def" && unresolved === 0) {
    if (["struct", "union", "variant"].includes(base.def.kind)) {
      return makeItem(cx, base.def, pathArgs(cx, path, base.def), span);
    }
  } else if (unresolved > 0) {
    const { userTy } = prefixType(cx, path, segments.length - 1);
    const { name, span: nameSpan } = segments.at(-1)!.ident;
    const variant = variantNamed(userTy, name);
    if (variant && userTy.kind === "adt") return makeItem(cx, variant.def, userTy.args, span);
    if (base.kind === "def" && base.def.kind === "enum") {
      cx.error(
        "E0599",
        `no variant named \`${name}\` found for enum \`${base.def.name}\``,
        nameSpan,
      );
      return undefined;
    }
  }
  const { ty, userTy } = prefixType(cx, path, segments.length);
  if (userTy.kind === "adt" && userTy.def.kind !== "enum") {
    return makeItem(cx, userTy.def, userTy.args, span);
  }
  if (cx.hasError(ty)) return undefined;
  cx.error("E0071", `expected struct, variant or union type, found \`${cx.show(ty)}\``, span);
  return undefined;
}
