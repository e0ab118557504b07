import { describe, expect, test } from "vitest";
import { checkSource, runSource } from "../../../machine/run.ts";
import { builtMirOf, elaboratedMirOf } from "../../../semantics/mir/queries.ts";

const NOISY = `struct D(u8); impl Drop for D { fn drop(&mut self) { print!("{} ", self.0); } }`;

function mainOf(source) {
  const { result, program } = checkSource(source, {});
  expect(result.diagnostics.filter(({ level }) => level === "error")).toEqual([]);
  return program.main;
}

function sizeOf(body) {
  return body.blocks.reduce((sum, block) => sum + block.statements.length + 1, 0);
}

function repeat(count, make, separator = "\n") {
  return Array.from({ length: count }, (_, index) => make(index)).join(separator);
}

describe("the size of the MIR is linear in", () => {
  test.each([
    [
      "variables with early returns between them",
      (n) => repeat(n, (i) => `let _v${i} = Box::new(0); if n == ${i} { return; }`),
    ],
    [
      "or-patterns side by side",
      (n) => `if let (${repeat(n, () => "1 | 2", ", ")}) = (${repeat(n, () => "n", ", ")}) {}`,
    ],
    ["guarded arms", (n) => `match n { ${repeat(n, (i) => `${i} if n > 1 => {}`)} _ => {} }`],
  ])("%s", (_, make) => {
    const [small, large] = [10, 40].map((n) => sizeOf(builtMirOf(mainOf(`let n = 0; ${make(n)}`))));
    expect(large).toBeLessThan(small * 4.5);
  });
});

describe("drop elaboration", () => {
  const flagsIn = (source) =>
    elaboratedMirOf(mainOf(source)).locals.filter(({ role }) => role?.kind === "dropFlag").length;

  test("needs a flag only where the run decides", () => {
    expect(flagsIn("let a = Box::new(0); let _b = a;")).toBe(0);
    expect(flagsIn("let a = Box::new(0); if *a == 0 { let _b = a; }")).toBe(1);
  });

  test.each([
    ["a double move drops twice", "E0382", "let a = D(1); let _b = a; let _c = a;", "1 1 "],
    ["a move out of a reference copies", "E0507", "let a = D(1); let _b = *&a;", "1 1 "],
    ["a lone field is dropped", "E0381", "let t: (D, D); t.1 = D(2);", "2 "],
    ["a reassignment drops the old value", "E0384", "let a = D(1); a = D(2);", "1 2 "],
  ])("in a rejected program, %s", (_, code, source, stdout) => {
    expect(runSource(`${NOISY} ${source}`).verdict).toBe("rejected");
    expect(runSource(`${NOISY} ${source}`, { allow: [code] }).stdout).toBe(stdout);
  });
});
