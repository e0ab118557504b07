/** Named lifetimes, binders, and the rules of elision. */
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { Binder, Def, LifetimeResolution } from "./def.ts";
import { isContainer, writtenGenerics } from "./definition.ts";
import { defQuery } from "./query.ts";
import { report } from "./report.ts";
import type { Resolver } from "./resolver.ts";
import type { Scope } from "./scope.ts";

/** What a lifetime that is left out means. */
export type Elision =
  /** A new parameter of the function or impl. */
  | { kind: "parameter" }
  /** A new lifetime of a `fn` type or `Fn` bound. */
  | { kind: "bound"; binder: Binder }
  | { kind: "fixed"; lifetime: LifetimeResolution; lint?: string }
  /** An error, in a type that needs a name there, in a bound, or in an `impl Trait` argument. */
  | { kind: "missing" | "forbidden" | "unstable" };

export interface BoundLifetime {
  readonly ident: ast.Ident;
  readonly lifetime: LifetimeResolution;
  readonly outer: BoundLifetime | undefined;
}

export const STATIC: LifetimeResolution = { kind: "static" };
const FAILED: LifetimeResolution = { kind: "error" };
export const INFERRED: Elision = { kind: "fixed", lifetime: { kind: "infer" } };

export const declaredLifetimes = defQuery((owner) =>
  writtenGenerics(owner)
    .params.filter((param) => param.kind === "lifetime")
    .map(({ ident }, position) => ({
      ident,
      lifetime: { kind: "param", owner, position } satisfies LifetimeResolution,
    })),
);

function lookupLifetime(
  r: Resolver,
  name: string,
  skip?: Def,
): { lifetime: LifetimeResolution; outside: boolean } | undefined {
  for (let bound = r.binders; bound; bound = bound.outer) {
    if (bound.ident.name === name) return { lifetime: bound.lifetime, outside: false };
  }
  let outside = false;
  for (let scope: Scope | undefined = r.scope; scope; scope = scope.outer) {
    if (scope.kind === "module") continue;
    const declared = scope.def === skip ? [] : declaredLifetimes(scope.def);
    const found = declared.find(({ ident }) => ident.name === name);
    if (found) return { lifetime: found.lifetime, outside };
    outside ||= !isContainer(scope.def.parent);
  }
  return undefined;
}

function namedLifetime(r: Resolver, { name, span }: ast.Lifetime): LifetimeResolution {
  if (name === "'static") return STATIC;
  const found = lookupLifetime(r, name);
  if (!found) r.error("E0261", span, `use of undeclared lifetime name \`${name}\``);
  else if (found.outside) r.error("E0401", span, "can't use generic parameters from outer item");
  else if (r.genericsBan === "constType" && found.lifetime.kind === "param") {
    r.error("E0770", span, "the type of const parameters must not depend on other parameters");
  } else if (r.genericsBan && found.lifetime.kind === "param") {
    r.error(null, span, "generic parameters may not be used in const operations");
  } else return found.lifetime;
  return FAILED;
}

function note(r: Resolver, lifetime: LifetimeResolution): LifetimeResolution {
  r.met?.add(lifetime);
  r.constrained?.add(lifetime);
  r.candidates?.add(lifetime);
  for (const opaque of r.opaques) opaque.lifetimes.add(lifetime);
  return lifetime;
}

/** How the lifetime is left out: `&T`, `'_`, or `Path` for `Path<'a>`. */
type Omission = "reference" | "underscore" | "path";

export function elidedLifetime(r: Resolver, span: Span, omission: Omission): LifetimeResolution {
  const { elision } = r;
  switch (elision.kind) {
    case "fixed":
      if (elision.lint) report(r.crate, elision.lint, span, "this lifetime must be written out");
      return note(r, elision.lifetime);
    case "bound":
      return note(r, { kind: "bound", binder: elision.binder });
    case "parameter": {
      if (omission === "path" && r.item.kind === "impl") {
        r.error("E0726", span, "implicit elided lifetime not allowed here");
        return FAILED;
      }
      const position = declaredLifetimes(r.item).length + r.out.elidedCount++;
      return note(r, { kind: "param", owner: r.item, position });
    }
    case "unstable":
      r.error("E0658", span, "anonymous lifetimes in `impl Trait` are unstable");
      return FAILED;
    default:
      if (elision.kind === "forbidden" && omission !== "path") {
        const what = omission === "reference" ? "`&` without an explicit lifetime name" : "`'_`";
        const inImpl = r.item.kind === "assocType" && omission === "reference";
        r.error(inImpl ? null : "E0637", span, `${what} cannot be used here`);
      } else r.error("E0106", span, "missing lifetime specifier");
      return FAILED;
  }
}

export function resolveLifetime(r: Resolver, lifetime: ast.Lifetime): LifetimeResolution {
  const found =
    lifetime.name === "'_"
      ? elidedLifetime(r, lifetime.span, "underscore")
      : note(r, namedLifetime(r, lifetime));
  r.out.answers.set(lifetime, found);
  return found;
}

/** `owner` is the item that declares the lifetime, unless a binder does. */
export function checkLifetimeName(r: Resolver, ident: ast.Ident, owner?: Def): void {
  const { name, span } = ident;
  if (name === "'static") r.error("E0262", span, "invalid lifetime parameter name: `'static`");
  else if (name === "'_") r.error("E0637", span, "`'_` cannot be used here");
  else if (lookupLifetime(r, name, owner)?.outside === false) {
    r.error("E0496", span, `lifetime name \`${name}\` shadows one that is already in scope`);
  }
}

/** Runs `inside` with the lifetimes of a `for<…>` in scope. */
export function withBinder(
  r: Resolver,
  binder: Binder,
  params: readonly ast.GenericParam[],
  inside: () => void,
): void {
  const outer = r.binders;
  const own: LifetimeResolution[] = [];
  for (const [index, { ident }] of params.entries()) {
    if (params.slice(0, index).some((other) => other.ident.name === ident.name)) {
      r.error("E0403", ident.span, `the name \`${ident.name}\` is already used`);
    } else checkLifetimeName(r, ident);
    const lifetime: LifetimeResolution = { kind: "bound", binder };
    own.push(lifetime);
    r.binders = { ident, lifetime, outer: r.binders };
  }
  inside();
  r.binders = outer;
  for (const lifetime of own) r.candidates?.delete(lifetime);
}

/** The result borrows from `self`, or else from the only parameter that has a lifetime. */
export function outputElision(
  inputs: readonly ReadonlySet<LifetimeResolution>[],
  self?: ReadonlySet<LifetimeResolution>,
): Elision {
  const lenders = self?.size ? [self] : inputs.filter((lifetimes) => lifetimes.size > 0);
  const [lifetime, another] = lenders.length === 1 ? lenders[0]! : [];
  return lifetime && !another ? { kind: "fixed", lifetime } : { kind: "missing" };
}
