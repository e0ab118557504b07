/** Words a failed match as a syntax error, at the place where rustc reports it. */
import type { Diagnostic } from "../../diagnostics.ts";
import { syntaxDiagnostic } from "../error.ts";
import { isDocComment } from "../lex/lexer.ts";
import type { Cell, Input } from "./input.ts";
import { nightlyForm } from "./nightly-forms.ts";

/** A terminal that only this kind of phrase starts with, and the phrase. */
const PHRASES: readonly (readonly [string, string])[] = [
  ["<stmt>", "a statement"],
  ["continue", "an expression"],
  ["<item>", "an item"],
  ["<pat>", "a pattern"],
  ["dyn", "a type"],
  ["<ident>", "an identifier"],
];
const SEPARATORS = [",", ";", ":", "=", "=>", "in", "fn", "else", "{", "(", ")", "]", "}", ">"];
const FOLLOWS_SEPARATOR = /^(?:<(?:ident|literal|lifetime|expr)>|[#([{}!*&|-]|\w+)$/;

export function describeFailure(input: Input, at: number, expected: Set<string>): Diagnostic {
  const { cells } = input;
  const found = cells[at]!;
  const previous = cells[at - 1];
  const special = docCommentError(cells, at, expected) ?? nightlyForm(cells, at);
  if (special) return special;

  const phrase = PHRASES.find(([terminal]) => expected.has(terminal))?.[1];
  const separators = SEPARATORS.filter((text) => expected.has(text)).map((text) => `\`${text}\``);
  // After an operand these would only continue it, though a brace may also open a body.
  const ending = separators.filter((text) => !/`[=(>{]`/.test(text));
  const followsOperand = expected.has("as") && expected.has("?");
  const closers = !followsOperand ? separators : ending.length > 0 ? ending : ["`{`"];
  // A forgotten separator is reported where it belongs: after a statement, a field or an arm.
  const endsFieldOrArm =
    expected.has(",") && expected.has("}") && followsOperand !== (cells[at + 1]?.text === ":");
  const missing = expected.has(";") ? ";" : endsFieldOrArm ? "," : undefined;
  if (previous && missing && !phrase && FOLLOWS_SEPARATOR.test(found.key)) {
    const span = { ...previous.span, lo: previous.span.hi };
    return syntaxDiagnostic(span, `expected \`${missing}\`, found ${describe(found)}`);
  }
  const others = [...expected]
    .filter((text) => !/^<[\w.]+>$/.test(text))
    .map((text) => `\`${text}\``);
  const wanted = phrase ?? oneOf(closers.length > 0 ? closers : others);
  const message = wanted
    ? `expected ${wanted}, found ${describe(found)}`
    : `unexpected ${describe(found)}`;
  const site = found.token?.kind === "fragment" ? found.token.site : undefined;
  return syntaxDiagnostic(site ?? found.span, message);
}

function oneOf(choices: readonly string[]): string | undefined {
  const shown = choices.slice(0, 5);
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} or ${shown.at(-1)}` : shown[0];
}

function describe({ key, text, token }: Cell): string {
  if (key === "<end>") return "the end of the input";
  if (token?.kind === "fragment") return `a macro's \`${token.specifier}\` fragment`;
  if (token?.kind === "ident" && key === text && text !== "_") return `keyword \`${text}\``;
  return `\`${text.length > 40 ? `${text.slice(0, 40)}…` : text}\``;
}

function docCommentError(
  cells: readonly Cell[],
  at: number,
  expected: Set<string>,
): Diagnostic | undefined {
  const found = cells[at]!;
  const previous = cells[at - 1];
  if (found.key === "!" && previous && isDocComment(previous.token)) {
    return syntaxDiagnostic(previous.span, "expected outer doc comment", "E0753");
  }
  if (found.key === "!" && previous?.key === "#") {
    return syntaxDiagnostic(previous.span, "an inner attribute is not permitted in this context");
  }
  const message = "found a documentation comment that doesn't document anything";
  if (isDocComment(found.token)) return syntaxDiagnostic(found.span, message, "E0585");
  const group = previous?.key === "]" ? previous.token : undefined;
  // Only in a doc comment does the last token end where its group does.
  if (group?.kind !== "group" || group.tokens.at(-1)?.span.hi !== group.span.hi) return undefined;
  if (!expected.has("<item>") || expected.has("<stmt>")) {
    return syntaxDiagnostic(group.span, message, "E0585");
  }
  return syntaxDiagnostic(group.span, "expected item after doc comment");
}
