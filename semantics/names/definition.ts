/** Making definitions. Each is made when it is first needed, and reads its syntax on demand. */
import { bug } from "../diagnostics.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { Crate, Def, DefKind, Namespace } from "./def.ts";
import { declaredVisibility } from "./privacy.ts";
import { defQuery, emptyMemo } from "./query.ts";
import type { Scope } from "./scope.ts";

const LIBRARY_IDS = 1 << 25;
const NO_ATTRS: readonly ast.Attribute[] = [];
const libraryIds = new Set<number>();
let nextUserId = LIBRARY_IDS;

/** A hash of the position in the tree, so that it does not depend on the order of loading. */
function libraryId(parent: Def | undefined, position: number): number {
  let hash = Math.imul((parent?.id ?? 0) + 1, 0x9e3779b1) ^ Math.imul(position + 1, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 16), 0xc2b2ae35);
  let id = (hash ^ (hash >>> 15)) & (LIBRARY_IDS - 1);
  while (libraryIds.has(id)) id = (id + 1) & (LIBRARY_IDS - 1);
  libraryIds.add(id);
  return id;
}

export class Definition implements Def {
  readonly id: number;
  readonly memo = emptyMemo();
  private writtenAttrs: readonly ast.Attribute[] | undefined;
  private visibility: Def | undefined | null = null;

  /** `position` tells it from its parent's other children. `scope` is where it is written. */
  constructor(
    readonly kind: DefKind,
    readonly name: string,
    readonly crate: Crate,
    readonly parent: Def | undefined,
    readonly node: Def["node"],
    readonly position: number,
    readonly scope: Scope | undefined,
  ) {
    this.id = crate.isLibrary ? libraryId(parent, position) : nextUserId++;
  }

  get span(): Span {
    return this.node.span;
  }

  get attrs(): readonly ast.Attribute[] {
    return (this.writtenAttrs ??= (this.node as Partial<ast.Item>).attrs ?? NO_ATTRS);
  }

  get visibleIn(): Def | undefined {
    if (this.visibility === null) this.visibility = declaredVisibility(this);
    return this.visibility;
  }
}

export function defineItem(
  item: ast.Item,
  parent: Def,
  position: number,
  scope: Scope | undefined,
): Def | undefined {
  const define = (kind: DefKind, name: string): Def =>
    new Definition(kind, name, parent.crate, parent, item, position, scope);
  switch (item.kind) {
    case "use":
    case "externCrate":
    case "macroRules":
    case "macro":
      return undefined;
    case "impl":
      return define("impl", "{impl}");
    case "type":
      return define(isContainer(parent) ? "assocType" : "typeAlias", item.ident.name);
    default:
      return define(item.kind, item.ident.name);
  }
}

export function isContainer(def: Def | undefined): boolean {
  return def?.kind === "trait" || def?.kind === "impl";
}

export function isAdt(def: Def): boolean {
  return def.kind === "struct" || def.kind === "enum" || def.kind === "union";
}

/** The items of a trait or an impl, or the variants of an enum. */
export const membersOf = defQuery((def): Def[] => {
  if (def.kind === "enum") {
    return (def.node as ast.EnumItem).variants.map(
      (variant, index) =>
        new Definition("variant", variant.ident.name, def.crate, def, variant, index, undefined),
    );
  }
  if (!isContainer(def)) return [];
  const { items } = def.node as ast.TraitItem | ast.ImplItem;
  return items.flatMap((item, index) => defineItem(item, def, index, undefined) ?? []);
});

/** Up to this many members, searching is quicker than building a table. */
const FEW_MEMBERS = 8;

const membersByName = defQuery((def) => {
  const table = new Map<string, Def[]>();
  for (const member of membersOf(def))
    table.set(member.name, [...(table.get(member.name) ?? []), member]);
  return table;
});

export function memberNamed(def: Def, name: string, namespace: Namespace): Def | undefined {
  const members = membersOf(def);
  for (const member of members.length <= FEW_MEMBERS
    ? members
    : (membersByName(def).get(name) ?? [])) {
    if (member.name === name && inNamespace(member, namespace)) return member;
  }
  return undefined;
}

export function shapeOf(def: Def): ast.Shape | undefined {
  if (def.kind !== "struct" && def.kind !== "variant") return undefined;
  return (def.node as ast.StructItem | ast.EnumVariant).shape;
}

export function inNamespace(def: Def, namespace: Namespace): boolean {
  switch (def.kind) {
    case "fn":
    case "const":
    case "static":
      return namespace === "value";
    case "struct":
    case "variant":
      return namespace === "type" || shapeOf(def) !== "named";
    default:
      return namespace === "type";
  }
}

const NO_GENERICS: ast.Generics = { params: [], where: [] };

export const writtenGenerics = defQuery(
  (def): ast.Generics => (def.node as Partial<ast.FnItem>).generics ?? NO_GENERICS,
);

/** The nearest `mod`, which may be `def` itself. */
export function enclosingMod(def: Def): Def {
  let current = def;
  while (current.kind !== "mod") current = current.parent ?? bug("a definition outside any module");
  return current;
}

export function hasAttr(def: Def, name: string): boolean {
  return def.attrs.some((attr) => attr.name === name);
}

/** Where an anonymous constant stands. Only a `const` block may use generic parameters. */
export type ConstRole = "length" | "repeat" | "argument" | "discriminant" | "block";

export function isAnonConst(def: Def, role: ConstRole): boolean {
  return def.kind === "anonConst" && def.name === `{${role}}`;
}
