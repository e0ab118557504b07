/**
 * The parts of ohm 17.5 that its typings leave out. Matching over tokens uses the hook through
 * which ohm's own indentation-sensitive grammars replace the input stream.
 */
import type { Grammar } from "ohm-js";
import type { TokenStream } from "./input.ts";

/** A parsing expression. Which fields it has tells its kind. */
export interface PExpr {
  /** An application. */
  readonly ruleName?: string;
  /** A terminal. */
  readonly obj?: string;
  /** An alternation. */
  readonly terms?: readonly PExpr[];
  /** A sequence. */
  readonly factors?: readonly PExpr[];
  /** A repetition or a lookahead. */
  readonly expr?: PExpr;
  readonly minNumMatches?: number;
  eval(state: MatchState): boolean;
}

/** A node of the concrete syntax tree. An iteration has children but no rule. */
export interface RawNode {
  readonly ruleName?: string;
  readonly matchLength: number;
  readonly children?: readonly RawNode[];
  /** From the start of the nearest node that has a rule. */
  readonly childOffsets?: readonly number[];
}

export interface MatchState {
  inputStream: TokenStream;
  eval(expr: PExpr): boolean;
  pushBinding(node: RawNode, position: number): void;
  numBindings(): number;
  truncateBindings(length: number): void;
}

export interface OpenGrammar {
  readonly rules: Record<string, { body: PExpr } | undefined>;
  _matchStateInitializer?: (state: MatchState) => void;
  match(input: string, rule: string): { _cst?: RawNode };
  toRecipe(): string;
}

export function open(grammar: Grammar): OpenGrammar {
  return grammar as unknown as OpenGrammar;
}

declare module "ohm-js" {
  export function makeRecipe(recipe: unknown): Grammar;
}
