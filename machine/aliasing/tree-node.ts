/** The shape of a Tree Borrows tree, which all bytes share, and each byte's states. */
import type { Tag } from "./model.ts";
import type { Protector } from "./states.ts";
import { TREE_STATES, UNPROTECTED } from "./states.ts";
import { TREE_TABLE } from "./tables.generated.ts";

export const CELL = TREE_STATES.indexOf("Cell");
export const RESERVED_CELL = TREE_STATES.indexOf("ReservedCell");
export const RESERVED = TREE_STATES.indexOf("Reserved");
export const CONFLICTED = TREE_STATES.indexOf("Conflicted");
export const UNIQUE = TREE_STATES.indexOf("Unique");
export const FROZEN = TREE_STATES.indexOf("Frozen");
export const DISABLED = TREE_STATES.indexOf("Disabled");
export const UB = TREE_STATES.indexOf("UB");

/** A state is a permission, with this bit once the pointer has used the byte. */
export const USED = 8;
export const PERMISSION = USED - 1;
/** Added to an `Access` to make the chart's foreign event of it. */
export const FOREIGN = 2;

export class TreeNode {
  /** A pointer made from an integer has no known parent, so it roots a tree of its own. */
  readonly root: TreeNode;
  exposed = false;
  /** Scratch: the latest operation that marked this node. */
  mark = 0;

  constructor(
    readonly tag: Tag,
    /** Its place in the allocation's nodes, where parents come first. */
    public index: number,
    public parent: TreeNode | undefined,
    /** Its permission on bytes that nothing has touched since it was made. */
    readonly initial: number,
    public protector: Protector,
  ) {
    this.root = parent?.root ?? this;
  }

  /** The permission after a `TREE_EVENTS` event. */
  after(state: number, event: number): number {
    const context = (this.protector === UNPROTECTED ? 0 : 2) + (state & USED ? 1 : 0);
    return TREE_TABLE[context]![event]![state & PERMISSION]!;
  }

  isUnder(ancestor: TreeNode): boolean {
    if (this === ancestor) return true;
    let node = this.parent;
    while (node && node.index > ancestor.index) node = node.parent;
    return node === ancestor;
  }
}

/** The state of each node on one run of bytes. Nodes past the end have their initial permission. */
export class TreeStates {
  constructor(public states: number[]) {}

  filled(nodes: readonly TreeNode[]): number[] {
    const { states } = this;
    while (states.length < nodes.length) states.push(nodes[states.length]!.initial);
    return states;
  }

  clone(): TreeStates {
    return new TreeStates(this.states.slice());
  }

  equals({ states }: TreeStates): boolean {
    return (
      states.length === this.states.length &&
      states.every((state, index) => state === this.states[index])
    );
  }
}

/** Whether `child` fails on every run of accesses on which its dead, only parent would. */
export function subsumes(child: number, parent: number): boolean {
  const rank = (state: number): number =>
    (state & PERMISSION) === CONFLICTED ? RESERVED : state & PERMISSION;
  return rank(parent) <= rank(child);
}
