/** One sentence for a step, in the user's names. */
import type { Place } from "../../semantics/mir/mir.ts";
import type { Code, Instruction } from "../state/code.ts";
import type { Occurrence } from "../explain/history.ts";
import type { Naming } from "../explain/naming.ts";
import { isVisible } from "../explain/visible.ts";
import type { Scene } from "./scene.ts";
import type { TraceChange } from "../trace-format.ts";

export interface Happening {
  readonly code: Code;
  readonly instruction: Instruction;
  /** The user's function that the step entered. */
  readonly entered: string | undefined;
  readonly events: readonly Occurrence[];
  readonly changes: readonly TraceChange[];
  readonly output: string;
}

function variableOf(code: Code, { local, projection }: Place): string | undefined {
  const direct = !projection.some(({ kind }) => kind === "deref");
  return direct ? code.body.locals[local]!.name : undefined;
}

function describeEvent(naming: Naming, scene: Scene, event: Occurrence): string {
  const { action, through, retag, created, span } = event;
  const place = `\`${scene.locationOf(through.allocation)?.name ?? "memory"}\``;
  const pointer = naming.via(through, span);
  const via = pointer && pointer !== "its owner" ? ` through ${pointer}` : "";
  if (action === "release") return `${naming.phrase(through)} is no longer protected`;
  if (action === "free") {
    return `${place} ${through.allocation.kind === "heap" ? "is freed" : "goes out of scope"}`;
  }
  if (!retag || !created) return `${place} is ${action === "read" ? "read" : "written"}${via}`;
  const kind = retag.pointer;
  const mutably = kind === "shared" || kind === "rawConst" ? "" : " mutably";
  if (!isVisible(created)) return `${place} is borrowed${mutably}${via}`;
  const name = naming.phrase(created);
  if (kind === "box") return `${name} takes over ${place}`;
  if (kind === "rawMut") return `${name} is a raw pointer to ${place}${via}`;
  if (kind === "rawConst") return `${name} is a read-only raw pointer to ${place}${via}`;
  return `${name} borrows ${place}${mutably}${via}`;
}

/** Called once the run has ended, when every tag has its name. */
export function narrate(naming: Naming, scene: Scene, happening: Happening): string {
  const { code, instruction, entered, events, changes, output } = happening;
  const { node } = instruction;
  const nameOf = ({ location }: TraceChange): string => `\`${scene.locations[location]!.name}\``;
  if (output) return "prints";
  if (entered !== undefined) {
    return entered === "closure" ? "calls a closure" : `calls \`${entered}\``;
  }
  if (code.isUser && node?.kind === "return") {
    return code.body.closure ? "the closure returns" : `\`${code.body.def.name}\` returns`;
  }
  const dropped = code.isUser && node?.kind === "drop" ? variableOf(code, node.place) : undefined;
  if (dropped !== undefined) return `\`${dropped}\` is dropped`;

  const freed = changes.filter((change) => change.freed).map(nameOf);
  if (freed.length > 1) return `${freed.join(", ")} go out of scope`;
  const event = events.findLast(({ action }) => action === "retag") ?? events.at(-1);
  const changed = changes.find(
    ({ cells, location }) => cells && scene.locations[location]!.kind === "variable",
  );
  const isPlain =
    event?.action === "write" ? !naming.via(event.through, event.span) : !event?.retag;
  if (event && !(isPlain && changed)) return describeEvent(naming, scene, event);
  if (changed) {
    const [only, ...others] = changed.cells!;
    if (only?.text === "moved") {
      const receiver = changes.find((change) => change !== changed && change.cells);
      return `${nameOf(changed)} is moved${receiver ? ` to ${nameOf(receiver)}` : ""}`;
    }
    if (!only || others.length > 0) return `${nameOf(changed)} gets its value`;
    if (!only.pointsTo) return `${nameOf(changed)} becomes ${only.text}`;
    return `${nameOf(changed)} points to \`${scene.locations[only.pointsTo.location]!.name}\``;
  }
  return freed.length > 0 ? `${freed[0]} goes out of scope` : "goes on";
}
