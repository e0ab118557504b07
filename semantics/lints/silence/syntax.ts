/** The syntax on which only modelled lints can warn. */
import type { SourceText } from "../../source.ts";
import type * as ast from "../../syntax/ast.ts";
import { lex } from "../../syntax/lex/lexer.ts";
import { rewriting, seeing } from "../../syntax/walk.ts";
import type { Doubt } from "./doubt.ts";

/** Each of these opens a part of the language that has lints of its own. */
const LINTED_WORDS = new Set([
  ..."pub trait mod static type unsafe extern dyn union where".split(" "),
  ..."macro_rules Drop raw ...".split(" "),
]);
const QUIET_ATTRIBUTES = new Set(["derive", "deny", "forbid"]);

const CASES = {
  snake: /^_*([a-z0-9]+_?)*$/,
  camel: /^[A-Z][A-Za-z0-9]*$/,
  upper: /^[A-Z0-9_]+$/,
};

const textOf = (token: ast.TokenTree | undefined): string | undefined =>
  token && "text" in token ? token.text : undefined;

const OPERATORS = new Set(["+", "-", "*", "/", "%", "!", ".", "as"]);
const BEFORE_OPERAND = new Set("if while match return break in let for mut as".split(" "));

/** Parentheses leave no node. They are needed in a tuple or a call, and welcome on an operand. */
function mayBeNeedless(
  token: ast.TokenTree,
  before: ast.TokenTree | undefined,
  after: ast.TokenTree | undefined,
): boolean {
  if (token.kind !== "group" || token.delimiter !== "(" || token.tokens.length === 0) return false;
  const inside = token.tokens.map(textOf);
  const isTuple = inside.includes(",") && !inside.includes("|") && !inside.includes("<");
  const isCall = before?.kind === "ident" && !BEFORE_OPERAND.has(before.text);
  const isOperand = [before, after].some((beside) => OPERATORS.has(textOf(beside) ?? ""));
  return !isTuple && !isCall && !isOperand;
}

function checkTokens(tokens: readonly ast.TokenTree[], doubt: Doubt): void {
  tokens.forEach((token, index) => {
    if (mayBeNeedless(token, tokens[index - 1], tokens[index + 1])) {
      doubt("`unused_parens`", token.span);
    }
    if (token.kind === "group") return checkTokens(token.tokens, doubt);
    const text = textOf(token) ?? "";
    const isForeign = token.kind === "ident" && !/^\w+$/.test(text);
    if (token.kind === "lifetime" || isForeign || LINTED_WORDS.has(text)) {
      doubt(`\`${text}\``, token.span);
    }
    if (text === ";" && (index === 0 || textOf(tokens[index - 1]) === ";")) {
      doubt("`redundant_semicolons`", token.span);
    }
    if (text !== "#") return;
    const body = tokens.slice(index).find((next) => next.kind === "group");
    if (!QUIET_ATTRIBUTES.has(textOf(body?.tokens[0]) ?? "")) doubt("an attribute", token.span);
  });
}

class SyntaxCheck {
  /** The expressions that may have braces without needing them. */
  private readonly bodies = new Set<ast.Expr | undefined>();

  constructor(
    private readonly source: SourceText,
    private readonly doubt: Doubt,
  ) {}

  name({ name, span }: ast.Ident, style: keyof typeof CASES): void {
    if (!CASES[style].test(name)) this.doubt("`nonstandard_style`", span);
  }

  item(item: ast.Item): void {
    if ("generics" in item && item.generics.params.length > 0) this.doubt("generics", item.span);
    if (item.kind === "fn") this.name(item.ident, "snake");
    if (item.kind === "const") this.name(item.ident, "upper");
    if (item.kind === "struct" || item.kind === "enum") {
      for (const part of [item, ...(item.kind === "enum" ? item.variants : [])]) {
        this.name(part.ident, "camel");
        if ("fields" in part) for (const field of part.fields) this.name(field.ident, "snake");
      }
    }
  }

  stmt(stmt: ast.Stmt): void {
    if (stmt.kind === "item" && /^\s*[;/]/.test(this.source.text.slice(stmt.span.hi))) {
      this.doubt("`redundant_semicolons`", stmt.span);
    }
    if (stmt.kind === "expr" && stmt.expr.kind === "path") {
      this.doubt("`path_statements`", stmt.span);
    }
  }

  expr(expr: ast.Expr): undefined {
    if (expr.kind === "closure") this.bodies.add(expr.body);
    if (expr.kind === "if") this.bodies.add(expr.else);
    if (expr.kind === "match") for (const arm of expr.arms) this.bodies.add(arm.body);
    if (expr.kind === "block" && expr.block.stmts.length === 0 && !this.bodies.has(expr)) {
      this.doubt("`unused_braces`", expr.span);
    }
    if (expr.kind === "while" && expr.condition.kind === "literal") {
      this.doubt("`while_true`", expr.span);
    }
    if (expr.kind === "unary" && expr.operand.kind === "unary" && expr.operand.op === "-") {
      this.doubt("`double_negations`", expr.span);
    }
    if (expr.kind === "macro") this.macroCall(expr.call);
  }

  pattern(pattern: ast.Pattern): void {
    if (pattern.kind === "range") this.doubt("a range pattern", pattern.span);
    if (pattern.kind === "ident" && pattern.ident.name !== "None") {
      this.name(pattern.ident, "snake");
    }
    if (pattern.kind === "struct" && pattern.fields.some(repeatsItsName)) {
      this.doubt("`non_shorthand_field_patterns`", pattern.span);
    }
  }

  type(type: ast.Type): void {
    if (type.kind === "impl" || type.kind === "ptr" || type.kind === "fn") {
      this.doubt("this kind of type", type.span);
    }
  }

  private macroCall({ args, tokens, span }: ast.MacroCall): void {
    if (!args) this.doubt("this macro", span);
    if (tokens.some((token) => textOf(token) === "=")) this.doubt("a named argument", span);
  }
}

function repeatsItsName({ shorthand, ident, pattern }: ast.FieldPattern): boolean {
  return !shorthand && pattern.kind === "ident" && pattern.ident.name === ident.name;
}

function importedNames(tree: ast.UseTree): (ast.Ident | undefined)[] {
  if (tree.kind === "nested" && tree.trees.length > 0) return tree.trees.flatMap(importedNames);
  return [tree.kind === "simple" ? (tree.rename ?? tree.prefix.at(-1)) : undefined];
}

/** An import is surely used if it stands at the root, a path starts with it and nothing hides it. */
function checkImports(file: ast.SourceFile, doubt: Doubt): void {
  const heads = new Set<string | undefined>();
  const declared = new Set<string>();
  const imports: Extract<ast.Item, { kind: "use" }>[] = [];
  const walker = rewriting({
    path: seeing((path) => path.qualifier ?? heads.add(path.segments[0]?.ident.name)),
    pattern: seeing((pattern) => pattern.kind === "ident" && declared.add(pattern.ident.name)),
    item: seeing((item) => {
      if (item.kind === "use") imports.push(item);
      else if ("ident" in item) declared.add(item.ident.name);
    }),
  });
  for (const item of file.items) walker.item(item);
  const atRoot = new Set(file.items.map(({ span }) => span));
  for (const { tree, span } of imports) {
    const isUsed = (ident: ast.Ident | undefined): boolean =>
      ident !== undefined && heads.has(ident.name) && !declared.has(ident.name);
    if (!atRoot.has(span) || !importedNames(tree).every(isUsed)) doubt("`unused_imports`", span);
  }
}

export function doubtSyntax(
  file: ast.SourceFile,
  source: SourceText,
  edition: ast.Edition,
  doubt: Doubt,
): void {
  if (edition < 2021) doubt(`edition ${edition}`, file.span);
  checkTokens(lex(source.text, { edition }), doubt);
  checkImports(file, doubt);
  const check = new SyntaxCheck(source, doubt);
  const walker = rewriting({
    item: seeing((item) => check.item(item)),
    stmt: seeing((stmt) => check.stmt(stmt)),
    enterExpr: (expr) => check.expr(expr),
    pattern: seeing((pattern) => check.pattern(pattern)),
    type: seeing((type) => check.type(type)),
  });
  for (const item of file.items) walker.item(item);
}
