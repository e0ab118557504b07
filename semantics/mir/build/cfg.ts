import type { Span } from "../../span.ts";
import type { Ty } from "../../types/ty.ts";
import { COST, spendWork } from "../../work.ts";
import type { BasicBlock, BlockId, Local, LocalDecl, Operand, Place } from "../mir.ts";
import type { Rvalue, Statement, Terminator } from "../mir.ts";

/** A control-flow graph under construction, with a cursor at the end of one block. */
export class Cfg {
  readonly blocks: BasicBlock[] = [];
  readonly locals: LocalDecl[] = [];
  current: BlockId;
  /** Whether a branch or a loop was lowered, so that what follows might not run. */
  hasBranched = false;
  private readonly unterminated: Terminator;

  constructor(span: Span) {
    this.unterminated = { kind: "unreachable", span };
    this.current = this.newBlock();
  }

  newBlock(cleanup = false): BlockId {
    spendWork(COST.block);
    return this.blocks.push({ statements: [], terminator: this.unterminated, cleanup }) - 1;
  }

  newCleanup(terminator: Terminator): BlockId {
    return this.blocks.push({ statements: [], terminator, cleanup: true }) - 1;
  }

  declare(local: LocalDecl): Local {
    return this.locals.push(local) - 1;
  }

  temp(ty: Ty, span: Span, role?: LocalDecl["role"]): Local {
    return this.declare({ ty, mutable: true, name: undefined, span, userTy: undefined, role });
  }

  push(statement: Statement): void {
    this.blocks[this.current]!.statements.push(statement);
  }

  assign(place: Place, value: Rvalue, span: Span, unwind?: BlockId): void {
    this.push({ kind: "assign", place, value, unwind, span });
  }

  assignOperand(place: Place, operand: Operand, span: Span): void {
    this.assign(place, { kind: "use", operand }, span);
  }

  terminate(terminator: Terminator): void {
    if (terminator.kind === "switch") this.hasBranched = true;
    this.blocks[this.current]!.terminator = terminator;
  }

  goto(target: BlockId, span: Span): void {
    this.terminate({ kind: "goto", target, span });
  }

  /** Ends the current block by going to `target`, and goes on there. */
  enter(target: BlockId, span: Span): void {
    this.goto(target, span);
    this.current = target;
  }

  branch(operand: Operand, whenTrue: BlockId, whenFalse: BlockId, span: Span): void {
    const targets = [whenFalse];
    this.terminate({ kind: "switch", operand, values: [0n], targets, otherwise: whenTrue, span });
  }

  /** What follows a jump goes into a block that nothing reaches. */
  startDeadCode(): void {
    this.current = this.newBlock();
  }
}
