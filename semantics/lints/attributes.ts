/** The lints on attributes that have no effect where they stand. */
import type { Diagnostic } from "../diagnostics.ts";
import type { Def } from "../names/def.ts";
import type { Attribute } from "../syntax/ast.ts";
import { lint } from "./catalog.ts";

function isTraitImpl(def: Def | undefined): boolean {
  return def?.kind === "impl" && "trait" in def.node && def.node.trait !== undefined;
}

function isNoMangle({ name, args }: Attribute): boolean {
  return name === "no_mangle" || (name === "unsafe" && args?.[0]?.name === "no_mangle");
}

export function lintAttributes(def: Def): Diagnostic[] {
  const found: Diagnostic[] = [];
  for (const attr of def.attrs) {
    if (attr.name === "deprecated" && (isTraitImpl(def) || isTraitImpl(def.parent))) {
      const message = "`#[deprecated]` has no effect on a trait's impl";
      found.push(lint("useless_deprecated", message, attr.span));
    }
    if (isNoMangle(attr) && def.kind === "const" && def.parent?.kind !== "impl") {
      found.push(lint("no_mangle_const_items", "a constant has no symbol to export", def.span));
    }
  }
  return found;
}
