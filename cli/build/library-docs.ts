/** `npx tsx cli/build/library-docs.ts` rewrites the list in `docs/library.md` from the model. */
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { hasAttr, implTraitRef, typeOf } from "../../semantics/items/queries.ts";
import { library } from "../../semantics/library/library.ts";
import { allDefs } from "../../semantics/names/crate.ts";
import type { Def } from "../../semantics/names/def.ts";
import { stdPath } from "../../semantics/names/describe.ts";
import { showTy } from "../../semantics/types/print.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { ROOT } from "./generated.ts";

export const LIBRARY_DOCS = new URL("docs/library.md", ROOT);
const MARK = "<!-- cli/build/library-docs.ts writes the rest. -->";
const PRIMITIVES = "Primitive types";

/** Module, then the type or trait (`""` for none), then its members. */
type Listing = Map<string, Map<string, Set<string>>>;

function isInternal(def: Def | undefined): boolean {
  return !!def && (hasAttr(def, "internal") || isInternal(def.parent));
}

function isOffered(def: Def): boolean {
  return !def.visibleIn && !isInternal(def);
}

function placeOf(def: Def): [string, string] {
  return [`std::${stdPath(def.parent ?? def)}`, def.name];
}

function placeOfType(ty: Ty): [string, string] | undefined {
  if (ty.kind === "adt") return isOffered(ty.def) ? placeOf(ty.def) : undefined;
  if (ty.kind === "int") return [PRIMITIVES, ty.signed ? "i8 to i128, isize" : "u8 to u128, usize"];
  return [PRIMITIVES, ty.kind === "float" ? "f32, f64" : showTy(ty)];
}

/** Where a definition is listed, and the member that it adds there. */
function entryOf(def: Def): readonly [string, string, string?] | undefined {
  const { parent, kind, name } = def;
  if (!parent || !isOffered(def)) return undefined;
  if (parent.kind === "mod") {
    if (["struct", "enum", "union", "trait"].includes(kind)) return placeOf(def);
    const isListed = ["fn", "const", "static", "typeAlias"].includes(kind);
    return isListed ? [placeOf(def)[0], "", name] : undefined;
  }
  if (kind !== "fn" && kind !== "const") return undefined;
  if (parent.kind === "trait") return isOffered(parent) ? [...placeOf(parent), name] : undefined;
  const place = parent.kind === "impl" && !implTraitRef(parent) && placeOfType(typeOf(parent));
  return place ? [...place, name] : undefined;
}

function listing(): Listing {
  const modules: Listing = new Map();
  for (const def of allDefs(library())) {
    const [module, owner, member] = entryOf(def) ?? [];
    if (module === undefined || owner === undefined || /^std::[iu]\d|size$/.test(module)) continue;
    const owners = modules.get(module) ?? new Map<string, Set<string>>();
    const members = owners.get(owner) ?? new Set<string>();
    if (member) members.add(member);
    modules.set(module, owners.set(owner, members));
  }
  return modules;
}

const code = (names: Iterable<string>): string =>
  Array.from(names)
    .sort()
    .map((name) => `\`${name}\``)
    .join(", ");

function sorted<T>(map: Map<string, T>): [string, T][] {
  return [...map].sort(([left], [right]) => (left < right ? -1 : 1));
}

function section(module: string, owners: Map<string, Set<string>>): string {
  const bare = [...owners].flatMap(([owner, members]) =>
    owner === "" ? [...members] : members.size === 0 ? [owner] : [],
  );
  const lines = sorted(owners)
    .filter(([owner, members]) => owner !== "" && members.size > 0)
    .map(([owner, members]) => `- **\`${owner}\`**: ${code(members)}`);
  if (bare.length > 0) lines.push(`- ${code(bare)}`);
  return `### ${module === PRIMITIVES ? module : `\`${module}\``}\n\n${lines.join("\n")}\n`;
}

/** The page as it should be: its own introduction, then the list. */
export function libraryDocs(): string {
  const [introduction = ""] = readFileSync(LIBRARY_DOCS, "utf8").split(MARK);
  const sections = sorted(listing()).map(([module, owners]) => section(module, owners));
  return `${introduction}${MARK}\n\n${sections.join("\n")}`;
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href) {
  writeFileSync(LIBRARY_DOCS, libraryDocs());
}
