/** Runs a rule of the grammar over tokens. */
import { FatalError } from "../../diagnostics.ts";
import type { Span } from "../../span.ts";
import type { TokenTree } from "../ast.ts";
import { Cst } from "./cst.ts";
import { describeFailure } from "./failure.ts";
import { dialectOf } from "./grammar.ts";
import { Input, type SyntaxOptions, TokenStream } from "./input.ts";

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

function run(rule: string, input: Input, stream: TokenStream): Cst | undefined {
  const { grammar, firstSets } = dialectOf(input.options.variants);
  const { cells } = input;
  const start = stream.pos;
  grammar._matchStateInitializer = (state) => {
    state.inputStream = stream;
    // Between tokens there are no spaces to skip.
    state.eval = (expr) => {
      const { pos } = stream;
      if (expr.ruleName !== undefined && !stream.expected) {
        const first = firstSets.of(expr.ruleName);
        if (first && !first.has(cells[pos]!.key) && !first.has(cells[pos]!.text)) return false;
      }
      const bindings = state.numBindings();
      if (expr.eval(state)) return true;
      stream.pos = pos;
      state.truncateBindings(bindings);
      return false;
    };
  };
  const raw = grammar.match("", rule)._cst;
  grammar._matchStateInitializer = undefined;
  return raw && new Cst(raw, start, input);
}
