/** A claim file's `proposal` blocks, and which of them each claim needs. */
import { isBuiltIn, namesReached, variantsFor } from "../../semantics/proposals/language.ts";
import { MalformedProposal, type ProposalText } from "../../semantics/proposals/text.ts";
import type { Claim } from "./read.ts";

export type Problem = NonNullable<Claim["problem"]>;

export interface ProposalBlock {
  readonly proposal: ProposalText & { readonly line: number };
  readonly problem?: Problem;
}

const NAME = /^[A-Za-z_][\w-]*$/;
const SIDE_SETTING = /#\s*\[[^\]]*\]/g;
const WITH = /\bwith\s*=\s*([\w-]+)/g;

/** `words` follow `proposal` in the fence. */
export function readProposalBlock(
  words: readonly string[],
  rules: string,
  line: number,
): ProposalBlock {
  const valuesOf = (key: string): string[] =>
    words.filter((word) => word.startsWith(key)).map((word) => word.slice(key.length));
  const [name = "", second] = valuesOf("name=");
  const used = valuesOf("with=");
  const proposal = { name, rules, ...(used.length > 0 && { with: used }), line };
  const refuse = (message: string): ProposalBlock => ({ proposal, problem: { line, message } });
  const unknown = words.find((word) => !/^(?:name|with)=/.test(word));
  if (unknown)
    return refuse(`unknown attribute \`${unknown}\` of a proposal; known: name=…, with=…`);
  if (!NAME.test(name) || second !== undefined) {
    return refuse("a proposal needs one name of letters, digits and dashes: `proposal,name=…`");
  }
  return { proposal };
}

/** Finds the problems of their rules, and passes each on to the proposals that use it. */
export function checkBlocks(blocks: readonly ProposalBlock[]): ProposalBlock[] {
  const proposals = blocks.map(({ proposal }) => proposal);
  return blocks.map((block) => {
    const { name, line } = block.proposal;
    const problem = block.problem ?? problemAmong(namesReached([name], proposals), blocks);
    if (problem) return { ...block, problem };
    try {
      variantsFor({ with: [name], proposals });
      return block;
    } catch (error) {
      const at = error instanceof MalformedProposal ? error.line : line;
      return { ...block, problem: { line: at, message: (error as Error).message } };
    }
  });
}

function problemAmong(
  names: ReadonlySet<string>,
  blocks: readonly ProposalBlock[],
): Problem | undefined {
  return blocks.find(({ proposal, problem }) => problem && names.has(proposal.name))?.problem;
}

/** Those that a law switches on for one side. */
export function namesOfSides(law: string): string[] {
  const settings = law.replace(/\/\/.*/g, "").match(SIDE_SETTING) ?? [];
  return settings.flatMap((setting) => [...setting.matchAll(WITH)].map(([, name]) => name!));
}

/** Gives each claim the proposals that it names. Returns the malformed ones that none names. */
export function bindProposals(claims: Claim[], blocks: readonly ProposalBlock[]): ProposalBlock[] {
  const all = blocks.map(({ proposal }) => proposal);
  const sound = blocks.flatMap(({ proposal, problem }) => (problem ? [] : proposal));
  const unreported = new Set(blocks.filter(({ problem }) => problem));
  for (const claim of claims) {
    const { attributes } = claim;
    const sides = claim.kind === "law" ? namesOfSides(claim.text) : [];
    const names = namesReached([...(attributes.options.with ?? []), ...sides], all);
    claim.problem ??= problemAmong(names, blocks);
    for (const block of unreported) if (block.problem === claim.problem) unreported.delete(block);
    // The message for an unknown name lists what could have been meant.
    const hasUnknown = [...names].some(
      (name) => !isBuiltIn(name) && !all.some((proposal) => proposal.name === name),
    );
    const proposals = sound.filter(({ name }) => hasUnknown || names.has(name));
    if (proposals.length > 0) attributes.options = { ...attributes.options, proposals };
  }
  for (const { name, line } of sound) {
    const next = claims.find((claim) => claim.line > line) ?? claims.at(-1);
    if (next) next.introduces = { names: [...(next.introduces?.names ?? []), name], among: sound };
  }
  return [...unreported];
}
