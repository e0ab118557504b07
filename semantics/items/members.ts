/** The items of traits and impls. */
import { lang } from "../library/lang.ts";
import type { Def, Namespace } from "../names/def.ts";
import { memberNamed } from "../names/definition.ts";
import { defQuery } from "../names/query.ts";
import type * as ast from "../syntax/ast.ts";
import { implsForAdt } from "./impls.ts";
import { returnedTypeInImpl } from "./trait-opaque.ts";

export function assocItem(container: Def, name: string, namespace: Namespace): Def | undefined {
  const member = memberNamed(container, name, namespace);
  if (member || namespace === "value" || container.kind !== "impl") return member;
  return returnedTypeInImpl(container, name);
}

export function hasSelf(def: Def): boolean {
  return def.kind === "fn" && (def.node as ast.FnItem).hasSelf;
}

export function isAutoTrait(trait: Def): boolean {
  return (trait.node as ast.TraitItem).auto === true;
}

export function isNegativeImpl(impl: Def): boolean {
  return (impl.node as ast.ImplItem).negative === true;
}

export const dropImplOf = defQuery(
  (adt): Def | undefined => implsForAdt(lang("ops::Drop"), adt)[0],
);
