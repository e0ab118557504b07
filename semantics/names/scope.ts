/** Lexical scopes outside of variables: a chain from the innermost out to a `mod`. */
import { required } from "../diagnostics.ts";
import type { Def } from "./def.ts";
import type { Definition } from "./definition.ts";
import type { Module } from "./module.ts";
import { defQuery } from "./query.ts";

export type Scope = Module | ItemScope;

/** Holds the generic parameters of an item and, for some, `Self`. */
export interface ItemScope {
  readonly kind: "item";
  readonly def: Def;
  readonly outer: Scope;
}

export function scopeAround(def: Def): Scope {
  return (def as Definition).scope ?? scopeInside(required(def.parent, "parent"));
}

export const scopeInside: (def: Def) => ItemScope = defQuery((def) => ({
  kind: "item",
  def,
  outer: scopeAround(def),
}));

export function nearestModule(scope: Scope): Module {
  let current = scope;
  while (current.kind === "item") current = current.outer;
  return current;
}

/** The module around a block. A `mod` sees nothing of its surroundings. */
export function outerModule(module: Module): Module | undefined {
  return module.outer && nearestModule(module.outer);
}
