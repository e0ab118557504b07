/** Replaces each use of a proposal's syntax by what it stands for, and leaves other macros be. */
import { LimitExceeded } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { Builder } from "../syntax/build.ts";
import { endlessUse, transcribeUse, unwrittenTokens } from "../syntax/expand/rules/proposal-use.ts";
import { Input, type SyntaxOptions } from "../syntax/match/input.ts";
import { matchTokens, tryMatch } from "../syntax/match/match.ts";
import { printExpr } from "../syntax/print.ts";
import type { RulePosition } from "../syntax/rewrite-rule.ts";
import { Rewriter } from "../syntax/rewrite.ts";
import { buildItem } from "../syntax/tree/items.ts";
import { withArguments } from "../syntax/tree/leaves.ts";
import { buildExpr } from "../syntax/tree/operators.ts";
import { buildPattern } from "../syntax/tree/patterns.ts";
import { blockOf, buildStmts } from "../syntax/tree/statements.ts";

/** What a rule of each position stands for. */
export type Output =
  | { position: "expr"; expr: ast.Expr }
  | { position: "stmt"; stmts: ast.Stmt[] }
  | { position: "pat"; pattern: ast.Pattern }
  | { position: "item"; items: ast.Item[] };

type OutputIn<Position> = Output & { position: Position };

export function parseOutput(
  position: RulePosition,
  tokens: ast.TokenTree[],
  options: SyntaxOptions,
  end: Span,
): Output {
  const rule = { expr: "Expr", stmt: "Body", pat: "Pattern", item: "Items" }[position];
  const node = matchTokens(rule, tokens, options, end);
  if (position === "expr") return { position, expr: buildExpr(node) };
  if (position === "stmt") return { position, stmts: buildStmts(node) };
  if (position === "pat") return { position, pattern: buildPattern(node) };
  return { position, items: node.all("Item", buildItem) };
}

export class Unfolder extends Rewriter {
  private serial = 0;
  private depth = 0;
  private tokensLeft: number = LIMITS.macroTokens;

  constructor(private readonly options: SyntaxOptions) {
    super();
  }

  use(call: ast.MacroCall): Output {
    if (this.depth >= LIMITS.macroDepth) throw endlessUse(call, LIMITS.macroDepth);
    const { options } = this;
    const tokens = transcribeUse(call, { options, serial: ++this.serial, charge: this.charge });
    const output = parseOutput(call.use!.rule.position, tokens, options, call.span);
    this.depth++;
    const unfolded = this.output(output);
    this.depth--;
    return unfolded;
  }

  private readonly charge = (token: ast.TokenTree): void => {
    if (--this.tokensLeft < 0) throw new LimitExceeded("what rules expand to", LIMITS.macroTokens);
    if ("tokens" in token) token.tokens.forEach(this.charge);
  };

  private output(output: Output): Output {
    if (output.position === "expr") return { ...output, expr: this.expr(output.expr) };
    if (output.position === "stmt") return { ...output, stmts: this.stmts(output.stmts) };
    if (output.position === "pat") return { ...output, pattern: this.pattern(output.pattern) };
    return { ...output, items: this.items(output.items) };
  }

  override expr(expr: ast.Expr): ast.Expr {
    if (expr.kind !== "macro") return super.expr(expr);
    if (!expr.call.use) return this.macro(expr);
    const unfolded = (this.use(expr.call) as OutputIn<"expr">).expr;
    return expr.attrs ? { ...unfolded, attrs: expr.attrs } : unfolded;
  }

  override pattern(pattern: ast.Pattern): ast.Pattern {
    if (pattern.kind !== "macro" || !pattern.call.use) return super.pattern(pattern);
    return (this.use(pattern.call) as OutputIn<"pat">).pattern;
  }

  override items(items: ast.Item[]): ast.Item[] {
    return items.flatMap((item) =>
      item.kind === "macro" && item.call.use
        ? (this.use(item.call) as OutputIn<"item">).items
        : this.item(item),
    );
  }

  override stmts(stmts: ast.Stmt[]): ast.Stmt[] {
    return stmts.flatMap((stmt): ast.Stmt[] => {
      if (stmt.kind === "item") return this.items([stmt.item]).map((item) => ({ ...stmt, item }));
      if (stmt.kind !== "expr" || stmt.expr.kind !== "macro") return [this.stmt(stmt)];
      if (stmt.expr.call.use?.rule.position !== "stmt") return [this.stmt(stmt)];
      const made = (this.use(stmt.expr.call) as OutputIn<"stmt">).stmts;
      const last = made.at(-1);
      return last?.kind === "expr" && stmt.semicolon
        ? made.with(-1, { ...last, semicolon: true })
        : made;
    });
  }

  override block({ attrs, stmts, tail, span }: ast.Block): ast.Block {
    const all = tail ? [...stmts, new Builder(tail.span).stmt(tail, false)] : stmts;
    return { ...blockOf(this.stmts(all), span), attrs };
  }

  /** A macro of the user's reads its tokens, which have to follow the arguments. */
  private tokensOf({ args = [], repeat }: ast.MacroCall): ast.TokenTree[] {
    const printed = args.map((arg) => printExpr(arg, this.options.variants));
    return unwrittenTokens(printed.join(repeat ? "; " : ", "), this.options);
  }

  /** Printed as tokens, a fragment would lose its grouping, and a use inside it would remain. */
  private macro(expr: ast.Expr & { kind: "macro" }): ast.Expr {
    const { call } = expr;
    const name = call.path.segments.at(-1)!.ident.name;
    if (call.args || name === "stringify") return super.expr(expr);
    const input = new Input(call.tokens, this.options);
    const parsed = tryMatch(
      name === "matches" ? "MatchesArgs" : "Elements",
      input,
      0,
      input.length,
    );
    const { serial } = this;
    const isAffected = (): boolean => this.serial > serial || call.span.expansion !== undefined;
    if (parsed?.name === "Elements") {
      const opened = this.macroCall(withArguments(call, parsed));
      if (isAffected()) return { ...expr, call: { ...opened, tokens: this.tokensOf(opened) } };
    } else if (parsed) {
      const make = new Builder(call.span);
      const guard = parsed.maybe("Guard", ({ last }) => buildExpr(last));
      const arm = make.arm(buildPattern(parsed.one("Pattern")), make.bool(true), guard);
      const arms = [arm, make.arm(make.wild(), make.bool(false))];
      const opened = this.expr(make.match(buildExpr(parsed.inner), arms));
      if (isAffected()) return opened;
    }
    return { ...expr, call: { ...call, tokens: call.tokens.map(grouped) } };
  }
}

function grouped(token: ast.TokenTree): ast.TokenTree {
  if (token.kind === "group") return { ...token, tokens: token.tokens.map(grouped) };
  if (token.kind !== "fragment") return token;
  const tokens = token.tokens.map(grouped);
  const isCompound = token.specifier.startsWith("expr") && tokens.length > 1;
  return isCompound
    ? { kind: "group", delimiter: "(", tokens, span: token.span }
    : { ...token, tokens };
}
