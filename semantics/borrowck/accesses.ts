/**
 * Checks each access of a body against initialisation, mutability and the loans in scope.
 *
 *     let r = &mut x; *r = 1; x = 2;    // accepted: the loan is no longer live at `x = 2`
 *     let r = &mut x; x = 2; *r = 1;    // rejected: assign-while-borrowed
 */
import type { BitSet } from "../mir/bit-set.ts";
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
import { Refusals } from "./refusals.ts";
import { ConflictReporter } from "./report/conflicts.ts";
import { MoveReporter } from "./report/moves.ts";
import type { RefusedMutation } from "./report/mutability.ts";
import { MUTATION_RULES, MutabilityReporter } from "./report/mutability.ts";
import { RULES } from "./rules.ts";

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
  private readonly refusals: Refusals;
  private readonly refusedReservations: Place[] = [];
  private point: Point = 0;

  constructor(
    private readonly analysis: Analysis,
    allowed: readonly string[],
  ) {
    this.refusals = new Refusals(analysis.cfg, allowed);
    this.loans = new Loans(analysis);
    this.state = new InitState(analysis.moves);
    this.mutability = new Mutability(analysis, this.state);
    this.moveReporter = new MoveReporter(analysis, this.mutability);
    this.initialization = new InitializationRules(analysis, this.state, this.moveReporter);
    this.conflictReporter = new ConflictReporter(analysis, this.refusals);
    this.mutabilityReporter = new MutabilityReporter(analysis);
  }

  run(): void {
    const { cfg, body } = this.analysis;
    const { state } = this;
    if (cfg.isAcyclic) {
      // One pass settles the analysis, so the checks can ride along with it.
      const apply = (bits: BitSet, point: Point): void => {
        state.current = bits;
        this.check(cfg.at((this.point = point)));
        state.apply(bits, point);
      };
      solveForward(cfg, {
        initial: () => state.initial(),
        apply,
        edge: (...edge) => state.edge(...edge),
      });
      return;
    }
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
        for (const loan of this.loans.inScope[this.point] ?? []) this.leave(loan, this.point, span);
        return;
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
        this.access("copy", value.place, "shallow", span);
        return initialization.requireWhole(value.place, "use", point, span);
      case "length":
        this.access("copy", value.place, "header", span);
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
    const refused = this.refusedReservations.some((place) => samePlace(place, loan.place));
    if (!refused) this.access("activate", loan.place, "deep", span, loan);
  }

  /** Arguments and the like have no `storageDead`: they die here. A constant's live on. */
  private leave(loan: Loan, point: Point, span: Span): void {
    const { body, moves } = this.analysis;
    if (body.constBlock || (body.def.kind !== "fn" && !body.closure)) return;
    const { place } = moves.roots[loan.place.local]!;
    if (!conflicts(body, loan.place, loan.kind === "fake", place, "shallow")) return;
    if (this.loans.lastsUntil(loan, point)) {
      this.conflictReporter.reportDangling({ kind: "free", place, point, span }, loan);
    }
  }

  private access(kind: AccessKind, place: Place, depth: Depth, span: Span, own?: Loan): void {
    const { point, refusals } = this;
    const refused = this.refusedMutation(kind, place, span);
    const violated = this.loans.inScope[point]?.filter(
      (loan) => loan !== own && this.violates(loan, kind, place, depth),
    );
    if (!refused && !violated?.length) return;
    const access = { kind, place, point, span };
    if (refusals.hides(access)) return;
    const codes = violated ? this.conflictReporter.reportFirst(access, violated) : [];
    if (kind === "twoPhase" && codes.some((code) => !refusals.isAllowed(code))) {
      this.refusedReservations.push(place);
    }
    if (refused && !refusals.hides(access, RULES[refused.rule])) {
      this.mutabilityReporter.report(refused, point);
      codes.push(RULES[refused.rule]);
    }
    for (const code of codes) refusals.add(access, code);
  }

  private violates(loan: Loan, kind: AccessKind, place: Place, depth: Depth): boolean {
    if (loan.place.local !== place.local || kind === "fake") return false;
    const reads = kind === "copy" || kind === "shared";
    if (!isMutable(loan.kind) && (reads || kind === "twoPhase")) return false;
    // A move out of what a guard inspects is caught as a use after the move.
    if (kind === "move" && loan.kind === "fake") return false;
    if (!conflicts(this.analysis.body, loan.place, loan.kind === "fake", place, depth))
      return false;
    if (reads && this.loans.isReserved(loan, this.point)) return false;
    return this.loans.lastsUntil(loan, this.point);
  }

  private refusedMutation(kind: AccessKind, place: Place, span: Span): RefusedMutation | undefined {
    const borrows = kind === "mut" || kind === "twoPhase" || kind === "unique";
    if (!borrows && kind !== "assign") return undefined;
    const { body } = this.analysis;
    const whole = place.projection.length === 0;
    if (whole && body.locals[place.local]!.name === undefined) return undefined;
    // Before its first value, a variable is being initialised, or some other rule is broken.
    if (!this.state.wasEverInitialized(place.local)) return undefined;
    const how = borrows ? "borrow" : whole ? "reassign" : "assign";
    const mutation = { body, place, kind: how, span } as const;
    const culprit = this.mutability.judge(mutation, kind === "unique");
    return culprit === MUTABLE ? undefined : { mutation, culprit, rule: MUTATION_RULES[how] };
  }
}
