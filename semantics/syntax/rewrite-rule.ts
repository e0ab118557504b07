/** A rule of a proposal: a matcher that extends the grammar, and what it stands for. */
import type { Span } from "../span.ts";
import type { Binding, MacroCall, ProposalUse, TokenTree } from "./ast.ts";
import type { Piece, Rule, Variable } from "./expand/rules/definition.ts";
import { textOf } from "./lex/tokens.ts";

const JUMPS = ["return", "break", "continue", "?"];

export const RULE_POSITIONS = ["expr", "stmt", "pat", "item"] as const;

export type RulePosition = (typeof RULE_POSITIONS)[number];

export interface RewriteRule extends Rule {
  readonly proposal: string;
  readonly position: RulePosition;
  /** The text of the whole proposal, which the pieces' spans lie in. */
  readonly text: string;
  /** In the file that defines it. */
  readonly line: number;
  /** The brace that closes its right-hand side. */
  readonly end: Span;
  /** The ohm rule that matches a variable, or one round of a repetition. */
  readonly parts: ReadonlyMap<Piece, string>;
  /** The operand before a postfix form, and the one after a prefix form. */
  readonly leading?: Variable;
  readonly trailing?: Variable;
  /** The expressions that the tokens beside them may cut short. */
  readonly tight: ReadonlySet<Variable>;
  /** It ends in a block, so as a statement it needs no semicolon. */
  readonly blockLike: boolean;
}

export function mapParts(
  use: ProposalUse,
  map: (part: TokenTree, name: string) => TokenTree,
): ProposalUse {
  const each = (binding: Binding, name: string): Binding =>
    Array.isArray(binding) ? binding.map((round) => each(round, name)) : map(binding, name);
  return {
    ...use,
    bindings: new Map([...use.bindings].map(([name, one]) => [name, each(one, name)])),
  };
}

/** Whether what it stands for may leave the code around it, as far as its words can tell. */
export function mayJump({ transcriber }: RewriteRule): boolean {
  const jumps = (piece: Piece): boolean => {
    if (piece.kind === "token") return JUMPS.includes(textOf(piece.token) ?? "");
    return piece.kind !== "variable" && piece.pieces.some(jumps);
  };
  return transcriber.some(jumps);
}

/** What is bound in these rounds of the repetitions around the variable. */
export function bindingAt(
  bindings: ReadonlyMap<string, Binding>,
  name: string,
  rounds: readonly number[],
): Binding | undefined {
  let binding = bindings.get(name);
  for (const round of rounds) if (Array.isArray(binding)) binding = binding[round];
  return binding;
}

/** A use is held as a macro call, which expressions, statements, patterns and items all have. */
export function callOf(use: ProposalUse, span: Span): MacroCall {
  const path = { segments: [{ ident: { name: use.rule.proposal, span } }], span };
  return { path, delimiter: use.rule.position === "stmt" ? "{" : "(", tokens: [], use, span };
}
