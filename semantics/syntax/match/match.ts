/** Runs a rule of the grammar over tokens. */
import { FatalError } from "../../diagnostics.ts";
import type { Span } from "../../span.ts";
import type { TokenTree } from "../ast.ts";
import { Cst } from "./cst.ts";
import { describeFailure } from "./failure.ts";
import { dialectOf } from "./grammar.ts";
import { Input, type SyntaxOptions, TokenStream } from "./input.ts";
import type { MatchState, RawNode } from "./ohm-internals.ts";

/** Matches from `start` to `end`, or without an `end` as far as the rule reaches. */
export function tryMatch(rule: string, input: Input, start: number, end?: number): Cst | undefined {
  return run(rule, input, new TokenStream(input.cells, start, end));
}

/** The same, but a failure is a syntax error. */
export function match(rule: string, input: Input, start: number, end?: number): Cst {
  const node = tryMatch(rule, input, start, end);
  if (node) return node;
  const stream = new TokenStream(input.cells, start, end);
  stream.expected = new Set();
  run(rule, input, stream);
  throw new FatalError(describeFailure(input, stream.furthest, stream.expected));
}

export function matchTokens(
  rule: string,
  tokens: readonly TokenTree[],
  options: SyntaxOptions,
  end?: Span,
): Cst {
  const input = new Input(tokens, options, end);
  return match(rule, input, 0, input.length);
}

/** Parses what a macro's fragment, the first token of `node`, matched. */
export function matchFragment(rule: string, node: Cst): Cst {
  const { token } = node;
  const tokens = token.kind === "fragment" ? token.tokens : [token];
  return matchTokens(rule, tokens, node.input.options, token.span);
}

/**
 * ohm takes a hundred calls for each level of nesting. So that the stack lasts, a match that gets
 * too deep stops, the part from half way down is matched by itself, and the match starts again.
 */
const NESTING_RULES: ReadonlySet<string> = new Set([
  "Block",
  "Expr",
  "Type",
  "Pattern",
  "ItemBlock",
]);
const DEEPEST = 60;

interface Part {
  readonly rule: string;
  readonly start: number;
}

class TooDeep extends Error {
  constructor(readonly part: Part) {
    super("a match is too deep");
  }
}

/** By position, then by rule. A part that does not match has no node. */
type Matched = Map<number, Map<string, RawNode | undefined>>;

function run(rule: string, input: Input, stream: TokenStream): Cst | undefined {
  const { pos: start, end } = stream;
  const parts: Part[] = [{ rule, start }];
  let matched: Matched | undefined;
  for (;;) {
    const part = parts.at(-1)!;
    stream.pos = part.start;
    stream.end = parts.length === 1 ? end : undefined;
    try {
      const raw = runPart(part.rule, input, stream, matched);
      parts.pop();
      if (parts.length === 0) return raw && new Cst(raw, start, input);
      matched ??= new Map();
      matched.set(part.start, new Map(matched.get(part.start)).set(part.rule, raw));
    } catch (error) {
      if (!(error instanceof TooDeep)) throw error;
      parts.push(error.part);
    }
  }
}

function runPart(
  rule: string,
  input: Input,
  stream: TokenStream,
  matched: Matched | undefined,
): RawNode | undefined {
  const { grammar, firstSets } = dialectOf(input.options.variants);
  const { cells } = input;
  let depth = 0;
  let halfWay: Part | undefined;
  grammar._matchStateInitializer = (state) => {
    state.inputStream = stream;
    // Between tokens there are no spaces to skip.
    state.eval = (expr) => {
      const { pos } = stream;
      const { ruleName } = expr;
      const outerDepth = depth;
      if (ruleName !== undefined) {
        const first = !stream.expected && firstSets.of(ruleName);
        if (first && !first.has(cells[pos]!.key) && !first.has(cells[pos]!.text)) return false;
        const known = matched?.get(pos);
        if (known?.has(ruleName)) return reuse(state, known.get(ruleName));
        if (NESTING_RULES.has(ruleName)) {
          if (++depth === DEEPEST / 2) halfWay = { rule: ruleName, start: pos };
          if (depth > DEEPEST) throw new TooDeep(halfWay!);
        }
      }
      const bindings = state.numBindings();
      const matches = expr.eval(state);
      depth = outerDepth;
      if (matches) return true;
      stream.pos = pos;
      state.truncateBindings(bindings);
      return false;
    };
  };
  try {
    return grammar.match("", rule)._cst;
  } finally {
    grammar._matchStateInitializer = undefined;
  }
}

function reuse(state: MatchState, node: RawNode | undefined): boolean {
  if (!node) return false;
  state.pushBinding(node, state.inputStream.pos);
  state.inputStream.pos += node.matchLength;
  return true;
}
