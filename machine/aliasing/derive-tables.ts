/** Runs the statecharts once, at build time: xstate is too slow for the machine's inner loop. */
import { transition, type AnyStateMachine } from "xstate";
import { stackItemChart } from "./stack-item.ts";
import type { TransitionTable } from "./states.ts";
import { STACK_EVENTS, STACK_STATES, TREE_EVENTS, TREE_STATES } from "./states.ts";
import { treePermissionChart } from "./tree-permission.ts";

function derive(
  chart: AnyStateMachine,
  contexts: readonly object[],
  events: readonly string[],
  states: readonly string[],
): TransitionTable {
  return contexts.map((context) =>
    events.map((type) =>
      states.map((value) => {
        const [next] = transition(chart, chart.resolveState({ value, context }), { type });
        return states.indexOf(String(next.value));
      }),
    ),
  );
}

export function deriveTables(): Record<"STACK_TABLE" | "TREE_TABLE", TransitionTable> {
  const stackContexts = [{ protected: false }, { protected: true }];
  const treeContexts = [
    { protected: false, used: false },
    { protected: false, used: true },
    { protected: true, used: false },
    { protected: true, used: true },
  ];
  return {
    STACK_TABLE: derive(stackItemChart, stackContexts, STACK_EVENTS, STACK_STATES),
    TREE_TABLE: derive(treePermissionChart, treeContexts, TREE_EVENTS, TREE_STATES),
  };
}
