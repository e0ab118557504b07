/** The library's macros, which build their syntax trees directly. */
import { Unsupported } from "../../../diagnostics.ts";
import type * as ast from "../../ast.ts";
import { syntaxError } from "../../error.ts";
import { isGroup, splitTokens, textOf } from "../../lex/tokens.ts";
import { featureTable, nightlyError } from "../../nightly.ts";
import { printTokens } from "../../print/tokens.ts";
import { buildVisibility } from "../../tree/items.ts";
import { buildAttributes, buildIdent } from "../../tree/leaves.ts";
import { attributeOf } from "../../tree/meta.ts";
import { buildExpr } from "../../tree/operators.ts";
import { buildPattern } from "../../tree/patterns.ts";
import { buildMember } from "../../tree/postfix.ts";
import { buildType } from "../../tree/types.ts";
import { holds } from "../cfg.ts";
import type { BuiltinCall } from "./call.ts";
import { formatArguments, formatParts, storableArguments } from "./format.ts";
import { assert, assertComparison, inDebugBuilds, panic, panicBecause } from "./panics.ts";

/** An expanded expression, or items or tokens that are still to be expanded. */
export type Output =
  ast.Expr | { kind: "items"; items: ast.Item[] } | { kind: "tokens"; tokens: ast.TokenTree[] };
export type Builtin = (call: BuiltinCall) => Output;

/** A program is checked as if it were this file of this crate. */
const FILE_NAME = "src/main.rs";
const CRATE_NAME = "main";

/** The arguments of a macro that may end a line, and that ending. */
function lineOf(call: BuiltinCall, args: ast.Expr[]): { exprs: ast.Expr[]; end: string } {
  if (!call.name.endsWith("ln")) return { exprs: args, end: "" };
  return { exprs: args.length > 0 ? args : [call.make.str("")], end: "\n" };
}

function print(call: BuiltinCall): ast.Expr {
  const { make } = call;
  const printer = call.name.startsWith("e") ? "::std::io::_eprint" : "::std::io::_print";
  const { exprs, end } = lineOf(call, call.args());
  return make.blockExpr([make.stmt(make.call(printer, formatParts(call, exprs, "", end)))]);
}

function write(call: BuiltinCall): ast.Expr {
  const [target, ...args] = call.args(1);
  const { exprs, end } = lineOf(call, args);
  const receiver = call.host.expr(target!);
  return call.make.methodCall(receiver, "write_fmt", [formatArguments(call, exprs, "", end)]);
}

/** The `let` ends the arguments' temporaries here, in every edition. */
function format(call: BuiltinCall): ast.Expr {
  const { make } = call;
  const text = make.call("::std::fmt::format", [formatArguments(call, call.args())]);
  return make.blockExpr([make.let(make.binding("res"), text)], make.variable("res"));
}

function vec(call: BuiltinCall): ast.Expr {
  const { make } = call;
  const { args, repeat } = call.elements();
  const items = call.host.exprs(args);
  if (repeat) return make.call("::std::vec::from_elem", items);
  if (items.length === 0) return make.call("::std::vec::Vec::new", []);
  return make.call("::std::vec::from_array", [make.array(items)]);
}

function dbg(call: BuiltinCall): ast.Expr {
  const { make, host } = call;
  const { line, column } = call.position();
  const place = `[${FILE_NAME}:${line}:${column}]`;
  const log = (args: ast.Expr[]): ast.Stmt =>
    make.stmt(make.call("::std::io::_eprint", formatParts(call, args, place, "\n")));
  const values = call.args().map((arg, index) => {
    const label = ` ${call.spelling(index).replace(/[{}]/g, "$&$&")} = {:#?}`;
    const body = make.blockExpr(
      [log([make.str(label), make.variable("tmp")])],
      make.variable("tmp"),
    );
    return make.match(host.expr(arg), [make.arm(make.binding("tmp"), body)]);
  });
  if (values.length === 0) return make.blockExpr([log([make.str("")])]);
  return values.length === 1 ? values[0]! : make.tuple(values);
}

function matches(call: BuiltinCall): ast.Expr {
  const { make, host } = call;
  const node = call.parse("MatchesArgs");
  const guard = node.maybe("Guard", (child) => buildExpr(child.last));
  const scrutinee = host.expr(buildExpr(node.inner));
  const arm = host.arm(make.arm(buildPattern(node.one("Pattern")), make.bool(true), guard));
  return make.match(scrutinee, [arm, make.arm(make.wild(), make.bool(false))]);
}

function addressOf(call: BuiltinCall): ast.Expr {
  const operand = call.host.expr(call.args(1, 1)[0]!);
  return {
    kind: "borrow",
    raw: true,
    mutable: call.name === "addr_of_mut",
    operand,
    span: call.make.span,
  };
}

function pin(call: BuiltinCall): ast.Expr {
  const { make } = call;
  const value = call.host.expr(call.args(1, 1)[0]!);
  const pointer = make.borrow(make.variable("pinned"), true);
  return make.blockExpr(
    [make.superLet(make.binding("pinned", true), value)],
    make.struct("::std::pin::Pin", [["pointer", pointer]]),
  );
}

function tryMacro(call: BuiltinCall): ast.Expr {
  const { make } = call;
  const error = make.call("::std::convert::From::from", [make.variable("err")]);
  const value = make.call("::std::result::Result::Err", [error]);
  const arm = (variant: string, name: string, body: ast.Expr): ast.Arm =>
    make.arm(make.variantPattern(`::std::result::Result::${variant}`, [make.binding(name)]), body);
  return make.match(call.host.expr(call.args(1, 1)[0]!), [
    arm("Ok", "val", make.variable("val")),
    arm("Err", "err", { kind: "return", value, span: make.span }),
  ]);
}

function offsetOf(call: BuiltinCall): ast.Expr {
  const { make, host } = call;
  const node = call.parse("OffsetOfArgs");
  const type = host.type(buildType(node.inner));
  const storage = make.call(make.pathExpr("::std::mem::MaybeUninit::uninit"), []);
  const base = (): ast.Expr => make.methodCall(make.variable("storage"), "as_ptr", []);
  let operand = make.deref(base());
  for (const member of node.all("Member", (child) => child))
    operand = buildMember(operand, member, member.span);
  const bytes = (pointer: ast.Expr): ast.Expr => {
    const target: ast.Type = {
      kind: "ptr",
      mutable: false,
      target: make.namedType("u8"),
      span: make.span,
    };
    return { kind: "cast", operand: pointer, type: target, span: make.span };
  };
  const field = bytes({ kind: "borrow", raw: true, mutable: false, operand, span: make.span });
  const offset = make.methodCall(field, "offset_from", [bytes(base())]);
  const computed = make.blockExpr(
    [make.let(make.binding("storage"), storage, make.namedType("::std::mem::MaybeUninit", type))],
    { kind: "cast", operand: offset, type: make.namedType("usize"), span: make.span },
    "unsafe",
  );
  return make.blockExpr([], computed, "const");
}

function threadLocal(call: BuiltinCall): Output {
  const { make } = call;
  const items = call.parse("ThreadLocals").all("ThreadLocal", (node): ast.Item => ({
    kind: "static",
    attrs: buildAttributes(node.children),
    visibility: buildVisibility(node),
    ident: buildIdent(node.one("Ident")),
    type: make.namedType("::std::thread::LocalKey", buildType(node.one("Type"))),
    value: make.call("::std::thread::LocalKey::new", [make.closure([], buildExpr(node.last))]),
    span: call.at(node.ownSpan).span,
  }));
  return { kind: "items", items };
}

function textOfLiteral(expr: ast.Expr): string {
  if (expr.kind === "unary" && expr.op === "-") return `-${textOfLiteral(expr.operand)}`;
  const literal = expr.kind === "literal" ? expr.literal : undefined;
  switch (literal?.kind) {
    case "int":
    case "float":
      return literal.digits;
    case "str":
    case "bool":
      return String(literal.value);
    case "char":
      return String.fromCodePoint(literal.value);
    default:
      return syntaxError(expr.span, "expected a literal");
  }
}

function concat(call: BuiltinCall): string {
  return call.host.exprs(call.args()).map(textOfLiteral).join("");
}

function cfg(call: BuiltinCall): ast.Expr {
  const predicates = splitTokens(call.tokens, ",");
  if (predicates.length !== 1) call.fail("`cfg!` takes one predicate");
  return call.make.bool(holds(attributeOf(predicates[0]!, call), call.host.options.test));
}

function cfgSelect(call: BuiltinCall): Output {
  for (let rest = call.tokens; rest.length > 0;) {
    const arrow = rest.findIndex((token) => textOf(token) === "=>");
    if (arrow < 0) call.fail("expected `=>` after the predicate");
    const body = rest[arrow + 1];
    const tokens = isGroup(body, "{")
      ? body.tokens
      : (splitTokens(rest.slice(arrow + 1), ",")[0] ?? []);
    if (
      textOf(rest[0]) === "_" ||
      holds(attributeOf(rest.slice(0, arrow), call), call.host.options.test)
    )
      return { kind: "tokens", tokens };
    rest = rest.slice(arrow + 1 + (isGroup(body, "{") ? 1 : tokens.length));
    if (textOf(rest[0]) === ",") rest = rest.slice(1);
  }
  return call.fail("none of the predicates in this `cfg_select` evaluated to true");
}

function unmodelled(call: BuiltinCall): never {
  throw new Unsupported(`the macro \`${call.name}!\``, call.span);
}

function unstable(entries: string): [string, Builtin][] {
  return [...featureTable(entries)].map(([name, feature]) => [
    name,
    (call) => nightlyError(call.span, `use of unstable library feature \`${feature}\``, feature),
  ]);
}

function each(names: string, builtin: Builtin): [string, Builtin][] {
  return names.split(" ").map((name) => [name, builtin]);
}

/** The macros that are in scope everywhere. */
export const PRELUDE_MACROS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ...each("print println eprint eprintln", print),
  ...each("write writeln", write),
  ["format", format],
  ["format_args", storableArguments],
  ["vec", vec],
  ["dbg", dbg],
  ["matches", matches],
  ["try", tryMacro],
  ["thread_local", threadLocal],
  ["panic", (call) => panic(call)],
  ["todo", panicBecause("not yet implemented")],
  ["unimplemented", panicBecause("not implemented")],
  ["unreachable", panicBecause("internal error: entered unreachable code")],
  ["assert", assert],
  ["assert_eq", assertComparison("==")],
  ["assert_ne", assertComparison("!=")],
  ["debug_assert", inDebugBuilds(assert)],
  ["debug_assert_eq", inDebugBuilds(assertComparison("=="))],
  ["debug_assert_ne", inDebugBuilds(assertComparison("!="))],
  ["concat", (call) => call.make.str(concat(call))],
  ["stringify", (call) => call.make.str(printTokens(call.tokens))],
  ["compile_error", (call) => call.fail(concat(call))],
  ["cfg", cfg],
  ["cfg_select", cfgSelect],
  ["line", (call) => call.make.int(call.position().line, "u32")],
  ["column", (call) => call.make.int(call.position().column, "u32")],
  ["file", (call) => call.make.str(FILE_NAME)],
  ["module_path", (call) => call.make.str([CRATE_NAME, ...call.host.modulePath].join("::"))],
  ...each("env option_env include include_str include_bytes is_x86_feature_detected", unmodelled),
  ...unstable(`concat_bytes const_format_args format_args_nl log_syntax trace_macros
    deref:deref_patterns type_ascribe:type_ascription`),
]);

/** The macros that have to be imported or named by a path. */
export const MODULE_MACROS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ...each("addr_of addr_of_mut", addressOf),
  ["pin", pin],
  ["offset_of", offsetOf],
  ...each("asm global_asm naked_asm ready", unmodelled),
  ...unstable("assert_matches debug_assert_matches:assert_matches"),
]);
