/** `panic!`, its relatives and the assertions. */

import type * as ast from "../../ast.ts";
import type { BuiltinCall } from "./call.ts";
import { formatArguments, formatValues } from "./format.ts";

function stringOf(expr: ast.Expr | undefined): string | undefined {
  return expr?.kind === "literal" && expr.literal.kind === "str" ? expr.literal.value : undefined;
}

function panicWith({ make }: BuiltinCall, message: string | ast.Expr): ast.Expr {
  return make.call("::std::rt::panic_str", [
    typeof message === "string" ? make.str(message) : message,
  ]);
}

function panicFormatted(call: BuiltinCall, args: readonly ast.Expr[], prefix: string): ast.Expr {
  const text = stringOf(args[0]);
  if (args.length === 1 && text !== undefined && !/[{}]/.test(text)) {
    return panicWith(call, prefix + text);
  }
  // Constants cannot format, but they may panic with one string.
  if (call.host.inConstant && prefix === "" && /^\{\w*\}$/.test(text ?? "")) {
    const [value, ...others] = formatValues(call, args);
    if (others.length === 0)
      return call.make.call("::std::rt::panic_message", [call.make.borrow(value!)]);
  }
  return call.make.call("::std::rt::panic_fmt", [formatArguments(call, args, prefix)]);
}

export function panic(call: BuiltinCall, args = call.args()): ast.Expr {
  if (args.length === 0) return panicWith(call, "explicit panic");
  if (args.length > 1 || call.host.options.edition >= 2021) return panicFormatted(call, args, "");
  // Before 2021 a lone argument is the payload itself, and no format string.
  const payload = call.host.expr(args[0]!);
  if (stringOf(payload) !== undefined || call.host.inConstant) return panicWith(call, payload);
  const takesText = call.inCore && call.name === "panic";
  return call.make.call(takesText ? "::std::rt::panic_with" : "::std::panic::panic_any", [payload]);
}

/** `todo!` and the like, whose own message comes first. */
export function panicBecause(reason: string): (call: BuiltinCall) => ast.Expr {
  return (call) => {
    let args = call.args();
    if (args.length === 0) return panicWith(call, reason);
    if (call.name === "unreachable" && args.length === 1 && call.host.options.edition < 2021) {
      args = [call.make.str("{}"), ...args];
    }
    return panicFormatted(call, args, `${reason}: `);
  };
}

export function assert(call: BuiltinCall): ast.Expr {
  const { make } = call;
  const [condition, ...message] = call.args(1);
  const failure =
    message.length > 0
      ? panic(call, message)
      : panicWith(call, `assertion failed: ${call.spelling(0)}`);
  return make.if(make.unary("!", call.host.expr(condition!)), make.block([], failure));
}

export function assertComparison(op: "==" | "!="): (call: BuiltinCall) => ast.Expr {
  return (call) => {
    const { make, host } = call;
    const args = call.args(2);
    const operands = args.slice(0, 2).map((arg) => make.borrow(host.expr(arg)));
    const names = ["left_val", "right_val"];
    const value = (name: string): ast.Expr => make.deref(make.variable(name));
    const message =
      args.length > 2
        ? make.call("::std::option::Option::Some", [formatArguments(call, args.slice(2))])
        : make.pathExpr("::std::option::Option::None");
    const failure = make.call("::std::rt::assert_failed", [
      make.str(op),
      ...names.map((name) => make.borrow(value(name))),
      message,
    ]);
    const test = make.unary("!", make.binary(op, value("left_val"), value("right_val")));
    const pattern = make.tuplePattern(names.map((name) => make.binding(name)));
    return make.match(make.tuple(operands), [
      make.arm(pattern, make.if(test, make.block([make.stmt(failure)]))),
    ]);
  };
}

/** The checker must not rely on a debug assertion being evaluated. */
export function inDebugBuilds(assertion: (call: BuiltinCall) => ast.Expr): typeof assertion {
  return (call) => {
    const { make } = call;
    return make.if(make.bool(true), make.block([make.stmt(assertion(call))]));
  };
}
