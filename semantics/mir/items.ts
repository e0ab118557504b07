/** What an item's own syntax says about its body. */
import type { Def } from "../names/def.ts";

/** A function, `const` or `static` that is not merely declared. */
export function isItemWithBody({ kind, node }: Def): boolean {
  if (kind === "fn") return "body" in node && node.body !== undefined;
  return (kind === "const" || kind === "static") && "value" in node && node.value !== undefined;
}

/** Constructors count too. */
export function isConstFn(def: Def): boolean {
  if (def.kind !== "fn") return def.kind === "struct" || def.kind === "variant";
  return "const" in def.node && def.node.const === true;
}

export function isMutableStatic(def: Def): boolean {
  return def.kind === "static" && "mutable" in def.node && def.node.mutable === true;
}
