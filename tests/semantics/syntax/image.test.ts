import { expect, test } from "vitest";
import { ImageReader } from "../../../semantics/library/image-reader.ts";
import { writeImage } from "../../../semantics/library/image-writer.ts";
import { libraryAst, libraryPosition } from "../../../semantics/library/image.ts";
import { SourceText } from "../../../semantics/source.ts";
import { expandFile } from "../../../semantics/syntax/expand/expand.ts";
import { parseFile } from "../../../semantics/syntax/parse.ts";
import { printFile } from "../../../semantics/syntax/print.ts";
import { TOUR } from "./tour.ts";

function throughImage(text) {
  const { file } = expandFile(parseFile(text), { edition: 2024 });
  const source = new SourceText(text);
  const { image, data } = writeImage(file, ["lib.rs"], ({ lo }) => source.line(lo));
  return { file, decoded: new ImageReader(image, data).root() };
}

test("the image holds the whole tree but the rules of macros", () => {
  const { file, decoded } = throughImage(TOUR);
  const withoutRules = (tree) => printFile(tree).replace(/^macro_rules.*$/m, "");
  expect(withoutRules(decoded)).toBe(withoutRules(file));
});

test("equal parts decode to nodes of their own, each on its line", () => {
  const { decoded } = throughImage("fn f() {\n  long::call(1, 2);\n  long::call(1, 2);\n}");
  const { body } = decoded.items[0];
  const [first, second] = body.stmts.map(({ expr }) => expr.callee);
  expect([first.span.lo, second.span.lo]).toEqual([2, 3]);
  expect(first.path).not.toBe(second.path);
  expect(decoded.items[0].body).toBe(body);
});

test("a span of the library names its file and line", () => {
  const option = libraryAst().items.find(({ ident }) => ident?.name === "option");
  expect(libraryPosition(option.items[0].span)).toMatch(/^option(\/mod)?\.rs:\d+$/);
});
