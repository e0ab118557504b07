/** Compiles the library's common functions to MIR, so that a cold run need not check them. */
import { implTraitRef, typeOf } from "../../semantics/items/queries.ts";
import { library } from "../../semantics/library/library.ts";
import { writeMirImage } from "../../semantics/mir/image/body-writer.ts";
import { isItemWithBody } from "../../semantics/mir/items.ts";
import { allDefs } from "../../semantics/names/crate.ts";
import type { Def } from "../../semantics/names/def.ts";
import type { Arg } from "../../semantics/types/ty.ts";
import { filesUnder, generate } from "./generated.ts";

const TARGET = "semantics/mir/image/library.generated.ts";
const THIS_FILE = "cli/build/library-mir.ts";
const INPUTS = [
  THIS_FILE,
  ..."items library names thir traits typeck types".split(" ").map((name) => `semantics/${name}`),
];

/** Every start pays for the image's size, so what few programs use is compiled on demand. */
const RARE_MODULES = new Set([
  ..."atomic mpsc time net path ffi read non_zero wrapping".split(" "),
  ..."binary_heap btree_map btree_set linked_list vec_deque".split(" "),
]);
const RARE_NUMBERS = new Set(["i8", "i16", "u16", "i128", "u128", "isize", "f32"]);

const LONGEST_COMMON_TUPLE = 3;

function isRare(arg: Arg): boolean {
  if (arg.kind === "ref") return isRare(arg.target);
  if (arg.kind === "tuple") return arg.items.length > LONGEST_COMMON_TUPLE;
  return (arg.kind === "int" || arg.kind === "float") && RARE_NUMBERS.has(arg.name);
}

function isCommon(def: Def | undefined): boolean {
  if (!def) return true;
  if (def.kind === "mod" && RARE_MODULES.has(def.name)) return false;
  if (def.kind === "impl" && (implTraitRef(def)?.args ?? [typeOf(def)]).some(isRare)) return false;
  return isCommon(def.parent);
}

function moduleText(defs: readonly Def[]): string {
  const { index, data } = writeMirImage(defs);
  return Object.entries({ INDEX: index, DATA: data })
    .map(([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`)
    .join("");
}

/** An `empty` image is quick to build, and changes nothing but the speed of a cold run. */
export async function buildLibraryMir(empty: boolean): Promise<void> {
  if (empty) return generate(TARGET, [THIS_FILE], () => moduleText([]));
  const lowering = (await filesUnder(["semantics/mir"])).filter((path) => path !== TARGET);
  await generate(TARGET, [...INPUTS, ...lowering], () =>
    moduleText(allDefs(library()).filter((def) => isItemWithBody(def) && isCommon(def))),
  );
}
