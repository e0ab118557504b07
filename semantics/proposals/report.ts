/** What there is to say about a proposal before any claim is made of it. */
import type * as ast from "../syntax/ast.ts";
import { Builder } from "../syntax/build.ts";
import { printFragment, printStmts } from "../syntax/print.ts";
import type { Variant } from "../variants/variant.ts";
import { type Conflict, conflictsOf } from "./conflicts.ts";
import { spellHygiene } from "./hygiene.ts";
import { variantsFor } from "./language.ts";
import { examplesOf, orNoParse, rulesOf } from "./samples.ts";
import type { ProposalText } from "./text.ts";
import { Unfolder } from "./unfold.ts";

export interface ProposalReport extends ProposalText {
  /** A use of each rule, and what it stands for. */
  readonly examples: readonly { readonly source: string; readonly expansion: string }[];
  readonly conflicts: readonly Conflict[];
  /** How many statements the search for conflicts tried. */
  readonly tried: number;
}

function expansionOf(call: ast.MacroCall, variants: readonly Variant[]): string {
  const output = new Unfolder({ edition: 2024, variants }).use(call);
  const make = new Builder(call.span);
  if (output.position === "stmt" || output.position === "item") {
    const stmts =
      output.position === "stmt" ? output.stmts : output.items.map((item) => make.itemStmt(item));
    return printStmts(
      spellHygiene((walk) => walk.stmts(stmts)),
      variants,
    );
  }
  const syntax =
    output.position === "expr"
      ? { expr: spellHygiene((walk) => walk.expr(output.expr)) }
      : { pattern: output.pattern };
  const fragment = { specifier: output.position, tokens: [], span: call.span, ...syntax };
  return printFragment({ kind: "fragment", ...fragment }, variants);
}

/** `proposals` has the proposal, which is well formed, and those that it uses. */
export function reportOn(name: string, proposals: readonly ProposalText[]): ProposalReport {
  const variants = variantsFor({ with: [name], proposals });
  const own = variants.find((variant) => variant.name === name)!;
  const examples = rulesOf(own).flatMap((rule) => {
    const { text, call } = examplesOf(rule, variants)[0]!;
    const expansion = orNoParse(() => expansionOf(call, variants));
    return expansion === undefined ? [] : { source: text, expansion };
  });
  const searches = rulesOf(own).map((rule) => conflictsOf(rule, own));
  return {
    ...proposals.find((proposal) => proposal.name === name)!,
    examples,
    conflicts: searches.flatMap(({ conflicts }) => conflicts),
    tried: searches.reduce((sum, { tried }) => sum + tried, 0),
  };
}
