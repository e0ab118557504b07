/** Following a path's segments through modules, for imports and for paths in code alike. */
import { library } from "../library/library.ts";
import type * as ast from "../syntax/ast.ts";
import type { Def, Namespace } from "./def.ts";
import { enclosingMod } from "./definition.ts";
import { bindingOf, lookupIn, lookupLexically } from "./lookup.ts";
import type { Import, NameBinding } from "./module.ts";
import { externCrate } from "./preludes.ts";

export interface Walk {
  /** What the last segment that was found names. */
  readonly binding: NameBinding | undefined;
  /** The binding of each segment found, for checks of privacy and ambiguity. */
  readonly steps: readonly NameBinding[];
  /** The index of the first segment that was not found. */
  readonly missing: number | undefined;
}

export function isPathKeyword(name: string): boolean {
  return name === "self" || name === "super" || name === "crate" || name === "$crate";
}

/** The module, enum or trait that a binding names, if it names one. */
export function containerOf(binding: NameBinding | undefined): Def | undefined {
  if (binding?.resolved.kind !== "def") return undefined;
  const { def } = binding.resolved;
  return def.kind === "mod" || def.kind === "enum" || def.kind === "trait" ? def : undefined;
}

function keywordTarget(
  idents: readonly ast.Ident[],
  index: number,
  current: Def,
): NameBinding | undefined {
  const { name } = idents[index]!;
  let target: Def | undefined;
  if (name === "super") {
    const leading = idents.slice(0, index).every((i) => i.name === "super" || i.name === "self");
    target = leading && current.parent ? enclosingMod(current.parent) : undefined;
  } else if (index === 0) target = name === "self" ? current : current.crate.root;
  return target && { resolved: bindingOf(target, "type").resolved, visibleIn: undefined };
}

/** `first` looks up a leading segment that is no keyword. `from` is where the path is written. */
export function walkPath(
  idents: readonly ast.Ident[],
  global: boolean,
  namespace: Namespace,
  from: Def,
  first: (ident: ast.Ident, namespace: Namespace) => NameBinding | undefined,
): Walk {
  const steps: NameBinding[] = [];
  let binding: NameBinding | undefined;
  for (let index = 0; index < idents.length; index++) {
    const ident = idents[index]!;
    if (binding?.resolved.kind === "error") break;
    const wanted = index === idents.length - 1 ? namespace : "type";
    const container = containerOf(binding);
    let next: NameBinding | undefined;
    if (index > 0 && !container) next = undefined;
    else if (isPathKeyword(ident.name)) {
      const current = container ?? enclosingMod(from);
      next = wanted === "type" && !global ? keywordTarget(idents, index, current) : undefined;
    } else if (container) next = lookupIn(container, ident.name, wanted);
    else if (global) next = wanted === "type" ? externCrate(from.crate, ident.name) : undefined;
    else next = first(ident, wanted);
    if (!next) return { binding, steps, missing: index };
    steps.push((binding = next));
  }
  return { binding, steps, missing: undefined };
}

export function walkImport(entry: Import, namespace: Namespace): Walk {
  const { module, path, item } = entry;
  if (item.kind === "externCrate" && /^(self|std|core|alloc)$/.test(item.ident.name)) {
    const { root } = item.ident.name === "self" ? module.def.crate : library();
    return { binding: bindingOf(root, "type"), steps: [], missing: undefined };
  }
  return walkPath(path, entry.global, namespace, module.def, (ident, wanted) =>
    lookupLexically(module, ident.name, wanted),
  );
}
