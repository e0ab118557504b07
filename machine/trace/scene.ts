/** What a trace shows of memory: the user's variables and what they point to, as it changes. */
import { INTS } from "../../semantics/types/make.ts";
import { showTy } from "../../semantics/types/print.ts";
import type { Tag } from "../aliasing/model.ts";
import { WILDCARD } from "../aliasing/model.ts";
import type { Borrow, History } from "../explain/history.ts";
import { functionName } from "../explain/history.ts";
import { visibleItems } from "../explain/visible.ts";
import type { Frame } from "../state/frame.ts";
import { layoutOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import type { Machine } from "../state/machine.ts";
import type { Allocation } from "../memory/allocation.ts";
import type { Pointer } from "../memory/value.ts";
import { Moves } from "./moves.ts";
import type { Scalar } from "../explain/scalars.ts";
import { scalarsIn, scalarsOfLocal } from "../explain/scalars.ts";
import type {
  TraceCell,
  TraceChange,
  TraceItem,
  TraceLocation,
  TracePermissions,
} from "../trace-format.ts";

const MOST_FRAMES = 8;
const MOST_LOCATIONS = 48;
const MOST_RANGES = 8;
const MOVED: readonly TraceCell[] = [{ path: "", offset: 0, text: "moved" }];

interface Shown {
  readonly location: TraceLocation;
  readonly layout: Layout;
  /** Absent for a variable that lives in its frame's slot. */
  readonly allocation?: Allocation;
  readonly variable?: { readonly frame: Frame; readonly local: number };
  /** What was last reported, as JSON. */
  cells?: string;
  permissions?: string;
}

export class Scene {
  readonly locations: TraceLocation[] = [];
  /** Every tag that was shown. */
  readonly borrows = new Map<Tag, Borrow>();
  readonly moves = new Moves();
  private readonly open = new Set<Shown>();
  private readonly byAllocation = new WeakMap<Allocation, Shown>();
  private readonly frames = new WeakMap<Frame, { id: number; slots: (Shown | undefined)[] }>();
  private readonly published = new Map<number, string>();
  private frameCount = 0;
  private heapCount = 0;

  constructor(
    private readonly machine: Machine,
    private readonly history: History,
  ) {}

  locationOf(allocation: Allocation): TraceLocation | undefined {
    return this.byAllocation.get(allocation)?.location;
  }

  /** What has changed since the last call. */
  changes(): TraceChange[] {
    const running = new Set<Frame>();
    for (const thread of this.machine.threads) {
      if (thread.finished) continue;
      const frames: Frame[] = [];
      let frame: Frame | undefined =
        thread === this.machine.current ? this.machine.frame : thread.frame;
      for (; frame; frame = frame.caller) if (frame.code.isUser) frames.push(frame);
      for (const each of frames) running.add(each);
      for (const each of frames.slice(0, MOST_FRAMES).reverse())
        this.showVariables(each, thread.id);
    }
    const changes: TraceChange[] = [];
    // The set grows during the walk, as pointers lead to more.
    for (const shown of this.open) {
      const change = this.update(shown, running);
      if (change) changes.push(change);
    }
    return changes;
  }

  private showVariables(frame: Frame, thread: number): void {
    const { code, slots } = frame;
    // On entry, the arguments are not yet in their places.
    if (!frame.at.node && frame !== this.machine.frame) return;
    let known = this.frames.get(frame);
    if (!known) this.frames.set(frame, (known = { id: this.frameCount++, slots: [] }));
    const owner = { id: known.id, function: functionName(frame), thread };
    for (const [local, { name, span }] of code.body.locals.entries()) {
      const value = span.expansion?.external ? undefined : slots[local];
      if (name === undefined || value === undefined || this.open.size >= MOST_LOCATIONS) continue;
      const layout = code.layoutOfLocal(local);
      const description = {
        name,
        kind: "variable",
        type: showTy(layout.ty),
        frame: owner,
      } as const;
      const variable = { frame, local };
      if (!code.inMemory(local)) {
        let shown = known.slots[local];
        if (!shown || !this.open.has(shown))
          shown = known.slots[local] = this.add(description, { layout, variable });
        // The memory that it is lent while it is being dropped stands for the variable.
        const lent = frame.spill?.allocation;
        if (lent?.layout === layout && lent.origin === code.body.locals[local])
          this.byAllocation.set(lent, shown);
      } else {
        const { allocation } = value as Pointer;
        if (allocation?.layout !== layout || this.byAllocation.has(allocation)) continue;
        this.add(description, { layout, allocation, variable });
      }
    }
  }

  private add(description: Omit<TraceLocation, "id">, source: Omit<Shown, "location">): Shown {
    const location = { id: this.locations.length, ...description };
    const shown = { location, ...source };
    this.locations.push(location);
    this.open.add(shown);
    if (source.allocation) this.byAllocation.set(source.allocation, shown);
    return shown;
  }

  /** Memory that has no variable's name is shown once something points to it. */
  reveal(allocation: Allocation, pointee?: Layout): TraceLocation | undefined {
    const known = this.locationOf(allocation);
    const { kind, origin, live } = allocation;
    if (known || !live || kind === "function" || this.open.size >= MOST_LOCATIONS) return known;
    const whole = allocation.layout ?? pointee ?? layoutOf(INTS.u8);
    // A vector's buffer may have begun as an array, and grown since.
    const layout = kind === "heap" && whole.item && whole.item === pointee ? pointee : whole;
    const several = layout !== whole || (layout.sized && layout.size !== allocation.size);
    const type = several ? `[${showTy(layout.ty)}]` : showTy(layout.ty);
    const description =
      kind === "heap"
        ? { name: `heap ${++this.heapCount}`, kind }
        : kind === "global"
          ? ({ name: origin?.name ?? "constant", kind: "static" } as const)
          : ({ name: origin?.name ?? "temporary", kind: "temporary" } as const);
    return this.add({ ...description, type }, { layout, allocation }).location;
  }

  private update(shown: Shown, running: ReadonlySet<Frame>): TraceChange | undefined {
    const { allocation, variable, layout } = shown;
    const location = shown.location.id;
    let scalars: Scalar[] | undefined;
    if (allocation?.live) scalars = scalarsIn(allocation, layout);
    else if (!allocation && variable && running.has(variable.frame)) {
      scalars = scalarsOfLocal(variable.frame, variable.local);
    }
    if (!scalars) {
      this.open.delete(shown);
      return { location, freed: true };
    }
    const moved = variable && this.moves.has(variable.frame, variable.local);
    const cells = moved ? MOVED : scalars.map((scalar) => this.cellOf(scalar));
    const permissions = allocation && this.permissionsOf(allocation);
    const previous = { ...shown };
    shown.cells = JSON.stringify(cells);
    shown.permissions = JSON.stringify(permissions);
    const change = {
      ...(shown.cells !== previous.cells && { cells }),
      ...(shown.permissions !== previous.permissions && { permissions }),
    };
    return change.cells || change.permissions ? { location, ...change } : undefined;
  }

  private cellOf({ path, offset, text, pointer, pointee }: Scalar): TraceCell {
    const allocation = pointer?.allocation;
    if (!allocation) return { path, offset, text };
    const target = this.reveal(allocation, pointee);
    if (!target) return { path, offset, text: allocation.live ? text : `${text} (dangling)` };
    this.remember(allocation, pointer.tag);
    const lost = pointee?.zeroSized !== true && pointer.metadata !== 0 && this.isLost(pointer);
    const pointsTo = {
      location: target.id,
      offset: Number(pointer.offset),
      tag: pointer.tag,
      ...(lost && { lost }),
    };
    return { path, offset, text, pointsTo };
  }

  private isLost({ allocation, tag, offset }: Pointer): boolean {
    const range = allocation?.permissions
      ?.snapshot()
      .find(({ start, end }) => start <= offset && offset < end);
    if (!range || tag === WILDCARD || range.items.some((item) => item.tag === WILDCARD))
      return false;
    return (range.items.find((item) => item.tag === tag)?.permission ?? "Disabled") === "Disabled";
  }

  private permissionsOf(allocation: Allocation): TracePermissions[] | undefined {
    const ranges = allocation.permissions?.snapshot();
    if (!ranges) return undefined;
    const borrowOf = (tag: Tag): Borrow => this.history.borrowOf(allocation, tag);
    return joined(ranges, ({ items }) =>
      visibleItems(items, borrowOf, this.history.focus.tags).map((item) => ({
        tag: this.remember(allocation, item.tag),
        permission: item.permission,
        ...(item.protected && { protected: true }),
        ...(item.parent !== undefined && { parent: item.parent }),
      })),
    );
  }

  /**
   * Only afterwards is it known which pointers merely passed a permission on. This takes them out
   * of the steps' changes, which it must be given in order.
   */
  withoutConduits(changes: readonly TraceChange[]): TraceChange[] {
    const borrowOf = (tag: Tag): Borrow => this.borrows.get(tag)!;
    return changes.flatMap(({ permissions: all, ...rest }) => {
      const permissions =
        all && joined(all, ({ items }) => visibleItems(items, borrowOf, this.history.focus.tags));
      const text = JSON.stringify(permissions);
      if (!permissions || this.published.get(rest.location) === text) {
        return rest.cells || rest.freed ? [rest] : [];
      }
      this.published.set(rest.location, text);
      return [{ ...rest, permissions }];
    });
  }

  remember(allocation: Allocation, tag: Tag): Tag {
    if (!this.borrows.has(tag)) this.borrows.set(tag, this.history.borrowOf(allocation, tag));
    return tag;
  }
}

/** The first few ranges, with neighbours that look alike as one. */
function joined<R extends TracePermissions>(
  ranges: readonly R[],
  itemsOf: (range: R) => TraceItem[],
): TracePermissions[] {
  const merged: TracePermissions[] = [];
  for (const range of ranges) {
    const { start, end } = range;
    const items = itemsOf(range);
    const last = merged.at(-1);
    if (last && JSON.stringify(last.items) === JSON.stringify(items))
      merged[merged.length - 1] = { ...last, end };
    else if (merged.length < MOST_RANGES) merged.push({ start, end, items });
    else break;
  }
  return merged;
}
