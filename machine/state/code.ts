/**
 * A body with its generic arguments, as the machine runs it. Each instruction is turned into a
 * closure when it is first reached, and the library's are kept for the life of the process.
 */
import { bug } from "../../semantics/diagnostics.ts";
import type { BlockId, Body, Local, Statement, Terminator } from "../../semantics/mir/mir.ts";
import { defQuery } from "../../semantics/names/query.ts";
import type { Span } from "../../semantics/span.ts";
import type { Args, Ty } from "../../semantics/types/ty.ts";
import type { Frame } from "./frame.ts";
import type { Expressions } from "../fast/expressions.ts";
import { layoutOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import type { Memory } from "../memory/memory.ts";
import { mono } from "../layout/mono.ts";
import type { Pointer, Value } from "../memory/value.ts";
import { compileEntry } from "../rules/entry.ts";
import { compileStatement, hasEffect } from "../rules/statements.ts";
import { memoryLocalsOf } from "../fast/slots.ts";
import { compileTerminator } from "../rules/terminators.ts";

/** Takes one step. Returns the next instruction of the then current frame, or nothing to stop. */
export type Run = (frame: Frame) => Instruction | undefined;

export class Instruction {
  run: Run = compileAndRun;
  /** For a call or a drop: goes on in the caller once the callee has returned. */
  finish: (frame: Frame, result: Value) => Instruction | undefined = notACall;
  /** Unwinding stops here. */
  catches = false;
  /** For a call: even a library function retags and protects its arguments. */
  retagsArguments = false;

  constructor(
    readonly span: Span,
    /** Absent on entry to the function. */
    readonly node?: Statement | Terminator,
    readonly block: BlockId = 0,
    readonly index = 0,
    readonly inCleanup = false,
  ) {}

  get unwind(): BlockId | undefined {
    return this.node && "unwind" in this.node ? this.node.unwind : undefined;
  }
}

function compileAndRun(frame: Frame): Instruction | undefined {
  const { at, code } = frame;
  const { statements, terminator } = code.body.blocks[at.block]!;
  const statement = statements[at.index];
  at.run = statement
    ? compileStatement(code, statement, at)
    : compileTerminator(code, terminator, at);
  return at.run(frame);
}

function notACall(): never {
  return bug("a return to an instruction that is no call");
}

/** Shims and drop glue are bodies that the machine made itself. */
export type CodeKind = "function" | "shim" | "dropGlue" | "constant" | "mutableConstant";

/** Jumps are followed when the code is made. The bound lets `loop {}` keep one, and take steps. */
const MOST_JUMPS_SKIPPED = 8;

export class Code {
  readonly isUser: boolean;
  readonly slotCount: number;
  readonly memoryLocals: readonly Local[];
  /** The instruction of a frame that has not been entered. */
  readonly start: Instruction;
  /** Receives the arguments, and returns the first instruction. */
  enter: (frame: Frame) => Instruction = compileAndEnter;
  /** For a constant without pointers, which is the same in every run. */
  value: Value | undefined = undefined;
  evaluating = false;
  /** The body for when it is hot, and the last machine in which it was. */
  tightened: Code | undefined = undefined;
  hotIn = 0;
  /** In such a body: the locals that are computed where they are used. */
  expressions: Expressions | undefined = undefined;
  private readonly instructions: Instruction[][] = [];
  private readonly layouts: Layout[];
  private readonly promoteds: Code[] = [];

  constructor(
    readonly body: Body,
    readonly args: Args,
    readonly kind: CodeKind,
    /** The body whose promoted constant, or whose tightened form, this is. */
    private readonly parent?: Code,
  ) {
    this.isUser = kind !== "shim" && kind !== "dropGlue" && !body.def.crate.isLibrary;
    this.slotCount = body.locals.length;
    this.layouts = new Array<Layout>(body.locals.length);
    this.memoryLocals = memoryLocalsOf(body);
    this.start = new Instruction(body.span);
    this.start.run = (frame) => this.enter(frame);
  }

  get isConstant(): boolean {
    return this.kind === "constant" || this.kind === "mutableConstant";
  }

  mono(ty: Ty): Ty {
    return mono(ty, this.args);
  }

  layoutOfLocal(local: Local): Layout {
    return (this.layouts[local] ??= layoutOf(this.mono(this.body.locals[local]!.ty)));
  }

  inMemory(local: Local): boolean {
    return this.memoryLocals.includes(local);
  }

  promoted(index: number): Code {
    const body = this.body.promoteds[index];
    if (!body || this.parent?.tightened === this)
      return this.parent?.promoted(index) ?? bug("no such promoted constant");
    return (this.promoteds[index] ??= new Code(body, this.args, "constant", this));
  }

  /** The first instruction with an effect, from this point on. */
  instructionAt(firstBlock: BlockId, firstIndex: number): Instruction {
    let block = firstBlock;
    let index = firstIndex;
    for (let jumps = 0; ; jumps++) {
      const { statements, terminator, cleanup } = this.body.blocks[block]!;
      while (index < statements.length && !hasEffect(this, statements[index]!)) index++;
      const isJump = terminator.kind === "goto" || terminator.kind === "falseEdge";
      if (index < statements.length || !isJump || jumps === MOST_JUMPS_SKIPPED) {
        const node = statements[index] ?? terminator;
        const made = (this.instructions[block] ??= []);
        return (made[index] ??= new Instruction(node.span, node, block, index, cleanup));
      }
      block = terminator.target;
      index = 0;
    }
  }

  /** Whether a run has come to this block, or to the one that it only leads to. */
  hasReached(block: BlockId): boolean {
    return this.instructionAt(block, 0).run !== compileAndRun;
  }

  /** At the end of a call. What a constant still has in memory is there for good. */
  endStorage(memory: Memory, storage: Pointer): void {
    const allocation = storage.allocation!;
    if (!this.isConstant) memory.free(allocation, storage.tag);
    else allocation.readOnly = this.kind === "constant" && allocation.layout!.freeze;
  }
}

/** The instances of a user's function or closure that some run has entered. */
export const enteredCodesOf = defQuery((): Code[] => []);

function compileAndEnter(frame: Frame): Instruction {
  const { isUser, kind, body } = frame.code;
  if (isUser && kind === "function") enteredCodesOf(body.def).push(frame.code);
  frame.code.enter = compileEntry(frame.code);
  return frame.code.enter(frame);
}
