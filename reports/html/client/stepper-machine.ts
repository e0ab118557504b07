/** The stepper's statechart: where in a trace the reader is, and whether it plays. */
import { assign, setup } from "xstate";
import type { Trace } from "../../../machine/trace-format.ts";
import { shownSteps } from "../figures/scene.ts";

const PLAY_DELAY_MS = 900;

export interface StepperContext {
  readonly trace: Trace;
  readonly opening: number;
  readonly index: number;
  readonly withLibrary: boolean;
}

export type StepperEvent =
  | { type: "first" | "previous" | "next" | "last" | "opening" | "play" }
  | { type: "jump"; index: number }
  | { type: "library"; shown: boolean };

function stepsOf({ trace, withLibrary }: StepperContext): number[] {
  return shownSteps(trace, withLibrary);
}

function following(context: StepperContext): number {
  return stepsOf(context).find((step) => step > context.index) ?? context.index;
}

/** The first step on offer that is not before `index`. */
function nearest(context: StepperContext, index: number): number {
  const steps = stepsOf(context);
  return steps.find((step) => step >= index) ?? steps.at(-1)!;
}

function destination(context: StepperContext, event: StepperEvent): number {
  switch (event.type) {
    case "first":
      return nearest(context, 0);
    case "last":
      return nearest(context, Infinity);
    case "previous":
      return stepsOf(context).findLast((step) => step < context.index) ?? context.index;
    case "next":
      return following(context);
    case "jump":
      return nearest(context, event.index);
    default:
      return nearest(context, context.opening);
  }
}

const move = { target: ".paused", actions: "move" } as const;

export const stepperMachine = setup({
  types: {
    context: {} as StepperContext,
    events: {} as StepperEvent,
    input: {} as Pick<StepperContext, "trace" | "opening">,
  },
  actions: {
    move: assign({ index: ({ context, event }) => destination(context, event) }),
    advance: assign({ index: ({ context }) => following(context) }),
    rewind: assign({ index: ({ context }) => nearest(context, 0) }),
  },
  guards: { atEnd: ({ context }) => following(context) === context.index },
}).createMachine({
  id: "stepper",
  context: ({ input }) => ({ ...input, index: input.opening, withLibrary: false }),
  initial: "paused",
  on: {
    first: move,
    previous: move,
    next: move,
    last: move,
    opening: move,
    jump: move,
    library: {
      actions: assign(({ context, event }) => {
        const changed = { ...context, withLibrary: event.shown };
        return { ...changed, index: nearest(changed, context.index) };
      }),
    },
  },
  states: {
    paused: {
      on: {
        play: [{ guard: "atEnd", target: "playing", actions: "rewind" }, { target: "playing" }],
      },
    },
    playing: {
      on: { play: "paused" },
      after: {
        [PLAY_DELAY_MS]: [
          { guard: "atEnd", target: "paused" },
          { target: "playing", reenter: true, actions: "advance" },
        ],
      },
    },
  },
});
