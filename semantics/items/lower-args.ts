/** Matching a path segment's generic arguments to a definition's parameters. */
import { Unsupported } from "../diagnostics.ts";
import type { Def } from "../names/def.ts";
import { writtenGenerics } from "../names/definition.ts";
import { describeKind } from "../names/describe.ts";
import { defQuery } from "../names/query.ts";
import { signatureResolutions } from "../names/resolve.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { subst } from "../types/fold.ts";
import { ERASED, ERROR, STATIC } from "../types/make.ts";
import type { Arg, Args, GenericParam, Region, Ty } from "../types/ty.ts";
import { isRegion } from "../types/ty.ts";
import { identityArgs, lifetimeParam, ownParams } from "./generics.ts";
import { lowerConstArg, lowerNamedConst } from "./lower-const.ts";
import type { Lowering, ObjectDefault } from "./lowering.ts";
import { lowerTy } from "./lowering.ts";

/** A path in an expression may leave out all its type arguments; a method's may name late lifetimes. */
export type ArgsPosition = "type" | "value" | "method";

/** Real std gives these a hasher parameter, which the model may lack. */
const HASHED = /^Hash(Map|Set)$/;

/** For each type parameter, the lifetimes that it is declared to outlive. */
const declaredOutlives = defQuery((def): Map<string, Set<Region>> => {
  const table = new Map<string, Set<Region>>();
  const add = (name: string, bounds: readonly ast.Bound[]): void => {
    for (const bound of bounds) {
      if (bound.kind !== "lifetime") continue;
      const found = signatureResolutions(def).lifetime(bound.lifetime);
      const region = found.kind === "param" ? lifetimeParam(found.owner, found.position) : STATIC;
      table.set(name, (table.get(name) ?? new Set<Region>()).add(region));
    }
  };
  const { params, where } = writtenGenerics(def);
  for (const param of params) if (param.kind === "type") add(param.ident.name, param.bounds);
  for (const clause of where) {
    if (clause.kind !== "type" || clause.type.kind !== "path" || clause.binder[0]) continue;
    const [first, second] = clause.type.path.segments;
    if (first && !second) add(first.ident.name, clause.bounds);
  }
  return table;
});

function objectDefault(
  def: Def,
  param: GenericParam,
  earlier: Args,
  outer: ObjectDefault,
): ObjectDefault {
  if (def.kind === "fn" || def.kind === "assocType") return outer;
  const [region, another] = declaredOutlives(def).get(param.name) ?? [];
  if (another) return "ambiguous";
  if (region?.kind !== "regionParam") return region;
  // rustc counts a trait's `Self` among the written arguments, and so takes the next one.
  const arg = earlier[region.index + Number(def.kind === "trait")];
  return arg && isRegion(arg) ? arg : "ambiguous";
}

function countError(
  cx: Lowering,
  def: Def,
  span: Span,
  what: string,
  [expected, given]: [number, number],
): void {
  const takes = `takes ${expected} ${what} argument${expected === 1 ? "" : "s"}`;
  const supplied = `${given} ${given === 1 ? "was" : "were"} supplied`;
  cx.error("E0107", span, `${describeKind(def)} \`${def.name}\` ${takes} but ${supplied}`);
}

function lowerLifetimeArgs(
  cx: Lowering,
  def: Def,
  segment: ast.PathSegment | undefined,
  params: readonly GenericParam[],
  position: ArgsPosition,
): Region[] {
  const written = (segment?.args?.args ?? []).flatMap((arg) =>
    arg.kind === "lifetime" ? [arg.lifetime] : [],
  );
  const early = params.filter((param) => !param.late);
  const hidden = segment && cx.names.hiddenLifetimes(segment);
  let regions = hidden?.map((lifetime) => cx.region(lifetime));
  if (written[0] && early.length < params.length) {
    if (position === "value" && written.length !== early.length) {
      const message = "cannot specify lifetime arguments if late bound lifetimes are present";
      cx.error("E0794", written[0].span, message);
    }
  } else if (written.length === early.length) regions = written.map((one) => cx.lifetime(one));
  else if (segment && (written[0] || def.kind === "assocType")) {
    countError(cx, def, segment.ident.span, "lifetime", [early.length, written.length]);
  }
  const omitted = (): Region => (cx.scope.infer || def.kind === "assocType" ? ERASED : STATIC);
  return params.map((param) => (param.late ? ERASED : (regions?.shift() ?? omitted())));
}

function lowerArg(
  cx: Lowering,
  def: Def,
  param: GenericParam,
  arg: Exclude<ast.GenericArg, { kind: "lifetime" }>,
  earlier: Args,
  outer: ObjectDefault,
): Ty {
  const constType = param.constType?.();
  if (arg.kind === "const") {
    if (constType) return lowerConstArg(cx, arg.value, constType);
    return cx.error("E0747", arg.value.span, "constant provided when a type was expected");
  }
  const { type } = arg;
  if (type.kind === "infer") return cx.infer(type.span);
  const named = type.kind === "path" ? cx.names.namedConstant(type) : undefined;
  if (named?.kind === "error") return ERROR;
  if (constType && named) return lowerNamedConst(cx, named, constType, type.span);
  if (named) return cx.error("E0747", type.span, "constant provided when a type was expected");
  if (!constType) return lowerTy(cx, type, objectDefault(def, param, earlier, outer));
  if (lowerTy(cx, type) === ERROR) return ERROR;
  return cx.error("E0747", type.span, "type provided when a constant was expected");
}

/** `leading` are the parent's arguments, or a trait's `Self`. Constraints are the caller's. */
export function lowerArgs(
  cx: Lowering,
  def: Def,
  segment: ast.PathSegment | undefined,
  leading: Args,
  position: ArgsPosition,
  span: Span,
  outer?: ObjectDefault,
): Args {
  if (identityArgs(def).length === leading.length && !segment?.args) return leading;
  const params = ownParams(def);
  if (!segment?.args && position !== "type" && cx.scope.infer) {
    return inferredArgs(cx, params, leading, segment?.ident.span ?? span);
  }
  const lifetimes = params.filter((param) => param.kind === "lifetime");
  const args: Arg[] = [...leading, ...lowerLifetimeArgs(cx, def, segment, lifetimes, position)];
  const all = segment?.args?.args ?? [];
  const written = all.filter((arg) => arg.kind !== "lifetime");
  const misplaced =
    all.findLastIndex((arg) => arg.kind === "lifetime") >= all.length - written.length;
  if (misplaced && written[0]) {
    const at = written[0].kind === "type" ? written[0].type : written[0].value;
    cx.error("E0747", at.span, "type provided when a lifetime was expected");
  }
  const explicit = params.filter((param) => param.kind !== "lifetime" && !param.synthetic);
  const inferAll = position !== "type" && written.length === 0;
  const needed = explicit.filter((param) => !param.default).length;
  const miscounted = written.length > explicit.length || (written.length < needed && !inferAll);
  if (miscounted) {
    if (def.crate.isLibrary && HASHED.test(def.name) && written.length === explicit.length + 1) {
      throw new Unsupported(`a \`${def.name}\` with a custom hasher`, span);
    }
    const expected = written.length < needed ? needed : explicit.length;
    countError(cx, def, segment?.ident.span ?? span, "generic", [expected, written.length]);
  }
  for (const [index, param] of params.slice(lifetimes.length).entries()) {
    const arg = param.synthetic ? undefined : written[index];
    if (miscounted) args.push(ERROR);
    else if (arg) args.push(lowerArg(cx, def, param, arg, args, outer));
    else if (inferAll || param.synthetic) args.push(cx.infer(segment?.ident.span ?? span));
    else args.push(param.default ? defaultArg(def, param.default(), args) : ERROR);
  }
  return args;
}

function inferredArgs(
  cx: Lowering,
  params: readonly GenericParam[],
  leading: Args,
  span: Span,
): Args {
  const args = [...leading];
  for (const { kind, late } of params) {
    args.push(kind !== "lifetime" ? cx.infer(span) : late ? ERASED : cx.region({ kind: "infer" }));
  }
  return args;
}

function defaultArg(def: Def, written: Ty, earlier: Args): Ty {
  return subst(written, [...earlier, ...identityArgs(def).slice(earlier.length)]);
}

/** For a segment that is not a trait's in a bound. */
export function refuseConstraints(cx: Lowering, segment: ast.PathSegment | undefined): void {
  const args = segment?.args;
  if (!segment || !args) return;
  if (args.parenthesized) {
    const message = "parenthesized type parameters may only be used with a `Fn` trait";
    cx.error("E0214", segment.ident.span, message);
  } else if (args.constraints[0]) {
    cx.error("E0229", args.constraints[0].span, "associated item constraints are not allowed here");
  }
}

/** For segments that name something without parameters. */
export function refuseArgs(cx: Lowering, segments: readonly ast.PathSegment[]): void {
  for (const segment of segments) {
    const arg = segment.args?.args[0];
    refuseConstraints(cx, segment);
    if (!arg || segment.args?.parenthesized) continue;
    const { span } =
      arg.kind === "lifetime" ? arg.lifetime : arg.kind === "type" ? arg.type : arg.value;
    cx.error("E0109", span, `${arg.kind} arguments are not allowed on \`${segment.ident.name}\``);
  }
}
