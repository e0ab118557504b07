/** The states of one run in a row, and of two runs that start together and part. */
import type { Trace } from "../../../machine/trace-format.ts";
import { SIGNS, type Tone } from "../badge.ts";
import { shownSteps } from "../figures/scene.ts";
import { clipped, visible } from "../text.ts";
import type { GraphEdge, GraphNode, StateGraph } from "./graph.ts";

/** How a run ended. One that was rejected has no trace. */
export interface Ending {
  readonly words: string;
  readonly tone: Tone;
}

export interface RunData {
  readonly trace?: Trace;
  readonly ending: Ending;
}

export interface GraphView {
  readonly withLibrary: boolean;
  /** The folds that the reader has opened. */
  readonly unfolded: ReadonlySet<string>;
}

const LONGEST_ROW = 16;
const SHORTEST_FOLD = 4;
const FOLD_SIZE = 12;
const LABEL = { width: 20, lines: 3 };

interface State extends GraphNode {
  /** Equal in two runs that have done the same. */
  readonly signature: string;
  readonly skipped: number;
}

/** Wraps a sentence into the few short lines of a node. */
export function labelLines(text: string): string[] {
  const lines = [""];
  for (const word of visible(text.replaceAll("`", "").replaceAll("\n", "⏎")).split(" ")) {
    const joined = `${lines.at(-1)} ${word}`.trim();
    if (joined.length > LABEL.width && lines.at(-1) && lines.length < LABEL.lines) lines.push(word);
    else lines[lines.length - 1] = joined;
  }
  return lines.map((line) => clipped(line, LABEL.width + 4));
}

export function endingNode(id: string, { words, tone }: Ending): GraphNode {
  return { id, text: [`${SIGNS[tone]} ${words}`], style: tone };
}

/** One state for each visit of a line, and one for the ending. `marks` name steps that matter. */
function statesOf(
  { trace, ending }: RunData,
  run: number,
  view: GraphView,
  marks: ReadonlyMap<number, string>,
): State[] {
  const groups: number[][] = [];
  const steps = trace?.steps ?? [];
  const isThreaded = steps.some(({ thread }) => thread !== 0);
  const headingOf = (index: number): string => {
    const { at, thread, library } = steps[index]!;
    const inside = view.withLibrary && library !== undefined ? `, in ${library}` : "";
    return `${isThreaded ? `thread ${thread}, ` : ""}line ${at.line}${inside}`;
  };
  for (const index of trace ? shownSteps(trace, view.withLibrary).slice(0, -1) : []) {
    const previous = groups.at(-1)?.at(-1);
    const joins =
      previous !== undefined &&
      headingOf(previous) === headingOf(index) &&
      !steps[index]!.skipped &&
      !marks.has(previous);
    if (joins) groups.at(-1)!.push(index);
    else groups.push([index]);
  }
  const states = groups.map((group): State => {
    const [first, last] = [group[0]!, group.at(-1)!];
    const output = group.map((index) => steps[index]!.output ?? "").join("");
    const telling = marks.has(last)
      ? last
      : (group.findLast((index) => steps[index]!.changes.some(({ cells }) => cells)) ?? last);
    const what = output ? `prints ${output.trimEnd()}` : steps[telling]!.text;
    const mark = marks.get(last);
    return {
      id: `${run}:${first}`,
      text: [clipped(headingOf(first), 36), ...labelLines(what), ...(mark ? [mark] : [])],
      style: mark ? "key" : undefined,
      steps: [{ run, first, last }],
      signature: what,
      skipped: steps[first]!.skipped ?? 0,
    };
  });
  const last = steps.length - 1;
  const end = endingNode(`${run}:end`, ending);
  const text = [
    ...(trace?.fault ? [headingOf(last)] : []),
    ...end.text,
    ...(marks.has(last) ? [marks.get(last)!] : []),
  ];
  const range = trace ? [{ run, first: last, last }] : undefined;
  return [
    ...states,
    { ...end, text, steps: range, signature: end.id, skipped: steps[last]?.skipped ?? 0 },
  ];
}

/** Folds the stretches that are far from the ends and from every state with a mark. */
function folded(states: readonly State[], view: GraphView): State[] {
  if (states.length <= LONGEST_ROW) return [...states];
  const isAnchor = (index: number): boolean =>
    index < 2 || index >= states.length - 4 || !!states[index]!.style || states[index]!.skipped > 0;
  const result: State[] = [];
  for (let start = 0; start < states.length;) {
    let end = start;
    while (!isAnchor(end)) end++;
    result.push(...foldStretch(states.slice(start, end), view), states[end]!);
    start = end + 1;
  }
  return result;
}

/** An opened fold shows its first states and folds the rest again. */
function foldStretch(stretch: readonly State[], view: GraphView): State[] {
  if (stretch.length < SHORTEST_FOLD) return [...stretch];
  const id = `fold ${stretch[0]!.id}`;
  if (view.unfolded.has(id))
    return [...stretch.slice(0, FOLD_SIZE), ...foldStretch(stretch.slice(FOLD_SIZE), view)];
  const steps = stretch[0]!.steps!.map((range, index) => ({
    ...range,
    last: stretch.at(-1)!.steps![index]!.last,
  }));
  return [
    {
      id,
      text: [`${stretch.length} more states`, "unfold"],
      style: "fold",
      steps,
      signature: id,
      skipped: 0,
    },
  ];
}

function chain(states: readonly State[], isDoomed: boolean): GraphEdge[] {
  return states.slice(1).map(({ id, skipped }, index) => ({
    from: states[index]!.id,
    to: id,
    text: skipped > 0 ? [`${skipped.toLocaleString("en")} steps`, "left out"] : undefined,
    style:
      skipped > 0
        ? "gap"
        : isDoomed && states.slice(0, index + 1).some(({ style }) => style === "key")
          ? "bad"
          : undefined,
  }));
}

export function runGraph(data: RunData, view: GraphView): StateGraph {
  const lostAt = data.trace?.fault?.lostAt;
  const marks = new Map(
    lostAt === undefined || lostAt === data.trace?.focus ? [] : [[lostAt, "! the cause"]],
  );
  const states = folded(statesOf(data, 0, view, marks), view);
  return { direction: "LR", nodes: states, edges: chain(states, marks.size > 0) };
}

/** The step of `trace` at which its output stops being the start of the other's, else its last. */
export function partingStep(trace: Trace, other: Trace): number {
  const expected = other.steps.map(({ output }) => output ?? "").join("");
  let printed = "";
  const index = trace.steps.findIndex(
    ({ output = "" }) => !expected.startsWith((printed += output)),
  );
  return index < 0 ? trace.steps.length - 1 : index;
}

export function comparisonGraph(sides: readonly [RunData, RunData], view: GraphView): StateGraph {
  const [left, right] = sides.map((side, run) => {
    const other = sides[1 - run]!.trace;
    // Where a side is rejected, that is the difference.
    if (side.trace && !other) return statesOf(side, run, view, new Map());
    const step = side.trace && other ? partingStep(side.trace, other) : -1;
    return statesOf(side, run, view, new Map([[step, "≠ first difference"]]));
  }) as [State[], State[]];
  let shared = 0;
  while (
    !left[shared]!.style &&
    !right[shared]!.style &&
    left[shared]!.signature === right[shared]!.signature
  )
    shared++;
  const start: State = { id: "start", text: ["start"], signature: "", skipped: 0 };
  const common = left
    .slice(0, shared)
    .map((state, index) => ({ ...state, steps: [...state.steps!, ...right[index]!.steps!] }));
  const trunk = [start, ...folded(common, view)];
  const branches = [left, right].map((states) => folded(states.slice(shared), view));
  const forks = branches.map((branch, run) => ({
    from: trunk.at(-1)!.id,
    to: branch[0]!.id,
    text: [run === 0 ? "left" : "right"],
  }));
  const edges = [
    ...chain(trunk, false),
    ...forks.reverse(),
    ...branches.flatMap((branch) => chain(branch, false)),
  ];
  return { direction: "LR", nodes: [...trunk, ...branches.flat()], edges };
}
