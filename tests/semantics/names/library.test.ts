import { expect, test } from "vitest";
import { predicatesOf, signatureOf } from "../../../semantics/items/queries.ts";
import { lang } from "../../../semantics/library/lang.ts";
import { buildLibraryCrate } from "../../../semantics/names/crate.ts";
import { defPath } from "../../../semantics/names/describe.ts";
import { lookupIn } from "../../../semantics/names/lookup.ts";
import { parseFile } from "../../../semantics/syntax/parse.ts";

test("a library function's signature is lowered without reading its body", () => {
  const options = { edition: 2024, variants: [], diagnostics: [] };
  const file = parseFile("pub fn f<'a, T: Copy>(x: &'a T, y: impl Sized) -> &'a T { x }", options);
  Object.defineProperty(file.items[0], "body", { get: () => expect.unreachable() });
  const { def } = lookupIn(buildLibraryCrate(file, options).root, "f", "value").resolved;
  expect(signatureOf(def).output).toBe(signatureOf(def).inputs[0]);
  expect(predicatesOf(def)).toHaveLength(4);
});

test("a library item is found by its public path, and described by it", () => {
  for (const path of ["ops::Add::add", "option::Option::Some", "vec::Vec::push"]) {
    expect(defPath(lang(path))).toBe(`std::${path}`);
  }
});
