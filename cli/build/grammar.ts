/** Compiles the ohm grammar to a recipe, which loads far faster than the grammar's source. */
import { readFile } from "node:fs/promises";
import { grammar } from "ohm-js";
import { open } from "../../semantics/syntax/match/ohm-internals.ts";
import { ROOT, generate } from "./generated.ts";

export async function buildGrammar(): Promise<void> {
  const source = await readFile(new URL("semantics/syntax/rust.ohm", ROOT), "utf8");
  await generate(
    "semantics/syntax/rust.generated.ts",
    ["cli/build/grammar.ts", "semantics/syntax/rust.ohm"],
    () => {
      const recipe: unknown = JSON.parse(open(grammar(source)).toRecipe(), (key, value: unknown) =>
        key === "source" || key === "sourceInterval" ? undefined : value,
      );
      return `export const RECIPE: unknown = JSON.parse(${JSON.stringify(JSON.stringify(recipe))});\n`;
    },
  );
}
