/** A law's case is a program with one statement that stands for the template and holds the fillings. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { lex } from "../../semantics/syntax/lex/lexer.ts";
import { nameOf } from "../../semantics/syntax/names-in.ts";
import { printExpr, printStmts } from "../../semantics/syntax/print.ts";
import { rewriteFn, rewriting, seeing, SKIP_TYPES } from "../../semantics/syntax/walk.ts";
import { isSlot, type Sketch } from "../generate/sketch.ts";
import type { Law } from "./law.ts";

function isSlotStatement(stmt: ast.Stmt): stmt is ast.Stmt & { expr: ast.VariantSyntax } {
  return stmt.kind === "expr" && isSlot(stmt.expr);
}

/** The commonest nodes, in which no statement stands. */
function isLeaf(expr: ast.Expr): boolean {
  if (expr.kind === "field") return isLeaf(expr.base);
  if (expr.kind === "unary" || expr.kind === "borrow") return isLeaf(expr.operand);
  if (expr.kind === "call") return isLeaf(expr.callee) && expr.args.every(isLeaf);
  if (expr.kind === "macro") return expr.call.args?.every(isLeaf) ?? true;
  return expr.kind === "path" || expr.kind === "literal";
}

export interface Site {
  /** The statements before the template, in its own block. */
  readonly before: readonly ast.Stmt[];
  readonly fillings: ReadonlyMap<string, ast.Expr>;
  /** The blocks and expressions that the template stands in. */
  readonly around: ReadonlySet<object>;
}

/** Undefined unless there is exactly one slot. */
export function siteOf(law: Law, sketch: Sketch): Site | undefined {
  const entered: object[] = [];
  let site: Site | undefined;
  let slots = 0;
  rewriteFn(sketch.functions.at(-1)!, {
    ...SKIP_TYPES,
    enterExpr(expr) {
      if (isLeaf(expr)) return expr;
      if (isSlot(expr)) slots++;
      return void entered.push(expr);
    },
    enterBlock(block) {
      entered.push(block);
      const at = block.stmts.findIndex(isSlotStatement);
      const stmt = block.stmts[at];
      if (!stmt || !isSlotStatement(stmt)) return undefined;
      const fillings = new Map(law.holes.map(({ name }, hole) => [name, stmt.expr.exprs[hole]!]));
      site = { before: block.stmts.slice(0, at), fillings, around: new Set(entered) };
      return undefined;
    },
    expr: seeing(() => entered.pop()),
    block: seeing(() => entered.pop()),
  });
  return slots === 1 ? site : undefined;
}

/** The functions of the program, with these statements in the place of the slot. */
export function withStatements(
  sketch: Sketch,
  { around }: Site,
  spliced: readonly ast.Stmt[],
): ast.FnItem[] {
  const offTheWay = <T extends object>(node: T): T | undefined =>
    around.has(node) ? undefined : node;
  const block = (found: ast.Block): ast.Block => {
    const at = found.stmts.findIndex(isSlotStatement);
    return at < 0 ? found : { ...found, stmts: found.stmts.toSpliced(at, 1, ...spliced) };
  };
  const hooks = { ...SKIP_TYPES, enterExpr: offTheWay, enterBlock: offTheWay, block };
  return sketch.functions.with(-1, rewriteFn(sketch.functions.at(-1)!, hooks));
}

export function holeOf(node: ast.Expr | ast.Stmt): string | undefined {
  if (node.kind === "hole") return node.name;
  if (node.kind === "expr") return holeOf(node.expr);
  const name = node.kind === "path" ? nameOf(node) : undefined;
  return name?.startsWith("$") ? name : undefined;
}

/** They keep their spacing, but lie before the law's text, so that none counts as written. */
function generatedTokens(text: string): ast.TokenTree[] {
  const moved = (token: ast.TokenTree): ast.TokenTree => {
    const { lo, hi } = token.span;
    const span = { ...token.span, lo: lo - text.length, hi: hi - text.length };
    return "tokens" in token
      ? { ...token, span, tokens: token.tokens.map(moved) }
      : { ...token, span };
  };
  return lex(text, { edition: 2024 }).map(moved);
}

/** The template's statements, with each hole filled. */
export function instantiate(law: Law, side: number, { fillings }: Site): ast.Stmt[] {
  const template = law.templates[side]!;
  const { variants } = law.settings[side]!;
  const statementsOf = (name: string | undefined): ast.Stmt[] | undefined => {
    const filling = fillings.get(name ?? "");
    const isStatements = law.holes.some((hole) => hole.name === name && hole.kind === "stmts");
    return isStatements && filling?.kind === "block" ? filling.block.stmts : undefined;
  };
  const variableOf = (name: string): string | undefined => {
    const filling = fillings.get(name);
    return filling && nameOf(filling);
  };
  const tokens = (token: ast.TokenTree): ast.TokenTree[] => {
    if (token.kind === "group") return [{ ...token, tokens: token.tokens.flatMap(tokens) }];
    if (token.kind === "fragment") return token.tokens.flatMap(tokens);
    const filling = token.kind === "ident" ? fillings.get(token.text) : undefined;
    if (!filling) return [token];
    const stmts = statementsOf(token.text);
    const printed = stmts ? printStmts(stmts, variants) : printExpr(filling, variants);
    const whole = stmts || filling.kind === "path" || filling.kind === "literal";
    if (filling.kind === "path" && nameOf(filling)) return [{ ...token, text: printed }];
    return generatedTokens(whole ? printed : `(${printed})`);
  };
  const { stmts, tail } = rewriting({
    expr(expr) {
      const filling = fillings.get(holeOf(expr) ?? "");
      // A variable counts as the template's own text; any other filling does not.
      return !filling ? expr : filling.kind === "path" ? { ...filling, span: expr.span } : filling;
    },
    pattern(pattern) {
      const name = pattern.kind === "ident" ? variableOf(pattern.ident.name) : undefined;
      return name && pattern.kind === "ident"
        ? { ...pattern, ident: { ...pattern.ident, name } }
        : pattern;
    },
    block: (block) => ({
      ...block,
      stmts: block.stmts.flatMap(
        (stmt) => (stmt.kind === "hole" && statementsOf(stmt.name)) || stmt,
      ),
    }),
    macroCall: (call) => ({ ...call, tokens: call.args ? [] : call.tokens.flatMap(tokens) }),
  }).block(template);
  return tail ? [...stmts, { ...make.statement(tail), span: tail.span }] : stmts;
}
