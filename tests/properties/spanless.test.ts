import { expect, test } from "vitest";
import { checkAst } from "../../machine/run.ts";
import { errorCodes } from "../../properties/describe.ts";
import { NO_SPAN } from "../../semantics/span.ts";
import { finish } from "../../semantics/staged.ts";
import { parseProgram } from "../../semantics/syntax/parse.ts";

test("without spans, a guarded arm's binding is still refused only once", () => {
  const { file } = parseProgram(`
    let mut a = Some(String::new());
    let b = &mut a;
    match a { Some(c) if false => {} _ => {} }
    drop(b);`);
  const isSpan = (key) => ["span", "opSpan", "head"].includes(key);
  const spanless = JSON.parse(
    JSON.stringify(file, (key, value) => (isSpan(key) ? NO_SPAN : value)),
  );
  expect(errorCodes(finish(checkAst(spanless, {})).result)).toEqual(["E0502", "E0503"]);
});
