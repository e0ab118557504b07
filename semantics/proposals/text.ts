/** A `proposal` block, as plain data that workers, shards and results carry. */
export interface ProposalText {
  readonly name: string;
  readonly rules: string;
  /** The variants and proposals that its right-hand sides use. */
  readonly with?: readonly string[];
  /** The line of its opening fence. */
  readonly line?: number;
}

/** Its message is fit to show. */
export class MalformedProposal extends Error {
  constructor(
    proposal: string,
    problem: string,
    /** In the file that defines it. */
    readonly line: number,
  ) {
    super(`in the proposal \`${proposal}\`, ${problem}`);
  }
}
