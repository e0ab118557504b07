/** Reads a proposal's rules, and makes a variant of them. */
import { FatalError, LimitExceeded } from "../diagnostics.ts";
import { cleanPaste } from "../paste.ts";
import { SourceText } from "../source.ts";
import { endOf, NO_SPAN, type Span } from "../span.ts";
import type { TokenTree } from "../syntax/ast.ts";
import { syntaxError } from "../syntax/error.ts";
import { checkDistinct, firstOf, mayBeEmpty } from "../syntax/expand/rules/check-matcher.ts";
import {
  type Piece,
  readPieces,
  type Variable,
  variablesOf,
} from "../syntax/expand/rules/definition.ts";
import { lex } from "../syntax/lex/lexer.ts";
import { isGroup, textOf } from "../syntax/lex/tokens.ts";
import { RULE_POSITIONS, type RulePosition } from "../syntax/rewrite-rule.ts";
import type { Variant } from "../variants/variant.ts";
import { isExpression, productionsFor, type WrittenRule } from "./grammar.ts";
import { toStandard } from "./standard.ts";
import { MalformedProposal, type ProposalText } from "./text.ts";

/** Runs `work`, whose syntax errors lie in the proposal's text. */
export function inProposal<T>(proposal: ProposalText, work: () => T, context = ""): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof FatalError || error instanceof LimitExceeded)) throw error;
    const span = error instanceof FatalError ? error.diagnostic.span : error.span;
    throw new MalformedProposal(proposal.name, context + error.message, lineOf(proposal, span));
  }
}

function lineOf({ rules, line = 0 }: ProposalText, span: Span = NO_SPAN): number {
  return line + new SourceText(cleanPaste(rules).text).line(span.lo);
}

/** Throws `MalformedProposal`. What needs the extended grammar is left to `check.ts`. */
export function readProposal(proposal: ProposalText): Variant {
  const rules = inProposal(proposal, () => readRules(proposal));
  return {
    name: proposal.name,
    summary: "a proposal",
    productions: rules.flatMap(productionsFor),
    toStandard,
  };
}

function readRules(proposal: ProposalText): WrittenRule[] {
  const { text } = cleanPaste(proposal.rules);
  const tokens = lex(text, { edition: 2021, isExtraToken: (one) => /[\p{S}\\§¶¡¿]/u.test(one) });
  if (tokens.length === 0) syntaxError(NO_SPAN, "there is no rule");
  const rules: WrittenRule[] = [];
  for (let at = 0; at < tokens.length; at += textOf(tokens[at + 4]) === ";" ? 5 : 4) {
    const line = lineOf(proposal, tokens[at]!.span);
    rules.push({ proposal: proposal.name, text, line, ...readRule(tokens.slice(at, at + 4)) });
  }
  return rules;
}

function readRule([head, left, arrow, right]: TokenTree[]): Omit<
  WrittenRule,
  "proposal" | "text" | "line"
> {
  const { span } = head!;
  const position = RULE_POSITIONS.find((known) => known === textOf(head));
  if (!position) syntaxError(span, "a rule starts with `expr`, `stmt`, `pat` or `item`");
  if (!isGroup(left)) syntaxError(span, `expected a matcher in braces after \`${position}\``);
  if (textOf(arrow) !== "=>") syntaxError((arrow ?? left).span, "expected `=>` after the matcher");
  if (!isGroup(right)) syntaxError(arrow!.span, "expected a right-hand side in braces after `=>`");

  const matcher = readPieces(left, true);
  const transcriber = readPieces(right, false);
  checkDistinct(matcher);
  checkRepetitions(matcher);
  const bound = new Set(variablesOf(matcher).map(({ name }) => name));
  const unbound = variablesOf(transcriber).find(({ name }) => !bound.has(name));
  if (unbound) syntaxError(unbound.span, `the matcher binds no fragment \`$${unbound.name}\``);
  const leading = leadingOf(position, matcher, span);
  return { position, matcher, transcriber, leading, end: endOf(right.span) };
}

function checkRepetitions(pieces: readonly Piece[]): void {
  for (const piece of pieces) {
    if (piece.kind === "repetition" && piece.pieces.every(mayBeEmpty)) {
      syntaxError(piece.span, "this repetition can match nothing");
    }
    if ("pieces" in piece) checkRepetitions(piece.pieces);
  }
}

/** The fragments that could only be matched by starting with the rule itself again. */
const CIRCULAR: Record<RulePosition, RegExp> = {
  expr: /^(?:expr|stmt|item|tt)/,
  stmt: /^tt/,
  pat: /^(?:pat|expr|stmt|item|tt)/,
  item: /^(?:expr|stmt|item|tt)/,
};

/** The operand of a postfix form. */
function leadingOf(position: RulePosition, matcher: Piece[], span: Span): Variable | undefined {
  const [first] = matcher;
  const isPattern = first?.kind === "variable" && first.specifier.startsWith("pat");
  const isPostfix = position === "expr" ? isExpression(first) : position === "pat" && isPattern;
  if (matcher.slice(isPostfix ? 1 : 0).every(mayBeEmpty)) {
    syntaxError(span, "the matcher needs a token of its own");
  }
  if (isPostfix) return first as Variable;
  const required = matcher.findIndex((piece) => !mayBeEmpty(piece));
  for (const piece of matcher.slice(0, required + 1).flatMap((one) => firstOf([one], []))) {
    if (piece.kind !== "variable" || !CIRCULAR[position].test(piece.specifier)) continue;
    const what = `\`$${piece.name}:${piece.specifier}\``;
    syntaxError(piece.span, `a rule in \`${position}\` position cannot start with ${what} here`);
  }
  return undefined;
}
