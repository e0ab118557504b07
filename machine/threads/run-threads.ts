/** The result of a program with threads: the worst of its schedules, with all its outcomes. */
import { Unsupported } from "../../semantics/diagnostics.ts";
import type { SourceText } from "../../semantics/source.ts";
import { conclude } from "../conclude.ts";
import { Exit } from "../faults.ts";
import type { Machine } from "../machine.ts";
import type { RunOptions, RunResult } from "../result.ts";
import { type Choice, Execution } from "./execution.ts";
import { explore } from "./explore.ts";
import { scheduleGraph } from "./graph.ts";
import { optionsOf } from "./operation.ts";
import { formatSchedule, parseSchedule } from "./schedule.ts";

/** Follows the choices, and after them the likeliest ones, until the process ends. */
function replay(machine: Machine, choices: readonly Choice[]): Execution {
  const execution = new Execution(machine);
  const { world } = execution;
  for (let depth = 0; !world.exit && !machine.halt; depth++) {
    const enabled = execution.enabled();
    const likeliest = execution.likeliest(enabled);
    if (!likeliest) break;
    const choice = choices[depth] ?? { thread: likeliest.id, option: 0 };
    const actor = world.actors[choice.thread];
    if (
      !actor?.pending ||
      actor.pending.blocked?.() ||
      choice.option >= optionsOf(actor.pending).length
    ) {
      throw new Unsupported(`a schedule whose step ${depth + 1} this program cannot take`);
    }
    execution.take(choice);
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
  const { outcomes, executions, complete } = stands ? first : explore(start, options);
  const { worst } = outcomes;
  const listed = [...outcomes.distinct.values()].map(({ verdict, stdout, moves }) => ({
    verdict,
    stdout,
    ...(verdict !== "ok" && { schedule: formatSchedule(moves) }),
  }));
  const shown: RunResult = worst
    ? runSchedule(fresh, worst.moves, source, options)
    : { verdict: "limit", stdout: "", diagnostics: [] };
  for (const what of [...(latest?.unspecified ?? []), ...(shown.unspecified ?? [])])
    unspecified.add(what);
  const unfinished = !worst || (!complete && worst.verdict === "ok");
  return {
    ...shown,
    ...(unfinished && {
      verdict: "limit",
      reason: `the number of schedules is over the limit: ${executions} executions did not cover them all`,
    }),
    outcomes: listed,
    executions,
    allSchedules: complete,
    ...(unspecified.size > 0 && { unspecified: [...unspecified] }),
    ...(worst && worst.verdict !== "ok" && { schedule: formatSchedule(worst.moves) }),
    ...(shown.trace && {
      trace: { ...shown.trace, schedules: scheduleGraph(outcomes, executions, shown.trace) },
    }),
  };
}
