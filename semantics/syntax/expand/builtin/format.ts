/** `format_args!`, on which printing and panicking are built. */
import type { Span } from "../../../span.ts";
import type * as ast from "../../ast.ts";
import { syntaxError } from "../../error.ts";
import { offsetsInSpelling } from "../../lex/literal.ts";
import type { BuiltinCall } from "./call.ts";
import { type FormatString, type Reference, parseFormatString } from "./format-string.ts";

interface Argument {
  readonly name?: string;
  readonly value: ast.Expr;
}

interface Use {
  readonly index: number;
  readonly formatter: string;
}

type StringLiteral = ast.Literal & { kind: "str" };

interface Format {
  readonly template: string;
  readonly args: readonly Argument[];
  readonly uses: readonly Use[];
}

/** `exprs` are the format string and what follows it, not yet expanded. */
export function formatArguments(
  call: BuiltinCall,
  exprs: readonly ast.Expr[],
  before = "",
  after = "",
): ast.Expr {
  return argumentsOf(call, ...formatParts(call, exprs, before, after));
}

/** `format_args!` itself, whose value may be stored: `let` then keeps the temporaries alive. */
export function storableArguments(call: BuiltinCall): ast.Expr {
  const { make } = call;
  const format = inlineLiterals(readFormat(call, call.args()));
  const template = make.str(format.template);
  if (format.args.length === 0) {
    // A call, so that a borrow of it is not promoted.
    return make.call("::std::convert::identity", [argumentsOf(call, template, make.array([]))]);
  }
  return make.blockExpr(
    [
      make.superLet(make.binding("args"), make.tuple(borrowsOf(call, format))),
      make.superLet(make.binding("args"), formatterList(call, format)),
    ],
    argumentsOf(call, template, make.variable("args")),
  );
}

function argumentsOf({ make }: BuiltinCall, template: ast.Expr, args: ast.Expr): ast.Expr {
  return make.struct("::std::fmt::Arguments", [
    ["template", template],
    ["args", make.borrow(args)],
  ]);
}

/** The template and the array of arguments, for a macro that needs no `Arguments` of its own. */
export function formatParts(
  call: BuiltinCall,
  exprs: readonly ast.Expr[],
  before = "",
  after = "",
): [template: ast.Expr, args: ast.Expr] {
  const format = inlineLiterals(readFormat(call, exprs));
  return [call.make.str(before + format.template + after), formatters(call, format)];
}

/** The text of a string, or of an integer that no lint will object to. */
function literalText(value: ast.Expr): string | undefined {
  if (value.kind !== "literal") return undefined;
  const { literal } = value;
  if (literal.kind === "str") return literal.value.replace(/[{}]/g, "$&$&");
  if (literal.kind !== "int") return undefined;
  const [, sign, width] = /^([iu])(8|16|32|64|128|size)$/.exec(literal.suffix ?? "i32") ?? [];
  const bits = (Number(width) || 64) - (sign === "i" ? 1 : 0);
  return sign && BigInt(literal.digits) >> BigInt(bits) === 0n ? literal.digits : undefined;
}

/** rustc moves literals under a plain `{}` into the string, which can make the whole a constant. */
function inlineLiterals(format: Format): Format {
  const { args } = format;
  if (!args.some(({ value }) => value.kind === "literal")) return format;
  const pending = format.uses.values();
  const kept: Use[] = [];
  const template = format.template.replace(/\{\{|\}\}|\{(?::[^][<^>])?[^}]*\}/gu, (piece) => {
    if (piece === "{{" || piece === "}}") return piece;
    let use = pending.next().value!;
    for (; use.formatter === "count"; use = pending.next().value!) kept.push(use);
    const isPlain = piece === "{}" && use.formatter === "display";
    const text = isPlain ? literalText(args[use.index]!.value) : undefined;
    if (text === undefined) kept.push(use);
    return text ?? piece;
  });
  const left = args.filter((_, index) => kept.some((use) => use.index === index));
  const uses = kept.map((use) => ({ ...use, index: left.indexOf(args[use.index]!) }));
  return { template, args: left, uses };
}

/** The values that are formatted, captured ones included. */
export function formatValues(call: BuiltinCall, exprs: readonly ast.Expr[]): ast.Expr[] {
  return readFormat(call, exprs).args.map(({ value }) => value);
}

function readFormat(call: BuiltinCall, [first, ...rest]: readonly ast.Expr[]): Format {
  if (!first) call.fail(`\`${call.name}!\` requires at least a format string argument`);
  const text = first.kind === "literal" ? first : call.host.expr(first);
  if (text.kind !== "literal" || text.literal.kind !== "str") {
    syntaxError(first.span, "format argument must be a string literal");
  }
  const source = new FormatSource(text.literal, text.span, first === text);
  const parsed = parseFormatString(text.literal.value, (message, at) =>
    syntaxError(source.spanAt(at, 1), message),
  );
  const args = readArguments(call, rest);
  return { template: parsed.template, args, uses: resolveUses(call, parsed, args, source) };
}

class FormatSource {
  constructor(
    readonly literal: StringLiteral,
    private readonly span: Span,
    /** It was written in place, not made by `concat!` or the like. */
    readonly isDirect: boolean,
  ) {}

  spanAt(at: number, length: number): Span {
    const { literal, span } = this;
    if (!this.isDirect || span.lo === span.hi) return span;
    const offset = literal.text ? (offsetsInSpelling(literal.text, span)[at] ?? 0) : at + 1;
    // A proposal's string has the span of its use, which may be shorter.
    if (span.lo + offset + length > span.hi) return span;
    return { ...span, lo: span.lo + offset, hi: span.lo + offset + length };
  }
}

function readArguments(call: BuiltinCall, exprs: readonly ast.Expr[]): Argument[] {
  const args: Argument[] = [];
  for (const expr of exprs) {
    const path =
      expr.kind === "assign" && expr.target.kind === "path" ? expr.target.path : undefined;
    const isNamed = path?.segments.length === 1 && expr.span.lo === path.span.lo;
    if (expr.kind === "assign" && isNamed) {
      const { name } = path.segments[0]!.ident;
      if (args.some((arg) => arg.name === name)) {
        syntaxError(path.span, `duplicate argument named \`${name}\``);
      }
      args.push({ name, value: call.host.expr(expr.value) });
    } else if (args.at(-1)?.name !== undefined) {
      syntaxError(expr.span, "positional arguments cannot follow named arguments");
    } else args.push({ value: call.host.expr(expr) });
  }
  return args;
}

/** Adds the variables that the string captures to `args`. */
function resolveUses(
  call: BuiltinCall,
  { placeholders }: FormatString,
  args: Argument[],
  source: FormatSource,
): Use[] {
  const given = args.length;
  let next = 0;
  const indexOf = ({ key = next++, at }: Reference): number => {
    if (typeof key === "number") {
      if (key < given) return key;
      const count = given === 1 ? "there is 1 argument" : `there are ${given} arguments`;
      syntaxError(
        source.spanAt(at, 1),
        `the format string needs argument ${key + 1}, but ${count}`,
      );
    }
    const index = args.findIndex(({ name }) => name === key);
    if (index >= 0) return index;
    const span = source.spanAt(at, key.length);
    if (!source.isDirect) syntaxError(span, `there is no argument named \`${key}\``);
    const { hygiene } = source.literal;
    const ident = hygiene ? { name: key, span, hygiene } : { name: key, span };
    const value: ast.Expr = { kind: "path", path: { segments: [{ ident }], span }, span };
    return args.push({ name: key, value: call.host.expr(value) }) - 1;
  };
  const uses: Use[] = [];
  for (const { value, width, precision, formatter } of placeholders) {
    if (width) uses.push({ index: indexOf(width), formatter: "count" });
    if (precision) uses.push({ index: indexOf(precision), formatter: "count" });
    uses.push({ index: indexOf(value), formatter });
  }
  const unused = args.find((_, index) => !uses.some((use) => use.index === index));
  if (unused) syntaxError(unused.value.span, "argument never used by the format string");
  return uses;
}

/** Each argument is borrowed once, in the order written, however the string uses it. */
function formatters(call: BuiltinCall, format: Format): ast.Expr {
  const { make } = call;
  const { args, uses } = format;
  const borrows = borrowsOf(call, format);
  if (uses.length === args.length && uses.every(({ index }, at) => index === at)) {
    return formatterList(call, format, borrows);
  }
  return make.match(make.tuple(borrows), [
    make.arm(make.binding("args"), formatterList(call, format)),
  ]);
}

function borrowsOf(call: BuiltinCall, { args }: Format): ast.Expr[] {
  return args.map(({ value }) => call.at(value.span).borrow(value));
}

/** Without `borrows`, they are the fields of the variable `args`. */
function formatterList(call: BuiltinCall, { args, uses }: Format, borrows?: ast.Expr[]): ast.Expr {
  const { make } = call;
  return make.array(
    uses.map(({ index, formatter }) => {
      const maker = call.at(args[index]!.value.span);
      const value = borrows?.[index] ?? maker.field(maker.variable(make.local("args")), index);
      return maker.call(`::std::fmt::rt::${formatter}`, [value]);
    }),
  );
}
