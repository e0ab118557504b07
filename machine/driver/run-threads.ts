/** The result of a program with threads: the worst of its schedules, with all its outcomes. */
import { Unsupported } from "../../semantics/diagnostics.ts";
import type { SourceText } from "../../semantics/source.ts";
import type { RunOptions, RunResult } from "../result.ts";
import { type Choice, Execution } from "../search/execution.ts";
import { explore } from "../search/explore.ts";
import { isFailure } from "../search/outcomes.ts";
import { formatSchedule, parseSchedule } from "../search/schedule.ts";
import { Exit } from "../state/ends.ts";
import type { Machine } from "../state/machine.ts";
import { Omission } from "../threads/omissions.ts";
import type { World } from "../threads/world.ts";
import { scheduleGraph } from "../trace/schedule-graph.ts";
import { conclude } from "./conclude.ts";

/** Follows the choices, and after them the likeliest ones, until the process ends. */
function replay(machine: Machine, choices: readonly Choice[]): Execution {
  const execution = new Execution(machine);
  const { world } = execution;
  const taken = execution.follow(choices);
  if (taken < choices.length && !machine.halt && !world.exit && execution.enabled().length > 0)
    throw new Unsupported(`a schedule whose step ${taken + 1} this program cannot take`);
  while (!world.exit) {
    const likeliest = execution.likeliest(execution.enabled());
    if (!likeliest) break;
    execution.take({ thread: likeliest.id, option: 0 });
  }
  if (world.exit?.code !== undefined && !machine.halt) machine.haltOn(new Exit(world.exit.code));
  return execution;
}

function runSchedule(
  fresh: () => Machine,
  choices: readonly Choice[],
  source: SourceText,
  options: RunOptions,
): RunResult {
  const machine = fresh();
  const execution = replay(machine, choices);
  const deadlock = execution.world.exit || machine.halt ? undefined : execution.deadlock();
  const result = conclude(
    { machine, fresh, replay: (again) => void replay(again, choices) },
    source,
    options,
  );
  if (result.verdict !== "deadlock") return result;
  if (!deadlock) throw new Unsupported("a schedule that ends inside a spin loop");
  return { ...result, deadlock };
}

/** Past this, a run without threads is not repeated just to make its weak exchanges fail. */
const STEPS_ALONE = 100_000;

/** Whether a plain run, which has stopped, is only one of several. If they are not tried, it says so. */
export function needsSearch(machine: Machine): boolean {
  const world = machine.concurrency as World | undefined;
  if (!world) return false;
  if (world.threaded || world.actors[0]!.pending) return true;
  if (!world.skippedFailure) return false;
  if (machine.steps <= STEPS_ALONE) return true;
  machine.unspecified.add(Omission.FAILURES);
  return false;
}

/** A thread that spins on plain memory never yields. A short leash finds its race without the wait. */
const FIRST_PASS_STEPS = 200_000;

export function runThreads(
  fresh: (maxSteps?: number) => Machine,
  source: SourceText,
  options: RunOptions,
): RunResult {
  if (options.schedule !== undefined) {
    const choices = parseSchedule(options.schedule);
    if (!choices) throw new Unsupported(`a schedule spelled ${JSON.stringify(options.schedule)}`);
    return runSchedule(fresh, choices, source, options);
  }
  const unspecified = new Set<string>();
  let latest: Machine | undefined;
  const start = (maxSteps?: number): Machine => {
    latest?.unspecified.forEach((what) => unspecified.add(what));
    return (latest = fresh(maxSteps));
  };
  const leash = Math.min(FIRST_PASS_STEPS, options.maxSteps ?? Infinity);
  const first = explore(() => start(leash), options);
  const ranLong = [...first.outcomes.distinct.values()].some(({ verdict }) => verdict === "limit");
  const stands = !ranLong || first.outcomes.worst?.verdict === "ub";
  const { outcomes, executions, complete, alone, waits } = stands ? first : explore(start, options);
  const { worst } = outcomes;
  const listed = [...outcomes.distinct.values()].map((ending) => ({
    verdict: ending.verdict,
    stdout: ending.stdout,
    ...(isFailure(ending) && { schedule: formatSchedule(ending.moves) }),
  }));
  const shown: RunResult = worst
    ? runSchedule(fresh, worst.moves, source, options)
    : { verdict: "limit", stdout: "", diagnostics: [] };
  for (const what of [...(latest?.unspecified ?? []), ...(shown.unspecified ?? [])])
    unspecified.add(what);
  if (alone && !complete) unspecified.add(Omission.FAILURES);
  if (worst?.verdict !== "ub" && !waits.areRechecked(() => new Execution(fresh())))
    unspecified.add(Omission.WAKE_UPS);
  const unfinished = !worst || (!complete && !alone && !isFailure(worst));
  const leaking = worst?.verdict === "ok" && !worst.leaks ? outcomes.leaking : undefined;
  return {
    ...shown,
    ...(leaking && { diagnostics: runSchedule(fresh, leaking.moves, source, {}).diagnostics }),
    ...(unfinished && {
      verdict: "limit",
      reason: `the number of schedules is over the limit: ${executions} executions did not cover them all`,
    }),
    outcomes: listed,
    executions,
    allSchedules: complete,
    ...(unspecified.size > 0 && { unspecified: [...unspecified] }),
    ...(worst && isFailure(worst) && { schedule: formatSchedule(worst.moves) }),
    ...(shown.trace && {
      trace: { ...shown.trace, schedules: scheduleGraph(outcomes, executions, shown.trace) },
    }),
  };
}
