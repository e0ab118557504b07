/** What each name in one item's signature and body refers to. */
import { required } from "../diagnostics.ts";
import type * as ast from "../syntax/ast.ts";
import type { Def, LifetimeResolution, PathResolution, Resolved } from "./def.ts";
import type { Module } from "./module.ts";
import { defQuery } from "./query.ts";
import { resolveBody, resolveSignature } from "./resolve-item.ts";
import { Resolver } from "./resolver.ts";
import { traitsInScope } from "./traits-in-scope.ts";

/** What the bounds of a returned `impl Trait` mention. */
export interface OpaqueMentions {
  readonly lifetimes: Set<LifetimeResolution>;
  self: boolean;
}

const INFER: LifetimeResolution = { kind: "infer" };

export class Resolutions {
  hasErrors = false;
  /** The signature names a trait that does not exist. */
  lacksTrait = false;
  /** Items, anonymous constants and opaque types inside the item, in source order. */
  readonly nested: Def[] = [];
  readonly blocks: Module[] = [];
  /** The parameters that a function or impl gains by elision, and by `impl Trait` arguments. */
  elidedCount = 0;
  readonly syntheticParams: Extract<ast.Type, { kind: "impl" }>[] = [];
  /** The positions of a function's declared lifetimes that must be fixed when it is named. */
  readonly earlyLifetimes: number[] = [];
  readonly mentions: { opaque: Def; mentions: OpaqueMentions }[] = [];
  /** One table for all kinds of node, as most items have few. */
  readonly answers = new Map<object, unknown>();
  /** The innermost block with items around a method call or path, if there is one. */
  modules: Map<object, Module> | undefined;

  constructor(readonly item: Def) {}

  path(path: ast.Path): PathResolution {
    return required(this.answers.get(path), "resolution of a path") as PathResolution;
  }

  /** A `local` is the binding that the pattern declares. */
  identPattern(pattern: ast.Pattern): Resolved {
    return required(this.answers.get(pattern), "resolution of a pattern") as Resolved;
  }

  /** The loop or block that a `break` or `continue` leaves; undefined after an error. */
  jump(expr: ast.Expr): ast.Expr | undefined {
    return this.answers.get(expr) as ast.Expr | undefined;
  }

  /** A written lifetime, or the one that a reference type leaves out. */
  lifetime(lifetime: ast.Lifetime | ast.Type): LifetimeResolution {
    return (this.answers.get(lifetime) as LifetimeResolution | undefined) ?? INFER;
  }

  /** The lifetime arguments that a path's segment leaves out, in a signature. */
  hiddenLifetimes(segment: ast.PathSegment): readonly LifetimeResolution[] | undefined {
    return this.answers.get(segment) as LifetimeResolution[] | undefined;
  }

  /** What a generic argument that was parsed as a type names, if that is a value. */
  namedConstant(type: ast.Type): Resolved | undefined {
    return this.answers.get(type) as Resolved | undefined;
  }

  /** The definition of a closure, an anonymous constant or a returned `impl Trait`. */
  defOf(node: ast.Expr | ast.Type): Def {
    return required(this.maybeDefOf(node), "definition of a node");
  }

  maybeDefOf(node: ast.Expr | ast.Type): Def | undefined {
    const answer = this.answers.get(node) as Def | undefined;
    return answer?.node === node ? answer : undefined;
  }

  /** The traits in scope that have an item named as the method, or as the path's last segment. */
  traitsInScope(node: ast.Expr | ast.Path): readonly Def[] {
    const segment = "segments" in node ? node.segments.at(-1) : "method" in node && node.method;
    return segment ? traitsInScope(this.item, this.modules?.get(node), segment.ident.name) : [];
  }
}

const PARTS_OF_ITEMS = new Set<Def["kind"]>(["closure", "anonConst", "opaque", "variant"]);

/** The item in whose syntax a definition stands. */
export function enclosingItem(def: Def): Def {
  let item = def;
  while (PARTS_OF_ITEMS.has(item.kind)) {
    item = required(item.parent, "parent");
  }
  return item;
}

const resolverOf = defQuery((item): Resolver => {
  const resolver = new Resolver(new Resolutions(item));
  resolveSignature(resolver);
  return resolver;
});

/** Covers the signature only, so a library function's body stays unread. */
export const signatureResolutions = defQuery((def) => resolverOf(enclosingItem(def)).out);

export const resolutionsOf: (def: Def) => Resolutions = defQuery((def) => {
  const item = enclosingItem(def);
  if (item !== def) return resolutionsOf(item);
  const resolver = resolverOf(item);
  resolveBody(resolver);
  return resolver.out;
});

/** The innermost function around `item` that has the variable in scope where `item` is written. */
export function outerVariableOwner(item: Def, ident: ast.Ident): Def | undefined {
  for (let inner = item; inner.parent && inner.parent.kind !== "mod"; inner = inner.parent) {
    const outer = enclosingItem(inner.parent);
    if (resolverOf(outer).variables.wasInScope(inner.node, ident)) return outer;
  }
  return undefined;
}
