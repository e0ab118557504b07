/** Lowering for bodies, where `_` and omitted arguments are inferred. */
import type { Def } from "../names/def.ts";
import { resolutionsOf } from "../names/resolve.ts";
import type * as ast from "../syntax/ast.ts";
import type { Args, Ty } from "../types/ty.ts";
import { identityArgs } from "./generics.ts";
import type { ArgsPosition } from "./lower-args.ts";
import { lowerArgs, refuseArgs, refuseConstraints } from "./lower-args.ts";
import { lowerConstArg } from "./lower-const.ts";
import { lowerPathTy, lowerValueArgs } from "./lower-path.ts";
import type { TypeScope } from "./lowering.ts";
import { Lowering, lowerTy } from "./lowering.ts";

export type { TypeScope };

function lowering(scope: TypeScope): Lowering {
  return new Lowering(scope, resolutionsOf(scope.owner));
}

export function lowerType(type: ast.Type, scope: TypeScope): Ty {
  return lowerTy(lowering(scope), type);
}

/** The length of a repeat expression, or another constant of type `expected`. */
export function lowerConst(expr: ast.Expr, expected: Ty, scope: TypeScope): Ty {
  return lowerConstArg(lowering(scope), expr, expected);
}

/** The arguments of `def`, which all of `path` names. Late lifetimes are erased. */
export function lowerPathArgs(path: ast.Path, def: Def, scope: TypeScope): Args {
  if (identityArgs(def).length === 0 && path.segments.every(({ args }) => !args)) return [];
  return lowerValueArgs(lowering(scope), path, def);
}

/** The type that the qualifier and the first `count` segments name. */
export function lowerPathPrefix(path: ast.Path, count: number, scope: TypeScope): Ty {
  return lowerPathTy(lowering(scope), path, count, true);
}

/** `parentArgs` followed by the own arguments of `def`, from a turbofish or inferred. */
export function lowerGenericArgs(
  def: Def,
  segment: ast.PathSegment | undefined,
  parentArgs: Args,
  scope: TypeScope,
  position: ArgsPosition = "method",
): Args {
  const cx = lowering(scope);
  refuseConstraints(cx, segment);
  return lowerArgs(cx, def, segment, parentArgs, position, segment?.ident.span ?? scope.owner.span);
}

/** Reports generic arguments on a segment that takes none, such as a variable's. */
export function refuseGenericArgs(segment: ast.PathSegment, scope: TypeScope): void {
  if (segment.args) refuseArgs(lowering(scope), [segment]);
}
