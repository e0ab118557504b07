/** The variants that a run's options switch on. */
import { variantsNamed } from "../variants/registry.ts";
import type { Variant } from "../variants/variant.ts";

/** A `proposal` block, as plain data that workers, shards and results carry. */
export interface ProposalText {
  readonly name: string;
  readonly rules: string;
  /** The variants and proposals that its right-hand sides use. */
  readonly with?: readonly string[];
  readonly file?: string;
  /** The line of its opening fence. */
  readonly line?: number;
}

export interface Language {
  /** Names of variants and of proposals. */
  readonly with?: readonly string[];
  /** The proposals that `with` may name. */
  readonly proposals?: readonly ProposalText[];
}

export function variantsFor(language: Language): Variant[] {
  return variantsNamed(language.with ?? []);
}
