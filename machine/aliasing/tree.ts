/** Tree Borrows. `docs/aliasing.md` gives the rules by the names used here. */
import { required } from "../../semantics/diagnostics.ts";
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
import { type Access, READ, STRONG, TREE_STATES, UNPROTECTED, WEAK, WRITE } from "./states.ts";
import {
  CELL,
  DISABLED,
  FOREIGN,
  FROZEN,
  PERMISSION,
  RESERVED,
  RESERVED_CELL,
  subsumes,
  TreeNode,
  TreeStates,
  UB,
  UNIQUE,
  USED,
} from "./tree-node.ts";

/** One access, on one run of bytes. */
interface Visit {
  readonly tag: Tag;
  readonly source: TreeNode | undefined;
  readonly access: Access;
  readonly action: Action;
  readonly piece: number;
  readonly states: number[];
}

function initialPermission(retag: Retag, inCell: boolean): number {
  if (retag.pointer === "shared") return inCell ? CELL : FROZEN;
  return inCell && !retag.protect ? RESERVED_CELL : RESERVED;
}

class Tree implements Permissions {
  private nodes: TreeNode[];
  private readonly roots: TreeNode[];
  private readonly byTag = new Map<Tag, TreeNode>();
  private readonly ranges: RangeMap<TreeStates>;
  private marks = 0;

  constructor(
    size: number,
    tag: Tag,
    private readonly history: History | undefined,
  ) {
    const root = new TreeNode(tag, 0, undefined, DISABLED, UNPROTECTED);
    this.nodes = [root];
    this.roots = [root];
    this.byTag.set(tag, root);
    this.ranges = new RangeMap(size, new TreeStates([UNIQUE | USED]));
  }

  private get root(): Tag {
    return this.roots[0]!.tag;
  }

  get weight(): number {
    return this.nodes.length * this.ranges.values.length;
  }

  read(tag: Tag, start: number, end: number): void {
    this.accessRange(tag, start, end, READ, "read");
  }

  write(tag: Tag, start: number, end: number): void {
    this.accessRange(tag, start, end, WRITE, "write");
  }

  retag(retag: Retag, implied?: ImpliedAccess): void {
    const { start, end, cells } = retag;
    forEachPart(start, end, cells, (from, to, inCell) => {
      if (initialPermission(retag, inCell) === CELL) return;
      this.accessRange(retag.parent, from, to, READ, "retag");
      implied?.("read", from, to);
    });
    const protector = !retag.protect ? UNPROTECTED : retag.pointer === "box" ? WEAK : STRONG;
    const outside = initialPermission(retag, !retag.freeze);
    const parent = this.nodeOf(retag.parent);
    const node = new TreeNode(retag.tag, this.nodes.length, parent, outside, protector);
    this.nodes.push(node);
    this.byTag.set(node.tag, node);
    if (!parent) this.roots.push(node);
    forEachPart(start, end, cells, (from, to, inCell) => {
      const permission = initialPermission(retag, inCell);
      const first = this.ranges.cut(from);
      const last = this.ranges.cut(to);
      for (let piece = first; piece < last; piece++) {
        this.statesAt(piece)[node.index] = permission === CELL ? CELL : permission | USED;
      }
    });
  }

  /** The end of a call repeats the pointer's accesses, for pointers that were made meanwhile. */
  release(tag: Tag): void {
    const source = this.byTag.get(tag);
    if (!source || source.protector === UNPROTECTED) return;
    for (let piece = 0; piece < this.ranges.values.length; piece++) {
      const state = this.ranges.values[piece]!.states[source.index] ?? source.initial;
      if (!(state & USED) || (state & PERMISSION) === CELL) continue;
      const access = (state & PERMISSION) === UNIQUE ? WRITE : READ;
      this.visit({ tag, source, access, action: "release", piece, states: this.statesAt(piece) });
    }
    source.protector = UNPROTECTED;
  }

  free(tag: Tag): void {
    this.accessRange(tag, 0, this.ranges.bounds.at(-1)!, WRITE, "free");
    for (const node of this.nodes) {
      if (node.protector !== STRONG) continue;
      for (let piece = 0; piece < this.ranges.values.length; piece++) {
        const state = this.statesAt(piece)[node.index]!;
        if (!(state & USED) || (state & PERMISSION) === CELL) continue;
        const offset = this.ranges.bounds[piece]!;
        throw new AliasingViolation(
          this.root,
          "free-protected",
          "protected",
          "free",
          tag,
          offset,
          node.tag,
        );
      }
    }
  }

  expose(tag: Tag): void {
    const node = this.byTag.get(tag);
    if (node) node.exposed = true;
  }

  prune(live: Pick<ReadonlySet<Tag>, "has">): void {
    const all = this.ranges.values.map((value) => value.filled(this.nodes));
    const heirs = this.nodes.map((): TreeNode[] => []);
    for (const node of this.nodes.toReversed()) {
      const { parent, index } = node;
      if (!parent) continue;
      const children = heirs[index]!;
      const heir = children[0];
      const needed =
        live.has(node.tag) ||
        node.exposed ||
        node.protector !== UNPROTECTED ||
        children.length > 1 ||
        (heir && !all.every((states) => subsumes(states[heir.index]!, states[index]!)));
      if (needed) {
        heirs[parent.index]!.push(node);
        continue;
      }
      this.byTag.delete(node.tag);
      if (!heir) continue;
      heir.parent = parent;
      heirs[parent.index]!.push(heir);
    }
    this.nodes = this.nodes.filter((node) => this.byTag.has(node.tag));
    for (const value of this.ranges.values) {
      value.states = this.nodes.map((node) => value.states[node.index]!);
    }
    for (const [index, node] of this.nodes.entries()) node.index = index;
    this.ranges.merge();
    this.history?.prune((tag) => this.byTag.has(tag));
  }

  snapshot(): PermissionRange[] {
    const { values, bounds } = this.ranges;
    return values.map((_, piece) => ({
      start: bounds[piece]!,
      end: bounds[piece + 1]!,
      items: this.nodes.map((node) => ({
        tag: node.tag,
        permission: TREE_STATES[this.statesAt(piece)[node.index]! & PERMISSION]!,
        protected: node.protector !== UNPROTECTED,
        parent: node.parent?.tag,
      })),
    }));
  }

  private nodeOf(tag: Tag): TreeNode | undefined {
    return tag === WILDCARD ? undefined : required(this.byTag.get(tag), "node of a live tag");
  }

  private statesAt(piece: number): number[] {
    return this.ranges.values[piece]!.filled(this.nodes);
  }

  private accessRange(tag: Tag, start: number, end: number, access: Access, action: Action): void {
    const source = this.nodeOf(tag);
    const first = this.ranges.cut(start);
    const last = this.ranges.cut(end);
    for (let piece = first; piece < last; piece++) {
      this.visit({ tag, source, access, action, piece, states: this.statesAt(piece) });
    }
  }

  private visit(visit: Visit): void {
    const { source, action } = visit;
    if (source) this.visitOwnTree(visit, source);
    if (source && this.roots.length === 1) return;
    // A release spares the pointer's descendants, and a later tree may descend from an exposed one.
    const spared =
      source && action === "release"
        ? this.nodes.find((node) => node.exposed && node.isUnder(source))
        : undefined;
    for (const root of this.roots) {
      if (spared && root.tag > spared.tag) break;
      if (root !== source?.root) this.visitUnknown(visit, root);
    }
  }

  private visitOwnTree(visit: Visit, source: TreeNode): void {
    const local = ++this.marks;
    const spared = ++this.marks;
    for (let node: TreeNode | undefined = source; node; node = node.parent) {
      node.mark = local;
      this.step(visit, node, visit.access);
    }
    if (visit.action === "release") source.mark = spared;
    for (const node of this.nodes) {
      if (node.mark >= local || node.root !== source.root) continue;
      if (node.parent?.mark === spared) node.mark = spared;
      else this.step(visit, node, visit.access + FOREIGN);
    }
  }

  /**
   * The access went through one of this tree's exposed pointers, or (unless it is the first tree)
   * came from outside it. A node changes only if all of those agree on local or foreign.
   */
  private visitUnknown(visit: Visit, root: TreeNode): void {
    const { states, access } = visit;
    const members = this.nodes.filter((node) => node.root === root);
    const exposed = members.filter((node) => node.exposed);
    const usable = (node: TreeNode): boolean => node.after(states[node.index]!, access) !== UB;
    // A pointer cannot descend from one that is younger than the root of its tree.
    const youngest = visit.source?.root.tag ?? Infinity;
    const outside = root === this.roots[0] ? 0 : 1;
    let possible = outside > 0;
    for (const node of members.toReversed()) {
      const candidates = exposed.filter(usable);
      const below = candidates.filter((candidate) => candidate.isUnder(node)).length;
      const surelyLocal = below === candidates.length + outside;
      const tooYoung = node.tag > youngest;
      if (candidates.length + outside === 0 || (surelyLocal && tooYoung)) {
        possible = false;
        break;
      }
      possible ||= !tooYoung && candidates.includes(node);
      if (surelyLocal) this.step(visit, node, access);
      else if (below === 0 || tooYoung) this.step(visit, node, access + FOREIGN);
    }
    if (possible) return;
    const { action, tag } = visit;
    const offset = this.ranges.bounds[visit.piece]!;
    throw new AliasingViolation(
      this.root,
      "wildcard-needs-exposed",
      "no-exposed",
      action,
      tag,
      offset,
      tag,
    );
  }

  private step(visit: Visit, node: TreeNode, event: number): void {
    const state = visit.states[node.index]!;
    const permission = node.after(state, event);
    if (permission === UB) throw this.violation(visit, node, event);
    visit.states[node.index] = permission | (event < FOREIGN ? USED : state & USED);
    if (!this.history || event < FOREIGN || permission === (state & PERMISSION)) return;
    const { piece, action, tag } = visit;
    const { bounds } = this.ranges;
    const partial = permission !== DISABLED;
    this.history.record(node.tag, bounds[piece]!, bounds[piece + 1]!, action, tag, partial);
  }

  private violation(visit: Visit, node: TreeNode, event: number): AliasingViolation {
    const { action, tag } = visit;
    const offset = this.ranges.bounds[visit.piece]!;
    if (event >= FOREIGN) {
      return new AliasingViolation(
        this.root,
        "protector-holds",
        "protected",
        action,
        tag,
        offset,
        node.tag,
      );
    }
    const disabled = (visit.states[node.index]! & PERMISSION) === DISABLED;
    const lostTo = this.history?.lossOf(node.tag, offset, !disabled);
    const rule = disabled ? "access-needs-enabled" : "write-needs-writable";
    const cause = disabled ? "lost" : "read-only";
    return new AliasingViolation(this.root, rule, cause, action, tag, offset, node.tag, lostTo);
  }
}

export const treeBorrows: AliasingModel = {
  name: "tree",
  retags: (pointer, unpin) =>
    pointer === "shared" || (unpin && pointer !== "rawMut" && pointer !== "rawConst"),
  accessOf: () => "read",
  allocate: (size, tag, _kind, site) => new Tree(size, tag, site && new History(site)),
};
