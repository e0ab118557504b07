/** Executions and time of the search over schedules, with and without its reductions. */
import { runSource } from "../../machine/run.ts";
import { printHead, printRow, seconds } from "./measure.ts";

const UNREDUCED_EXECUTIONS = 5_000;

const program = (threads: number, locks: number, step: string) => `use std::sync::{Arc, Mutex};
let locks: Vec<_> = (0..${locks}).map(|_| Arc::new(Mutex::new(0))).collect();
let handles: Vec<_> = (0..${threads}).map(|n| {
    let lock = Arc::clone(&locks[n % locks.len()]);
    std::thread::spawn(move || *lock.lock().unwrap() += ${step})
}).collect();
for handle in handles { handle.join().unwrap(); }
println!("{}", locks[0].lock().unwrap());`;

const FAMILIES: [string, number[], (threads: number) => string][] = [
  ["one lock, each adds its number", [2, 3, 4, 5], (threads) => program(threads, 1, "n")],
  ["one lock, each adds one", [2, 3, 4, 5, 10], (threads) => program(threads, 1, "1")],
  ["a lock each", [2, 3, 4, 5], (threads) => program(threads, threads, "n")],
];

function explore(source: string, options: object): string {
  let result;
  const time = seconds(() => (result = runSource(source, options)));
  return `${result.allSchedules ? "" : "over "}${result.executions.toLocaleString("en-US")} in ${time.toFixed(2)} s`;
}

export function threads() {
  runSource(program(3, 1, "n"));
  printHead("program", "threads", "executions, reduced", "not reduced");
  for (const [name, counts, source] of FAMILIES) {
    for (const count of counts) {
      const full = { unreduced: true, maxExecutions: UNREDUCED_EXECUTIONS };
      printRow(
        name,
        count,
        explore(source(count), {}),
        count > 5 ? "" : explore(source(count), full),
      );
    }
  }
}
