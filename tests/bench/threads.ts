/** Executions and time of the search over schedules, with and without its reductions. */
import { runSource } from "../../machine/run.ts";
import { printHead, printRow, seconds } from "./measure.ts";

const UNREDUCED_EXECUTIONS = 1_000;

const program = (threads: number, locks: number, step: string) => `use std::sync::{Arc, Mutex};
let locks: Vec<_> = (0..${locks}).map(|_| Arc::new(Mutex::new(0))).collect();
let handles: Vec<_> = (0..${threads}).map(|n| {
    let lock = Arc::clone(&locks[n % locks.len()]);
    std::thread::spawn(move || *lock.lock().unwrap() += ${step})
}).collect();
for handle in handles { handle.join().unwrap(); }
println!("{}", locks[0].lock().unwrap());`;

const THREADS = [2, 3, 4, 5];

const FAMILIES: [string, (threads: number) => string][] = [
  ["one lock, each adds its number", (threads) => program(threads, 1, "n")],
  ["one lock, each adds one", (threads) => program(threads, 1, "1")],
  ["a lock each", (threads) => program(threads, threads, "n")],
];

function executions(source: string, options = {}): string {
  const result = runSource(source, options);
  return `${result.allSchedules ? "" : "over "}${result.executions.toLocaleString("en-US")}`;
}

export function threads() {
  const full = { unreduced: true, maxExecutions: UNREDUCED_EXECUTIONS };
  printHead("program", "search", ...THREADS.map((count) => `${count} threads`));
  for (const [name, source] of FAMILIES) {
    printRow(name, "reduced", ...THREADS.map((count) => executions(source(count))));
    printRow("", "not reduced", ...THREADS.map((count) => executions(source(count), full)));
  }
  const largest = FAMILIES[0][1](THREADS.at(-1));
  console.log(
    `\nThe longest reduced search takes ${seconds(() => runSource(largest)).toFixed(2)} s.`,
  );
}
