/** Where each local is mentioned, and how. */
import type { Cfg, Point } from "../mir/dataflow.ts";
import type { Local, Operand, Place, Statement, Terminator } from "../mir/mir.ts";
import { operandsOf } from "../mir/places.ts";

/** Each list is in ascending order. */
export interface LocalUses {
  /** The local is given a whole new value, or loses its storage. */
  readonly definitions: Point[];
  readonly uses: Point[];
  readonly drops: Point[];
  /** Whether anything is ever written to it, or through it. */
  assigned: boolean;
}

const UNUSED: LocalUses = { definitions: [], uses: [], drops: [], assigned: false };

export class Uses {
  private readonly byLocal: (LocalUses | undefined)[];
  private point: Point = 0;

  constructor(cfg: Cfg) {
    this.byLocal = new Array<LocalUses | undefined>(cfg.body.locals.length);
    cfg.body.blocks.forEach(({ statements, terminator }, block) => {
      if (cfg.rank[block] === -1) return;
      this.point = cfg.starts[block]!;
      for (const statement of statements) {
        this.visit(statement);
        this.point++;
      }
      this.visit(terminator);
    });
  }

  of(local: Local): LocalUses {
    return this.byLocal[local] ?? UNUSED;
  }

  private entry(local: Local): LocalUses {
    return (this.byLocal[local] ??= { definitions: [], uses: [], drops: [], assigned: false });
  }

  private use(place: Place): void {
    this.entry(place.local).uses.push(this.point);
    for (const step of place.projection) {
      if (step.kind === "index") this.entry(step.local).uses.push(this.point);
    }
  }

  private operand(operand: Operand): void {
    if (operand.kind !== "constant") this.use(operand.place);
  }

  private define(place: Place): void {
    this.entry(place.local).assigned = true;
    if (place.projection.length > 0) this.use(place);
    else this.entry(place.local).definitions.push(this.point);
  }

  private visit(node: Statement | Terminator): void {
    switch (node.kind) {
      case "assign":
        if ("place" in node.value) this.use(node.value.place);
        else for (const operand of operandsOf(node.value)) this.operand(operand);
        return this.define(node.place);
      case "storageLive":
      case "storageDead":
        this.entry(node.local).definitions.push(this.point);
        return;
      case "fakeRead":
      case "mention":
      case "ascribe":
        return this.use(node.place);
      case "switch":
        return this.operand(node.operand);
      case "boundsCheck":
        this.operand(node.index);
        return this.operand(node.length);
      case "call":
        this.operand(node.callee);
        for (const arg of node.args) this.operand(arg);
        return this.define(node.destination);
      case "drop":
        if (node.place.projection.length > 0) this.use(node.place);
        else this.entry(node.place.local).drops.push(this.point);
        return;
      case "return":
        this.entry(0).uses.push(this.point);
        return;
      default:
        return;
    }
  }
}
