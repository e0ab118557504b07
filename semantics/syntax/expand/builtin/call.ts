/** One call of a macro of the library. */
import type { Span } from "../../../span.ts";
import type { SourceText } from "../../../source.ts";
import type * as ast from "../../ast.ts";
import { Builder } from "../../build.ts";
import { syntaxError } from "../../error.ts";
import { textOf } from "../../lex/tokens.ts";
import type { Cst } from "../../match/cst.ts";
import { Input, type SyntaxOptions } from "../../match/input.ts";
import { match, matchTokens } from "../../match/match.ts";
import { printExpr } from "../../print.ts";
import { printTokens } from "../../print/tokens.ts";
import type { Rewriter } from "../../rewrite.ts";
import { withArguments } from "../../tree/leaves.ts";

/** What a builtin macro needs of the expander. Its methods expand a node. */
export interface Host extends Rewriter {
  readonly options: SyntaxOptions & { readonly source?: SourceText; readonly test?: boolean };
  /** Whether the call is evaluated while compiling. */
  readonly inConstant: boolean;
  readonly modulePath: readonly string[];
  nextExpansion(): number;
}

/** No definition has this id, so the names that a builtin macro binds are its own. */
const BUILTIN_ID = 0;

function hasHole(token: ast.TokenTree): boolean {
  return token.kind === "group" ? token.tokens.some(hasHole) : textOf(token)?.[0] === "$";
}

export class BuiltinCall {
  readonly make: Builder;

  constructor(
    readonly name: string,
    private call: ast.MacroCall,
    readonly host: Host,
    /** It is named as a macro of `core`. */
    readonly inCore = false,
  ) {
    const span = { ...call.span, expansion: { macro: name, callSite: call.span, external: true } };
    this.make = new Builder(span, { expansion: host.nextExpansion(), macro: BUILTIN_ID });
  }

  get span(): Span {
    return this.call.span;
  }

  get tokens(): readonly ast.TokenTree[] {
    return this.call.tokens;
  }

  /** The arguments, not yet expanded, with `vec!`'s `item; length` as two. */
  elements(): { args: ast.Expr[]; repeat: boolean } {
    if (!this.call.args) this.call = withArguments(this.call, this.parse("Elements"));
    return { args: this.call.args!, repeat: this.call.repeat ?? false };
  }

  args(least = 0, most = Infinity): ast.Expr[] {
    const { args, repeat } = this.elements();
    if (repeat) syntaxError(args[1]!.span, "expected `,`, found `;`");
    if (args.length < least) this.fail(`\`${this.name}!\` needs more arguments`);
    if (args.length > most)
      syntaxError(args[most]!.span, `too many arguments for \`${this.name}!\``);
    return args;
  }

  /** An argument as it was written, or as it prints if it was generated or had holes. */
  spelling(index: number): string {
    const { tokens } = this.call;
    if (tokens.length === 0 || tokens.some(hasHole))
      return printExpr(this.args()[index]!, this.host.options.variants);
    const input = new Input(tokens, this.host.options);
    let start = 0;
    for (let skipped = 0; skipped < index; skipped++) start = match("Expr", input, start).end + 1;
    const { end } = match("Expr", input, start);
    return printTokens(
      tokens.filter((_, at) => input.starts[at]! >= start && input.starts[at]! < end),
    );
  }

  parse(rule: string, tokens = this.tokens): Cst {
    return matchTokens(rule, tokens, this.host.options, this.span);
  }

  /** Makes the macro's own code for an argument, where errors about that argument belong. */
  at({ lo, hi, file }: Span): Builder {
    return new Builder({ lo, hi, file, expansion: this.make.span.expansion });
  }

  /** Where the outermost macro around this one was called. */
  position(): { line: number; column: number } {
    let { span } = this;
    while (span.expansion) span = span.expansion.callSite;
    return this.host.options.source?.position(span) ?? { line: 1, column: 1 };
  }

  fail(message: string): never {
    return syntaxError(this.span, message);
  }
}
