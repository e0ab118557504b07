/**
 * The reference that `v[i]` or `*rc` yields has no `storageDead`. Left in its slot, its tag would
 * never be pruned, and Tree Borrows would track each later write to the target apart.
 */
import type { BlockId, Body, Local, LocalDecl } from "../../semantics/mir/mir.ts";
import { successors } from "../../semantics/mir/places.ts";
import { forEachPlace } from "../instances/uses.ts";
import type { Frame } from "../state/frame.ts";
import { nodesOf } from "./draft.ts";

/** For each such local, the blocks from the call that defines it to its last use. */
type Ranges = Map<Local, Set<BlockId>>;

const known = new WeakMap<Body, Ranges>();

const isOverloaded = ({ role }: LocalDecl): boolean => role?.kind === "overloaded";

function liveRanges({ locals, blocks }: Body): Ranges {
  const ranges: Ranges = new Map();
  const predecessors = blocks.map((): BlockId[] => []);
  blocks.forEach((block, id) => {
    for (const successor of successors(block.terminator)) predecessors[successor]!.push(id);
    for (const node of nodesOf(block)) {
      forEachPlace(node, ({ local }) => {
        if (!isOverloaded(locals[local]!)) return;
        ranges.set(local, (ranges.get(local) ?? new Set<BlockId>()).add(id));
      });
    }
  });
  for (const [local, live] of ranges) {
    // The set grows during the walk.
    for (const id of live) {
      const { terminator } = blocks[id]!;
      const destination = terminator.kind === "call" ? terminator.destination : undefined;
      if (destination?.local === local && destination.projection.length === 0) continue;
      for (const predecessor of predecessors[id]!) live.add(predecessor);
    }
  }
  return ranges;
}

export function clearStaleReferences({ code, slots, at }: Frame): void {
  if (!code.isUser || !code.body.locals.some(isOverloaded)) return;
  let ranges = known.get(code.body);
  if (!ranges) known.set(code.body, (ranges = liveRanges(code.body)));
  for (const [local, live] of ranges) {
    if (!live.has(at.block) && !code.inMemory(local)) slots[local] = undefined;
  }
}
