/** The numbering of the statecharts' states and events in the machine's tables. */

export const STACK_STATES = [
  "Unique",
  "SharedReadWrite",
  "SharedReadOnly",
  "Disabled",
  "Popped",
  "UB",
] as const;
export const STACK_EVENTS = ["read", "write", "read below", "write below"] as const;
export type StackEvent = (typeof STACK_EVENTS)[number];

/** Ordered so that a later state forbids whatever an earlier one does. Pruning relies on it. */
export const TREE_STATES = [
  "Cell",
  "ReservedCell",
  "Reserved",
  "Conflicted",
  "Unique",
  "Frozen",
  "Disabled",
  "UB",
] as const;
export const TREE_EVENTS = ["local read", "local write", "foreign read", "foreign write"] as const;
export type TreeEvent = (typeof TREE_EVENTS)[number];

/** The next state, by context, event and state. */
export type TransitionTable = readonly (readonly (readonly number[])[])[];

export const UNPROTECTED = 0;
/** A `Box` argument: it may be freed during the call. */
export const WEAK = 1;
export const STRONG = 2;
export type Protector = typeof UNPROTECTED | typeof WEAK | typeof STRONG;

export const READ = 0;
export const WRITE = 1;
export type Access = typeof READ | typeof WRITE;
