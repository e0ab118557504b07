/** Fills a template's holes, and makes whole programs of the result. */
import type { Span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { unwrittenTokens } from "../../semantics/syntax/expand/rules/proposal-use.ts";
import { nameOf } from "../../semantics/syntax/names-in.ts";
import { printExpr, printStmts, printType } from "../../semantics/syntax/print.ts";
import { mapParts } from "../../semantics/syntax/rewrite-rule.ts";
import { respanning, rewriting } from "../../semantics/syntax/walk.ts";
import { hasMark, marked } from "../../semantics/variants/support.ts";
import type { Sketch } from "../generate/sketch.ts";
import type { GeneratedFile } from "../helper-crate.ts";
import { holeNamed, type Law } from "./law.ts";
import type { Plan } from "./plan.ts";
import { type Site, type Splice, spliced } from "./site.ts";

export function holeOf(node: ast.Expr | ast.Stmt): string | undefined {
  if (node.kind === "hole") return node.name;
  if (node.kind === "expr") return holeOf(node.expr);
  const name = node.kind === "path" ? nameOf(node) : undefined;
  return name?.startsWith("$") ? name : undefined;
}

/** Marks each filling's code with its hole's name, so that it can be told in the MIR and in a run. */
export function withMarks(site: Site): Site {
  const fillings = [...site.fillings].map(([tag, filling]): [string, ast.Expr] => [
    tag,
    respanning((span) => marked(span, { tag })).expr(filling),
  ]);
  return { ...site, fillings: new Map(fillings) };
}

export function isFromHole(span: Span, hole: string): boolean {
  return hasMark(span, hole) || (!!span.expansion && isFromHole(span.expansion.callSite, hole));
}

/** One side's template, with each hole filled. */
export function instantiate(law: Law, side: number, { fillings }: Site): Splice["template"] {
  const { variants } = law.settings[side]!;
  const fillingOf = (name: string | undefined, kind: string): ast.Expr | undefined =>
    holeNamed(law, name)?.kind === kind ? fillings.get(name!) : undefined;
  const statementsOf = (name: string | undefined): ast.Stmt[] | undefined => {
    const filling = fillingOf(name, "stmts");
    return filling?.kind === "block" ? filling.block.stmts : undefined;
  };
  const typeOf = (name: string | undefined): ast.Type | undefined => {
    const filling = fillingOf(name, "ty");
    return filling?.kind === "cast" ? filling.type : undefined;
  };
  const patternOf = (name: string): ast.Pattern | undefined => {
    const filling = fillingOf(name, "pat");
    return filling?.kind === "let" ? filling.pattern : undefined;
  };
  const textOf = (name: string, filling: ast.Expr): string => {
    const [stmts, type, pattern] = [statementsOf(name), typeOf(name), patternOf(name)];
    if (stmts) return printStmts(stmts, variants);
    if (type) return printType(type, variants);
    if (pattern) return printStmts([make.let(pattern)]).replace(/^let |;\s*$/g, "");
    const printed = printExpr(filling, variants);
    return filling.kind === "path" || filling.kind === "literal" ? printed : `(${printed})`;
  };
  const tokens = (token: ast.TokenTree): ast.TokenTree[] => {
    if (token.kind === "group") return [{ ...token, tokens: token.tokens.flatMap(tokens) }];
    if (token.kind === "fragment") return token.tokens.flatMap(tokens);
    const filling = token.kind === "ident" ? fillings.get(token.text) : undefined;
    if (!filling) return [token];
    const text = textOf(token.text, filling);
    if (text === nameOf(filling)) return [{ ...token, text }];
    return unwrittenTokens(text, { edition: 2024 }, filling.span.marks);
  };
  const block = rewriting({
    expr(expr) {
      const filling = fillings.get(holeOf(expr) ?? "");
      // A variable counts as the template's own text; any other filling does not.
      return !filling ? expr : filling.kind === "path" ? { ...filling, span: expr.span } : filling;
    },
    pattern(pattern) {
      if (pattern.kind !== "ident") return pattern;
      const filling = fillings.get(pattern.ident.name);
      const name = filling && nameOf(filling);
      if (name) return { ...pattern, ident: { ...pattern.ident, name } };
      return patternOf(pattern.ident.name) ?? pattern;
    },
    path(path) {
      const [first, ...segments] = path.segments;
      const type = segments.length > 0 ? typeOf(first!.ident.name) : undefined;
      return type ? { ...path, qualifier: { type }, segments } : path;
    },
    type: (type) => (type.kind === "path" && typeOf(type.path.segments[0]?.ident.name)) || type,
    block: (found) => ({
      ...found,
      stmts: found.stmts.flatMap(
        (stmt) => (stmt.kind === "hole" && statementsOf(stmt.name)) || stmt,
      ),
    }),
    macroCall(call) {
      if (!call.use) return { ...call, tokens: call.args ? [] : call.tokens.flatMap(tokens) };
      const filled = (part: ast.TokenTree): ast.TokenTree =>
        "tokens" in part ? { ...part, tokens: part.tokens.flatMap(tokens) } : part;
      return { ...call, use: mapParts(call.use, filled) };
    },
  }).block(law.templates[side]!);
  const { stmts, tail, span } = block;
  if (law.isExpression) return tail && stmts.length === 0 ? tail : { ...make.braced(block), span };
  if (!tail) return stmts;
  // A filling that is a block has a value, so it needs the semicolon that a written block does not.
  const isFilling = holeOf(law.templates[side]!.tail!) !== undefined;
  return [...stmts, { ...(isFilling ? make.stmt(tail) : make.statement(tail)), span: tail.span }];
}

export function programOf(plan: Plan, sketch: Sketch, site: Site, splice: Splice): GeneratedFile {
  return plan.profile.support.file(spliced(sketch, site, splice), sketch.derives);
}

export function sideOf(
  plan: Plan,
  sketch: Sketch,
  site: Site,
  side: number,
  prefix?: Splice["prefix"],
): GeneratedFile {
  return programOf(plan, sketch, site, { template: instantiate(plan.law, side, site), prefix });
}
