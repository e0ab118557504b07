/** What each fragment specifier matches. */
import type { Edition, TokenTree } from "../../ast.ts";
import { syntaxError } from "../../error.ts";
import { dialectOf } from "../../match/grammar.ts";
import { type Cell, CLOSING, type Input } from "../../match/input.ts";
import { match, tryMatch } from "../../match/match.ts";

const RULES: Record<string, string> = {
  block: "Block",
  expr: "Expr",
  expr_2021: "Expr",
  item: "Item",
  literal: "LiteralExpr",
  meta: "Meta",
  pat: "Pattern",
  pat_param: "SinglePattern",
  path: "TraitPath",
  stmt: "BareStmt",
  ty: "Type",
};

function ruleOf(specifier: string, edition: Edition): string {
  return specifier === "pat" && edition < 2021 ? "SinglePattern" : RULES[specifier]!;
}

/** Once a fragment may begin, the macro is committed to it: a later mismatch is an error. */
export function mayBegin(specifier: string, cell: Cell, input: Input): boolean {
  const { key, text, token } = cell;
  if (CLOSING.has(key)) return false;
  const isWord = token?.kind === "ident";
  const starts = (rule: string): boolean => {
    const first = dialectOf(input.options.variants).firstSets.of(rule)!;
    return (
      first.has(text) || (first.has(key) && (cell.width === 1 || /^(?:&&|<<|\|\|)$/.test(text)))
    );
  };
  switch (specifier) {
    case "tt":
    case "item":
    case "stmt":
      return true;
    case "ident":
      return isWord && text !== "_";
    case "lifetime":
      return key === "<lifetime>";
    case "literal":
      return key === "<literal>" || text === "-" || isLiteralFragment(token);
    case "vis":
      return (
        isWord ||
        text === "," ||
        token?.kind === "fragment" ||
        key === "<lifetime>" ||
        starts("Type")
      );
    case "path":
    case "meta":
      return isWord || text === "::" || ["<path>", "<ty>", "<meta>"].includes(key);
    case "expr":
    case "expr_2021": {
      const takesMore = specifier === "expr" && input.options.edition >= 2024;
      if (key === "const" || key === "_") return takesMore;
      return key !== "let" && starts("Expr");
    }
    default:
      return starts(ruleOf(specifier, input.options.edition));
  }
}

function isLiteralFragment(token: TokenTree | undefined): boolean {
  if (token?.kind !== "fragment" || !/^(?:expr|literal)/.test(token.specifier)) return false;
  const [first, second] = token.tokens;
  const isNegated = token.tokens.length === 2 && first!.kind === "punct" && first!.text === "-";
  const last = isNegated ? second : token.tokens.length === 1 ? first : undefined;
  if (last?.kind === "ident") return last.text === "true" || last.text === "false";
  return last?.kind === "literal" || isLiteralFragment(last);
}

/** Returns the one token that stands for the match, and the position after it. */
export function takeFragment(specifier: string, input: Input, start: number): [TokenTree, number] {
  const { cells } = input;
  const cell = cells[start]!;
  if (specifier === "tt" || specifier === "ident" || specifier === "lifetime") {
    return [cell.token!, cell.after ?? start + cell.width];
  }
  const end = endOfFragment(specifier, input, start);
  const tokens = tokensBetween(input, start, end);
  const only = tokens.length === 1 ? tokens[0] : undefined;
  if (only?.kind === "fragment" && only.specifier === specifier) return [only, end];
  return [{ kind: "fragment", specifier, tokens, span: input.spanOf(start, end) }, end];
}

/** An operator may be split at either end. */
export function tokensBetween({ cells }: Input, start: number, end: number): TokenTree[] {
  const tokens: TokenTree[] = [];
  for (let at = start; at < end;) {
    const { after, width, text } = cells[at]!;
    const token = cells[at]!.token!;
    const isSplit = token.kind === "punct" && (at + width > end || text !== token.text);
    tokens.push(isSplit ? { ...token, text: text.slice(0, end - at) } : token);
    at = after ?? at + width;
  }
  return tokens;
}

function endOfFragment(specifier: string, input: Input, start: number): number {
  if (specifier === "vis") return tryMatch("Visibility", input, start)?.end ?? start;
  const { key } = input.cells[start]!;
  const next = input.cells[start + 1]!;
  const isAlone = next.key === "," || CLOSING.has(next.key);
  if (isAlone && key === "<ident>" && /^(?:expr|ty|pat)/.test(specifier)) return start + 1;
  const { end } = match(ruleOf(specifier, input.options.edition), input, start);
  const after = input.cells[end]!;
  // The grammar gives back an operator whose operand is missing; rustc does not.
  if (specifier.startsWith("expr") && /^(?:[-+*/%^.]|==|&&|\|\||as)$/.test(after.text)) {
    syntaxError(
      input.cells[end + after.width]!.span,
      `expected an expression after \`${after.text}\``,
    );
  }
  return end;
}
