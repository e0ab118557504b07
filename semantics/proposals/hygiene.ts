/** Text has no hygiene, so variables and labels that only it keeps apart get names of their own. */
import { sameHygiene } from "../names/variables.ts";
import type * as ast from "../syntax/ast.ts";
import { textOf } from "../syntax/lex/tokens.ts";
import { isVariableName, nameOf } from "../syntax/names-in.ts";
import { Rewriter } from "../syntax/rewrite.ts";

/** Where the macros that take a format string have it. */
const FORMAT_STRINGS: readonly (readonly [RegExp, number])[] = [
  [/^(?:e?print(?:ln)?|format(?:_args)?|panic|todo|unreachable|unimplemented)$/, 0],
  [/^(?:write(?:ln)?|(?:debug_)?assert)$/, 1],
  [/^(?:debug_)?assert_(?:eq|ne)$/, 2],
];
const PLACEHOLDER = /\{\{|\{[^{}]*\}/g;
const NAME_IN_PLACEHOLDER = /(?<=^\{)[\p{L}_][\p{L}\d_]*|[\p{L}_][\p{L}\d_]*(?=\$)/gu;

type Name = Pick<ast.Ident, "name" | "hygiene">;

function keyOf({ name, hygiene }: Name): string {
  let key = name;
  for (let mark = hygiene; mark; mark = mark.outer) key += ` ${mark.expansion}`;
  return key;
}

/** The first walk finds the clashes. The second, with `renamed` filled in, mends them. */
class Scopes extends Rewriter {
  readonly clashing = new Map<string, string>();
  readonly renamed = new Map<string, string>();
  readonly taken = new Set<string>();
  private scope: Name[] = [];

  private scoped<T>(work: () => T): T {
    const { length } = this.scope;
    const result = work();
    this.scope.length = length;
    return result;
  }

  private clash(name: Name): void {
    if (name.name !== "self") this.clashing.set(keyOf(name), name.name);
  }

  private declare(ident: ast.Ident): ast.Ident {
    this.scope.push(this.ident(ident));
    return { ...ident, name: this.renamed.get(keyOf(ident)) ?? ident.name };
  }

  /** Where there is a choice, the user's variable keeps its name. */
  private resolve({ name, hygiene }: Name): string {
    this.taken.add(name);
    const namesakes = this.scope.filter((declared) => declared.name === name);
    const at = namesakes.findLastIndex((declared) => sameHygiene(declared.hygiene, hygiene));
    const meant = namesakes[at];
    for (const captor of namesakes.slice(at + 1)) {
      this.clash(captor.hygiene || !meant ? captor : meant);
    }
    return (meant && this.renamed.get(keyOf(meant))) ?? name;
  }

  override ident(ident: ast.Ident): ast.Ident {
    this.taken.add(ident.name);
    return ident;
  }

  override item(item: ast.Item): ast.Item {
    if (item.kind === "macroRules") return { ...item, tokens: this.tokens(item.tokens) };
    if ("ident" in item) this.taken.add(item.ident.name);
    const outer = this.scope;
    this.scope = [];
    const copy = super.item(item);
    this.scope = outer;
    return copy;
  }

  override block(block: ast.Block): ast.Block {
    return this.scoped(() => super.block(block));
  }

  override arm(arm: ast.Arm): ast.Arm {
    return this.scoped(() => super.arm(arm));
  }

  override pattern(pattern: ast.Pattern): ast.Pattern {
    if (pattern.kind !== "ident" || !isVariableName(pattern.ident.name)) {
      return super.pattern(pattern);
    }
    // Even where nothing is captured, namesakes would mislead, or clash in one pattern.
    const { name, hygiene } = pattern.ident;
    const isNamesake = (one: Name): boolean =>
      one.name === name && !sameHygiene(one.hygiene, hygiene);
    const rival = this.scope.find(isNamesake);
    if (rival) this.clash(hygiene ? pattern.ident : rival);
    const sub = pattern.sub && this.pattern(pattern.sub);
    return { ...pattern, ident: this.declare(pattern.ident), sub };
  }

  override expr(expr: ast.Expr): ast.Expr {
    if (expr.kind === "path" && nameOf(expr) !== undefined && !expr.path.global) {
      const segment = this.segment(expr.path.segments[0]!);
      const ident = { ...segment.ident, name: this.resolve(segment.ident) };
      return { ...expr, path: { ...expr.path, segments: [{ ...segment, ident }] } };
    }
    if (expr.kind === "if") {
      const [condition, then] = this.scoped(
        () => [this.expr(expr.condition), this.block(expr.then)] as const,
      );
      return { ...expr, condition, then, else: expr.else && this.expr(expr.else) };
    }
    if ("label" in expr && expr.label) {
      const { label } = expr;
      const isJump = expr.kind === "break" || expr.kind === "continue";
      return this.scoped(() => {
        const spelled = isJump ? { ...label, name: this.resolve(label) } : this.declare(label);
        return { ...super.expr(expr), label: spelled } as ast.Expr;
      });
    }
    const binds = expr.kind === "closure" || expr.kind === "while" || expr.kind === "for";
    return binds ? this.scoped(() => super.expr(expr)) : super.expr(expr);
  }

  override macroCall(call: ast.MacroCall): ast.MacroCall {
    const name = call.path.segments.at(-1)!.ident.name;
    if (name === "stringify") return call;
    if (!call.args) return { ...call, tokens: this.tokens(call.tokens) };
    const formatAt = FORMAT_STRINGS.find(([macros]) => macros.test(name))?.[1];
    const args = call.args.map((arg, at) => (at === formatAt ? this.format(arg) : this.expr(arg)));
    return { ...call, args };
  }

  private format(expr: ast.Expr): ast.Expr {
    if (expr.kind !== "literal" || expr.literal.kind !== "str") return this.expr(expr);
    const { hygiene } = expr.literal;
    const value = expr.literal.value.replace(PLACEHOLDER, (placeholder) =>
      placeholder.replace(NAME_IN_PLACEHOLDER, (name) => this.resolve({ name, hygiene })),
    );
    return { ...expr, literal: { kind: "str", value } };
  }

  /** A word that is no member's and no path's may be a variable. */
  private tokens(tokens: readonly ast.TokenTree[]): ast.TokenTree[] {
    return tokens.map((token, at) => {
      if ("tokens" in token) return { ...token, tokens: this.tokens(token.tokens) };
      const isName = token.kind === "ident" || token.kind === "lifetime";
      if (!isName || [".", "::", "$"].includes(textOf(tokens[at - 1]) ?? "")) return token;
      return { ...token, text: this.resolve({ name: token.text, hygiene: token.hygiene }) };
    });
  }
}

/** `walk` rewrites the syntax in question with the rewriter that it is given. */
export function spellHygiene<T>(walk: (rewriter: Rewriter) => T): T {
  const scopes = new Scopes();
  walk(scopes);
  for (const [key, name] of scopes.clashing) {
    let number = 1;
    while (scopes.taken.has(`${name}_${number}`)) number++;
    scopes.taken.add(`${name}_${number}`);
    scopes.renamed.set(key, `${name}_${number}`);
  }
  return walk(scopes);
}
