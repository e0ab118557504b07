/** Stacked Borrows. `docs/aliasing.md` gives the rules by the names used here. */
import { History } from "./history.ts";
import {
  type Action,
  type AliasingModel,
  AliasingViolation,
  type ImpliedAccess,
  type PermissionRange,
  type Permissions,
  type Retag,
  type Tag,
  WILDCARD,
} from "./model.ts";
import { forEachPart, RangeMap } from "./range-map.ts";
import {
  ABSENT,
  DISABLED,
  IN_UNKNOWN,
  type Item,
  SHARED_READ_ONLY,
  SHARED_READ_WRITE,
  Stack,
  UNIQUE,
} from "./stack.ts";
import {
  type Access,
  type Protector,
  READ,
  STACK_EVENTS,
  STACK_STATES,
  STRONG,
  UNPROTECTED,
  WEAK,
  WRITE,
} from "./states.ts";
import { STACK_TABLE } from "./tables.generated.ts";

const UB = STACK_STATES.indexOf("UB");
const READ_BELOW = STACK_EVENTS.indexOf("read below");
const WRITE_BELOW = STACK_EVENTS.indexOf("write below");

function after(item: Item, event: number): number {
  return STACK_TABLE[item.protector === UNPROTECTED ? 0 : 1]![event]![item.permission]!;
}

class Stacks implements Permissions {
  weight = 1;
  private readonly root: Tag;
  private readonly ranges: RangeMap<Stack>;
  private protectedItems: Item[] | undefined;
  private exposed: Set<Tag> | undefined;

  constructor(
    size: number,
    root: Item,
    private readonly history: History | undefined,
  ) {
    this.root = root.tag;
    this.ranges = new RangeMap(size, new Stack([root], 1, 0));
  }

  read(tag: Tag, start: number, end: number): void {
    const { values, bounds } = this.ranges;
    for (let piece = this.ranges.find(start); bounds[piece]! < end; piece++) {
      const stack = values[piece]!;
      const index = this.granting(stack, tag, READ, "read", Math.max(start, bounds[piece]!));
      // Most reads disable nothing, and then need not split the range.
      if (index >= 0 && index + 1 >= stack.firstReader && tag !== WILDCARD) continue;
      this.accessRange(tag, start, end, READ, "read", undefined);
      return;
    }
  }

  write(tag: Tag, start: number, end: number): void {
    const { values, bounds } = this.ranges;
    const piece = this.ranges.find(start);
    const top = values[piece]!.items.at(-1);
    if (end <= bounds[piece + 1]! && top?.tag === tag && after(top, WRITE) !== UB) return;
    this.accessRange(tag, start, end, WRITE, "write", undefined);
  }

  retag(retag: Retag, implied?: ImpliedAccess): void {
    const { parent, tag, start, end, pointer } = retag;
    if (start === end) return;
    if (pointer === "shared" || pointer === "rawConst") {
      const item = this.newItem(tag, SHARED_READ_ONLY, retag.protect ? STRONG : UNPROTECTED);
      if (retag.cells.length === 0) {
        this.accessRange(parent, start, end, READ, "retag", item);
        implied?.("read", start, end);
        return;
      }
      forEachPart(start, end, retag.cells, (from, to, inCell) => {
        if (inCell) return this.share(parent, tag, from, to);
        this.accessRange(parent, from, to, READ, "retag", item);
        implied?.("read", from, to);
      });
    } else if ((pointer === "mut" || pointer === "box") && retag.unpin) {
      const protector = !retag.protect ? UNPROTECTED : pointer === "box" ? WEAK : STRONG;
      this.accessRange(parent, start, end, WRITE, "retag", this.newItem(tag, UNIQUE, protector));
      implied?.("write", start, end);
    } else {
      this.share(parent, tag, start, end);
    }
  }

  release(tag: Tag): void {
    const items = this.protectedItems;
    if (!items) return;
    for (let index = items.length - 1; index >= 0; index--) {
      if (items[index]!.tag !== tag) continue;
      items[index]!.protector = UNPROTECTED;
      items[index] = items[items.length - 1]!;
      items.pop();
      return;
    }
  }

  free(tag: Tag): void {
    const { values, bounds } = this.ranges;
    this.accessRange(tag, 0, bounds.at(-1)!, WRITE, "free", undefined);
    if (!this.protectedItems?.length) return;
    for (const [piece, stack] of values.entries()) {
      const held = stack.items.findLast((item) => item.protector === STRONG);
      if (!held) continue;
      const offset = bounds[piece]!;
      throw new AliasingViolation(
        this.root,
        "free-protected",
        "protected",
        "free",
        tag,
        offset,
        held.tag,
      );
    }
  }

  expose(tag: Tag): void {
    (this.exposed ??= new Set()).add(tag);
  }

  prune(live: Pick<ReadonlySet<Tag>, "has">): void {
    const reachable = (tag: Tag): boolean => live.has(tag) || this.exposed?.has(tag) === true;
    for (const stack of this.ranges.values) {
      stack.prune((item) => item.protector !== UNPROTECTED || reachable(item.tag));
    }
    this.ranges.merge();
    this.weight = this.itemsIn(0, this.ranges.values.length);
    this.history?.prune(reachable);
  }

  snapshot(): PermissionRange[] {
    const { values, bounds } = this.ranges;
    return values.map((stack, piece) => {
      const items = stack.items.map((item) => ({
        tag: item.tag,
        permission: STACK_STATES[item.permission] as string,
        protected: item.protector !== UNPROTECTED,
      }));
      if (stack.unknownBelow) {
        items.unshift({ tag: WILDCARD, permission: "Unknown", protected: false });
      }
      return { start: bounds[piece]!, end: bounds[piece + 1]!, items };
    });
  }

  private newItem(tag: Tag, permission: number, protector: Protector): Item {
    const item = { tag, permission, protector };
    if (protector !== UNPROTECTED) (this.protectedItems ??= []).push(item);
    return item;
  }

  private itemsIn(first: number, last: number): number {
    let count = 0;
    for (let piece = first; piece < last; piece++) count += this.ranges.values[piece]!.items.length;
    return count;
  }

  private cut(offset: number): number {
    const pieces = this.ranges.values.length;
    const piece = this.ranges.cut(offset);
    if (this.ranges.values.length > pieces) this.weight += this.itemsIn(piece, piece + 1);
    return piece;
  }

  /** The index of the item that grants the access, or `IN_UNKNOWN`. */
  private granting(stack: Stack, tag: Tag, access: Access, action: Action, at: number): number {
    if (tag === WILDCARD) return this.grantingWildcard(stack, access, action, at);
    const index = stack.indexOf(tag);
    if (index !== ABSENT && after(stack.items[index]!, access) !== UB) return index;
    if (tag < stack.unknownBelow) return IN_UNKNOWN;
    if (index !== ABSENT && stack.items[index]!.permission === SHARED_READ_ONLY) {
      throw new AliasingViolation(
        this.root,
        "write-needs-writable",
        "read-only",
        action,
        tag,
        at,
        tag,
      );
    }
    const lostTo = this.history?.lossOf(tag, at, true);
    const cause = lostTo || !this.history ? "lost" : "never-had";
    throw new AliasingViolation(
      this.root,
      "access-needs-item",
      cause,
      action,
      tag,
      at,
      tag,
      lostTo,
    );
  }

  private grantingWildcard(stack: Stack, access: Access, action: Action, at: number): number {
    const index = stack.items.findLastIndex(
      (item) => this.exposed?.has(item.tag) && after(item, access) !== UB,
    );
    if (index >= 0) return index;
    if (stack.unknownBelow) return IN_UNKNOWN;
    throw new AliasingViolation(
      this.root,
      "wildcard-needs-exposed",
      "no-exposed",
      action,
      WILDCARD,
      at,
      WILDCARD,
    );
  }

  /** Performs an access, then pushes `item` if there is one. */
  private accessRange(
    tag: Tag,
    start: number,
    end: number,
    access: Access,
    action: Action,
    item: Item | undefined,
  ): void {
    const first = this.cut(start);
    const last = this.cut(end);
    for (let piece = first; piece < last; piece++) {
      const stack = this.ranges.values[piece]!;
      const height = stack.items.length;
      const index = this.granting(stack, tag, access, action, this.ranges.bounds[piece]!);
      if (access === WRITE) this.popAbove(piece, stack.heightAfterWrite(index), tag, action);
      else this.disableAbove(piece, index + 1, tag, action);
      if (index === IN_UNKNOWN || tag === WILDCARD) forgetUsable(stack);
      if (item) {
        stack.items.push(item);
        if (item.permission === UNIQUE) stack.firstReader++;
      }
      this.weight += stack.items.length - height;
    }
    if (access === WRITE && last - first > 1) {
      const pieces = this.ranges.values.length;
      this.weight -= this.itemsIn(first, last);
      this.ranges.merge(first, last);
      this.weight += this.itemsIn(first, last - pieces + this.ranges.values.length);
    }
  }

  private popAbove(piece: number, height: number, tag: Tag, action: Action): void {
    const stack = this.ranges.values[piece]!;
    const { items } = stack;
    for (let index = items.length - 1; index >= height; index--) {
      this.invalidate(piece, items[index]!, WRITE_BELOW, tag, action);
    }
    while (items.length > height) items.pop();
    stack.firstReader = height;
  }

  private disableAbove(piece: number, from: number, tag: Tag, action: Action): void {
    const { items, firstReader } = this.ranges.values[piece]!;
    for (let index = from; index < firstReader; index++) {
      const item = items[index]!;
      if (after(item, READ_BELOW) === item.permission) continue;
      const permission = this.invalidate(piece, item, READ_BELOW, tag, action);
      items[index] = { tag: item.tag, permission, protector: UNPROTECTED };
    }
  }

  private invalidate(piece: number, item: Item, event: number, tag: Tag, action: Action): number {
    const start = this.ranges.bounds[piece]!;
    const permission = after(item, event);
    if (permission === UB) {
      throw new AliasingViolation(
        this.root,
        "protector-holds",
        "protected",
        action,
        tag,
        start,
        item.tag,
      );
    }
    this.history?.record(item.tag, start, this.ranges.bounds[piece + 1]!, action, tag);
    return permission;
  }

  /** Inserts a SharedReadWrite item just above its parent's run. That is no access. */
  private share(parent: Tag, tag: Tag, start: number, end: number): void {
    const item = this.newItem(tag, SHARED_READ_WRITE, UNPROTECTED);
    const first = this.cut(start);
    const last = this.cut(end);
    for (let piece = first; piece < last; piece++) {
      const stack = this.ranges.values[piece]!;
      const index = this.granting(stack, parent, WRITE, "retag", this.ranges.bounds[piece]!);
      if (index === IN_UNKNOWN || parent === WILDCARD) {
        stack.forget(tag + 1);
        continue;
      }
      const height = stack.heightAfterWrite(index);
      if (height === stack.items.length) stack.items.push(item);
      else stack.items.splice(height, 0, item);
      stack.firstReader++;
      this.weight++;
    }
  }
}

/** After an access by an unknown item, all that is known is a bound on the usable tags. */
function forgetUsable(stack: Stack): void {
  let bound = Math.max(stack.unknownBelow, 1);
  for (const item of stack.items) {
    if (item.permission !== DISABLED) bound = Math.max(bound, item.tag + 1);
  }
  stack.forget(bound);
}

export const stackedBorrows: AliasingModel = {
  name: "stacked",
  retags: () => true,
  accessOf: (pointer) => (pointer === "shared" || pointer === "rawConst" ? "read" : "write"),
  allocate(size, tag, kind, site) {
    // A local's first tag is Unique, so that using the variable itself ends all raw pointers to it.
    const permission = kind === "stack" ? UNIQUE : SHARED_READ_WRITE;
    const root: Item = { tag, permission, protector: UNPROTECTED };
    return new Stacks(size, root, site && new History(site));
  },
};
