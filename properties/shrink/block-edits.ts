/** Edits of a block's statements: removing, flattening, inlining and narrowing them. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { bindingsIn, nameOf, namesIn } from "../../semantics/syntax/names-in.ts";
import { childExprs, mapChildren, rewriting, seeing } from "../../semantics/syntax/walk.ts";
import { debugPrint } from "../generate/printing.ts";
import { isSlot } from "../generate/sketch.ts";

type Let = ast.Stmt & { kind: "let" };

/** `spares` are simple values to try in the place of a variable's. */
export function* blockEdits(block: ast.Block, spares: readonly ast.Expr[]): Generator<ast.Block> {
  const { stmts, tail } = block;
  const last = stmts.length - 1;
  const replaced = (at: number, by: readonly ast.Stmt[]): ast.Block =>
    make.block(stmts.toSpliced(at, 1, ...by), tail);
  for (let at = last; at >= 0; at--) {
    yield withoutUsers(block, at);
    yield replaced(at, []);
  }
  if (tail) yield make.block(stmts);
  for (let at = last; at >= 0; at--) {
    const stmt = stmts[at]!;
    for (const inner of innerStatements(stmt)) yield replaced(at, inner);
    if (stmt.kind === "let") yield* letEdits(block, at, stmt, spares);
  }
}

/** Removes a statement, and those later ones, at any depth, that need what it declares. */
function withoutUsers({ stmts, tail }: ast.Block, at: number): ast.Block {
  const first = stmts[at]!;
  const gone = new Set(first.kind === "let" ? bindingsIn(first.pattern) : []);
  const uses = (node: ast.Stmt | ast.Expr): boolean =>
    [...namesIn(node)].some((name) => gone.has(name));
  const prune = (block: ast.Block): ast.Block => {
    const kept = block.stmts.flatMap((stmt) => {
      const pruned = rewriting({ enterExpr: pruneExpr }).stmt(stmt);
      if (!uses(pruned)) return pruned;
      if (stmt.kind === "let") for (const name of bindingsIn(stmt.pattern)) gone.add(name);
      return [];
    });
    return make.block(kept, block.tail);
  };
  const pruneExpr = (expr: ast.Expr): ast.Expr => {
    const isPrint = expr.kind === "macro" && expr.call.delimiter === "(";
    const printed = isPrint ? (expr.call.args?.slice(1) ?? []).filter((arg) => !uses(arg)) : [];
    return printed.length > 0 ? debugPrint(printed) : mapChildren(expr, pruneExpr, prune);
  };
  return make.block([...stmts.slice(0, at), ...prune(make.block(stmts.slice(at + 1))).stmts], tail);
}

/** What may stand for a statement: the content of one of its blocks, or one of its operands. */
function innerStatements(stmt: ast.Stmt): ast.Stmt[][] {
  const [expr] = childExprs(stmt);
  if (!expr || isSlot(expr)) return [];
  const blocks: ast.Block[] = [];
  const search = (part: ast.Expr): ast.Expr =>
    mapChildren(
      part,
      search,
      seeing((block) => blocks.push(block)),
    );
  search(expr);
  const contents = blocks.map(({ stmts, tail }) => (tail ? [...stmts, make.stmt(tail)] : stmts));
  const operands = stmt.kind === "let" ? [expr] : childExprs(expr);
  return [...contents, ...operands.map((operand) => [make.stmt(operand)])];
}

function* letEdits(
  block: ast.Block,
  at: number,
  stmt: Let,
  spares: readonly ast.Expr[],
): Generator<ast.Block> {
  const { pattern, init } = stmt;
  const before = block.stmts.slice(0, at);
  const after = make.block(block.stmts.slice(at + 1), block.tail);
  const rebuilt = (own: readonly ast.Stmt[], rest = after): ast.Block =>
    make.block([...before, ...own, ...rest.stmts], rest.tail);
  if (stmt.type) yield rebuilt([{ ...stmt, type: undefined }]);
  if (pattern.kind !== "ident") return;
  const variable = make.pathExpr(pattern.ident.name);
  const isVariable = (expr: ast.Expr): boolean => nameOf(expr) === pattern.ident.name;
  const replacing = (test: (expr: ast.Expr) => boolean, by: ast.Expr): ast.Block =>
    rewriting({ enterExpr: (expr) => (test(expr) ? by : undefined) }).block(after);
  const isPart = (expr: ast.Expr): boolean =>
    ["field", "index", "unary"].includes(expr.kind) && isVariable(childExprs(expr)[0]!);
  const declaring = (value: ast.Expr): ast.Stmt[] => [make.let(pattern, value)];

  if (!init) {
    const first = after.stmts.findIndex(
      (next) => next.kind === "expr" && next.expr.kind === "assign" && isVariable(next.expr.target),
    );
    const assigned = first >= 0 ? childExprs(childExprs(after.stmts[first]!)[0]!)[1] : undefined;
    if (assigned)
      yield rebuilt([], make.block(after.stmts.with(first, declaring(assigned)[0]!), after.tail));
    if (stmt.type) yield rebuilt([{ ...stmt, type: make.namedType("i32") }]);
    yield* spares.map((spare) => rebuilt(declaring(spare)));
    return;
  }
  yield rebuilt([], replacing(isVariable, init));
  if (init.kind === "borrow") {
    const isTarget = (expr: ast.Expr): boolean =>
      isVariable(expr) || (expr.kind === "unary" && isPart(expr));
    yield rebuilt([], replacing(isTarget, init.operand));
  }
  // The variable becomes one of its parts, and its projections become the variable.
  for (const value of [...childExprs(init), ...spares]) {
    yield rebuilt(declaring(value));
    yield rebuilt(declaring(value), replacing(isPart, variable));
  }
  // An earlier variable takes over its part.
  for (const earlier of before.flatMap((other) =>
    other.kind === "let" ? bindingsIn(other.pattern) : [],
  )) {
    yield rebuilt([], replacing(isVariable, make.pathExpr(earlier)));
  }
}
