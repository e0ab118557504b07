import { describe, expect, test } from "vitest";
import { runSource } from "../../machine/run.ts";

const PRELUDE = `use std::{thread, sync::{*, atomic::{*, Ordering::*}}};
  static X: AtomicU8 = AtomicU8::new(0);
  static Y: AtomicU8 = AtomicU8::new(0);
  static M: Mutex<bool> = Mutex::new(false);
  static C: Condvar = Condvar::new();`;

const run = (body: string, options = {}) => runSource(`${PRELUDE}\nfn main() { ${body} }`, options);

const crossed = (load: string, store: string) => `
  let other = thread::spawn(|| { let seen = X.load(${load}); Y.store(1, Relaxed); seen });
  let seen = Y.load(Relaxed);
  X.store(1, ${store});
  assert!(seen + other.join().unwrap() < 2);`;

const waits = (keyword: string) => `
  thread::spawn(|| { *M.lock().unwrap() = true; C.notify_one() });
  let mut ready = M.lock().unwrap();
  ${keyword} !*ready { ready = C.wait(ready).unwrap() }
  assert!(*ready);`;

const parks = (wait: string) => `
  let other = thread::spawn(|| { ${wait} assert!(X.load(Relaxed) == 1) });
  X.store(1, Release);
  other.thread().unpark();
  other.join().unwrap();`;

const counts = (load: string) => `
  let mine = Arc::new(0);
  let theirs = mine.clone();
  thread::spawn(move || { drop(theirs); X.store(1, Release) });
  while X.load(${load}) == 0 {}
  assert!(Arc::strong_count(&mine) == 1);`;

const retries = (onFailure: string) => `
  let mut failures = 0;
  while X.compare_exchange_weak(0, 1, SeqCst, SeqCst).is_err() { ${onFailure} }
  assert!(failures < 10);`;

describe("what the search leaves out is named only where it could matter", () => {
  test.each([
    [/load buffering/, crossed("Relaxed", "Relaxed"), crossed("Acquire", "Release")],
    [/wake-ups/, waits("if"), waits("while")],
    [/wake-ups/, parks("thread::park();"), parks("while X.load(Acquire) == 0 { thread::park() }")],
    [/how soon/, counts("Relaxed"), counts("Acquire")],
    [/fails spuriously/, retries("failures += 1"), retries("")],
  ])("%s", (note, careless, careful) => {
    expect(run(careless)).toMatchObject({
      verdict: "ok",
      unspecified: [expect.stringMatching(note)],
    });
    const { verdict, unspecified } = run(careful);
    expect({ verdict, unspecified }).toEqual({ verdict: "ok", unspecified: undefined });
  });
});

describe("no schedule hides behind the likeliest", () => {
  const rarely = (what: string) => `
    let other = thread::spawn(|| X.store(1, SeqCst));
    if X.load(SeqCst) == 1 { ${what} }
    other.join().unwrap();`;

  test("a failing exit status", () => {
    const body = rarely("std::process::exit(3)");
    const { exitCode, schedule } = run(body);
    expect([exitCode, run(body, { schedule }).exitCode]).toEqual([3, 3]);
  });

  test.each([
    rarely("Box::leak(Box::new(1));"),
    `thread_local!(static KEPT: &'static u8 = Box::leak(Box::new(1)));
     thread::spawn(|| KEPT.with(|_| ())).join().unwrap();`,
  ])("a leak", (body) => {
    expect(run(body).diagnostics.map(({ code }) => code)).toContain("memory_leak");
  });
});

test("the search stops soon after UB, though its executions grow", () => {
  const { verdict, executions } = run(`
    static mut DATA: u8 = 0;
    thread::spawn(|| { unsafe { DATA = 1 }; X.store(1, Relaxed) });
    while X.load(Relaxed) == 0 { thread::yield_now(); println!("not yet") }
    let _copy = unsafe { DATA };`);
  expect(verdict).toBe("ub");
  expect(executions).toBeLessThan(100);
});
