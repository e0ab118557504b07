/** Runs a threaded program under every schedule that can end differently, each from a fresh machine. */
import { LIMITS } from "../../semantics/limits.ts";
import type { Verdict } from "../result.ts";
import type { Machine } from "../state/machine.ts";
import { leakedAllocations } from "../state/reachability.ts";
import type { Actor } from "../threads/actor.ts";
import {
  ALL_ASSUMPTIONS,
  type Assumptions,
  BrokenAssumption,
  NO_ASSUMPTIONS,
} from "../threads/assumptions.ts";
import { Execution } from "./execution.ts";
import { isRace, Outcomes } from "./outcomes.ts";
import { Branch, reverseRaces, type SleepSet } from "./reduction.ts";
import { isUndecided } from "./severity.ts";
import { verdictOf } from "./verdict.ts";
import { Waits } from "./waits.ts";

export interface ExploreOptions {
  readonly maxExecutions?: number | undefined;
  /** Tries every interleaving, which only a comparison with the reduced search needs. */
  readonly unreduced?: boolean | undefined;
}

export interface Exploration {
  readonly outcomes: Outcomes;
  readonly executions: number;
  /** Every schedule is covered. */
  readonly complete: boolean;
  /** No execution spawned a thread. */
  readonly alone: boolean;
  readonly waits: Waits;
}

/** Once there is UB the verdict stands. These few more look for other outcomes and for a race. */
const EXECUTIONS_AFTER_UB = 400;
const WORK_AFTER_UB = 500_000;
/** Once an execution is undecided, only a failure could still give a verdict. */
const WORK_AFTER_UNDECIDED = 4_000_000;
/** After so many executions that were each the longest so far, there seems to be no last one. */
const RECORDS_IF_ENDLESS = 100;
/** Without a second thread there are only spurious failures to try. */
const WORK_ALONE = 1_000_000;
/** What an operation costs, in machine steps. */
const STEPS_PER_OPERATION = 100;

const NOBODY: SleepSet = new Map();

function isSilent({ pending }: Actor): boolean {
  return pending?.blind === true && pending.touches().length === 0;
}

class Search {
  private readonly path: Branch[] = [];
  private readonly outcomes = new Outcomes();
  private readonly waits = new Waits();
  private alone = true;
  private executions = 0;
  private work = 0;
  private longest = 0;
  private records = 0;

  constructor(
    private readonly start: () => Machine,
    private readonly assumptions: Assumptions,
    private readonly options: ExploreOptions,
  ) {}

  run(): Exploration {
    const { path, outcomes, options } = this;
    let budget = options.maxExecutions ?? LIMITS.executions;
    let workBudget = (LIMITS.explorationSteps * budget) / Math.min(budget, LIMITS.executions);
    do {
      const verdict = outcomes.worst?.verdict ?? "ok";
      if (verdict === "ub") {
        budget = Math.min(budget, this.executions + EXECUTIONS_AFTER_UB);
        workBudget = Math.min(workBudget, this.work + WORK_AFTER_UB);
      }
      const endless = this.records > RECORDS_IF_ENDLESS;
      const hopeless = (isUndecided(verdict) || endless) && this.work > WORK_AFTER_UNDECIDED;
      const lonely = this.alone && this.work > WORK_ALONE;
      if (this.executions >= budget || this.work > workBudget || hopeless || lonely) break;
      this.execute();
      while (path.length > 0 && !path.at(-1)!.advance()) path.pop();
    } while (path.length > 0);
    const { executions, alone, waits } = this;
    return { outcomes, executions, complete: executions > 0 && path.length === 0, alone, waits };
  }

  /** Follows the path, whose last choice is new, and goes on from there to an end. */
  private execute(): void {
    const { path } = this;
    const reduces = !this.options.unreduced;
    const execution = new Execution(this.start(), this.assumptions);
    const { machine, world } = execution;
    const replayed = path.length - 1;
    let asleep = NOBODY;
    this.executions++;
    this.waits.note(execution, world.self);
    for (let depth = 0; ; depth++) {
      const branch = path[depth] ?? this.extend(execution, asleep);
      if (!branch) break;
      const isNew = depth >= replayed;
      const actor = world.actors[branch.chosen.thread]!;
      if (isNew && reduces) reverseRaces(execution, actor, path);
      const exited = world.exit;
      const event = execution.take(branch.chosen);
      if (!isNew) continue;
      this.waits.note(execution, actor);
      if (world.exit !== exited)
        this.note(execution, world.exit?.code === undefined ? verdictOf(machine) : "ok");
      if (machine.halt) branch.markFatal();
      // The same operation with a better result is tried too, and covers all that could follow.
      if (machine.halt || actor.spin.needless) break;
      if (reduces) asleep = branch.sleepersAfter(event, world.actors);
    }
    if (machine.halt) this.note(execution, verdictOf(machine));
    this.work += machine.steps + world.work + execution.events.length * STEPS_PER_OPERATION;
    if (execution.events.length > this.longest) this.records++;
    this.longest = Math.max(this.longest, execution.events.length);
    this.alone &&= world.actors.length === 1;
    machine.memory.dispose();
  }

  /** The next state's branch, or undefined if the execution is over or covered already. */
  private extend(execution: Execution, asleep: SleepSet): Branch | undefined {
    const { machine, world } = execution;
    if (machine.halt) return undefined;
    const enabled = execution.enabled();
    const branch = new Branch(enabled, asleep);
    // A step that touches nothing cannot be told from its place, even without the reduction.
    const silent = this.options.unreduced ? enabled.find(isSilent) : undefined;
    const first = silent ?? execution.likeliest(enabled.filter(({ id }) => branch.isAwake(id)));
    if (first) {
      branch.wanted.add(first.id);
      if (this.options.unreduced && !silent) branch.wantAll();
      branch.advance();
      this.path.push(branch);
      return branch;
    }
    // An operation that never got its turn might have, had it come earlier.
    for (const actor of world.actors) {
      if (actor.pending && !actor.spin.turn && !enabled.includes(actor))
        reverseRaces(execution, actor, this.path);
    }
    if (enabled.length === 0 && !world.exit && execution.deadlock())
      this.note(execution, "deadlock");
    return undefined;
  }

  private note(execution: Execution, verdict: Verdict): void {
    const { machine, world } = execution;
    // A shortcut may be to blame, or may hide a worse end.
    if (verdict === "ub" || verdict === "deadlock")
      for (const name of world.relied) world.refute(name);
    const race = machine.halt !== undefined && isRace(machine.halt);
    const exitCode = verdict === "ok" ? Number(world.exit?.code ?? machine.threads[0]!.result) : 0;
    const { stdout } = machine.output;
    const ended = verdict === "ok" && machine.threads.every(({ finished }) => finished);
    const leaks = ended && !this.outcomes.leaking && leakedAllocations(machine).length > 0;
    this.outcomes.add({ verdict, stdout, exitCode, race, leaks, moves: execution.realMoves() });
  }
}

/** `start` makes a machine whose main thread has not taken a step. */
export function explore(start: () => Machine, options: ExploreOptions): Exploration {
  let assumptions = options.unreduced ? NO_ASSUMPTIONS : ALL_ASSUMPTIONS;
  for (;;) {
    try {
      return new Search(start, assumptions, options).run();
    } catch (thrown) {
      if (!(thrown instanceof BrokenAssumption)) throw thrown;
      assumptions = { ...assumptions, [thrown.name]: false };
    }
  }
}
