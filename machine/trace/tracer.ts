/**
 * Records the steps in which something that the user can see happens. A long run keeps its start,
 * its end and the steps around those of its story.
 */
import type { SourceText } from "../../semantics/source.ts";
import type { Span } from "../../semantics/span.ts";
import { NO_SPAN, USER_FILE } from "../../semantics/span.ts";
import type { AliasingViolation } from "../aliasing/model.ts";
import type { History, Listener, Occurrence } from "../explain/history.ts";
import { functionName } from "../explain/history.ts";
import { Naming } from "../explain/naming.ts";
import type { Frame } from "../state/frame.ts";
import { userFrame } from "../state/frame.ts";
import type { Machine } from "../state/machine.ts";
import type { UbReport } from "../result.ts";
import type { Happening } from "./narrate.ts";
import { narrate } from "./narrate.ts";
import { Scene } from "./scene.ts";
import type { Trace, TraceChange, TraceStep } from "../trace-format.ts";

/** The start ends after this many recorded steps, or this many of the machine's. */
const START = { recorded: 240, steps: 40_000 };
/** In the machine's steps. */
const END = 400;
const AROUND_KEY_STEP = 40;
const LONGEST_OUTPUT = 2000;

interface Recorded extends Happening {
  readonly step: number;
  readonly thread: number;
  readonly span: Span;
  readonly library: string | undefined;
  readonly skipped: number;
  /** It is kept even if it changes nothing. */
  readonly notable: boolean;
  /** Instead of a narration. */
  readonly text?: string;
}

/** An access that the user's own text asks for. */
function isWritten({ inUserCode, span, action }: Occurrence): boolean {
  return inUserCode && !span.expansion?.external && (action === "read" || action === "write");
}

export class Tracer implements Listener {
  private readonly scene: Scene;
  private readonly naming: Naming;
  private readonly recorded: Recorded[] = [];
  private events: Occurrence[] = [];
  private printed = 0;
  private skipped = 0;
  private panic: object | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly history: History,
    private readonly source: SourceText,
    private readonly keySteps: readonly number[],
    private readonly totalSteps: number,
  ) {
    this.scene = new Scene(machine, history);
    this.naming = new Naming(source);
  }

  private isRecording(): boolean {
    const { steps } = this.machine;
    if (this.recorded.length < START.recorded && steps < START.steps) return true;
    if (steps > this.totalSteps - END) return true;
    return this.keySteps.some((key) => Math.abs(key - steps) <= AROUND_KEY_STEP);
  }

  occurred(occurrence: Occurrence): void {
    if (!this.isRecording()) return;
    this.events.push(occurrence);
    const { allocation } = occurrence.through;
    if (allocation.isStatic && allocation.origin?.span.file === USER_FILE)
      this.scene.reveal(allocation);
  }

  stepped(frame: Frame): void {
    const { machine } = this;
    const step = machine.steps - 1;
    if (frame.code.isUser) this.scene.moves.note(frame);
    if (machine.lastPanic !== this.panic) this.notePanic(frame);
    if (!this.isRecording()) {
      this.skipped++;
      this.events = [];
      return;
    }
    const mayShow =
      frame.code.isUser ||
      machine.frame.code.isUser ||
      machine.output.stdout.length > this.printed ||
      this.events.some(({ through }) => this.scene.locationOf(through.allocation)) ||
      this.keySteps.includes(step);
    if (mayShow) this.record(frame, step);
    this.events = [];
  }

  private notePanic(frame: Frame): void {
    const { lastPanic } = this.machine;
    this.panic = lastPanic;
    if (
      lastPanic &&
      (this.isRecording() ||
        (this.machine.current.panics.length === 1 && this.recorded.length < START.recorded * 2))
    ) {
      this.record(frame, this.machine.steps - 1, `panics: ${lastPanic.message}`, lastPanic.span);
    }
  }

  private record(frame: Frame, step: number, text?: string, at?: Span): void {
    const { machine, scene, skipped } = this;
    const current = machine.frame;
    const isKey = this.keySteps.includes(step);
    for (const { through } of this.events) {
      if (through.allocation.root === this.history.focus.allocation && isKey)
        scene.reveal(through.allocation);
    }
    const changes = scene.changes();
    const events = this.events.filter(({ through }) => scene.locationOf(through.allocation));
    const output = machine.output.stdout.slice(this.printed);
    const entered =
      current.code.isUser && current.caller === frame ? functionName(current) : undefined;
    const notable =
      isKey ||
      text !== undefined ||
      output !== "" ||
      entered !== undefined ||
      events.some(isWritten);
    if (!notable && changes.length === 0) return;

    // What a library function's return changes, it changes in its caller.
    const inLibrary =
      !frame.code.isUser && !current.code.isUser && !output && !isKey && text === undefined;
    const span = at ?? userFrame(frame)?.at.span ?? current.code.start.span;
    const thread = machine.current.id;
    this.printed += output.length;
    this.skipped = 0;
    const last = this.recorded.at(-1);
    const continues = last?.output && last.span.lo === span.lo && last.thread === thread;
    if (
      output &&
      continues &&
      changes.length === 0 &&
      skipped === 0 &&
      !last.output.endsWith("\n")
    ) {
      this.recorded[this.recorded.length - 1] = { ...last, output: last.output + output };
      return;
    }
    this.recorded.push({
      step,
      thread,
      span,
      skipped,
      notable,
      text,
      changes,
      events,
      output,
      entered,
      library: inLibrary ? functionName(frame) : undefined,
      code: frame.code,
      instruction: frame.at,
    });
  }

  finish(
    ub: UbReport | undefined,
    violation: AliasingViolation | undefined,
    lostAt: number | undefined,
  ): Trace {
    const { machine, scene } = this;
    const { halt, frame } = machine;
    const atFault = halt?.allocation && scene.reveal(halt.allocation);
    if (halt?.allocation && violation) scene.remember(halt.allocation, violation.culprit);
    if (machine.lastPanic !== this.panic) this.notePanic(frame);
    const ending = ub
      ? `undefined behaviour: ${ub.message}`
      : halt
        ? "the run stops"
        : "the program ends";
    this.record(frame, machine.steps, ending, halt?.span ?? this.recorded.at(-1)?.span ?? NO_SPAN);

    const recorded = this.recorded
      .map((step) => ({ ...step, changes: scene.withoutConduits(step.changes) }))
      .filter(({ notable, changes, skipped }) => notable || changes.length > 0 || skipped > 0);
    const steps = recorded.map((step) => this.publish(step));
    const tags = Object.fromEntries(
      [...scene.borrows].map(([tag, borrow]) => [tag, this.naming.label(borrow)]),
    );
    const lost = lostAt === undefined ? -1 : recorded.findIndex(({ step }) => step >= lostAt);
    const fault = {
      location: atFault?.id,
      tag: violation?.culprit,
      offset: violation?.offset,
      lostAt: lost < 0 ? undefined : lost,
    };
    const panicked = recorded.findLastIndex(({ text }) => text?.startsWith("panics"));
    const uncaught = machine.threads[0]!.panics.length > 0 && panicked >= 0;
    return {
      model: machine.memory.model?.name ?? "none",
      locations: scene.locations,
      tags,
      steps,
      focus: ub ? steps.length - 1 : uncaught ? panicked : fullestStep(steps),
      ...(ub && { fault }),
    };
  }

  private publish(step: Recorded): TraceStep {
    const { thread, span, library, changes, output, skipped, events } = step;
    const rules = [...new Set(events.map(({ action }) => action))];
    return {
      thread,
      machineStep: step.step,
      at: this.source.position(span.file === USER_FILE ? span : NO_SPAN),
      ...(library !== undefined && { library }),
      text: step.text ?? (skipped > 0 ? "goes on" : narrate(this.naming, this.scene, step)),
      ...(rules.length > 0 && { rules }),
      changes,
      ...(output && {
        output: output.length > LONGEST_OUTPUT ? `…${output.slice(-LONGEST_OUTPUT)}` : output,
      }),
      ...(skipped > 0 && { skipped }),
    };
  }
}

/** The last step at which the most locations are alive. */
function fullestStep(
  steps: readonly { changes: readonly TraceChange[]; library?: string }[],
): number {
  const alive = new Set<number>();
  let best = { index: 0, count: 0 };
  steps.forEach(({ changes, library }, index) => {
    for (const { location, freed } of changes) {
      if (freed) alive.delete(location);
      else alive.add(location);
    }
    if (library === undefined && alive.size >= best.count) best = { index, count: alive.size };
  });
  return best.index;
}
