/** Which of a frame's locals may still be read. Values left in the others do not matter. */
import { type BlockId, type Body, type Local, RETURN_PLACE } from "../../semantics/mir/mir.ts";
import { successors } from "../../semantics/mir/places.ts";
import { forEachPlace, type Node, takesAddress } from "../instances/uses.ts";

function stepBack(live: Set<Local>, node: Node): void {
  const read: Local[] = node.kind === "return" ? [RETURN_PLACE] : [];
  forEachPlace(node, ({ local, projection }, use) => {
    if (use === "write" && projection.length === 0) live.delete(local);
    else read.push(local);
  });
  for (const local of read) live.add(local);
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

const addressed = new WeakMap<Body, Set<Local>>();

/** Those that a pointer may reach, and so may be read whether or not they are live. */
export function addressedLocals(body: Body): ReadonlySet<Local> {
  const known = addressed.get(body);
  if (known) return known;
  const found = new Set<Local>();
  for (const { statements, terminator } of body.blocks) {
    for (const node of [...statements, terminator])
      forEachPlace(node, (place, use) => takesAddress(place, use) && found.add(place.local));
  }
  addressed.set(body, found);
  return found;
}
