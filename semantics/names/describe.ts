/** Definitions, in the words of messages. */
import type * as ast from "../syntax/ast.ts";
import type { Def, Resolved } from "./def.ts";
import { isContainer, shapeOf } from "./definition.ts";

/** `a::b::Item` in the user's crate, `std::a::Item` in the library, less its private modules. */
export function defPath(def: Def): string {
  if (!def.parent) return def.crate.isLibrary ? "std" : "crate";
  const names = [def.kind === "impl" ? implName(def) : def.name];
  for (let outer: Def = def.parent; outer.parent; outer = outer.parent) {
    if (outer.crate.isLibrary && outer.kind === "mod" && outer.visibleIn) continue;
    names.unshift(outer.kind === "impl" ? implName(outer) : outer.name);
  }
  if (def.crate.isLibrary) names.unshift("std");
  return names.join("::");
}

function implName(impl: Def): string {
  const { selfType } = impl.node as ast.ImplItem;
  return (selfType.kind === "path" && selfType.path.segments.at(-1)?.ident.name) || impl.name;
}

/** A library definition's path below `std`. */
export function stdPath(def: Def): string {
  return defPath(def).replace(/^std(::)?/, "");
}

export function pathText(path: ast.Path, count = path.segments.length): string {
  return path.segments
    .slice(0, count)
    .map((segment) => segment.ident.name)
    .join("::");
}

export function describeKind(def: Def): string {
  switch (def.kind) {
    case "mod":
      return "module";
    case "variant":
      return `${shapeOf(def) === "named" ? "struct" : shapeOf(def)} variant`;
    case "typeAlias":
      return "type alias";
    case "assocType":
      return "associated type";
    case "fn":
      return isContainer(def.parent) ? "associated function" : "function";
    case "const":
      return isContainer(def.parent) ? "associated constant" : "constant";
    case "anonConst":
      return "constant expression";
    case "opaque":
      return "opaque type";
    default:
      return def.kind;
  }
}

export function describeResolved(resolved: Resolved): string {
  switch (resolved.kind) {
    case "def":
      return describeKind(resolved.def);
    case "local":
      return "local variable";
    case "primitive":
      return "builtin type";
    case "param":
      return "generic parameter";
    case "self":
      return "self type";
    default:
      return "unresolved item";
  }
}
