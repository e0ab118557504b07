/** Writes a rule's body out, with the matched fragments in place and its own names made hygienic. */
import type { Expansion, Span } from "../../../span.ts";
import type { Binding, Hygiene, TokenTree } from "../../ast.ts";
import { syntaxError } from "../../error.ts";
import { bindingAt } from "../../rewrite-rule.ts";
import { type Piece, type Repetition, type Variable, variablesOf } from "./definition.ts";

export class Transcriber {
  /** The current round of each repetition that is open. */
  private readonly rounds: number[] = [];
  private readonly marks = new Map<Hygiene | undefined, Hygiene>();

  /** `charge` is told the size of what is written, and throws when there is too much. */
  constructor(
    private readonly bindings: ReadonlyMap<string, Binding>,
    protected readonly expansion: Expansion,
    private readonly mark: Hygiene,
    private readonly charge: (token: TokenTree) => void,
  ) {}

  write(pieces: readonly Piece[], out: TokenTree[] = []): TokenTree[] {
    for (const piece of pieces) {
      if (piece.kind === "token") out.push(this.marked(piece.token));
      else if (piece.kind === "variable") this.substitute(piece, out);
      else if (piece.kind === "repetition") this.repeat(piece, out);
      else {
        const { delimiter, span } = piece;
        out.push({
          kind: "group",
          delimiter,
          tokens: this.write(piece.pieces),
          span: this.span(span),
        });
      }
    }
    return out;
  }

  protected span({ lo, hi, file }: Span): Span {
    return { lo, hi, file, expansion: this.expansion };
  }

  private marked(token: TokenTree): TokenTree {
    this.charge(token);
    if (token.kind === "fragment" || token.kind === "group") return token;
    const { kind, text } = token;
    const span = this.span(token.span);
    if (kind === "punct") return { kind, text, span };
    const outer = token.hygiene;
    let hygiene = this.marks.get(outer);
    if (!hygiene) this.marks.set(outer, (hygiene = outer ? { ...this.mark, outer } : this.mark));
    return { kind, text, span, hygiene };
  }

  private current(name: string): Binding | undefined {
    return bindingAt(this.bindings, name, this.rounds);
  }

  private substitute({ name, tokens, span }: Variable, out: TokenTree[]): void {
    const binding = this.current(name);
    if (Array.isArray(binding))
      syntaxError(span, `variable \`${name}\` is still repeating at this depth`);
    if (!binding) return void out.push(...tokens.map((token) => this.marked(token)));
    this.charge(binding);
    out.push({ ...binding, site: this.span(span) });
  }

  private repeat({ pieces, separator, operator, span }: Repetition, out: TokenTree[]): void {
    const lengths = variablesOf(pieces).flatMap(({ name }) => {
      const binding = this.current(name);
      return Array.isArray(binding) ? binding.length : [];
    });
    const [count] = lengths;
    if (count === undefined)
      syntaxError(span, "this repetition has no variable that repeats at this depth");
    if (lengths.some((length) => length !== count)) {
      syntaxError(span, "the variables of this repetition repeat different numbers of times");
    }
    if (count === 0 && operator === "+") syntaxError(span, "this must repeat at least once");
    for (let round = 0; round < count; round++) {
      if (round > 0 && separator) out.push(this.marked(separator));
      this.rounds.push(round);
      this.write(pieces, out);
      this.rounds.pop();
    }
  }
}
