import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runSource } from "../../../machine/run.ts";
import { RULES } from "../../../semantics/borrowck/rules.ts";

const errors = (source, allow = []) =>
  runSource(source, { allow }).diagnostics.filter(({ level }) => level === "error");
const codes = (source, allow) => errors(source, allow).map(({ code }) => code);

test("the manual lists each rule with its code, and each has a program", () => {
  const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
  const manual = read("../../../docs/borrow-checker.md");
  const programs = ["moves", "mutability", "loans", "scopes", "lifetimes"]
    .map((name) => read(`../../rules/borrowck/${name}.md`))
    .join("");
  for (const [rule, code] of Object.entries(RULES)) {
    expect(manual).toMatch(new RegExp(`\\| \`${rule}\` +\\| \`?${code ?? "none"}`));
    expect(programs).toContain(`## ${rule}\n`);
  }
});

test("a conflict marks the borrow, the access and the later use", () => {
  const [error] = errors("let mut x = 1;\nlet r = &x;\nx = 2;\nlet y = *r;");
  expect(error.rule).toBe("assign-while-borrowed");
  const lines = Object.fromEntries(error.labels.map(({ role, line }) => [role, line]));
  expect(lines).toEqual({ borrow: 2, conflict: 3, "later-use": 4 });
});

test("an allowed error hides no error with another code", () => {
  const dangling = "let r; { let x = 1; r = &mut x; } *r = 2;";
  expect(codes(dangling)).toEqual(["E0596"]);
  expect(codes(dangling, ["E0596"])).toEqual(["E0597"]);

  const twoLoans = "let mut p = (1, 2); let a = &mut p.0; let b = &p.1; let c = &mut p; *a = *b;";
  expect(codes(twoLoans)).toEqual(["E0499"]);
  expect(codes(twoLoans, ["E0499"])).toEqual(["E0502"]);
});

// rustc 1.95 gives E0597, but the hidden type's lifetimes are not known here.
test("an auto trait that leaks only for 'static is not taken to hold", () => {
  const { verdict } = runSource(`
    struct Raw<'a>(*const &'a u8);
    unsafe impl Send for Raw<'static> {}
    fn hide<'a>(_: &'a u8) -> impl Sized + 'a { Raw::<'a>(std::ptr::null()) }
    fn send(_: impl Send) {}
    fn main() { let x = 1; send(hide(&x)); }`);
  expect(verdict).toBe("unsupported");
});
