import { describe, expect, test } from "vitest";
import { runSource } from "../../machine/run.ts";

/** Each thread is a list of `x=1` (store), `a=x` (load into a register) and `|` (fence). */
function program(threads: string[], shown: string, [store, load, fence]: string[]) {
  const bodies = threads.map((thread) =>
    thread.split(" ").map((step) => {
      const [target, source] = step.split("=");
      if (step === "|") return fence ? `fence(${fence});` : "";
      if (/\d/.test(source)) return `${target}.store(${source}, ${store});`;
      return `${target} = ${source}.load(${load});`;
    }),
  );
  const values = [...shown].map((name) => (name < "x" ? name : `${name}.load(${load})`));
  return `use std::sync::atomic::{fence, AtomicU8, Ordering::*};
    let (x, y) = (AtomicU8::new(0), AtomicU8::new(0));
    let (mut a, mut b, mut c, mut d) = (0u8, 0u8, 0u8, 0u8);
    std::thread::scope(|s| { ${bodies.map((body) => `s.spawn(|| { ${body.join(" ")} });`).join("\n")} });
    print!("${"{}".repeat(values.length)}", ${values.join(", ")});`;
}

const MODES = {
  relaxed: ["Relaxed", "Relaxed"],
  "release and acquire": ["Release", "Acquire"],
  "AcqRel fences": ["Relaxed", "Relaxed", "AcqRel"],
  "SeqCst fences": ["Relaxed", "Relaxed", "SeqCst"],
  SeqCst: ["SeqCst", "SeqCst"],
};
const ALL = Object.keys(MODES);
const BELOW_SEQ_CST = ALL.slice(0, 3);

function combinations(digits: string, length: number): string[] {
  if (length === 0) return [""];
  return combinations(digits, length - 1).flatMap((start) => [...digits].map((d) => start + d));
}

// `weak` is the outcome that no interleaving gives, and `allowedBy` the modes in which C++20 has it.
const TESTS = [
  {
    name: "store buffering",
    threads: ["x=1 | a=y", "y=1 | b=x"],
    shown: "ab",
    weak: "00",
    allowedBy: BELOW_SEQ_CST,
  },
  {
    name: "message passing",
    threads: ["x=1 | y=1", "a=y | b=x"],
    shown: "ab",
    weak: "10",
    allowedBy: ["relaxed"],
  },
  // C++20 allows this one when relaxed; docs/differences.md lists it as left out.
  {
    name: "load buffering",
    threads: ["a=x | y=1", "b=y | x=1"],
    shown: "ab",
    weak: "11",
    allowedBy: [],
  },
  {
    name: "read-read coherence",
    threads: ["x=1", "a=x | b=x"],
    shown: "ab",
    weak: "10",
    allowedBy: [],
  },
  {
    name: "write-to-read causality",
    threads: ["x=1", "a=x | y=1", "b=y | c=x"],
    shown: "abc",
    weak: "110",
    allowedBy: ["relaxed"],
  },
  {
    name: "read-to-write causality",
    threads: ["x=1", "a=x | b=y", "y=1 | c=x"],
    shown: "abc",
    weak: "100",
    allowedBy: BELOW_SEQ_CST,
  },
  {
    name: "independent reads of independent writes",
    threads: ["x=1", "y=1", "a=x | b=y", "c=y | d=x"],
    shown: "abcd",
    weak: "1010",
    allowedBy: BELOW_SEQ_CST,
  },
  {
    name: "2+2W",
    threads: ["x=1 | y=2", "y=1 | x=2"],
    shown: "xy",
    all: combinations("12", 2),
    weak: "11",
    allowedBy: BELOW_SEQ_CST,
  },
  {
    name: "S",
    threads: ["x=2 | y=1", "a=y | x=1"],
    shown: "ax",
    all: ["01", "02", "11", "12"],
    weak: "12",
    allowedBy: ["relaxed"],
  },
  {
    name: "R",
    threads: ["x=1 | y=1", "y=2 | a=x"],
    shown: "ya",
    all: ["10", "11", "20", "21"],
    weak: "20",
    allowedBy: BELOW_SEQ_CST,
  },
];

describe.each(TESTS)("$name", ({ threads, shown, all, weak, allowedBy }) => {
  test.each(ALL)("%s", (mode) => {
    const result = runSource(program(threads, shown, MODES[mode]));
    const expected = (all ?? combinations("01", shown.length)).filter(
      (outcome) => outcome !== weak || allowedBy.includes(mode),
    );
    expect(result.verdict).toBe("ok");
    expect(result.outcomes.map(({ stdout }) => stdout).sort()).toEqual(expected);
  });
});
