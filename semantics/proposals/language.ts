/** The variants that a run's options switch on: built-in ones, and the user's proposals. */
import { VARIANTS, variantsNamed } from "../variants/registry.ts";
import type { Variant } from "../variants/variant.ts";
import { checkProposal, checkTogether } from "./check.ts";
import { readProposal } from "./read.ts";
import { MalformedProposal, type ProposalText } from "./text.ts";

export interface Language {
  /** Names of variants and of proposals. */
  readonly with?: readonly string[];
  /** The proposals that `with` may name. */
  readonly proposals?: readonly ProposalText[];
}

export function isBuiltIn(name: string): boolean {
  return VARIANTS.some((variant) => variant.name === name);
}

/** These names, and those that their proposals use in turn. */
export function namesReached(
  names: readonly string[],
  proposals: readonly ProposalText[],
): Set<string> {
  const reached = new Set(names);
  for (const name of reached) {
    for (const used of proposals.find((one) => one.name === name)?.with ?? []) reached.add(used);
  }
  return reached;
}

const MOST_KEPT = 256;

function cached<T>(cache: Map<string, T>, of: unknown, make: () => T): T {
  const key = JSON.stringify(of);
  if (cache.has(key)) return cache.get(key)!;
  const value = make();
  if (cache.size >= MOST_KEPT) cache.clear();
  cache.set(key, value);
  return value;
}

const read = new Map<string, Variant>();
const checked = new Map<string, void>();
const languages = new Map<string, Variant[]>();

function variantOf(proposal: ProposalText): Variant {
  return cached(read, proposal, () => readProposal(proposal));
}

/** Proposals come first, since what they stand for may be a built-in variant's syntax. */
function gather(names: readonly string[], proposals: readonly ProposalText[]): Variant[] {
  const reached = namesReached(names, proposals);
  const own = proposals.filter(({ name }) => reached.has(name));
  const defined = proposals.map(({ name }) => name);
  const isUnknown = (name: string): boolean => !defined.includes(name) && !isBuiltIn(name);
  for (const [at, { name, with: used = [], line = 0 }] of own.entries()) {
    const refuse = (problem: string): never => {
      throw new MalformedProposal(name, problem, line);
    };
    if (isBuiltIn(name)) refuse("the name is that of a built-in variant");
    if (own.slice(0, at).some((other) => other.name === name)) refuse("the name is taken already");
    const unknown = used.find(isUnknown);
    if (unknown !== undefined) refuse(`\`with=${unknown}\` names no variant or proposal`);
  }
  const others = [...reached].filter((name) => !defined.includes(name));
  return [...own.map(variantOf), ...variantsNamed(others, defined)];
}

/** Throws an error, fit to show, for an unknown name, a malformed proposal or a clash. */
export function variantsFor({ with: names = [], proposals }: Language): Variant[] {
  if (!proposals?.length) return variantsNamed(names);
  return cached(languages, [names, proposals], () => {
    const variants = gather(names, proposals);
    for (const proposal of proposals) {
      const own = variants.find(({ name }) => name === proposal.name);
      if (!own) continue;
      const needed = namesReached([own.name], proposals);
      const context = variants.filter(({ name }) => needed.has(name));
      const texts = proposals.filter(({ name }) => needed.has(name));
      cached(checked, [own.name, texts], () => checkProposal(proposal, own, context));
    }
    checkTogether(variants);
    return variants;
  });
}
