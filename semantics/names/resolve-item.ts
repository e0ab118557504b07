/** The walk over one item: first its signature, later its body. */
import type * as ast from "../syntax/ast.ts";
import type { Def, LifetimeResolution } from "./def.ts";
import { isContainer, writtenGenerics } from "./definition.ts";
import { resolveAnonConst, resolveBlock, resolveExpr } from "./resolve-expr.ts";
import type { Elision } from "./resolve-lifetime.ts";
import { checkLifetimeName, declaredLifetimes, INFERRED } from "./resolve-lifetime.ts";
import { outputElision, resolveLifetime, STATIC, withBinder } from "./resolve-lifetime.ts";
import { resolveParams } from "./resolve-pattern.ts";
import { markEarly, resolveBounds, resolveConstArg } from "./resolve-type.ts";
import { resolveOutput, resolvePath, resolveType } from "./resolve-type.ts";
import { signatureResolutions } from "./resolve.ts";
import type { Resolver } from "./resolver.ts";

const FORBIDDEN: Elision = { kind: "forbidden" };
const MISSING: Elision = { kind: "missing" };

export function resolveSignature(r: Resolver): void {
  const item = r.item.node as ast.Item;
  if ("generics" in item) resolveGenerics(r, item.generics);
  r.elision = MISSING;
  switch (item.kind) {
    case "fn":
      resolveFnSignature(r, item);
      return;
    case "struct":
    case "union":
      for (const field of item.fields) resolveType(r, field.type);
      return;
    case "enum":
      for (const variant of item.variants) {
        for (const field of variant.fields) resolveType(r, field.type);
        if (variant.discriminant) resolveAnonConst(r, variant.discriminant, "discriminant");
      }
      return;
    case "trait":
      resolveBounds(r, item.supertraits);
      return;
    case "impl":
      r.elision = { kind: "parameter" };
      if (item.trait) resolvePath(r, item.trait, "trait");
      resolveType(r, item.selfType);
      return;
    case "const":
    case "static":
      r.elision = constantElision(r.item);
      resolveType(r, item.type);
      return;
    case "type":
      if (r.item.kind === "assocType") r.elision = FORBIDDEN;
      resolveBounds(r, item.bounds);
      resolveAliased(r, item);
      return;
    default:
  }
}

/** Beside a lifetime of its impl or trait, an associated constant's elided one would be unclear. */
function constantElision({ parent }: Def): Elision {
  const fixed: Elision = { kind: "fixed", lifetime: STATIC };
  if (!parent || !isContainer(parent)) return fixed;
  if (declaredLifetimes(parent).length + signatureResolutions(parent).elidedCount === 0)
    return fixed;
  return parent.kind === "trait"
    ? MISSING
    : { ...fixed, lint: "elided_lifetimes_in_associated_constant" };
}

function resolveAliased(r: Resolver, { type }: ast.TypeItem): void {
  if (type?.kind === "impl") {
    r.error("E0658", type.span, "`impl Trait` in type aliases is unstable");
    if (r.item.kind === "typeAlias") r.error(null, type.span, "unconstrained opaque type");
    resolveBounds(r, type.bounds);
  } else if (type) resolveType(r, type);
}

export function resolveBody(r: Resolver): void {
  const item = r.item.node as ast.Item;
  r.elision = INFERRED;
  r.implTrait = { forbiddenIn: "the body of a function or constant" };
  if (item.kind === "fn" && item.body) {
    resolveParams(r, item.params);
    resolveBlock(r, item.body);
  } else if ((item.kind === "const" || item.kind === "static") && item.value) {
    resolveExpr(r, item.value);
  }
}

function checkParamNames(r: Resolver, params: readonly ast.GenericParam[]): void {
  const { parent } = r.item;
  const inherited = parent && isContainer(parent) ? writtenGenerics(parent).params : [];
  for (const [index, { kind, ident }] of params.entries()) {
    const earlier = [...(kind === "lifetime" ? [] : inherited), ...params.slice(0, index)];
    if (earlier.some((other) => other.ident.name === ident.name)) {
      const message = `the name \`${ident.name}\` is already used for a generic parameter`;
      r.error("E0403", ident.span, message);
    } else if (kind === "lifetime") checkLifetimeName(r, ident, r.item);
  }
}

function resolveGenerics(r: Resolver, { params, where }: ast.Generics): void {
  if (params.length + where.length === 0) return;
  if (!r.crate.isLibrary) checkParamNames(r, params);
  const met = (r.met = new Set<LifetimeResolution>());
  for (const [index, param] of params.entries()) {
    r.elision = FORBIDDEN;
    if (param.kind === "const") {
      r.genericsBan = "constType";
      resolveType(r, param.type);
      r.genericsBan = undefined;
    } else resolveBounds(r, param.bounds);
    if (param.kind === "lifetime") {
      if (param.bounds.length > 0) resolveLifetime(r, param.ident);
      continue;
    }
    r.undeclared = params.slice(index);
    if (param.kind === "type" && param.default) resolveType(r, param.default);
    if (param.kind === "const" && param.default) resolveConstArg(r, param.default, "argument");
    r.undeclared = undefined;
  }
  r.elision = FORBIDDEN;
  for (const predicate of where) {
    if (predicate.kind === "lifetime") {
      resolveLifetime(r, predicate.lifetime);
      resolveBounds(r, predicate.bounds);
      continue;
    }
    withBinder(r, predicate, predicate.binder, () => {
      resolveType(r, predicate.type);
      resolveBounds(r, predicate.bounds);
    });
    const nested = predicate.bounds.find((bound) => bound.kind === "trait" && bound.binder[0]);
    if (nested && predicate.binder.length > 0) {
      r.error("E0316", nested.span, "nested quantification of lifetimes");
    }
  }
  r.met = undefined;
  markEarly(r, met);
}

function resolveFnSignature(r: Resolver, item: ast.FnItem): void {
  const constrained = (r.constrained = new Set<LifetimeResolution>());
  r.elision = { kind: "parameter" };
  r.implTrait = "argument";
  const inputs = item.params.map(({ type }) => {
    const lifetimes = (r.candidates = new Set());
    if (type) resolveType(r, type);
    return lifetimes;
  });
  r.candidates = r.constrained = undefined;
  if (!item.output) return;
  const self = new Set<LifetimeResolution>();
  const selfType = item.hasSelf ? item.params[0]?.type : undefined;
  if (selfType) findSelfLifetimes(r, selfType, self);
  r.elision = outputElision(item.hasSelf ? inputs.slice(1) : inputs, self);
  r.implTrait = "return";
  const met = (r.met = new Set<LifetimeResolution>());
  resolveOutput(r, item.output);
  r.met = undefined;
  // From edition 2024 an `impl Trait` captures every lifetime, as if it named them.
  if (r.out.mentions.length > 0 && r.crate.edition >= 2024) {
    for (const { lifetime } of declaredLifetimes(r.item)) met.add(lifetime);
  }
  const declared = declaredLifetimes(r.item).map(({ lifetime }) => lifetime);
  markEarly(
    r,
    declared.filter((lifetime) => met.has(lifetime) && !constrained.has(lifetime)),
  );
}

/** Collects the lifetimes of the references that lead to `Self`; tells whether the type has it. */
function findSelfLifetimes(r: Resolver, type: ast.Type, found: Set<LifetimeResolution>): boolean {
  if (type.kind === "ref") {
    const reachesSelf = findSelfLifetimes(r, type.target, found);
    if (reachesSelf) found.add(r.out.lifetime(type.lifetime ?? type));
    return reachesSelf;
  }
  if (type.kind !== "path") return false;
  const { base } = r.out.path(type.path);
  if (base.kind === "self" || base.kind === "primitive") return true;
  const args = type.path.segments.at(-1)?.args?.args ?? [];
  const inner = args.filter((arg) => arg.kind === "type" && findSelfLifetimes(r, arg.type, found));
  const written = (r.item.parent?.node as Partial<ast.ImplItem> | undefined)?.selfType;
  const name = written?.kind === "path" && written.path.segments.at(-1)?.ident.name;
  return inner.length > 0 || (base.kind === "def" && base.def.name === name);
}
