/** The edits that may make a case smaller. Most break it; the judge sorts those out. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { nameOf } from "../../semantics/syntax/names-in.ts";
import {
  childExprs,
  type Hooks,
  rewriteFn,
  seeing,
  SKIP_TYPES,
} from "../../semantics/syntax/walk.ts";
import { debugPrint } from "../generate/printing.ts";
import type { Sketch } from "../generate/sketch.ts";
import { blockEdits } from "./block-edits.ts";

function rewriteAll(sketch: Sketch, hooks: Hooks): Sketch {
  const rewriter = { ...SKIP_TYPES, ...hooks };
  return { ...sketch, functions: sketch.functions.map((item) => rewriteFn(item, rewriter)) };
}

/** Applies each edit of each node, outer and later nodes first. */
function* editing<T>(
  sketch: Sketch,
  hooked: (hook: (node: T) => T) => Hooks,
  editsOf: (node: T) => Iterable<T>,
): Generator<Sketch> {
  const nodes: T[] = [];
  rewriteAll(sketch, hooked(seeing((node) => nodes.push(node))));
  for (let target = nodes.length - 1; target >= 0; target--) {
    for (const edited of editsOf(nodes[target]!)) {
      let at = 0;
      yield rewriteAll(
        sketch,
        hooked((node) => (at++ === target ? edited : node)),
      );
    }
  }
}

function without<T>(items: readonly T[]): T[][] {
  return items.map((_, at) => items.toSpliced(at, 1));
}

function* macroEdits(expr: ast.Expr & { kind: "macro" }): Generator<ast.Expr> {
  const { path, args = [] } = expr.call;
  const name = path.segments[0]!.ident.name;
  if (name === "vec" && args.length > 1) yield* without(args).map((rest) => make.macro(name, rest));
  if (name !== "println" || args.length < 2) return;
  const values = args.slice(1);
  if (values.length > 1) yield* without(values).map(debugPrint);
}

function* exprEdits(expr: ast.Expr): Generator<ast.Expr> {
  const children = childExprs(expr);
  yield* children;
  yield* children.flatMap(childExprs);
  if (expr.kind !== "literal") yield* [make.int(1), make.bool(true), make.bool(false)];
  if (expr.kind === "macro") yield* macroEdits(expr);
  if (expr.kind === "tuple" || expr.kind === "array") {
    yield* without(expr.items).map((items) => ({ ...expr, items }));
  }
  if (expr.kind === "if" && expr.else) yield { ...expr, else: undefined };
  if (expr.kind === "closure" && expr.move) yield { ...expr, move: false };
  if (expr.kind === "borrow" && expr.mutable) yield { ...expr, mutable: false };
  if (expr.kind === "match") yield* without(expr.arms).map((arms) => ({ ...expr, arms }));
  if (expr.kind === "while" || expr.kind === "loop" || expr.kind === "for") {
    // Its first statements may only count the rounds.
    for (const counting of [2, 1, 0]) {
      const body = make.block(expr.body.stmts.slice(counting), expr.body.tail);
      yield make.for(make.wild(), make.range(make.int(0), make.int(2)), body);
    }
  }
  if (expr.kind === "continue") yield { ...expr, kind: "break" };
  if ("label" in expr && expr.label) yield { ...expr, label: undefined };
}

function* patternEdits(pattern: ast.Pattern): Generator<ast.Pattern> {
  if (pattern.kind === "ident" && pattern.mutable) yield { ...pattern, mutable: false };
  if (pattern.kind !== "ident" && pattern.kind !== "wild") yield make.wild();
}

/** Removes a parameter, and its argument from each call. */
function withoutParameter(sketch: Sketch, index: number, at: number): Sketch {
  const item = sketch.functions[index]!;
  const functions = sketch.functions.with(index, { ...item, params: item.params.toSpliced(at, 1) });
  const expr = (found: ast.Expr): ast.Expr =>
    found.kind === "call" && nameOf(found.callee) === item.ident.name
      ? { ...found, args: found.args.toSpliced(at, 1) }
      : found;
  return rewriteAll({ ...sketch, functions }, { expr });
}

/** The last function loses its result, and takes the place of `main`. */
function asMain(sketch: Sketch): Sketch {
  const others = sketch.functions.slice(0, -1).filter(({ ident }) => ident.name !== "main");
  const body = make.block(sketch.functions.at(-1)!.body!.stmts);
  return { ...sketch, functions: [...others, make.fn("main", [], undefined, body)] };
}

export function* smallerSketches(sketch: Sketch): Generator<Sketch> {
  const { functions, derives } = sketch;
  if (functions.at(-1)!.ident.name !== "main") yield asMain(sketch);
  for (const [index, item] of functions.slice(0, -1).entries()) {
    yield { ...sketch, functions: functions.toSpliced(index, 1) };
    yield* item.params.map((_, at) => withoutParameter(sketch, index, at));
  }
  const spares = sparesOf(sketch);
  yield* editing<ast.Block>(
    sketch,
    (block) => ({ block }),
    (block) => blockEdits(block, spares),
  );
  yield* editing<ast.Expr>(sketch, (expr) => ({ expr }), exprEdits);
  yield* editing<ast.Pattern>(sketch, (pattern) => ({ pattern }), patternEdits);
  yield* without(derives).map((rest) => ({ ...sketch, derives: rest }));
  // A type changes everywhere at once, or the program no longer type-checks.
  for (const spare of spares) yield* replacingConstructors(sketch, spare);
}

/** Simple values to put where a larger one stands: a number, a string, and those already there. */
function sparesOf(sketch: Sketch): ast.Expr[] {
  const spares = new Map([
    ["1", make.int(1)],
    ["String::new", make.call("String::new", [])],
  ]);
  const look = (expr: ast.Expr): void => {
    const name = constructorOf(expr);
    if (name && expr.kind === "call" && expr.args.every(({ kind }) => kind === "literal")) {
      if (!spares.has(name)) spares.set(name, expr);
    }
  };
  rewriteAll(sketch, { expr: seeing(look) });
  return [...spares.values()];
}

function constructorOf(expr: ast.Expr): string | undefined {
  const head = expr.kind === "call" ? expr.callee : expr;
  const path = head.kind === "macro" ? head.call.path : "path" in head ? head.path : undefined;
  const name =
    expr.kind === "tuple" ? "Tuple" : path?.segments.map(({ ident }) => ident.name).join("::");
  return name && /^([A-Z]|vec$)/.test(name) && expr.kind !== "path" ? name : undefined;
}

/** For each constructor: all its uses become the spare, or their last argument. */
function* replacingConstructors(sketch: Sketch, spare: ast.Expr): Generator<Sketch> {
  const names = new Set<string | undefined>();
  rewriteAll(sketch, { expr: seeing((expr) => names.add(constructorOf(expr))) });
  names.delete(undefined);
  const stmt = (found: ast.Stmt): ast.Stmt =>
    found.kind === "let" && found.init ? { ...found, type: undefined } : found;
  for (const name of names) {
    const replacing = (by: (old: ast.Expr) => ast.Expr): Sketch =>
      rewriteAll(sketch, { stmt, expr: (old) => (constructorOf(old) === name ? by(old) : old) });
    yield replacing(() => spare);
    yield replacing((old) => childExprs(old).at(-1) ?? old);
  }
}
