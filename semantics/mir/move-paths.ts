/** The places whose initialisation is tracked, and what each point does to them. */
import { dropImplOf } from "../items/queries.ts";
import { appended, NONE } from "../lists.ts";
import { isBox } from "../traits/builtin.ts";
import type { Ty } from "../types/ty.ts";
import { BitSet } from "./bit-set.ts";
import type { Cfg, ForwardAnalysis, Point } from "./dataflow.ts";
import type { Operand, Place, Projection, Statement, Terminator } from "./mir.ts";
import { localPlace, operandsOf, sameProjection } from "./places.ts";
import { isUnion } from "./shapes.ts";

/** Paths are numbered so that a path and all its descendants are `index..end`. */
export interface MovePath {
  index: number;
  end: number;
  readonly place: Place;
  readonly ty: Ty;
  readonly parent: MovePath | undefined;
  children: readonly MovePath[];
}

export interface MoveEvent {
  /** `return` initialises a call's destination, only on the edge to its target. */
  readonly kind: "move" | "storageDead" | "drop" | "init" | "return";
  readonly path: MovePath;
  readonly point: Point;
}

/** Whether a part of a value of type `base` can be moved out, leaving the rest. */
export function canMoveThrough(base: Ty, projection: Projection): boolean {
  if (projection.kind === "deref") return isBox(base);
  if (base.kind === "adt") return !dropImplOf(base.def) || isBox(base);
  return base.kind !== "slice" && projection.kind !== "index";
}

export class MoveData {
  /** By index. */
  readonly paths: MovePath[] = [];
  /** By local. */
  readonly roots: MovePath[];
  /** By point, in the order in which they happen. */
  readonly events: (readonly MoveEvent[] | undefined)[];

  constructor(readonly cfg: Cfg) {
    this.roots = cfg.body.locals.map(({ ty }, local) => newPath(localPlace(local), ty, undefined));
    this.events = new Array<readonly MoveEvent[] | undefined>(cfg.pointCount);
    const drops: [Point, Place][] = [];
    for (const block of cfg.order) {
      const { statements, terminator } = cfg.body.blocks[block]!;
      let point = cfg.starts[block]!;
      for (const statement of statements) this.gather(statement, point++);
      this.gather(terminator, point);
      if (terminator.kind === "drop") drops.push([point, terminator.place]);
    }
    for (const [point, place] of drops) this.record("drop", this.exact(place), point);
    for (const root of this.roots) this.number(root);
  }

  /** The path of the longest tracked prefix of the place. */
  closest(place: Place): MovePath {
    let path = this.roots[place.local]!;
    for (const projection of place.projection) {
      const child = childOf(path, projection);
      if (!child) break;
      path = child;
    }
    return path;
  }

  exact(place: Place): MovePath | undefined {
    const path = this.closest(place);
    return path.place.projection.length === place.projection.length ? path : undefined;
  }

  private number(path: MovePath): void {
    path.index = this.paths.push(path) - 1;
    for (const child of path.children) this.number(child);
    path.end = this.paths.length;
  }

  private record(kind: MoveEvent["kind"], path: MovePath | undefined, point: Point): void {
    if (path) this.events[point] = appended(this.events[point] ?? NONE, { kind, path, point });
  }

  /** A place inside a union has the union's path. One that cannot be moved out of has none. */
  private create(place: Place): MovePath | undefined {
    let path = this.roots[place.local]!;
    let base = path.ty;
    let inUnion = false;
    for (const projection of place.projection) {
      if (!canMoveThrough(base, projection)) return undefined;
      inUnion ||= isUnion(base);
      if (!inUnion) path = childOf(path, projection) ?? addChild(path, projection);
      base = projection.ty;
    }
    return path;
  }

  private gatherMove(operand: Operand, point: Point): void {
    if (operand.kind !== "move") return;
    const { local, projection } = operand.place;
    const last = projection[projection.length - 1];
    if (last?.kind !== "subslice") return this.record("move", this.create(operand.place), point);
    // Elements are moved one by one, so that paths never overlap.
    const array = this.create({ local, projection: projection.slice(0, -1) });
    if (array?.ty.kind !== "array") return;
    const { item: ty, length } = array.ty;
    const minLength = length.kind === "const" ? Number(length.value) : last.to;
    for (let offset = last.from; offset < last.to; offset++) {
      const element: Projection = { kind: "constantIndex", offset, minLength, fromEnd: false, ty };
      this.record("move", childOf(array, element) ?? addChild(array, element), point);
    }
  }

  private gatherInit(kind: "init" | "return", place: Place, point: Point): void {
    const path = this.create(place);
    if (!path) return;
    // Writing a union's field initialises the union; writing a part of that field does not.
    const beyond = place.projection.length - path.place.projection.length;
    if (beyond <= 1) this.record(kind, path, point);
  }

  private gather(node: Statement | Terminator, point: Point): void {
    switch (node.kind) {
      case "assign":
        for (const operand of operandsOf(node.value)) this.gatherMove(operand, point);
        return this.gatherInit("init", node.place, point);
      case "storageDead":
        return this.record("storageDead", this.roots[node.local], point);
      case "switch":
        return this.gatherMove(node.operand, point);
      case "call":
        this.gatherMove(node.callee, point);
        for (const operand of node.args) this.gatherMove(operand, point);
        if (node.target !== undefined) this.gatherInit("return", node.destination, point);
        return;
      default:
        return;
    }
  }
}

function newPath(place: Place, ty: Ty, parent: MovePath | undefined): MovePath {
  return { index: 0, end: 0, place, ty, parent, children: NONE };
}

export function childOf(path: MovePath, projection: Projection): MovePath | undefined {
  const depth = path.place.projection.length;
  for (const child of path.children) {
    if (sameProjection(child.place.projection[depth]!, projection)) return child;
  }
  return undefined;
}

function addChild(parent: MovePath, projection: Projection): MovePath {
  const place = { local: parent.place.local, projection: [...parent.place.projection, projection] };
  const child = newPath(place, projection.ty, parent);
  parent.children = appended(parent.children, child);
  return child;
}

/** The paths that may hold a value (`"initialized"`), or that may lack one, on some way here. */
export function maybe(state: "initialized" | "uninitialized", data: MoveData): ForwardAnalysis {
  const { cfg, events, roots, paths } = data;
  const set = (bits: BitSet, path: MovePath, initialized: boolean): void => {
    if (initialized === (state === "initialized")) bits.addRange(path.index, path.end);
    else bits.deleteRange(path.index, path.end);
  };
  return {
    initial() {
      const bits = BitSet.empty(paths.length);
      roots.forEach((root, local) => set(bits, root, local >= 1 && local <= cfg.body.argCount));
      return bits;
    },
    apply(bits, point) {
      const happening = events[point];
      if (!happening) return;
      for (const { kind, path } of happening) {
        if (kind !== "return") set(bits, path, kind === "init");
      }
    },
    edge(bits, from, to) {
      const { terminator } = cfg.body.blocks[from]!;
      if (terminator.kind !== "call" || terminator.target !== to) return;
      const last = events[cfg.terminatorPoint(from)]?.at(-1);
      if (last?.kind === "return") set(bits, last.path, true);
    },
  };
}
