/**
 * Checks each access of a body against initialisation, mutability and the loans in scope.
 *
 *     let r = &mut x; *r = 1; x = 2;    // accepted: the loan is no longer live at `x = 2`
 *     let r = &mut x; x = 2; *r = 1;    // rejected: assign-while-borrowed
 */
import type { Point } from "../mir/dataflow.ts";
import { solveForward } from "../mir/dataflow.ts";
import type { BorrowKind, Operand, Place, Rvalue, Statement, Terminator } from "../mir/mir.ts";
import { canMoveThrough } from "../mir/move-paths.ts";
import { operandsOf, placeTy, samePlace } from "../mir/places.ts";
import type { Span } from "../span.ts";
import type { Analysis } from "./analysis.ts";
import type { Loan } from "./loans/loans.ts";
import { isMutable, Loans } from "./loans/loans.ts";
import { InitializationRules } from "./moves/initialization.ts";
import { InitState } from "./moves/state.ts";
import { Mutability, MUTABLE } from "./mutability.ts";
import type { Depth } from "./places.ts";
import { conflicts } from "./places.ts";
import { ConflictReporter } from "./report/conflicts.ts";
import { MoveReporter } from "./report/moves.ts";
import { MutabilityReporter } from "./report/mutability.ts";
import { sameSpan } from "./report/sites.ts";

/** `replace` drops the old value in an assignment; `free` is any other drop, or the end of storage. */
export type AccessKind = BorrowKind | "copy" | "move" | "assign" | "replace" | "free" | "activate";

export interface Access {
  readonly kind: AccessKind;
  readonly place: Place;
  readonly point: Point;
  readonly span: Span;
}

export class AccessChecker {
  readonly loans: Loans;
  readonly mutability: Mutability;
  readonly conflictReporter: ConflictReporter;
  private readonly state: InitState;
  private readonly initialization: InitializationRules;
  private readonly moveReporter: MoveReporter;
  private readonly mutabilityReporter: MutabilityReporter;
  private readonly failed: Access[] = [];
  private point: Point = 0;

  constructor(private readonly analysis: Analysis) {
    this.loans = new Loans(analysis);
    this.state = new InitState(analysis.moves);
    this.mutability = new Mutability(analysis, this.state);
    this.moveReporter = new MoveReporter(analysis, this.mutability);
    this.initialization = new InitializationRules(analysis, this.state, this.moveReporter);
    this.conflictReporter = new ConflictReporter(analysis);
    this.mutabilityReporter = new MutabilityReporter(analysis);
  }

  run(): void {
    const { cfg, body } = this.analysis;
    const { state } = this;
    const entries = solveForward(cfg, state);
    for (const block of cfg.order) {
      const { statements, terminator } = body.blocks[block]!;
      state.current = entries[block]!;
      this.point = cfg.starts[block]!;
      for (const statement of statements) {
        this.check(statement);
        state.apply(state.current, this.point++);
      }
      this.check(terminator);
    }
  }

  private check(node: Statement | Terminator): void {
    const { span } = node;
    const activated = this.loans.activations[this.point];
    if (activated) for (const loan of activated) this.activate(loan, span);
    switch (node.kind) {
      case "assign":
        this.rvalue(node.value, span);
        return this.assign(node.place, span);
      case "storageDead":
        if (!this.loans.inScope[this.point]) return;
        return this.access("free", this.analysis.moves.roots[node.local]!.place, "drop", span);
      case "fakeRead":
        return this.initialization.requireWhole(node.place, "use", this.point, span);
      case "switch":
        return this.operand(node.operand, span);
      case "boundsCheck":
        this.operand(node.index, span);
        return this.operand(node.length, span);
      case "drop":
        return this.access(node.replace ? "replace" : "free", node.place, "drop", span);
      case "call":
        this.operand(node.callee, span);
        node.args.forEach((arg, index) => this.operand(arg, node.argSpans[index] ?? span));
        return this.assign(node.destination, span);
      case "return":
      case "resume":
        return this.leave(span);
      default:
        return;
    }
  }

  private rvalue(value: Rvalue, span: Span): void {
    const { initialization, point } = this;
    switch (value.kind) {
      case "ref":
        this.access(value.borrow, value.place, value.borrow === "fake" ? "header" : "deep", span);
        return initialization.requireWhole(value.place, "borrow", point, span);
      case "rawPtr":
        this.access(value.mutable ? "mut" : "shared", value.place, "deep", span);
        return initialization.requireWhole(value.place, "borrow", point, span);
      case "variantIndex":
      case "length":
        this.access("copy", value.place, value.kind === "length" ? "header" : "shallow", span);
        return initialization.requirePresent(value.place, "use", point, span);
      case "aggregate":
        if (value.ty.kind !== "closure") break;
        for (const upvar of this.analysis.summaryOf(value.ty.def)?.mutatedUpvars ?? []) {
          this.mutability.noteCaptureMutated(value.operands[upvar]!);
        }
        break;
      default:
        break;
    }
    for (const operand of operandsOf(value)) this.operand(operand, span);
  }

  private operand(operand: Operand, span: Span): void {
    if (operand.kind === "constant") return;
    const { place } = operand;
    if (operand.kind === "move" && place.projection.length > 0) {
      const { body } = this.analysis;
      const blocked = place.projection.findIndex(
        (step, index) => !canMoveThrough(placeTy(body, place, index), step),
      );
      if (blocked >= 0) this.moveReporter.illegalMove(place, blocked, this.point, span);
      this.moveReporter.checkSized(place, span);
    }
    this.access(operand.kind, place, "deep", span);
    this.initialization.requireWhole(place, "use", this.point, span);
  }

  private assign(place: Place, span: Span): void {
    this.initialization.requireAssignable(place, this.point, span);
    this.access("assign", place, "shallow", span);
  }

  private activate(loan: Loan, span: Span): void {
    const refused = this.failed.some(
      (access) => access.kind === "twoPhase" && access.point === loan.point,
    );
    if (!refused) this.access("activate", loan.place, "deep", span, loan);
  }

  /** Arguments and the like have no `storageDead`: they die here. A constant's live on. */
  private leave(span: Span): void {
    const { body, moves } = this.analysis;
    if (body.def.kind !== "fn" && !body.closure) return;
    for (const loan of this.loans.inScope[this.point] ?? []) {
      const { place } = moves.roots[loan.place.local]!;
      if (conflicts(body, loan.place, loan.kind === "fake", place, "shallow")) {
        this.conflictReporter.report({ kind: "free", place, point: this.point, span }, loan);
      }
    }
  }

  private access(kind: AccessKind, place: Place, depth: Depth, span: Span, own?: Loan): void {
    const { point } = this;
    if (kind !== "free" && this.failed.length > 0 && this.hasFailed(place, span)) return;
    const permitted = this.isPermitted(kind, place, span);
    const loan = this.loans.inScope[point]?.find(
      (loan) => loan !== own && this.violates(loan, kind, place, depth),
    );
    if (permitted && !loan) return;
    const access = { kind, place, point, span };
    if (kind !== "free") this.failed.push(access);
    if (loan) this.conflictReporter.report(access, loan);
  }

  /** One expression can access a place twice, as `x += 1` does, but gets one error. */
  private hasFailed(place: Place, span: Span): boolean {
    const { cfg } = this.analysis;
    return this.failed.some((earlier) => {
      if (!samePlace(earlier.place, place)) return false;
      if (earlier.point === this.point || sameSpan(earlier.span, span)) return true;
      const next = earlier.kind === "replace" ? cfg.successors[cfg.blockOf[earlier.point]!]! : [];
      return next.some((block) => cfg.starts[block] === this.point);
    });
  }

  private violates(loan: Loan, kind: AccessKind, place: Place, depth: Depth): boolean {
    if (loan.place.local !== place.local || kind === "fake") return false;
    const reads = kind === "copy" || kind === "shared";
    if (!isMutable(loan.kind) && (reads || kind === "twoPhase")) return false;
    // A move out of what a guard inspects is caught as a use after the move.
    if (kind === "move" && loan.kind === "fake") return false;
    if (!conflicts(this.analysis.body, loan.place, loan.kind === "fake", place, depth))
      return false;
    return !(reads && this.loans.isReserved(loan, this.point));
  }

  private isPermitted(kind: AccessKind, place: Place, span: Span): boolean {
    const borrows = kind === "mut" || kind === "twoPhase" || kind === "unique";
    if (!borrows && kind !== "assign" && kind !== "replace") return true;
    const { body } = this.analysis;
    const whole = place.projection.length === 0;
    if (whole && (kind === "replace" || body.locals[place.local]!.name === undefined)) return true;
    // Before its first value, a variable is being initialised, or some other rule is broken.
    if (!this.state.wasEverInitialized(place.local)) return true;
    const how = borrows ? "borrow" : whole ? "reassign" : "assign";
    const mutation = { body, place, kind: how, span } as const;
    const culprit = this.mutability.judge(mutation, kind === "unique" || kind === "replace");
    if (culprit !== MUTABLE) this.mutabilityReporter.report(mutation, culprit, this.point);
    return culprit === MUTABLE;
  }
}
