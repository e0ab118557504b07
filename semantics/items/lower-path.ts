/** The type that a path names, and the generic arguments of a path that names a value. */
import { required } from "../diagnostics.ts";
import type { Def, Resolved } from "../names/def.ts";
import type * as ast from "../syntax/ast.ts";
import { subst } from "../types/fold.ts";
import { adtTy, ERROR, paramTy, PRIMITIVES, projectionTy } from "../types/make.ts";
import type { Args, Ty } from "../types/ty.ts";
import { lowerAssocPath } from "./assoc-path.ts";
import { paramOf, SELF } from "./generics.ts";
import type { ArgsPosition } from "./lower-args.ts";
import { lowerArgs, refuseArgs, refuseConstraints } from "./lower-args.ts";
import { lowerBareTrait } from "./lower-dyn.ts";
import type { Lowering, ObjectDefault } from "./lowering.ts";
import { lowerTy } from "./lowering.ts";
import { typeOf } from "./type-of.ts";

function segmentArgs(
  cx: Lowering,
  def: Def,
  path: ast.Path,
  index: number,
  leading: Args,
  position: ArgsPosition,
  objectDefault?: ObjectDefault,
): Args {
  const segment = path.segments[index];
  refuseConstraints(cx, segment);
  return lowerArgs(cx, def, segment, leading, position, path.span, objectDefault);
}

/** The trait's arguments in `<T as Trait<A>>::item` or `Trait::<A>::item`. */
function traitArgs(
  cx: Lowering,
  trait: Def,
  path: ast.Path,
  itemIndex: number,
  objectDefault?: ObjectDefault,
): Args {
  const { qualifier } = path;
  if (!qualifier?.trait) {
    refuseArgs(cx, path.segments.slice(0, Math.max(0, itemIndex - 1)));
    return segmentArgs(cx, trait, path, itemIndex - 1, [cx.infer(path.span)], "value");
  }
  const { segments } = qualifier.trait;
  refuseArgs(cx, segments.slice(0, -1));
  const self = lowerTy(cx, qualifier.type, objectDefault);
  return segmentArgs(cx, trait, qualifier.trait, segments.length - 1, [self], "type");
}

function lowerBase(
  cx: Lowering,
  path: ast.Path,
  base: Resolved,
  last: number,
  position: ArgsPosition,
  objectDefault: ObjectDefault,
): Ty {
  if (base.kind === "qualified") return lowerTy(cx, required(path.qualifier, "qualifier").type);
  if (base.kind === "error" || base.kind === "local") return ERROR;
  if (base.kind !== "def") {
    refuseArgs(cx, path.segments.slice(0, last + 1));
    if (base.kind === "primitive") return required(PRIMITIVES.get(base.name), "primitive");
    if (base.kind === "self") return base.owner.kind === "trait" ? SELF : typeOf(base.owner);
    const { index, name } = paramOf(base);
    return paramTy(index, name);
  }
  const { def } = base;
  if (def.kind === "assocType") {
    if (!path.qualifier) return cx.error("E0223", path.span, "ambiguous associated type");
    const leading = traitArgs(cx, def.parent!, path, last, objectDefault);
    return projectionTy(def, segmentArgs(cx, def, path, last, leading, "type", objectDefault));
  }
  if (def.kind === "variant") return adtTy(def.parent!, lowerValueArgs(cx, path, def));
  if (last > 0) refuseArgs(cx, path.segments.slice(0, last));
  if (def.kind === "trait") return lowerBareTrait(cx, path, def, last, objectDefault);
  const args = segmentArgs(cx, def, path, last, [], position);

  const segment = path.segments[last]!;
  const failed =
    cx.names.hasErrors &&
    (cx.names.hiddenLifetimes(segment)?.some((one) => cx.spoils(one)) ||
      segment.args?.args.some(
        (arg) => arg.kind === "lifetime" && cx.spoils(cx.names.lifetime(arg.lifetime)),
      ));
  if (failed || segment.args?.parenthesized) return ERROR;
  return def.kind === "typeAlias" ? subst(typeOf(def), args) : adtTy(def, args);
}

/** The type of the qualifier and the first `count` segments. */
export function lowerPathTy(
  cx: Lowering,
  path: ast.Path,
  count: number,
  inferArgs: boolean,
  objectDefault?: ObjectDefault,
): Ty {
  const { base, unresolved } = cx.names.path(path);
  const resolved = path.segments.length - unresolved;
  let ty = lowerBase(cx, path, base, resolved - 1, inferArgs ? "value" : "type", objectDefault);
  let named: Resolved | undefined = base;
  if (base.kind === "qualified") {
    const { type } = path.qualifier!;
    const inner = type.kind === "path" ? cx.names.path(type.path) : undefined;
    named = inner?.unresolved === 0 ? inner.base : undefined;
  }
  for (const segment of path.segments.slice(resolved, count)) {
    if (ty === ERROR) break;
    ty = lowerAssocPath(cx, ty, named, segment, path.span, objectDefault);
    named = undefined;
  }
  return ty;
}

/** The arguments of `def`, which all of `path` names. */
export function lowerValueArgs(cx: Lowering, path: ast.Path, def: Def): Args {
  const { segments } = path;
  const last = segments.length - 1;
  const { parent } = def;
  if (parent?.kind === "trait") {
    return segmentArgs(cx, def, path, last, traitArgs(cx, parent, path, last), "value");
  }
  const owner = def.kind === "variant" ? parent! : def;

  // `Option::<T>::None` and `None::<T>` are both allowed.
  const index = owner !== def && segments[last - 1]?.args ? last - 1 : last;
  if (segments.some(({ args }) => args)) refuseArgs(cx, segments.toSpliced(index, 1));
  return segmentArgs(cx, owner, path, index, [], "value");
}
