/** Writes out what a use of a proposal's syntax stands for. */
import { LimitExceeded, Unsupported } from "../../../diagnostics.ts";
import type { Expansion, Span } from "../../../span.ts";
import type * as ast from "../../ast.ts";
import { lex } from "../../lex/lexer.ts";
import type { Fragment } from "../../lex/tokens.ts";
import type { SyntaxOptions } from "../../match/input.ts";
import { nameOf } from "../../names-in.ts";
import { printFragment } from "../../print.ts";
import { printIdent } from "../../print/names.ts";
import { mapParts } from "../../rewrite-rule.ts";
import { Transcriber } from "./transcriber.ts";

/** No `macro_rules!` has this id, so a rule's own names never see a variable of the user's. */
const PROPOSAL_ID = 0;

/** The rule lies in another text, so its code is placed where the user wrote the use. */
class PlacingTranscriber extends Transcriber {
  protected override span(): Span {
    return { ...this.expansion.callSite, expansion: this.expansion };
  }
}

export interface UseSetting {
  readonly options: SyntaxOptions;
  /** Tells this expansion's names from those of every other. */
  readonly serial: number;
  readonly charge: (token: ast.TokenTree) => void;
  /** The spans are left in the rule's text. */
  readonly inRule?: boolean;
}

export function transcribeUse(call: ast.MacroCall, setting: UseSetting): ast.TokenTree[] {
  const { options, serial, charge, inRule } = setting;
  const { rule, bindings } = mapParts(call.use!, (part) => asArgument(part as Fragment, options));
  const expansion: Expansion = { macro: rule.proposal, callSite: call.span, external: false };
  const mark = { expansion: serial, macro: PROPOSAL_ID };
  const Writer = inRule ? Transcriber : PlacingTranscriber;
  return new Writer(bindings, expansion, mark, charge).write(rule.transcriber);
}

/** No verdict follows from a rule that never comes to an end. */
export function endlessUse({ use, span }: ast.MacroCall, depth: number): LimitExceeded {
  const { proposal, line } = use!.rule;
  const what = `the rule of \`${proposal}\` at line ${line} expands without end: its depth`;
  return new LimitExceeded(what, depth, span);
}

/** The token that `macro_rules!` would have bound. A generated or edited part has only its tree. */
function asArgument(part: Fragment, options: SyntaxOptions): ast.TokenTree {
  const { specifier, tokens, expr, span } = part;
  if (specifier === "tt" || specifier === "lifetime") {
    return tokens.length === 1 ? tokens[0]! : { kind: "group", delimiter: "(", tokens, span };
  }
  if (expr && !fits(specifier, expr)) {
    throw new Unsupported(`this expression as a proposal's \`${specifier}\` fragment`, span);
  }
  if (specifier === "ident" && expr?.kind === "path") {
    const { ident } = expr.path.segments[0]!;
    return { kind: "ident", text: printIdent(ident), span: expr.span, hygiene: ident.hygiene };
  }
  if (tokens.length > 0) return part;
  return { ...part, tokens: unwrittenTokens(printFragment(part, options.variants), options) };
}

function fits(specifier: string, expr: ast.Expr): boolean {
  if (specifier === "ident") return nameOf(expr) !== undefined;
  if (specifier === "block") return expr.kind === "block" && !expr.mode && !expr.label;
  return (
    specifier !== "literal" || (expr.kind === "unary" ? expr.operand : expr).kind === "literal"
  );
}

/** They keep their spacing, but lie before the start of the text, so that none counts as written. */
export function unwrittenTokens(
  text: string,
  { edition }: SyntaxOptions,
  marks?: ast.Node["span"]["marks"],
): ast.TokenTree[] {
  const moved = (token: ast.TokenTree): ast.TokenTree => {
    const { lo, hi } = token.span;
    const span = { ...token.span, lo: lo - text.length, hi: hi - text.length, marks };
    return "tokens" in token
      ? { ...token, span, tokens: token.tokens.map(moved) }
      : { ...token, span };
  };
  return lex(text, { edition, isExtraToken: () => true }).map(moved);
}
