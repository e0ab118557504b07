/** Where an item, field or import may be named. */
import type * as ast from "../syntax/ast.ts";
import type { Def } from "./def.ts";
import { enclosingMod, hasAttr } from "./definition.ts";
import { defPath } from "./describe.ts";
import { lookupIn } from "./lookup.ts";
import { defQuery } from "./query.ts";
import { report } from "./report.ts";

export function isVisible(visibleIn: Def | undefined, from: Def): boolean {
  if (!visibleIn || visibleIn === from.crate.base?.root) return true;
  for (let def: Def | undefined = from; def; def = def.parent) {
    if (def === visibleIn) return true;
  }
  return false;
}

/** The smaller of two visibilities, one of which contains the other. */
export function narrower(a: Def | undefined, b: Def | undefined): Def | undefined {
  return a && isVisible(b, a) ? a : b;
}

export function declaredVisibility(def: Def): Def | undefined {
  const { parent, node } = def;
  if (!parent) return undefined;
  if (def.kind === "variant" || parent.kind === "trait") return parent.visibleIn;
  if (parent.kind === "impl" && (parent.node as ast.ImplItem).trait) return undefined;
  const { visibility } = node as Partial<ast.Item>;
  return visibility && resolveVisibility(visibility, parent);
}

/** `within` is the definition inside which the visibility is written. */
export function resolveVisibility(visibility: ast.Visibility, within: Def): Def | undefined {
  if (visibility.kind === "public") return undefined;
  const home = enclosingMod(within);
  return visibility.kind === "restricted" ? restrictedTo(visibility.path, home) : home;
}

function restrictedTo(path: ast.Path, home: Def): Def | undefined {
  const fail = (code: string | null, message: string): undefined => {
    report(home.crate, code, path.span, message);
    return undefined;
  };
  let target = home;
  for (const [index, { ident }] of path.segments.entries()) {
    if (ident.name === "crate" || ident.name === "$crate") target = home.crate.root;
    else if (ident.name === "super") {
      if (!target.parent) return fail("E0433", "too many leading `super` keywords");
      target = enclosingMod(target.parent);
    } else if (ident.name !== "self") {
      if (index === 0) return fail(null, "relative paths are not supported in visibilities");
      const found = lookupIn(target, ident.name, "type")?.resolved;
      if (found?.kind !== "def") return fail("E0433", `cannot find module \`${ident.name}\``);
      if (found.def.kind !== "mod") {
        return fail("E0577", `expected module, found \`${defPath(found.def)}\``);
      }
      target = found.def;
    }
  }
  if (isVisible(target, home)) return target;
  return fail("E0742", "visibilities can only be restricted to ancestor modules");
}

/** A tuple struct's constructor is only as visible as its least visible field. */
export const constructorVisibility = defQuery((def): Def | undefined => {
  let visibleIn = def.visibleIn;
  if (def.kind !== "struct") return visibleIn;
  if (hasAttr(def, "non_exhaustive")) visibleIn = narrower(visibleIn, def.crate.root);
  for (const field of (def.node as ast.StructItem).fields) {
    visibleIn = narrower(visibleIn, resolveVisibility(field.visibility, def));
  }
  return visibleIn;
});
