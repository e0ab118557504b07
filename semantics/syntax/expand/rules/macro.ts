/** A macro defined by `macro_rules!`. */
import type { Expansion } from "../../../span.ts";
import type * as ast from "../../ast.ts";
import { syntaxError } from "../../error.ts";
import { Input, type SyntaxOptions } from "../../match/input.ts";
import { checkMatcher } from "./check-matcher.ts";
import { type Piece, readRules } from "./definition.ts";
import { type Step, compileMatcher, matchRule } from "./matcher.ts";
import { Transcriber } from "./transcriber.ts";

export type MacroRulesItem = ast.Item & { kind: "macroRules" };

export class RulesMacro {
  readonly name: string;
  private readonly rules: { steps: Step[]; transcriber: Piece[] }[];

  constructor(
    item: MacroRulesItem,
    readonly id: number,
    private readonly options: SyntaxOptions,
  ) {
    this.name = item.ident.name;
    this.rules = readRules(item.tokens, item.span).map(({ matcher, transcriber }) => {
      checkMatcher(matcher, options.edition);
      return { steps: compileMatcher(matcher), transcriber };
    });
  }

  /** `serial` tells this expansion's names from those of every other. */
  expand(
    call: ast.MacroCall,
    serial: number,
    charge: (token: ast.TokenTree) => void,
  ): ast.TokenTree[] {
    const input = new Input(call.tokens, this.options, call.span);
    let furthest = 0;
    for (const { steps, transcriber } of this.rules) {
      const bindings = matchRule(steps, input);
      if (typeof bindings === "number") {
        furthest = Math.max(furthest, bindings);
        continue;
      }
      const expansion: Expansion = { macro: this.name, callSite: call.span, external: false };
      const mark = { expansion: serial, macro: this.id };
      return new Transcriber(bindings, expansion, mark, charge).write(transcriber);
    }
    const { span, text, token } = input.cells[furthest]!;
    const message =
      furthest === input.length
        ? `unexpected end of the arguments of \`${this.name}!\``
        : `no rules of \`${this.name}!\` expected \`${text}\``;
    return syntaxError((token?.kind === "fragment" && token.site) || span, message);
  }
}
