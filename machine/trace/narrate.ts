/** One sentence for a step, in the user's names. */
import type { Place } from "../../semantics/mir/mir.ts";
import type { Code, Instruction } from "../code/code.ts";
import type { History, Occurrence } from "../explain/history.ts";
import type { Scene } from "./scene.ts";
import type { TraceChange } from "./trace.ts";

export interface Happening {
  readonly code: Code;
  readonly instruction: Instruction;
  /** The user's function that the step entered. */
  readonly entered: string | undefined;
  readonly events: readonly Occurrence[];
  readonly changes: readonly TraceChange[];
  readonly output: string;
}

const BORROWS = {
  shared: "borrows {}",
  mut: "borrows {} mutably",
  twoPhase: "borrows {} mutably, in two phases",
  box: "takes over {}",
  rawConst: "is a read-only raw pointer to {}",
  rawMut: "is a raw pointer to {}",
};

function variableOf(code: Code, { local, projection }: Place): string | undefined {
  const direct = !projection.some(({ kind }) => kind === "deref");
  return direct ? code.body.locals[local]!.name : undefined;
}

function describeEvent(history: History, scene: Scene, event: Occurrence): string {
  const { action, through, retag, created } = event;
  const place = `\`${scene.locationOf(through.allocation)?.name ?? "memory"}\``;
  const direct = through.tag === through.allocation.root && through.allocation.kind !== "heap";
  const via = direct ? "" : ` through ${history.phraseOf(through)}`;
  if (retag && created) {
    return `${history.phraseOf(created)} ${BORROWS[retag.pointer].split("{}").join(place)}${via}`;
  }
  if (action === "release") return `${history.phraseOf(through)} is no longer protected`;
  if (action === "free")
    return `${place} ${through.allocation.kind === "heap" ? "is freed" : "goes out of scope"}`;
  return `${place} is ${action === "read" ? "read" : "written"}${via}`;
}

/** Called once the run has ended, when every tag has its name. */
export function narrate(history: History, scene: Scene, happening: Happening): string {
  const { code, instruction, entered, events, changes, output } = happening;
  const { node } = instruction;
  const nameOf = ({ location }: TraceChange): string => `\`${scene.locations[location]!.name}\``;
  if (output) return "prints";
  if (entered !== undefined)
    return entered === "closure" ? "calls a closure" : `calls \`${entered}\``;
  if (code.isUser && node?.kind === "return") {
    return code.body.closure ? "the closure returns" : `\`${code.body.def.name}\` returns`;
  }
  const dropped = code.isUser && node?.kind === "drop" ? variableOf(code, node.place) : undefined;
  if (dropped !== undefined) return `\`${dropped}\` is dropped`;

  const event = events.findLast(({ action }) => action === "retag") ?? events.at(-1);
  const initializes =
    event?.action === "write" && event.through.tag === event.through.allocation.root;
  const changed = changes.find(
    ({ cells, location }) => cells && scene.locations[location]!.kind === "variable",
  );
  if (event && !(initializes && changed)) return describeEvent(history, scene, event);
  if (changed) {
    const [only, ...others] = changed.cells!;
    if (!only || others.length > 0) return `${nameOf(changed)} gets its value`;
    if (!only.pointsTo) return `${nameOf(changed)} becomes ${only.text}`;
    return `${nameOf(changed)} points to \`${scene.locations[only.pointsTo.location]!.name}\``;
  }
  const freed = changes.filter((change) => change.freed).map(nameOf);
  if (freed.length > 0)
    return `${freed.join(", ")} ${freed.length > 1 ? "go" : "goes"} out of scope`;
  return "goes on";
}
