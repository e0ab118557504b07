/** A law's case is a program with one slot, which stands for the template and holds the fillings. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { bindingsIn, nameOf, namesIn } from "../../semantics/syntax/names-in.ts";
import { rewriteFn, rewriting, seeing, SKIP_TYPES } from "../../semantics/syntax/walk.ts";
import { isSlot, type Sketch } from "../generate/sketch.ts";
import type { Law } from "./law.ts";

/** The slot holds expressions, so a type and a pattern each travel inside one. */
export const typeFilling = (type: ast.Type): ast.Expr => make.cast(make.tuple([]), type);

export function patternFilling(pattern: ast.Pattern): ast.Expr {
  return { span, kind: "let", pattern, value: make.tuple([]) };
}

export interface Site {
  readonly slot: ast.Expr;
  readonly fillings: ReadonlyMap<string, ast.Expr>;
  /** The blocks and expressions that the template stands in, outermost first. */
  readonly around: readonly (ast.Block | ast.Expr)[];
  /** For each of those blocks, the place of the statement that leads to the template. */
  readonly levels: readonly Level[];
}

export interface Level {
  readonly block: ast.Block;
  /** The number of its statements, if the way leads through its tail. */
  readonly at: number;
  /** The expressions between this block and the next one further in. */
  readonly through: readonly ast.Expr[];
}

/** The commonest nodes, in which no slot stands. */
function isLeaf(expr: ast.Expr): boolean {
  if (expr.kind === "field") return isLeaf(expr.base);
  if (expr.kind === "unary" || expr.kind === "borrow") return isLeaf(expr.operand);
  if (expr.kind === "call") return isLeaf(expr.callee) && expr.args.every(isLeaf);
  if (expr.kind === "macro") return expr.call.args?.every(isLeaf) ?? true;
  return expr.kind === "path" || expr.kind === "literal";
}

function levelsOf(way: readonly (ast.Block | ast.Expr)[]): Level[] {
  const levels: { block: ast.Block; at: number; through: ast.Expr[] }[] = [];
  for (const [index, node] of way.entries()) {
    if ("kind" in node) {
      levels.at(-1)!.through.push(node);
      continue;
    }
    const next = way[index + 1];
    const at = node.stmts.findIndex((stmt) =>
      stmt.kind === "let"
        ? stmt.init === next || stmt.else === next
        : stmt.kind === "expr" && stmt.expr === next,
    );
    levels.push({ block: node, at: at < 0 ? node.stmts.length : at, through: [] });
  }
  return levels;
}

/** Undefined unless there is exactly one slot, and it stands where the law's templates can. */
export function siteOf(law: Law, sketch: Sketch): Site | undefined {
  const entered: (ast.Block | ast.Expr)[] = [];
  const ways: (typeof entered)[] = [];
  let exprs: ast.Expr[] = [];
  rewriteFn(sketch.functions.at(-1)!, {
    ...SKIP_TYPES,
    enterExpr(expr) {
      if (isLeaf(expr)) return expr;
      if (!isSlot(expr)) return void entered.push(expr);
      ways.push([...entered, expr]);
      exprs = expr.exprs;
      return expr;
    },
    enterBlock: (block) => void entered.push(block),
    expr: seeing(() => entered.pop()),
    block: seeing(() => entered.pop()),
  });
  const [way, another] = ways;
  if (!way || another) return undefined;
  const levels = levelsOf(way);
  const { block, at, through } = levels.at(-1)!;
  if (!law.isExpression && (through.length > 1 || block.stmts[at]?.kind !== "expr")) {
    return undefined;
  }
  const fillings = new Map(law.holes.map(({ name }, hole) => [name, exprs[hole]!]));
  return { slot: through.at(-1)!, fillings, around: way.slice(0, -1), levels };
}

export interface Splice {
  /** What stands for the slot: statements, or for an expression template one expression. */
  readonly template: readonly ast.Stmt[] | ast.Expr;
  /** Statements for a level, to stand just before the way to the template. */
  readonly prefix?: (level: Level) => readonly ast.Stmt[];
}

/** The functions of the program, with `main` last. */
export function spliced(sketch: Sketch, site: Site, { template, prefix }: Splice): ast.FnItem[] {
  const levels = [...site.levels];
  const innermost = levels.at(-1);
  const offTheWay = <T extends ast.Block | ast.Expr>(node: T): T | undefined =>
    site.around.includes(node) ? undefined : node;
  const block = (found: ast.Block): ast.Block => {
    const level = levels.pop()!;
    const own = level === innermost && !("kind" in template) ? template : undefined;
    const added = [...(prefix?.(level) ?? []), ...(own ?? [])];
    return { ...found, stmts: found.stmts.toSpliced(level.at, own ? 1 : 0, ...added) };
  };
  const host = rewriteFn(sketch.functions.at(-1)!, {
    ...SKIP_TYPES,
    enterExpr: (expr) => (expr === site.slot && "kind" in template ? template : offTheWay(expr)),
    enterBlock: offTheWay,
    block,
  });
  const isMain = ({ ident }: ast.FnItem): number => Number(ident.name === "main");
  return sketch.functions.with(-1, host).sort((a, b) => isMain(a) - isMain(b));
}

/** The variable that a place starts from. */
export function rootOf(place: ast.Expr): string | undefined {
  if (place.kind === "field" || place.kind === "index") return rootOf(place.base);
  return place.kind === "unary" && place.op === "*" ? rootOf(place.operand) : nameOf(place);
}

export function declares({ block, at }: Level, name: string | undefined): boolean {
  return block.stmts
    .slice(0, at)
    .some((stmt) => stmt.kind === "let" && bindingsIn(stmt.pattern).includes(name ?? ""));
}

/** The level whose statements declare the variable, and those further in. */
export function levelsBelow({ levels }: Site, name: string | undefined): readonly Level[] {
  return levels.slice(
    Math.max(
      0,
      levels.findLastIndex((level) => declares(level, name)),
    ),
  );
}

export const leadsIntoClosure = ({ through }: Level): boolean =>
  through.some(({ kind }) => kind === "closure");

export const leadsIntoLoop = ({ through }: Level): boolean =>
  through.some(({ kind }) => kind === "loop" || kind === "while" || kind === "for");

/** The statements and the tail that follow the way to the template. */
export function following({ block: { stmts, tail }, at }: Level): (ast.Stmt | ast.Expr)[] {
  return [...stmts.slice(at + 1), ...(tail && at < stmts.length ? [tail] : [])];
}

/** The names in the statement that leads to the template, but for those of the fillings. */
export function namesBeside({ slot }: Site, { through: [outermost] }: Level): Set<string> {
  const enterExpr = (expr: ast.Expr): ast.Expr | undefined =>
    expr === slot ? make.tuple([]) : undefined;
  return namesIn(rewriting({ enterExpr }).expr(outermost!));
}
