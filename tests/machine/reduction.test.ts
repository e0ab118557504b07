import fc from "fast-check";
import { expect, test } from "vitest";
import { checkSource, runChecked } from "../../machine/run.ts";

// `r` gathers what a thread has seen. Each family is small, so that its steps meet.
const FAMILIES = {
  atomics: [
    "x.store(1, Relaxed);",
    "x.store(2, Release);",
    "y.store(1, SeqCst);",
    "y.store(r + 2, Relaxed);",
    "r = r * 4 + x.load(Relaxed);",
    "r = r * 4 + x.load(SeqCst);",
    "r = r * 4 + y.load(Acquire);",
    "r = r * 4 + x.fetch_add(1, AcqRel);",
    "x.fetch_add(1, Relaxed);",
    "r = r * 4 + x.compare_exchange(1, 3, SeqCst, Relaxed).is_ok() as u32;",
    "if x.load(Relaxed) == 1 { y.store(3, Relaxed); }",
    "fence(SeqCst); r = r * 4 + y.load(Relaxed);",
  ],
  "sequential atomics": [
    "x.store(r + 1, SeqCst);",
    "r = r * 4 + x.load(SeqCst);",
    "x.fetch_add(1, SeqCst);",
    "y.fetch_add(2, SeqCst);",
    "r = r * 4 + y.swap(1, SeqCst);",
    "while x.load(SeqCst) == 0 {}",
  ],
  locks: [
    "{ let mut g = m.lock().unwrap(); *g = *g * 3 + 1; }",
    "r = r * 4 + *m.lock().unwrap();",
    "r = r * 4 + m.try_lock().is_ok() as u32;",
    "r = r * 4 + *w.read().unwrap();",
    "*w.write().unwrap() += 1;",
    "r = r * 4 + w.try_write().is_ok() as u32;",
    "{ let _a = m.lock(); let _b = w.write(); }",
    "{ let _a = w.read(); let _b = m.lock(); }",
    'print!("{r}.");',
  ],
  "condition variables": [
    "{ let g = m.lock().unwrap(); if *g == 0 { r += *c.wait(g).unwrap(); } }",
    "*m.lock().unwrap() += 1; c.notify_one();",
    "c.notify_all();",
    "r = r * 4 + *once.get_or_init(|| r + 1);",
    "r = r * 4 + once.get().is_some() as u32;",
  ],
  channels: [
    "r = r * 4 + tx.send(r + 1).is_ok() as u32;",
    "r = r * 4 + tx.try_send(2).is_ok() as u32;",
    "if let Some(rx) = &rx { r = r * 4 + rx.try_recv().unwrap_or(3); }",
    "if let Some(rx) = &rx { r = r * 4 + rx.recv().unwrap_or(3); }",
    "drop(rx.take());",
  ],
  arcs: [
    "r = r * 4 + arc.as_ref().map_or(0, Arc::strong_count) as u32;",
    "r = r * 4 + arc.take().and_then(Arc::into_inner).is_some() as u32;",
    "r = r * 4 + arc.as_mut().and_then(Arc::get_mut).is_some() as u32;",
    "drop(arc.clone());",
  ],
};

// What each family shares: its declarations, what a thread takes along, and what is left at the end.
const ATOMICS = {
  declare: "let (x, y) = (&AtomicU32::new(0), &AtomicU32::new(0));",
  show: "x.load(SeqCst), y.load(SeqCst)",
};
const SETTINGS = {
  atomics: ATOMICS,
  "sequential atomics": ATOMICS,
  locks: { declare: "let (m, w) = (&Mutex::new(0u32), &RwLock::new(0u32));", show: "m, w" },
  "condition variables": {
    declare: "let (m, c, once) = (&Mutex::new(0u32), &Condvar::new(), &OnceLock::<u32>::new());",
  },
  channels: {
    declare: "let (tx, rx) = mpsc::sync_channel::<u32>(1); let (tx, mut rx) = (&tx, Some(rx));",
    take: "let mut rx = rx.take();",
  },
  arcs: {
    declare: "let first = Arc::new(0); let mut arcs = vec![first.clone(), first];",
    take: "let mut arc = arcs.pop();",
  },
};

/** The main thread takes the last list of steps. With `twins`, two equal threads take the first. */
function program(family: string, threads: string[][], twins: boolean) {
  const { declare, take = "", show = "" } = SETTINGS[family];
  const parts = threads.map((steps, index) => {
    const body = `let mut r = 0u32; ${steps.join(" ")}`;
    if (twins && index === 0 && !take) return `for _ in 0..2 { s.spawn(move || { ${body} }); }`;
    if (index === threads.length - 1) return `{ ${take} ${body} r${index} = r; }`;
    return `{ ${take} let out = &mut r${index}; s.spawn(move || { ${body} *out = r; }); }`;
  });
  return `use std::sync::{*, atomic::{*, Ordering::*}};
    ${declare}
    let (mut r0, mut r1, mut r2) = (0, 0, 0);
    std::thread::scope(|s| { ${parts.join("\n")} });
    print!("{:?}", (r0, r1, r2, ${show}));`;
}

const outcomesOf = ({ outcomes }) =>
  outcomes.map(({ verdict, stdout }) => `${verdict} ${stdout}`).sort();

const RUNS = Number(process.env.REDUCTION_RUNS ?? 10);

test.each(Object.keys(FAMILIES))(
  "the reduction loses no outcome with %s",
  (family) => {
    const thread = (maxLength) =>
      fc.array(fc.constantFrom(...FAMILIES[family]), { minLength: 1, maxLength });
    const shapes = fc.oneof(
      fc.tuple(fc.tuple(thread(3), thread(2)), fc.constant(false)),
      fc.tuple(fc.tuple(thread(2), thread(1), thread(1)), fc.constant(false)),
      fc.tuple(fc.tuple(thread(1), thread(2)), fc.constant(true)),
    );
    const property = fc.property(shapes, ([threads, twins]) => {
      const checked = checkSource(program(family, threads, twins), {});
      expect(checked.result.diagnostics.filter(({ level }) => level === "error")).toEqual([]);
      const everything = runChecked(checked, {
        unreduced: true,
        model: "none",
        maxExecutions: 400,
      });
      const reduced = runChecked(checked, {});
      expect(reduced.allSchedules).toBe(true);
      // Where the full search is cut short, the reduced one must still cover what it saw.
      expect(outcomesOf(reduced)).toEqual(
        everything.allSchedules
          ? outcomesOf(everything)
          : expect.arrayContaining(outcomesOf(everything)),
      );
    });
    fc.assert(property, { seed: Number(process.env.REDUCTION_SEED ?? 1), numRuns: RUNS });
  },
  3_600_000,
);
