/** What compile-time code may not do with its values: drop them, or keep them mutable for ever. */
import type { Diagnostic } from "../diagnostics.ts";
import { BitSet } from "../mir/bit-set.ts";
import type { ForwardAnalysis, Point } from "../mir/dataflow.ts";
import { Cfg, solveForward } from "../mir/dataflow.ts";
import { isMutableStatic } from "../mir/items.ts";
import type { Body, Operand, Place, Rvalue } from "../mir/mir.ts";
import { isIndirect, operandsOf, placeTy, terminatorOperands } from "../mir/places.ts";
import type { Qualifier } from "../mir/qualifiers.ts";
import { constQualifies, HAS_CELL, NEEDS_DROP } from "../mir/qualifiers.ts";

import type { Env } from "../traits/env.ts";
import { envOf } from "../traits/env.ts";
import { showTy } from "../types/print.ts";

/** The locals whose present value may have the quality. */
class QualifiedLocals implements ForwardAnalysis {
  private readonly body: Body;
  private readonly env: Env;

  constructor(
    private readonly cfg: Cfg,
    private readonly qualifier: Qualifier,
  ) {
    this.body = cfg.body;
    this.env = envOf(cfg.body.def);
  }

  initial(): BitSet {
    const state = BitSet.empty(this.body.locals.length);
    for (let local = 1; local <= this.body.argCount; local++) state.add(local);
    return state;
  }

  apply(state: BitSet, point: Point): void {
    const node = this.cfg.at(point);
    if (node.kind === "assign") {
      const { place, value } = node;
      const qualified = this.inRvalue(state, value);
      this.forgetMoved(state, operandsOf(value));
      const lent = value.kind === "rawPtr" || (value.kind === "ref" && value.borrow !== "shared");
      if (lent && !isIndirect(value.place)) state.add(value.place.local);
      if (qualified && !isIndirect(place)) state.add(place.local);
    } else if (node.kind === "call") {
      this.forgetMoved(state, terminatorOperands(node));
      if (!isIndirect(node.destination)) state.add(node.destination.local);
    } else if (node.kind === "storageDead") {
      state.delete(node.local);
    }
  }

  inPlace(state: BitSet, place: Place): boolean {
    const mayHave = isIndirect(place) || state.has(place.local);
    return mayHave && this.qualifier.inType(this.env, placeTy(this.body, place));
  }

  /** Calls `visit` with the state before each point that runs without a panic. */
  forEachPoint(visit: (state: BitSet, point: Point) => void): void {
    const { cfg } = this;
    const entries = solveForward(cfg, this);
    for (const block of cfg.order) {
      if (this.body.blocks[block]!.cleanup) continue;
      const state = entries[block]!;
      for (let point = cfg.starts[block]!; point <= cfg.terminatorPoint(block); point++) {
        visit(state, point);
        this.apply(state, point);
      }
    }
  }

  private forgetMoved(state: BitSet, operands: readonly Operand[]): void {
    for (const operand of operands) {
      if (operand.kind !== "move" || operand.place.projection.length > 0) continue;
      state.delete(operand.place.local);
    }
  }

  private inOperand(state: BitSet, operand: Operand): boolean {
    if (operand.kind !== "constant") return this.inPlace(state, operand.place);
    if (!this.qualifier.inType(this.env, operand.ty)) return false;
    return operand.value.kind !== "item" || constQualifies(this.qualifier, operand.value.def);
  }

  private inRvalue(state: BitSet, value: Rvalue): boolean {
    if (value.kind === "aggregate" && value.ty.kind === "adt") {
      if (this.qualifier.inAdt(value.ty.def)) return true;
    }
    return operandsOf(value).some((operand) => this.inOperand(state, operand));
  }
}

function checkDrops(cfg: Cfg, errors: Diagnostic[]): void {
  const { body } = cfg;
  const analysis = new QualifiedLocals(cfg, NEEDS_DROP);
  const reported = new Set<number>();
  analysis.forEachPoint((state, point) => {
    const node = cfg.at(point);
    if (node.kind !== "drop" || !analysis.inPlace(state, node.place)) return;
    const { local, projection } = node.place;
    if (reported.has(local)) return;
    reported.add(local);
    const dropped = showTy(placeTy(body, node.place));
    errors.push({
      level: "error",
      code: "E0493",
      message: `destructor of \`${dropped}\` cannot be evaluated at compile time`,
      span: projection.length === 0 ? body.locals[local]!.span : node.span,
      labels: [{ span: node.span, text: "value is dropped here" }],
      rule: "const-drop",
    });
  });
}

/** A temporary that never ends becomes part of the constant, which every use then shares. */
function checkEscapingBorrows(cfg: Cfg, errors: Diagnostic[]): void {
  const { body } = cfg;
  const transient = new Set<number>();
  for (const statement of body.blocks.flatMap((block) => block.statements)) {
    if (statement.kind === "storageLive") transient.add(statement.local);
  }
  const analysis = new QualifiedLocals(cfg, HAS_CELL);
  analysis.forEachPoint((state, point) => {
    const node = cfg.at(point);
    if (node.kind !== "assign") return;
    const { value, span } = node;
    if (value.kind !== "ref" && value.kind !== "rawPtr") return;
    if (isIndirect(value.place) || transient.has(value.place.local)) return;
    const mutable = value.kind === "rawPtr" ? value.mutable : value.borrow === "mut";
    const report = (code: string, what: string): void => {
      const message = `${what} of temporaries cannot be kept in the final value of a constant`;
      errors.push({ level: "error", code, message, span, rule: "const-escaping-borrow" });
    };
    if (!mutable && analysis.inPlace(state, value.place)) {
      report("E0492", "interior mutable shared borrows");
    }

    if (mutable && !isMutableStatic(body.def)) report("E0764", "mutable borrows");
  });
}

export function checkConstValues(body: Body, isFunction: boolean): Diagnostic[] {
  const errors: Diagnostic[] = [];
  const cfg = new Cfg(body, "checker");
  checkDrops(cfg, errors);
  if (!isFunction) checkEscapingBorrows(cfg, errors);
  return errors;
}
