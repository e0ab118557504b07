/** Finds what is wrong with a proposal's rules before any program uses them. */
import { LimitExceeded } from "../diagnostics.ts";
import type * as ast from "../syntax/ast.ts";
import { variablesOf } from "../syntax/expand/rules/definition.ts";
import { transcribeUse } from "../syntax/expand/rules/proposal-use.ts";
import type { RewriteRule } from "../syntax/rewrite-rule.ts";
import type { Variant } from "../variants/variant.ts";
import { inProposal } from "./read.ts";
import { examplesOf, orNoParse, parseAs, rulesOf, sampleUses, useIn } from "./samples.ts";
import { MalformedProposal, type ProposalText } from "./text.ts";
import { parseOutput, Unfolder } from "./unfold.ts";

function refuse({ proposal, line }: RewriteRule, problem: string): never {
  throw new MalformedProposal(proposal, problem, line);
}

function clash(rule: RewriteRule, text: string, rival: RewriteRule | Variant): never {
  const other =
    "proposal" in rival
      ? `the rule of \`${rival.proposal}\` at line ${rival.line}`
      : `the variant \`${rival.name}\``;
  refuse(rule, `the rule at line ${rule.line} clashes with ${other}: both read \`${text}\``);
}

/** The first example, which no earlier rule may have taken. */
function exampleOf(rule: RewriteRule, variants: readonly Variant[]): ast.MacroCall {
  const [example] = examplesOf(rule, variants);
  if (example) return example.call;
  const [text = ""] = sampleUses(rule);
  const rival = useIn(rule.position, text, variants)?.use?.rule;
  if (rival) clash(rule, text, rival);
  return refuse(rule, `the rule cannot match \`${text}\`: a part of it takes what follows`);
}

function checkRightSide(proposal: ProposalText, call: ast.MacroCall, variants: Variant[]): void {
  const { position, matcher, end } = call.use!.rule;
  const options = { edition: 2024, variants } as const;
  const setting = { options, serial: 1, charge: () => {}, inRule: true };
  const tokens = inProposal(proposal, () => transcribeUse(call, setting));
  // What a token tree must be shows only in a real use.
  if (variablesOf(matcher).some(({ specifier }) => specifier === "tt")) return;
  const inRule = (token: ast.TokenTree): ast.TokenTree => {
    if (token.kind === "group") return { ...token, tokens: token.tokens.map(inRule) };
    return { ...token, span: token.site ?? token.span };
  };
  const context = `the right-hand side does not parse as \`${position}\`: `;
  inProposal(proposal, () => parseOutput(position, tokens.map(inRule), options, end), context);
}

function checkEnds(rule: RewriteRule, variants: Variant[]): void {
  for (const { text, call } of examplesOf(rule, variants)) {
    try {
      orNoParse(() => new Unfolder({ edition: 2024, variants }).use(call));
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      refuse(rule, `\`${text}\` expands without end`);
    }
  }
}

/** `variants` are the proposal's own, and those that its right-hand sides use. */
export function checkProposal(proposal: ProposalText, own: Variant, variants: Variant[]): void {
  for (const rule of rulesOf(own)) checkRightSide(proposal, exampleOf(rule, variants), variants);
  for (const rule of rulesOf(own)) checkEnds(rule, variants);
}

/** No piece of syntax may have two readings. */
export function checkTogether(variants: readonly Variant[]): void {
  const adding = variants.filter(({ productions }) => productions?.length);
  if (adding.length < 2) return;
  for (const own of adding.toReversed()) {
    for (const rule of rulesOf(own)) {
      for (const other of adding.filter((variant) => variant !== own)) {
        for (const text of sampleUses(rule)) {
          const node = parseAs(rule.position, text, [other]);
          if (node?.kind === "variant") clash(rule, text, other);
          if (node?.kind === "macro" && node.call.use) clash(rule, text, node.call.use.rule);
        }
      }
      exampleOf(rule, variants);
    }
  }
}
