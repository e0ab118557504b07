/** Runs a checked program under one aliasing model. */
import type { SourceText } from "../../semantics/source.ts";
import { MANUALLY_DROP_NOTE } from "../memory/retag.ts";
import type { RunOptions, RunResult } from "../result.ts";
import type { Machine } from "../state/machine.ts";
import { conclude } from "./conclude.ts";
import { needsSearch, runThreads } from "./run-threads.ts";
import { type Entry, freshMachine } from "./start.ts";

function executeAll(entry: Entry, source: SourceText, options: RunOptions): RunResult {
  const fresh = (maxSteps = options.maxSteps): Machine =>
    freshMachine(entry, source, { ...options, maxSteps });
  const machine = fresh();
  machine.run();
  if (needsSearch(machine)) {
    machine.memory.dispose();
    return runThreads(fresh, source, options);
  }
  return conclude({ machine, fresh, replay: (again) => again.run() }, source, options);
}

/** The result's diagnostics are only those of the run: its leaks. */
export function execute(entry: Entry, source: SourceText, options: RunOptions): RunResult {
  const result = executeAll(entry, source, options);
  if (!entry.safe || !result.unspecified?.includes(MANUALLY_DROP_NOTE)) return result;
  // Safe code has no UB under the older rule either.
  const rest = result.unspecified.filter((note) => note !== MANUALLY_DROP_NOTE);
  return { ...result, unspecified: rest.length > 0 ? rest : undefined };
}
