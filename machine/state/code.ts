/**
 * An instance as the machine runs it. A rule is applied in two stages: once to the syntax and the
 * types of an instruction, when it is first reached, which gives a function; then that function to
 * a frame, at each step.
 */
import { bug } from "../../semantics/diagnostics.ts";
import type {
  BlockId,
  Body,
  Local,
  Place,
  Statement,
  Terminator,
} from "../../semantics/mir/mir.ts";
import type { Def } from "../../semantics/names/def.ts";
import { defQuery } from "../../semantics/names/query.ts";
import type { Span } from "../../semantics/span.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Instance } from "../instances/instance.ts";
import { layoutOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { mono } from "../layout/mono.ts";
import type { Value } from "../memory/value.ts";
import type { Frame } from "./frame.ts";
import type { Location, Use } from "./location.ts";
import type { Compute, Source, Target } from "./source.ts";

/** Takes one step. Returns the next instruction of the then current frame, or nothing to stop. */
export type Run = (frame: Frame) => Instruction | undefined;

/** Goes on in the caller once the callee has returned a value, whose type a transmute may hide. */
export type Finish = (caller: Frame, result: Value, type?: Layout) => Instruction | undefined;

/** Receives the arguments from a new frame's slots, and returns the first instruction. */
export type Enter = (frame: Frame) => Instruction;

/** A statement or a terminator. */
export class Instruction {
  run: Run = translateAndRun;
  /** For a call or a drop. */
  finish: Finish = notACall;
  /** Unwinding stops here. */
  catches = false;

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

function translateAndRun(frame: Frame): Instruction | undefined {
  const { at, code } = frame;
  const run = code.translate(at.node!, at);
  const { def } = code.body;
  const count = code.isUser && meterOf(def.crate.root).counterFor?.(def, at);
  at.run = count ? (running) => (count(), run(running)) : run;
  return at.run(frame);
}

interface Meter {
  /** What to call each time that the instruction runs. Set it before the crate's first run. */
  counterFor?: (owner: Def, at: Instruction) => () => void;
}

/** By a crate's root. It is for a crate that many programs build on, to tell their runs apart. */
export const meterOf = defQuery((): Meter => ({}));

function notACall(): never {
  return bug("a return to an instruction that is no call");
}

/** The instances of a user's function or closure that some run has entered. */
export const enteredCodesOf = defQuery((): Code[] => []);

function translateAndEnter(frame: Frame): Instruction {
  const { code } = frame;
  const { def } = code.body;
  // A metered crate outlives the programs whose types its instances mention.
  if (code.isUser && code.instance.kind === "function" && !meterOf(def.crate.root).counterFor) {
    enteredCodesOf(def).push(code);
  }
  code.enter = code.translateEntry();
  return code.enter(frame);
}

export abstract class Code {
  readonly isUser: boolean;
  readonly slotCount: number;
  /** The instruction of a frame that has not been entered. */
  readonly start: Instruction;
  enter: Enter = translateAndEnter;
  /** For a constant without pointers, which is the same in every run. */
  value: Value | undefined = undefined;
  evaluating = false;
  private readonly instructions: Instruction[][] = [];
  private readonly layouts: Layout[];

  constructor(
    readonly engine: Engine,
    readonly instance: Instance,
    readonly body: Body,
    /** Those whose slots point to their storage. */
    readonly memoryLocals: readonly Local[],
  ) {
    this.isUser = instance.isUser;
    this.slotCount = body.locals.length;
    this.layouts = new Array<Layout>(body.locals.length);
    this.start = new Instruction(body.span);
    this.start.run = (frame) => this.enter(frame);
  }

  abstract translate(node: Statement | Terminator, at: Instruction): Run;
  abstract translateEntry(): Enter;

  abstract locate(place: Place, use: Use): Location;
  abstract load(place: Place): Source;
  abstract store(place: Place): Target;
  abstract loadVariant(place: Place): Compute;

  /** Empties slots whose values the frame will not read again, so that their tags can be pruned. */
  forgetStale?(frame: Frame): void;

  mono(ty: Ty): Ty {
    return mono(ty, this.instance.args);
  }

  layoutOfLocal(local: Local): Layout {
    return (this.layouts[local] ??= layoutOf(this.mono(this.body.locals[local]!.ty)));
  }

  layoutOfPlace({ local, projection }: Place): Layout {
    const last = projection.at(-1);
    return last ? layoutOf(this.mono(last.ty)) : this.layoutOfLocal(local);
  }

  inMemory(local: Local): boolean {
    return this.memoryLocals.includes(local);
  }

  instructionAt(block: BlockId, index = 0): Instruction {
    const { statements, terminator, cleanup } = this.body.blocks[block]!;
    const node = statements[index] ?? terminator;
    const made = (this.instructions[block] ??= []);
    return (made[index] ??= new Instruction(node.span, node, block, index, cleanup));
  }

  /** The instruction that follows a statement. */
  after({ block, index }: Instruction): Instruction {
    return this.instructionAt(block, index + 1);
  }

  /** Whether a run has come to this block, or to the one that it only leads to. */
  hasReached(block: BlockId): boolean {
    return this.instructionAt(block).run !== translateAndRun;
  }
}

let enginesMade = 0;

/** One way of turning instances into code. Each machine has one. */
export class Engine {
  private readonly id = enginesMade++;

  constructor(private readonly make: (engine: Engine, instance: Instance) => Code) {}

  codeOf(instance: Instance): Code {
    return (instance.codes[this.id] ??= this.make(this, instance)) as Code;
  }
}
