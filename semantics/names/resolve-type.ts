/** The walk over types, bounds and paths with their generic arguments. */
import { bug } from "../diagnostics.ts";
import type * as ast from "../syntax/ast.ts";
import type { Binder, Def, LifetimeResolution, PathResolution } from "./def.ts";
import type { ConstRole } from "./definition.ts";
import { report } from "./report.ts";
import { resolveAnonConst } from "./resolve-expr.ts";
import { declaredLifetimes, elidedLifetime, INFERRED } from "./resolve-lifetime.ts";
import { outputElision, resolveLifetime, withBinder } from "./resolve-lifetime.ts";
import type { PathSource } from "./resolve-path.ts";
import { FAILED, resolveNames, resolveTraitMember, segmentOwner } from "./resolve-path.ts";
import type { ImplTraitContext, Resolver } from "./resolver.ts";

type ImplType = Extract<ast.Type, { kind: "impl" }>;

export function resolveType(r: Resolver, type: ast.Type): void {
  switch (type.kind) {
    case "path":
      resolvePath(r, type.path, "type");
      return;
    case "ref":
      if (type.lifetime) resolveLifetime(r, type.lifetime);
      else if (r.elision !== INFERRED) {
        r.out.answers.set(type, elidedLifetime(r, type.span, "reference"));
      }
      resolveType(r, type.target);
      return;
    case "ptr":
      resolveType(r, type.target);
      return;
    case "tuple":
      for (const item of type.items) resolveType(r, item);
      return;
    case "array":
      resolveType(r, type.item);
      resolveConstArg(r, type.length, "length");
      return;
    case "slice":
      resolveType(r, type.item);
      return;
    case "fn":
      withBinder(r, type, type.binder, () => resolveCallable(r, type, type.params, type.output));
      return;
    case "dyn":
      resolveBounds(r, type.bounds);
      return;
    case "impl":
      resolveImplTrait(r, type);
      return;
    case "never":
      if (!r.crate.isLibrary) report(r.crate, "E0658", type.span, "the `!` type is experimental");
      return;
    case "infer":
      return;
    default:
      bug("an unexpanded type");
  }
}

/** A result is the one place where stable Rust allows `!`. */
export function resolveOutput(r: Resolver, type: ast.Type | undefined): void {
  if (type && type.kind !== "never") resolveType(r, type);
}

/** The parameters and result of a `fn` type or an `Fn` bound, which elide as a function's do. */
function resolveCallable(
  r: Resolver,
  binder: Binder,
  params: readonly ast.Type[],
  output: ast.Type | undefined,
): void {
  const { elision, candidates, implTrait } = r;
  r.implTrait = { forbiddenIn: "params" in binder ? "`fn` pointer types" : "`Fn` trait bounds" };
  r.elision = { kind: "bound", binder };
  const inputs = params.map((param) => {
    const lifetimes = (r.candidates = new Set());
    resolveType(r, param);
    return lifetimes;
  });
  r.candidates = undefined;
  r.elision = outputElision(inputs);
  resolveOutput(r, output);
  Object.assign(r, { elision, candidates, implTrait });
}

function resolveImplTrait(r: Resolver, type: ImplType): void {
  const { elision, candidates, constrained, met, implTrait, opaques } = r;
  r.candidates = r.constrained = undefined;
  if (implTrait === "argument") {
    r.out.syntheticParams.push(type);
    r.elision = { kind: "unstable" };
    r.met = new Set();
  } else if (implTrait === "return") {
    const mentions = { lifetimes: new Set<LifetimeResolution>(), self: false };
    r.out.mentions.push({ opaque: r.define("opaque", "{opaque}", type), mentions });
    r.opaques = [...opaques, mentions];
  } else r.error("E0562", type.span, `\`impl Trait\` is not allowed in ${implTrait.forbiddenIn}`);
  resolveBounds(r, type.bounds, type);
  if (implTrait === "argument") markEarly(r, r.met);
  Object.assign(r, { elision, candidates, constrained, met, opaques });
}

/** A lifetime that a bound mentions is fixed when the function is named, not when it is called. */
export function markEarly(r: Resolver, lifetimes: Iterable<LifetimeResolution> = []): void {
  for (const lifetime of lifetimes) {
    if (lifetime.kind === "param" && lifetime.owner === r.item) {
      r.out.earlyLifetimes.push(lifetime.position);
    }
  }
}

export function resolveBounds(r: Resolver, bounds: readonly ast.Bound[], within?: ImplType): void {
  for (const bound of bounds) {
    if (bound.kind === "lifetime") resolveLifetime(r, bound.lifetime);
    else if (bound.kind === "use") resolveCaptures(r, bound, within !== undefined);
    else {
      if (within) checkNestedImpl(r, bound.path);
      withBinder(r, bound, bound.binder, () => resolvePath(r, bound.path, "trait", bound));
    }
  }
}

function checkNestedImpl(r: Resolver, path: ast.Path): void {
  for (const arg of path.segments.at(-1)?.args?.args ?? []) {
    if (arg.kind === "type" && arg.type.kind === "impl") {
      r.error("E0666", arg.type.span, "nested `impl Trait` is not allowed");
    }
  }
}

function resolveCaptures(
  r: Resolver,
  bound: Extract<ast.Bound, { kind: "use" }>,
  inImplTrait: boolean,
): void {
  if (!inImplTrait || r.implTrait !== "return") {
    r.error(null, bound.span, "`use<...>` is only allowed in a returned `impl Trait`");
    return;
  }
  const { opaques } = r;
  r.opaques = opaques.slice(0, -1);
  for (const ident of bound.captures) {
    if (ident.name.startsWith("'")) {
      resolveLifetime(r, ident);
      continue;
    }
    const found = (r.lookupItem(ident, "type") ?? r.lookupItem(ident, "value"))?.resolved;
    const name = `\`${ident.name}\``;
    if (!found) r.error("E0800", ident.span, `cannot find type or const parameter ${name}`);
    else if (found.kind === "self" && found.owner.kind !== "trait") {
      r.error("E0799", ident.span, "`Self` can't be captured in `use<...>`, since it is an alias");
    } else if (found.kind === "def" || found.kind === "primitive") {
      r.error("E0799", ident.span, `expected type or const parameter, found ${name}`);
    }
  }
  r.opaques = opaques;
}

/** The path of `N` or `{ N }`. */
export function barePath(expr: ast.Expr): ast.Path | undefined {
  const inner = expr.kind === "block" && expr.block.stmts.length === 0 ? expr.block.tail : expr;
  return inner?.kind === "path" && isSingleName(inner.path) ? inner.path : undefined;
}

function isSingleName(path: ast.Path): boolean {
  return path.segments.length === 1 && !path.qualifier && !path.global && !path.segments[0]!.args;
}

/** An integer without a suffix, which needs no type checking to stand in a type. */
export function plainInteger(expr: ast.Expr): bigint | undefined {
  if (expr.kind !== "literal" || expr.literal.kind !== "int") return undefined;
  return expr.literal.suffix ? undefined : BigInt(expr.literal.digits);
}

/** An array length or a const argument. */
export function resolveConstArg(r: Resolver, expr: ast.Expr, role: ConstRole): void {
  if (plainInteger(expr) !== undefined || expr.kind === "underscore") return;
  const path = barePath(expr);
  const base = path && r.lookupItem(path.segments[0]!.ident, "value")?.resolved;
  if (base?.kind === "param") r.out.answers.set(path!, { base, unresolved: 0 });
  else resolveAnonConst(r, expr, role);
}

/** A bare name among generic arguments may be a constant. */
function resolveTypeArg(r: Resolver, type: ast.Type): void {
  if (type.kind === "path" && isSingleName(type.path)) {
    const { ident } = type.path.segments[0]!;
    if (
      !r.lookupItem(ident, "type") &&
      (r.variables.named(ident.name) || r.lookupItem(ident, "value"))
    ) {
      const { variables } = r;
      const height = variables.height;
      variables.pushRib({ kind: "constant" });
      r.out.answers.set(type, resolvePath(r, type.path, "expr").base);
      variables.truncate(height);
      return;
    }
  }
  resolveType(r, type);
}

export function resolveGenericArgs(r: Resolver, args: ast.GenericArgs, binder?: Binder): void {
  const [inputs] = args.args;
  if (args.parenthesized && binder && inputs?.kind === "type" && inputs.type.kind === "tuple") {
    resolveCallable(r, binder, inputs.type.items, args.constraints[0]?.equals);
    return;
  }
  for (const arg of args.args) {
    if (arg.kind === "lifetime") resolveLifetime(r, arg.lifetime);
    else if (arg.kind === "type") resolveTypeArg(r, arg.type);
    else resolveConstArg(r, arg.value, "argument");
  }
  for (const constraint of args.constraints) {
    if (constraint.args) resolveGenericArgs(r, constraint.args);
    if (constraint.equals) resolveType(r, constraint.equals);
    if (constraint.bounds) resolveBounds(r, constraint.bounds);
  }
}

function resolveHiddenLifetimes(
  r: Resolver,
  path: ast.Path,
  segment: ast.PathSegment,
  def: Def,
): void {
  if (def.kind === "assocType" || def.kind === "fn" || def.kind === "const") return;
  const declared = declaredLifetimes(def);
  if (declared.length === 0 || segment.args?.args.some((arg) => arg.kind === "lifetime")) return;
  const span = r.item.kind === "impl" ? path.span : (segment.args ?? segment.ident).span;
  r.out.answers.set(
    segment,
    declared.map(() => elidedLifetime(r, span, "path")),
  );
}

const QUALIFIED: ImplTraitContext = { forbiddenIn: "paths" };

function resolveQualified(r: Resolver, path: ast.Path, source: PathSource): PathResolution {
  const { type, trait } = path.qualifier!;
  resolveType(r, type);
  if (!trait) {
    r.recordScope(path);
    return { base: { kind: "qualified" }, unresolved: path.segments.length };
  }
  const { base } = resolvePath(r, trait, "trait");
  return base.kind === "def" ? resolveTraitMember(r, path, base.def, source) : FAILED;
}

export function resolvePath(
  r: Resolver,
  path: ast.Path,
  source: PathSource,
  binder?: Binder,
): PathResolution {
  const { constrained, implTrait } = r;
  if (path.qualifier) {
    r.constrained = undefined;
    r.implTrait = QUALIFIED;
  }
  const found = path.qualifier ? resolveQualified(r, path, source) : resolveNames(r, path, source);
  r.out.answers.set(path, found);
  if (source === "trait" && found.base.kind === "error" && r.elision !== INFERRED)
    r.out.lacksTrait = true;
  // The arguments of a projection cannot be recovered from the type that it stands for.
  if (found.unresolved > 0) r.constrained = undefined;
  const isBareTrait =
    source === "type" && found.base.kind === "def" && found.base.def.kind === "trait";
  for (let index = 0; index < path.segments.length; index++) {
    const segment = path.segments[index]!;
    const owner = r.elision === INFERRED ? undefined : segmentOwner(path, found, index);
    if (owner) resolveHiddenLifetimes(r, path, segment, owner);
    if (segment.args)
      resolveGenericArgs(r, segment.args, binder ?? (isBareTrait ? path : undefined));
  }
  r.constrained = constrained;
  r.implTrait = implTrait;
  return found;
}
