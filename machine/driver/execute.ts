/** Runs a checked program under one aliasing model. */
import type { SourceText } from "../../semantics/source.ts";
import { conclude } from "./conclude.ts";
import type { Machine } from "../state/machine.ts";
import type { RunOptions, RunResult } from "../result.ts";
import { type Entry, freshMachine } from "./start.ts";
import { needsSearch, runThreads } from "./run-threads.ts";

/** The result's diagnostics are only those of the run: its leaks. */
export function execute(entry: Entry, source: SourceText, options: RunOptions): RunResult {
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
