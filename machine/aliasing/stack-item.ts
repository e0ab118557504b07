/**
 * The life of one item on a Stacked Borrows stack. The machine's table and the report's diagram
 * both come from this chart. "Below" means through an item further down the stack; a write does
 * not count as below the other items of its own run of SharedReadWrite.
 */
import { setup } from "xstate";
import type { StackEvent } from "./states.ts";

const popped = [{ guard: "protected", target: "UB" }, { target: "Popped" }] as const;

export const stackItemChart = setup({
  types: { context: {} as { protected: boolean }, events: {} as { type: StackEvent } },
  guards: { protected: ({ context }) => context.protected },
}).createMachine({
  id: "stack item",
  context: { protected: false },
  initial: "Unique",
  states: {
    Unique: {
      on: {
        "read below": [{ guard: "protected", target: "UB" }, { target: "Disabled" }],
        "write below": popped,
      },
    },
    SharedReadWrite: { on: { "write below": "Popped" } },
    SharedReadOnly: { on: { write: "UB", "write below": popped } },
    Disabled: { on: { read: "UB", write: "UB", "write below": "Popped" } },
    Popped: { on: { read: "UB", write: "UB" } },
    UB: { type: "final" },
  },
});
