/** A run at one step. The report holds it drawn at the step that matters; the script redraws it. */
import type { Element } from "hast";
import { h } from "hastscript";
import type { Trace } from "../../machine/trace-format.ts";
import { MODEL_NAMES } from "../caveats.ts";
import { memoryDrawing } from "./figures/memory.ts";
import { permissionsDrawing } from "./figures/permissions.ts";
import { type Moment, momentAt, outputUpTo, shownSteps } from "./figures/scene.ts";
import { figure } from "./figures/svg.ts";
import type { Ending } from "./graphs/runs.ts";
import { embedded, phrase, shortenedOutput } from "./text.ts";

export interface StepperData {
  readonly trace: Trace;
  readonly ending: Ending;
  /** The step at which it opens. */
  readonly opening: number;
}

const USUAL_ROOM = 440;

export function narrationParts({ trace, index, isFault }: Moment): Element[] {
  const { at, text, thread, library, skipped } = trace.steps[index]!;
  const isThreaded = trace.steps.some((step) => step.thread !== 0);
  const place = `${isThreaded ? `Thread ${thread}, line` : "Line"} ${at.line}`;
  const asides = [
    ...(skipped ? [`after ${skipped.toLocaleString("en")} steps that are left out`] : []),
    ...(library === undefined ? [] : [`inside \`${library}\``]),
  ];
  return [
    h("b", `${place}: `),
    // The finding above the stepper has the whole message.
    isFault ? h("span.bad", "this step is undefined behaviour") : h("span", phrase(text)),
    h("small", asides.length > 0 ? phrase(` (${asides.join("; ")})`) : []),
  ];
}

/** `room` is the width that the figures have. */
export function stateParts(moment: Moment, room = USUAL_ROOM): Element[] {
  const { trace, index } = moment;
  const parts = [figure("memory", "Memory", memoryDrawing(moment))];
  const permissions = permissionsDrawing(moment, room);
  if (permissions && trace.model !== "none") {
    const caption = `Permission ${trace.model === "tree" ? "trees" : "stacks"} (${MODEL_NAMES[trace.model]})`;
    parts.push(figure("permissions", caption, permissions));
  }
  if (trace.steps.some(({ output }) => output)) {
    parts.push(
      h(
        "div.so-far",
        h("div.caption", "Output so far"),
        h("pre.output", shortenedOutput(outputUpTo(trace, index))),
      ),
    );
  }
  return parts;
}

function controls({ trace, opening }: StepperData): Element {
  const button = (action: string, sign: string, title: string): Element =>
    h("button", { type: "button", dataAction: action, title, ariaLabel: title }, sign);
  const steps = shownSteps(trace, false);
  const hasLibrary = steps.length < trace.steps.length;
  return h(
    "div.controls.scripted",
    button("first", "⇤", "First step"),
    button("previous", "←", "Previous step"),
    button("next", "→", "Next step"),
    button("last", "⇥", "Last step"),
    button("play", "Play", "Play or pause"),
    h("input", {
      type: "range",
      min: 0,
      max: steps.length - 1,
      value: steps.indexOf(opening),
      ariaLabel: "Step",
    }),
    h("span.count", `${steps.indexOf(opening) + 1} / ${steps.length}`),
    button("opening", "Key step", "Go to the step that matters"),
    hasLibrary ? h("label", h("input", { type: "checkbox" }), " library steps") : undefined,
  );
}

export function graphFigure(name: string, caption: string): Element {
  return h("div.graph.scripted", figure(name, caption));
}

function omissions({ steps, schedules }: Trace): Element | undefined {
  const skipped = steps.reduce((sum, step) => sum + (step.skipped ?? 0), 0);
  const notes = [
    ...(skipped > 0
      ? [`This run is long: ${skipped.toLocaleString("en")} steps are left out.`]
      : []),
    ...(schedules?.omitted
      ? [`${schedules.omitted.toLocaleString("en")} more executions are not drawn.`]
      : []),
  ];
  return notes.length > 0 ? h("p.aside", notes.join(" ")) : undefined;
}

/** `listing` is the source, in which the stepper marks the current line. */
export function stepperView(data: StepperData, listing: Element, hasOwnGraph: boolean): Element {
  const { trace, opening } = data;
  const moment = momentAt(trace, opening, false);
  return h(
    "div.stepper",
    { tabIndex: 0, role: "group", ariaLabel: "The run, step by step. Use the arrow keys." },
    controls(data),
    h("p.narration", { ariaLive: "polite" }, narrationParts(moment)),
    h("div.panes", listing, h("div.state", stateParts(moment))),
    trace.schedules
      ? graphFigure("schedules", "Schedules: the thick path is the run above")
      : undefined,
    hasOwnGraph ? graphFigure("states", "States") : undefined,
    omissions(trace),
    embedded(data),
  );
}
