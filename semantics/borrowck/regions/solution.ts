/** The least solution of the constraints, by strongly connected component. */
import { NONE } from "../../lists.ts";
import type { Constraints, RegionId } from "./constraints.ts";
import { NO_REGION, STATIC_ID } from "./constraints.ts";
import type { Universals } from "./universal.ts";

function merge(a: readonly RegionId[], b: readonly RegionId[]): readonly RegionId[] {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  const added = b.filter((id) => !a.includes(id));
  return added.length === 0 ? a : [...a, ...added].sort((x, y) => x - y);
}

export class Solution {
  /** By region. A component's number is above those of all that it outlives. */
  readonly component: number[];
  /** The regions, component by component. */
  readonly members: RegionId[] = [];
  /** Where each component starts in `members`, then their number. */
  readonly starts: number[] = [0];
  private readonly ends: (readonly RegionId[])[] = [];

  constructor(
    readonly constraints: Constraints,
    readonly universals: Universals,
  ) {
    this.component = new Array<number>(constraints.count).fill(-1);
    this.condense();
  }

  /** The universal regions and placeholders that `region` has to outlive, in order. */
  outlived(region: RegionId): readonly RegionId[] {
    return this.ends[this.component[region]!]!;
  }

  /** Whether each is forced to outlive the other. A literal's region can be anything. */
  areEqual(a: RegionId, b: RegionId): boolean {
    return a === NO_REGION || b === NO_REGION || this.component[a] === this.component[b];
  }

  /** Whether the region lasts beyond the body, and so through all of it. */
  isFree(region: RegionId): boolean {
    const first = this.outlived(region)[0];
    return first !== undefined && this.universals.includes(first);
  }

  /** Whether a universal region is known to outlive all that `region` contains. */
  isOutlivedBy(region: RegionId, universal: RegionId): boolean {
    const { universals } = this;
    return this.outlived(region).every((id) =>
      universals.outlives(universal, universals.includes(id) ? id : STATIC_ID),
    );
  }

  /** The one universal region to name in a message about why `region` is so long. */
  representative(region: RegionId): RegionId | undefined {
    const { universals } = this;
    if (universals.includes(region)) return region;
    const outlived = this.outlived(region).filter((id) => universals.includes(id));
    return (
      outlived.find((id) => outlived.every((other) => universals.outlives(id, other))) ??
      // Of unrelated ones, rustc takes the item's last, late ones counting after early ones.
      outlived.findLast((id) => universals.isLate(id)) ??
      outlived.findLast((id) => id < universals.firstCaptured) ??
      outlived[0]
    );
  }

  /** Tarjan's algorithm, without recursion. */
  private condense(): void {
    const { constraints, component } = this;
    const low = new Array<number>(constraints.count).fill(0);
    const open: RegionId[] = [];
    const path: RegionId[] = [];
    const cursor: number[] = [];
    const entered: number[] = [];
    const enter = (region: RegionId): void => {
      path.push(region);
      cursor.push(0);
      entered.push((low[region] = open.push(region)));
    };
    for (let root = 0; root < low.length; root++) {
      if (low[root] === 0) enter(root);
      while (path.length > 0) {
        const top = path.length - 1;
        const region = path[top]!;
        const edge = constraints.from(region)[cursor[top]!];
        if (edge && low[edge.shorter] === 0) enter(edge.shorter);
        else if (edge) {
          if (component[edge.shorter] === -1)
            low[region] = Math.min(low[region]!, low[edge.shorter]!);
          cursor[top]!++;
        } else {
          path.pop();
          cursor.pop();
          if (entered.pop() === low[region]) this.close(open, low[region]! - 1);
        }
      }
    }
  }

  private close(open: RegionId[], start: number): void {
    const { constraints, component, universals } = this;
    const id = this.ends.length;
    let ends: readonly RegionId[] = NONE;
    for (let index = start; index < open.length; index++) component[open[index]!] = id;
    while (open.length > start) {
      const region = open.pop()!;
      this.members.push(region);
      if (universals.includes(region) || constraints.placeholders.has(region)) {
        ends = merge(ends, [region]);
      }
      for (const { shorter } of constraints.from(region)) {
        if (component[shorter] !== id) ends = merge(ends, this.outlived(shorter));
      }
    }
    this.ends.push(ends);
    this.starts.push(this.members.length);
  }
}

/** Solves, after making `'static` each region that must outlive a placeholder made after it. */
export function solve(constraints: Constraints, universals: Universals): Solution {
  const solution = new Solution(constraints, universals);
  if (constraints.placeholders.size === 0) return solution;
  let changed = false;
  for (let region = 0; region < constraints.count; region++) {
    const outlived = solution.outlived(region);
    const last = outlived.at(-1) ?? STATIC_ID;
    if (last <= region || universals.includes(last) || outlived[0] === STATIC_ID) continue;
    if (constraints.placeholders.has(region)) continue;
    const { span } = constraints.from(region)[0]!.cause;
    constraints.add(region, STATIC_ID, { category: "unnameable", span });
    changed = true;
  }
  return changed ? new Solution(constraints, universals) : solution;
}
