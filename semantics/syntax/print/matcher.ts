/** Writes a use of a proposal's rule, spaced as the rule's matcher is. */
import type * as ast from "../ast.ts";
import {
  type Piece,
  type Repetition,
  type Variable,
  variablesOf,
} from "../expand/rules/definition.ts";
import { CLOSERS } from "../lex/lexer.ts";
import { textOf } from "../lex/tokens.ts";
import { bindingAt, type RewriteRule } from "../rewrite-rule.ts";

/** `rounds` counts the repetitions around a piece, outermost first. */
export interface Filling {
  textOf(variable: Variable, rounds: readonly number[]): string;
  countOf(repetition: Repetition, rounds: readonly number[]): number;
}

export function fillMatcher(rule: RewriteRule, filling: Filling): string {
  const isSpaced = (offset: number): boolean => /\s/.test(rule.text[offset - 1] ?? "");
  const startOf = (piece: Piece): number => {
    if (piece.kind === "token") return piece.token.span.lo;
    return piece.span.lo - (piece.kind === "repetition" ? 1 : 0);
  };
  const writePiece = (piece: Piece, rounds: readonly number[]): string => {
    if (piece.kind === "token") return textOf(piece.token)!;
    if (piece.kind === "variable") return filling.textOf(piece, rounds);
    if (piece.kind === "group") {
      const content = write(piece.pieces, rounds);
      const padding = content && piece.delimiter === "{" ? " " : "";
      return piece.delimiter + padding + content + padding + CLOSERS[piece.delimiter];
    }
    const separator = textOf(piece.separator) ?? "";
    const length = filling.countOf(piece, rounds);
    const written = Array.from({ length }, (_, at) => write(piece.pieces, [...rounds, at]));
    return written.join(/^[,;]?$/.test(separator) ? `${separator} ` : ` ${separator} `);
  };
  const write = (pieces: readonly Piece[], rounds: readonly number[]): string => {
    let text = "";
    for (const piece of pieces) {
      const next = writePiece(piece, rounds);
      const wouldJoin = /\w$/.test(text) && /^[\w"']/.test(next);
      text += (text && next && (wouldJoin || isSpaced(startOf(piece))) ? " " : "") + next;
    }
    return text;
  };
  return write(rule.matcher, []);
}

export function printUse(
  { rule, bindings }: ast.ProposalUse,
  print: (part: ast.TokenTree, variable: Variable) => string,
): string {
  return fillMatcher(rule, {
    textOf: (variable, rounds) =>
      print(bindingAt(bindings, variable.name, rounds) as ast.TokenTree, variable),
    countOf({ pieces, operator }, rounds) {
      const [variable] = variablesOf(pieces);
      if (!variable) return operator === "+" ? 1 : 0;
      return (bindingAt(bindings, variable.name, rounds) as ast.Binding[]).length;
    },
  });
}
