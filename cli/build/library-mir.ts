/** Compiles the library's common functions to MIR, so that a cold run need not check them. */
import { typeOf } from "../../semantics/items/queries.ts";
import { library } from "../../semantics/library/library.ts";
import { writeMirImage } from "../../semantics/mir/image/body-writer.ts";
import { allDefs } from "../../semantics/names/crate.ts";
import type { Def } from "../../semantics/names/def.ts";
import { filesUnder, generate } from "./generated.ts";

const TARGET = "semantics/mir/image/library.generated.ts";
const THIS_FILE = "cli/build/library-mir.ts";
const INPUTS = [
  THIS_FILE,
  ..."items library names thir traits typeck types".split(" ").map((name) => `semantics/${name}`),
];

/** Every start pays for the image's size, so what few programs use is compiled on demand. */
const RARE_MODULES = new Set(["atomic", "mpsc", "time", "net", "path", "ffi", "linked_list"]);
const RARE_NUMBERS = new Set(["i8", "i16", "u16", "i128", "u128", "isize", "f32"]);

function isCommon(def: Def | undefined): boolean {
  if (!def) return true;
  if (def.kind === "mod" && RARE_MODULES.has(def.name)) return false;
  if (def.kind === "impl") {
    const self = typeOf(def);
    const target = self.kind === "ref" ? self.target : self;
    if ((target.kind === "int" || target.kind === "float") && RARE_NUMBERS.has(target.name)) {
      return false;
    }
  }
  return isCommon(def.parent);
}

function hasBody({ kind, node }: Def): boolean {
  if (kind === "fn") return "body" in node && node.body !== undefined;
  return (kind === "const" || kind === "static") && "value" in node && node.value !== undefined;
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
    moduleText(allDefs(library()).filter((def) => hasBody(def) && isCommon(def))),
  );
}
