/**
 * Shortcuts that hold for most programs. Every execution checks them, and if one fails, the search
 * starts again without it. So none can change a result.
 */
export interface Assumptions {
  /** Every atomic operation is SeqCst, so interleavings of the latest values show all there is. */
  readonly sequential: boolean;
  /** Threads that run the same code on the same values can swap roles. */
  readonly symmetry: boolean;
  /** Nothing can tell the order of additions whose results are discarded. */
  readonly blindAdditions: boolean;
  /** No reader of a lock waits for anything, so holding others back for a writer only delays them. */
  readonly promptReaders: boolean;
}

export const ALL_ASSUMPTIONS: Assumptions = {
  sequential: true,
  symmetry: true,
  blindAdditions: true,
  promptReaders: true,
};
export const NO_ASSUMPTIONS: Assumptions = {
  sequential: false,
  symmetry: false,
  blindAdditions: false,
  promptReaders: false,
};

export class BrokenAssumption {
  constructor(readonly name: keyof Assumptions) {}
}
