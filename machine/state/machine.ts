/** The abstract machine: threads of frames over one memory, advanced an instruction at a time. */
import { LimitExceeded, Unsupported } from "../../semantics/diagnostics.ts";
import { LIMITS } from "../../semantics/limits.ts";
import type { SourceText } from "../../semantics/source.ts";
import type { Span } from "../../semantics/span.ts";
import { type AliasingModel, AliasingViolation } from "../aliasing/model.ts";
import type { Instance } from "../instances/instance.ts";
import type { Allocation } from "../memory/allocation.ts";
import { UndefinedBehavior, UninitializedRead } from "../memory/faults.ts";
import { Memory } from "../memory/memory.ts";
import type { Pointer, Value } from "../memory/value.ts";
import type { Engine, Instruction } from "./code.ts";
import { constantRules } from "./constant-rules.ts";
import { Abort, ConstantFailure, Exit, Panic } from "./ends.ts";
import { Frame, type PanicInFlight, Thread, userFrame } from "./frame.ts";
import { Output } from "./output.ts";
import { TagCollector } from "./reachability.ts";
import { beginPanic } from "./unwind.ts";

export interface MachineOptions {
  readonly engine: Engine;
  readonly model?: AliasingModel | undefined;
  readonly maxSteps?: number | undefined;
  readonly tightCapacity?: boolean | undefined;
  /** For the positions in panic messages. */
  readonly source?: SourceText;
  /** The function that it starts from, which is blamed where no code of the user's is running. */
  readonly entry?: Span;
}

/** What ended all threads at once. */
export interface Halt {
  readonly cause:
    UndefinedBehavior | AliasingViolation | Exit | Abort | Unsupported | LimitExceeded;
  /** In the innermost frame of the user's code. */
  readonly span: Span | undefined;
  /** The memory at fault. */
  readonly allocation: Allocation | undefined;
}

/** Looks at the machine between steps. */
export interface Watcher {
  /** `frame.at` has just run. Returns after how many more steps to look again. */
  stepped(frame: Frame): number;
}

/** Steps between checks of the step limit and of the need to prune tags. */
const CHECK_INTERVAL = 128;
/**
 * rustc gives up on a constant after this many calls and loops, each of which takes a step here.
 */
const CONSTANT_STEPS = 2_000_000;

let machinesMade = 0;

export class Machine {
  readonly id = ++machinesMade;
  readonly engine: Engine;
  readonly memory: Memory;
  readonly output = new Output();
  readonly threads: Thread[] = [];
  readonly source: SourceText | undefined;
  readonly entry: Span | undefined;
  readonly tightCapacity: boolean;
  /** Statics, and the literals and constants that hold pointers. */
  readonly globals = new Map<object, Value>();
  /** Heap blocks that are meant to outlive the program. */
  readonly keptAlive: Pointer[] = [];
  /** Values held outside frames and memory, whose tags must not be pruned. */
  readonly roots: (() => Iterable<Value | undefined>)[] = [];
  /** What the output may depend on that Rust leaves open. */
  readonly unspecified: Set<string>;
  current!: Thread;
  /** The innermost frame of the current thread. */
  frame!: Frame;
  halt: Halt | undefined = undefined;
  /** The most recent panic of any thread. */
  lastPanic: PanicInFlight | undefined = undefined;
  watcher: Watcher | undefined = undefined;
  /** For the thread intrinsics' own use. */
  concurrency: unknown = undefined;

  private readonly maxSteps: number;
  private readonly collector = new TagCollector();
  /** The step count at the next checkpoint, and how many steps are left until then. */
  private checkpointAt = 1;
  private fuel = 1;

  constructor(options: MachineOptions) {
    this.engine = options.engine;
    this.maxSteps = options.maxSteps ?? LIMITS.steps;
    this.memory = new Memory(options.model, this.maxSteps);
    this.unspecified = this.memory.unspecified;
    this.source = options.source;
    this.entry = options.entry;
    this.tightCapacity = options.tightCapacity ?? false;
  }

  get steps(): number {
    return this.checkpointAt - this.fuel;
  }

  /** Adds a thread that has not yet taken a step. The first one becomes the current one. */
  spawn(instance: Instance, args: readonly Value[], name = "<unnamed>"): Thread {
    const thread = new Thread(this.threads.length, name, this.frameFor(instance, args));
    if (this.threads.push(thread) === 1) this.switchTo(thread);
    return thread;
  }

  /** A frame that has not been entered, with the arguments in its slots. */
  frameFor(instance: Instance, args: readonly Value[], caller?: Frame): Frame {
    const frame = new Frame(this, this.engine.codeOf(instance), caller);
    for (let index = 0; index < args.length; index++) frame.slots[index + 1] = args[index];
    return frame;
  }

  switchTo(thread: Thread): void {
    this.current = thread;
    this.frame = thread.frame;
  }

  /** Runs the current thread until an intrinsic pauses it, it ends, or `halt` is set. */
  run(): "paused" | "finished" | "halted" {
    let panic: Panic | undefined;
    for (;;) {
      try {
        this.runFrom(panic ? beginPanic(this, panic) : this.frame.at);
        this.current.frame = this.frame;
        return this.current.finished ? "finished" : "paused";
      } catch (thrown) {
        if (!(thrown instanceof Panic)) return this.haltOn(thrown);
        panic = thrown;
      }
    }
  }

  private runFrom(first: Instruction | undefined): void {
    let at = first;
    while (at !== undefined) {
      const { frame } = this;
      frame.at = at;
      at = at.run(frame);
      if (--this.fuel === 0) this.checkpoint(frame);
    }
  }

  private checkpoint(frame: Frame): void {
    if (this.memory.constant) {
      if (this.checkpointAt > CONSTANT_STEPS)
        throw new LimitExceeded("the number of steps in a constant", CONSTANT_STEPS);
      this.checkpointAt += this.fuel = CHECK_INTERVAL;
      return;
    }
    if (this.checkpointAt > this.maxSteps)
      throw new LimitExceeded("the number of steps", this.maxSteps);
    if (this.checkpointAt % CHECK_INTERVAL === 0) this.collector.pruneIfDue(this);
    const interval = this.watcher?.stepped(frame) ?? CHECK_INTERVAL;
    // Tags are pruned at the same steps, watched or not (INV-replay).
    const untilRegular = CHECK_INTERVAL - (this.checkpointAt % CHECK_INTERVAL);
    this.fuel = Math.min(interval, untilRegular, this.maxSteps + 1 - this.checkpointAt);
    this.checkpointAt += this.fuel;
  }

  /** Ends the run for what a step threw. Anything else is our own fault, and is thrown on. */
  haltOn(thrown: unknown): "halted" {
    const cause =
      thrown instanceof ConstantFailure
        ? new Unsupported(`a constant that fails only once instantiated (${thrown.message})`)
        : thrown;
    let allocation: Allocation | undefined;
    if (cause instanceof AliasingViolation)
      allocation = this.memory.live.find(({ root }) => root === cause.root);
    else if (cause instanceof UninitializedRead)
      allocation = this.memory.live.find(({ block }) => block === cause.block);
    else if (cause instanceof UndefinedBehavior) allocation = cause.allocation;
    else if (!isOtherEnd(cause)) throw cause;
    this.current.frame = this.frame;
    this.halt = { cause, span: this.userSpan(), allocation };
    return "halted";
  }

  /** Where the innermost frame of the user's code is. */
  userSpan(): Span | undefined {
    return userFrame(this.frame)?.at.span;
  }

  push(frame: Frame): void {
    if (frame.depth > LIMITS.callDepth) throw new LimitExceeded("the call depth", LIMITS.callDepth);
    this.frame = frame;
  }

  /** Ends the frame's protectors (INV-protect), then its storage. Its caller becomes current. */
  pop(frame: Frame): Frame | undefined {
    const { memory, protectedPointers, code, caller } = frame;
    if (protectedPointers) for (const pointer of protectedPointers) memory.release(pointer);
    for (const local of code.memoryLocals) frame.endStorage(local);
    if (caller) this.frame = caller;
    else this.current.finished = true;
    return caller;
  }

  /** Runs a constant's body, or a pure function, in this memory but unseen by the program. */
  evaluate(instance: Instance, args: readonly Value[] = []): Value {
    const { memory, current, frame, checkpointAt, fuel } = this;
    const { observer, recorder, constant } = memory;
    const thread = new Thread(-1, "const", this.frameFor(instance, args));
    Object.assign(memory, {
      observer: constantRules(instance),
      recorder: undefined,
      constant: true,
    });
    this.switchTo(thread);
    this.checkpointAt = this.fuel = CHECK_INTERVAL;
    try {
      this.runFrom(thread.frame.at);
      return thread.result!;
    } catch (thrown) {
      const failed = [Panic, UndefinedBehavior, Abort].some((kind) => thrown instanceof kind);
      throw failed ? new ConstantFailure((thrown as Panic).message, thread.frame.at.span) : thrown;
    } finally {
      Object.assign(memory, { observer, recorder, constant });
      this.current = current;
      this.frame = frame;
      this.checkpointAt = checkpointAt;
      this.fuel = fuel;
    }
  }
}

function isOtherEnd(cause: unknown): cause is Exit | Abort | Unsupported | LimitExceeded {
  return [Exit, Abort, Unsupported, LimitExceeded].some((kind) => cause instanceof kind);
}
