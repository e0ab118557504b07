/**
 * Tree Borrows' automaton for one pointer and one byte. An access is local if it goes through the
 * pointer or one derived from it, and foreign otherwise. Becoming Disabled is itself UB for a
 * protected pointer that has `used` the byte.
 */
import { setup } from "xstate";
import type { TreeEvent } from "./states.ts";

const disabled = [{ guard: "protected and used", target: "UB" }, { target: "Disabled" }] as const;

export const treePermissionChart = setup({
  types: {
    context: {} as { protected: boolean; used: boolean },
    events: {} as { type: TreeEvent },
  },
  guards: {
    protected: ({ context }) => context.protected,
    "protected and used": ({ context }) => context.protected && context.used,
  },
}).createMachine({
  id: "tree permission",
  context: { protected: false, used: true },
  initial: "Reserved",
  states: {
    Cell: {},
    ReservedCell: { on: { "local write": "Unique" } },
    Reserved: {
      on: {
        "local write": "Unique",
        "foreign read": { guard: "protected", target: "Conflicted" },
        "foreign write": disabled,
      },
    },
    Conflicted: {
      on: {
        "local write": [{ guard: "protected", target: "UB" }, { target: "Unique" }],
        "foreign write": disabled,
      },
    },
    Unique: {
      on: {
        "foreign read": [{ guard: "protected", target: "UB" }, { target: "Frozen" }],
        "foreign write": disabled,
      },
    },
    Frozen: { on: { "local write": "UB", "foreign write": disabled } },
    Disabled: { on: { "local read": "UB", "local write": "UB" } },
    UB: { type: "final" },
  },
});
