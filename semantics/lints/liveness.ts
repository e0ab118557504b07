/** Backward liveness of the user's variables, for the lints on what is never read. */
import { ENVIRONMENT } from "../mir/build/upvars.ts";
import { BitSet } from "../mir/bit-set.ts";
import type { BasicBlock, Body, Operand, Place, Statement, Terminator } from "../mir/mir.ts";
import { isIndirect, operandsOf, samePlace, successors } from "../mir/places.ts";
import { terminatorOperands } from "../mir/places.ts";

/** A local, or past the locals, one of a closure's captures. */
export type Slot = number;

export interface Access {
  readonly slot: Slot;
  /** The projections that lead from the variable to the accessed place. */
  readonly rest: Place["projection"];
}

export type WriteVisitor = (slot: Slot, live: boolean, node: Statement | Terminator) => void;

export class Liveness {
  /** The slots that something reads. */
  readonly used = new Set<Slot>();
  private readonly entries: BitSet[];

  constructor(private readonly body: Body) {
    const size = body.locals.length + (body.closure?.upvars.length ?? 0);
    this.entries = body.blocks.map(() => BitSet.empty(size));
    for (let changed = true; changed;) {
      changed = false;
      for (let id = body.blocks.length - 1; id >= 0; id--) {
        if (this.entries[id]!.union(this.transfer(body.blocks[id]!))) changed = true;
      }
    }
  }

  isLiveOnEntry(slot: Slot): boolean {
    return this.entries[0]!.has(slot);
  }

  /** Visits each write to a variable or a part of one, saying whether a read may follow. */
  forEachWrite(visit: WriteVisitor): void {
    for (const block of this.body.blocks) if (!block.cleanup) this.transfer(block, visit);
  }

  private accessOf({ local, projection }: Place): Access {
    const { closure, locals } = this.body;
    const at = closure?.kind === "FnOnce" ? 0 : 1;
    const field = projection[at];
    if (!closure || local !== ENVIRONMENT || field?.kind !== "field") {
      return { slot: local, rest: projection };
    }
    const byValue = closure.upvars[field.index]!.mode === "value";
    return { slot: locals.length + field.index, rest: projection.slice(at + (byValue ? 1 : 2)) };
  }

  private read(live: BitSet, place: Place): void {
    const { slot } = this.accessOf(place);
    live.add(slot);
    this.used.add(slot);
  }

  private readAll(live: BitSet, operands: readonly Operand[]): void {
    for (const operand of operands) if (operand.kind !== "constant") this.read(live, operand.place);
  }

  private write(live: BitSet, node: Statement | Terminator, to: Place, visit?: WriteVisitor): void {
    const { slot, rest } = this.accessOf(to);
    if (isIndirect({ local: slot, projection: rest })) return this.read(live, to);
    visit?.(slot, live.has(slot), node);
    if (rest.length === 0 && !isSelfAssignment(node)) live.delete(slot);
  }

  /** After a closure returns, its owner may read what it borrowed, and its next call the rest. */
  private keepCaptures(live: BitSet): void {
    const { closure, locals } = this.body;
    closure?.upvars.forEach(({ mode }, index) => {
      const slot = locals.length + index;
      const readAgain = closure.kind !== "FnOnce" && this.isLiveOnEntry(slot);
      if (mode !== "value" || readAgain) live.add(slot);
    });
  }

  private transfer({ statements, terminator }: BasicBlock, visit?: WriteVisitor): BitSet {
    const live = BitSet.empty(this.body.locals.length + (this.body.closure?.upvars.length ?? 0));
    for (const next of successors(terminator)) live.union(this.entries[next]!);
    if (terminator.kind === "return") this.keepCaptures(live);
    if (terminator.kind === "call") this.write(live, terminator, terminator.destination, visit);
    this.readAll(live, terminatorOperands(terminator));
    for (let index = statements.length - 1; index >= 0; index--) {
      this.transferStatement(live, statements[index]!, visit);
    }
    return live;
  }

  private transferStatement(live: BitSet, statement: Statement, visit?: WriteVisitor): void {
    switch (statement.kind) {
      case "assign": {
        const { place, value } = statement;
        this.write(live, statement, place, visit);
        // `x += 1` is no reason to keep `x`.
        this.readAll(live, operandsOf(value).slice(isSelfAssignment(statement) ? 1 : 0));
        if ("place" in value) this.read(live, value.place);
        break;
      }
      case "mention":
        return this.read(live, statement.place);
      case "fakeRead":
        if (statement.cause === "match" || statement.cause === "index") {
          this.read(live, statement.place);
        }
        break;
      case "storageLive":
      case "storageDead":
        return live.delete(statement.local);
    }
  }
}

function isSelfAssignment(node: Statement | Terminator): boolean {
  if (node.kind !== "assign" || node.value.kind !== "binary") return false;
  const { left } = node.value;
  return left.kind === "copy" && samePlace(left.place, node.place);
}
