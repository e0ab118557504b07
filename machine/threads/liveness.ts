/** Which of a frame's locals may still be read. Values left in the others do not matter. */
import type {
  BlockId,
  Body,
  Local,
  Place,
  Statement,
  Terminator,
} from "../../semantics/mir/mir.ts";
import { RETURN_PLACE } from "../../semantics/mir/mir.ts";
import { successors } from "../../semantics/mir/places.ts";

const OPERAND_FIELDS = new Set(
  "value operand operands left right place callee args destination index length".split(" "),
);

function forEachPlace(part: unknown, visit: (place: Place) => void): void {
  if (typeof part !== "object" || part === null) return;
  if (Array.isArray(part)) return part.forEach((item) => forEachPlace(item, visit));
  if ("projection" in part) return visit(part as Place);
  if ("kind" in part && part.kind === "constant") return;
  for (const [key, field] of Object.entries(part)) {
    if (OPERAND_FIELDS.has(key)) forEachPlace(field, visit);
  }
}

function stepBack(live: Set<Local>, node: Statement | Terminator): void {
  const target =
    node.kind === "assign" ? node.place : node.kind === "call" ? node.destination : undefined;
  const defines = target?.projection.length === 0;
  if (defines) live.delete(target.local);
  if (node.kind === "return") live.add(RETURN_PLACE);
  const read =
    node.kind === "assign" ? node.value : node.kind === "call" ? [node.callee, node.args] : node;
  forEachPlace([read, defines ? undefined : target], ({ local, projection }) => {
    live.add(local);
    for (const step of projection) if (step.kind === "index") live.add(step.local);
  });
}

function solve({ blocks }: Body): Set<Local>[] {
  const atEntry = blocks.map(() => new Set<Local>());
  for (let changed = true; changed;) {
    changed = false;
    for (let block = blocks.length - 1; block >= 0; block--) {
      const { statements, terminator } = blocks[block]!;
      const live = new Set(successors(terminator).flatMap((next) => [...atEntry[next]!]));
      for (const node of [terminator, ...statements.toReversed()]) stepBack(live, node);
      changed ||= live.size > atEntry[block]!.size;
      atEntry[block] = live;
    }
  }
  return atEntry;
}

const solved = new WeakMap<Body, Set<Local>[]>();

export function liveOnEntry(body: Body, block: BlockId): ReadonlySet<Local> {
  if (!solved.has(body)) solved.set(body, solve(body));
  return solved.get(body)![block]!;
}
