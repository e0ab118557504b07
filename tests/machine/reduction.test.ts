import fc from "fast-check";
import { expect, test } from "vitest";
import { checkSource, runChecked } from "../../machine/run.ts";
import { isWorse } from "../../machine/search/severity.ts";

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
  "readers and writers": [
    "r = r * 4 + *w.read().unwrap();",
    "r = r * 4 + w.try_read().map_or(3, |g| *g);",
    "r = r * 4 + w.try_write().is_ok() as u32;",
    "r = r * 4 + w.try_write().is_ok() as u32; *w.write().unwrap() += 1;",
    "*w.write().unwrap() += 1;",
    "{ let _a = w.read(); r = r * 4 + *w.read().unwrap(); }",
    '{ let _a = w.read(); print!("{r}."); }',
    "{ let _a = w.read(); *m.lock().unwrap() += 1; }",
    "r = r * 4 + *RwLockWriteGuard::downgrade(w.write().unwrap());",
    "while w.try_write().is_err() {}",
  ],
  fences: [
    "x.store(1, Relaxed); fence(Release); y.store(1, Relaxed);",
    "x.store(2, Relaxed); y.store(2, Release);",
    "r = r * 4 + y.load(Relaxed);",
    "r = r * 4 + x.load(Relaxed);",
    "y.fetch_add(x.load(Relaxed), Relaxed);",
    "fence(Acquire);",
    "fence(Release);",
    "fence(SeqCst);",
    "x.fetch_add(1, Release);",
    "while y.load(Relaxed) == 0 {}",
    "r = r * 4 + x.compare_exchange_weak(0, 3, Acquire, Relaxed).is_ok() as u32;",
  ],
  floats: [
    "{ let mut f = 0.0f64; while x.load(SeqCst) == 0 { f = -f; } r += f.is_sign_negative() as u32; }",
    "{ let mut f = 1.0f32; while y.load(SeqCst) == 0 { f = -f; } r += (f < 0.0) as u32; }",
    "x.store(1, SeqCst);",
    "x.store(1, SeqCst); y.store(1, SeqCst);",
    "r = r * 4 + y.swap(1, SeqCst);",
  ],
  timeouts: [
    "{ let (g, t) = c.wait_timeout(m.lock().unwrap(), soon).unwrap(); r = r * 4 + *g * 2 + t.timed_out() as u32; }",
    "*m.lock().unwrap() += 1; c.notify_one();",
    "c.notify_all();",
    "std::thread::sleep(soon);",
    "if let Some(rx) = &rx { r = r * 4 + rx.recv_timeout(soon).unwrap_or(3); }",
    "r = r * 4 + tx.send(1).is_ok() as u32;",
  ],
  parking: [
    "main.unpark();",
    "x.store(1, Relaxed); main.unpark();",
    "if is_main() { std::thread::park(); }",
    "if is_main() { while x.load(Relaxed) == 0 { std::thread::park(); } }",
    "std::thread::park_timeout(soon);",
    "r = r * 4 + x.load(Relaxed);",
  ],
  "threads that outlive main": [
    'print!("{r}.");',
    "r = r * 4 + x.swap(1, SeqCst);",
    "r = r * 4 + M.try_lock().is_ok() as u32;",
    "{ let _g = M.lock(); unsafe { DATA += 1 } }",
    "if x.load(SeqCst) == 1 { unsafe { DATA = 2 } }",
    "if x.load(SeqCst) == 1 { std::process::exit(0) }",
    "assert!(x.load(SeqCst) == 0);",
    "std::mem::forget(M.lock());",
  ],
  "ends of threads": [
    "LOCAL.with(|_| ());",
    "r = r * 4 + x.load(SeqCst);",
    "{ let h = s.spawn(|| Loud); r = r * 4 + h.is_finished() as u32; }",
    "{ let h = s.spawn(|| LOCAL.with(|_| ())); h.join().unwrap(); }",
    'print!("{r}.");',
  ],
  "rendezvous and disconnection": [
    "if let Some(tx) = &tx { r = r * 4 + tx.send(r + 1).is_ok() as u32; }",
    "if let Some(rx) = &rx { r = r * 4 + rx.recv().unwrap_or(3); }",
    "if let Some(rx) = &rx { r = r * 4 + rx.try_recv().map_or_else(|e| e as u32 + 2, |_| 1); }",
    "drop(tx.take());",
    "drop(rx.take());",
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
    "if let Some(weak) = arc.take().map(|a| Arc::downgrade(&a)) { arc = weak.upgrade(); }",
    "if let Some(a) = &mut arc { *Arc::make_mut(a) += 1; r = r * 4 + **a; }",
  ],
};

// What each family shares: its declarations, what a thread takes along, and what is left at the end.
const ATOMICS = {
  declare: "let (x, y) = (&AtomicU32::new(0), &AtomicU32::new(0));",
  show: "x.load(SeqCst), y.load(SeqCst)",
};
const LOCKS = { declare: "let (m, w) = (&Mutex::new(0u32), &RwLock::new(0u32));", show: "m, w" };
const SOON = "let soon = std::time::Duration::from_millis(1);";
const STATIC_X = "static X: AtomicU32 = AtomicU32::new(0); let x = &X;";
const SETTINGS = {
  atomics: ATOMICS,
  "sequential atomics": ATOMICS,
  locks: LOCKS,
  "readers and writers": LOCKS,
  fences: ATOMICS,
  floats: ATOMICS,
  timeouts: {
    declare: `${SOON} let (m, c) = (&Mutex::new(0u32), &Condvar::new());
      let (tx, rx) = mpsc::channel::<u32>(); let (tx, mut rx) = (&tx, Some(rx));`,
    take: "let mut rx = rx.take();",
  },
  parking: {
    declare: `${SOON} ${STATIC_X} let main = &std::thread::current();
      let is_main = || std::thread::current().id() == main.id();`,
  },
  "threads that outlive main": {
    declare: `${STATIC_X} static M: Mutex<()> = Mutex::new(()); static mut DATA: u8 = 0;`,
    detached: true,
  },
  "ends of threads": {
    declare: `${STATIC_X} struct Loud; thread_local!(static LOCAL: Loud = Loud);
      impl Drop for Loud { fn drop(&mut self) { X.store(X.load(SeqCst) + 1, SeqCst) } }`,
    show: "x",
  },
  "rendezvous and disconnection": {
    declare: `let (tx, rx) = mpsc::sync_channel::<u32>(0);
      let (mut txs, mut rx) = (vec![tx.clone(), tx], Some(rx));`,
    take: "let mut rx = rx.take(); let mut tx = if rx.is_some() { None } else { txs.pop() };",
    last: "txs.clear();",
  },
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

/**
 * The main thread takes the last list of steps. With `twins`, two equal threads take the first, and
 * the main thread's first step comes `between` their spawns if so asked.
 */
function program(family: string, threads: string[][], twins: false | "together" | "between") {
  const { declare, take = "", last = "", show = "", detached = false } = SETTINGS[family];
  const spawn = detached ? "std::thread::spawn" : "s.spawn";
  const parts = threads.map((steps, index) => {
    const body = `let mut r = 0u32; ${steps.join(" ")}`;
    if (twins && index === 0 && !take) {
      const pause = twins === "between" ? threads.at(-1)[0] : "";
      return `for n in 0..2 { ${spawn}(move || { ${body} }); if n == 0 { let mut r = 0u32; ${pause} } }`;
    }
    if (index === threads.length - 1) return `{ ${take} ${last} ${body} r${index} = r; }`;
    if (detached) return `${spawn}(move || { ${body} });`;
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

const RUNS = Number(process.env.REDUCTION_RUNS ?? 6);
const UNREDUCED_EXECUTIONS = Number(process.env.REDUCTION_EXECUTIONS ?? 300);

test.each(Object.keys(FAMILIES))(
  "the reduction loses no outcome with %s",
  (family) => {
    const thread = (maxLength) =>
      fc.array(fc.constantFrom(...FAMILIES[family]), { minLength: 1, maxLength });
    const shapes = fc.oneof(
      fc.tuple(fc.tuple(thread(3), thread(2)), fc.constant(false)),
      fc.tuple(fc.tuple(thread(2), thread(1), thread(1)), fc.constant(false)),
      fc.tuple(fc.tuple(thread(1), thread(2)), fc.constantFrom("together", "between")),
    );
    const property = fc.property(shapes, ([threads, twins]) => {
      const checked = checkSource(program(family, threads, twins), {});
      expect(checked.result.diagnostics.filter(({ level }) => level === "error")).toEqual([]);
      const everything = runChecked(checked, {
        unreduced: true,
        model: "none",
        maxExecutions: UNREDUCED_EXECUTIONS,
      });
      const reduced = runChecked(checked, {});
      for (const { verdict, stdout, schedule } of reduced.outcomes) {
        expect(isWorse(verdict, reduced.verdict)).toBe(false);
        if (schedule) expect(runChecked(checked, { schedule })).toMatchObject({ verdict, stdout });
      }
      // Which output comes with UB depends on where the search first meets it.
      if (everything.verdict === "ub" || reduced.verdict === "ub") {
        if (everything.allSchedules || everything.verdict === "ub")
          expect(reduced.verdict).toBe(everything.verdict);
        return;
      }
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
