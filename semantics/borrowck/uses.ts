/** Where each local is mentioned, and how. */
import { appended, NONE } from "../lists.ts";
import type { Cfg, Point } from "../mir/dataflow.ts";
import type { Local, Operand, Place, Rvalue, Statement, Terminator } from "../mir/mir.ts";
import { operandsOf } from "../mir/places.ts";

/** Each list is in ascending order, with a point once for each mention there. */
export class LocalUses {
  /** The local is given a whole new value, or its storage begins or ends. */
  definitions: readonly Point[] = NONE;
  uses: readonly Point[] = NONE;
  drops: readonly Point[] = NONE;
  /** Whatever a mutable loan could forbid. */
  accesses: readonly Point[] = NONE;
  /** Whatever a shared loan could forbid. */
  writes: readonly Point[] = NONE;
  /** Whether anything is ever assigned to it, or through it. */
  assigned = false;
  /** If it holds a two-phase borrow: the borrowed local, which its use writes. */
  reserves: LocalUses | undefined = undefined;
}

const UNUSED = new LocalUses();

export class Uses {
  private readonly byLocal: (LocalUses | undefined)[];
  private point: Point = 0;

  /** The blocks are numbered in reverse postorder, so a temporary is defined before its use. */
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
    return (this.byLocal[local] ??= new LocalUses());
  }

  private access(entry: LocalUses, writes: boolean): void {
    entry.accesses = appended(entry.accesses, this.point);
    if (writes) entry.writes = appended(entry.writes, this.point);
  }

  private use(local: Local): LocalUses {
    const entry = this.entry(local);
    entry.uses = appended(entry.uses, this.point);
    return entry;
  }

  private mention(place: Place): LocalUses {
    const entry = this.use(place.local);
    if (entry.uses.length === 1 && entry.reserves) this.access(entry.reserves, true);
    for (const step of place.projection) {
      if (step.kind === "index") this.use(step.local);
    }
    return entry;
  }

  private operand(operand: Operand): void {
    if (operand.kind !== "constant")
      this.access(this.mention(operand.place), operand.kind === "move");
  }

  private write(place: Place, whole: "definitions" | "drops"): LocalUses {
    const entry = place.projection.length > 0 ? this.mention(place) : this.entry(place.local);
    if (place.projection.length === 0) entry[whole] = appended(entry[whole], this.point);
    this.access(entry, true);
    return entry;
  }

  private rvalue(value: Rvalue, holder: Local): void {
    switch (value.kind) {
      case "ref": {
        const borrowed = this.mention(value.place);
        if (value.borrow === "twoPhase") this.entry(holder).reserves = borrowed;
        return this.access(borrowed, value.borrow !== "shared" && value.borrow !== "fake");
      }
      case "rawPtr":
        return this.access(this.mention(value.place), value.mutable);
      case "variantIndex":
      case "length":
        return this.access(this.mention(value.place), false);
      default:
        for (const operand of operandsOf(value)) this.operand(operand);
    }
  }

  private visit(node: Statement | Terminator): void {
    switch (node.kind) {
      case "assign":
        this.rvalue(node.value, node.place.local);
        this.write(node.place, "definitions").assigned = true;
        break;
      case "storageLive":
      case "storageDead": {
        const entry = this.entry(node.local);
        entry.definitions = appended(entry.definitions, this.point);
        if (node.kind === "storageDead") this.access(entry, true);
        break;
      }
      case "fakeRead":
      case "mention":
      case "ascribe":
        this.mention(node.place);
        break;
      case "switch":
        this.operand(node.operand);
        break;
      case "boundsCheck":
        this.operand(node.index);
        this.operand(node.length);
        break;
      case "call":
        this.operand(node.callee);
        for (const arg of node.args) this.operand(arg);
        this.write(node.destination, "definitions").assigned = true;
        break;
      case "drop":
        this.write(node.place, "drops");
        break;
      case "return":
        this.use(0);
        break;
    }
  }
}
