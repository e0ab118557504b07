/** Runs a program's `#[test]` functions as `rustc --test` does. */
import { hasAttr } from "../../semantics/items/queries.ts";
import { typeOf } from "../../semantics/items/type-of.ts";
import { allDefs } from "../../semantics/names/crate.ts";
import type { Crate, Def } from "../../semantics/names/def.ts";
import { defPath } from "../../semantics/names/describe.ts";
import type { Program } from "../../semantics/compile.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { monoEnv } from "../../semantics/traits/env.ts";
import { isFreeze } from "../../semantics/traits/properties.ts";
import type { ModelName } from "../aliasing/model.ts";
import { mono } from "../layout/mono.ts";
import type { RunOptions, RunResult, TestResult } from "../result.ts";
import { isUndecided, isWorse } from "../search/severity.ts";
import type { Entry, Test } from "./start.ts";

const SHARED_STATICS = "the order of tests that share a static";
const SCHEDULES = "the schedule of a test's threads";

function attributeOf({ attrs }: Def, wanted: string): ast.Attribute | undefined {
  return attrs.find(({ name }) => name === wanted);
}

/** The harness cannot name a function inside a body. */
function isNameable({ parent }: Def): boolean {
  return !parent || (parent.kind === "mod" && isNameable(parent));
}

function testsOf(crate: Crate): Test[] {
  return allDefs(crate)
    .filter((def) => hasAttr(def, "test") && isNameable(def))
    .map((def): Test => {
      const panics = attributeOf(def, "should_panic");
      const expected = panics?.value ?? panics?.args?.[0]?.value;
      return { def, name: defPath(def), shouldPanic: panics !== undefined, expected };
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

function isWritableStatic(def: Def): boolean {
  if (def.kind !== "static" || def.span.expansion?.external) return false;
  const isMutable = "mutable" in def.node && def.node.mutable === true;
  return isMutable || !isFreeze(monoEnv(def.crate), mono(typeOf(def), []));
}

/** A test that ends the process with a status other than 0 has not passed. */
function failingOnExit(run: RunResult, line: number): RunResult {
  const { verdict, exitCode, models } = run;
  if (verdict !== "ok" || !exitCode) return run;
  return {
    ...run,
    verdict: "panic",
    panic: { message: `the test exits the process with status ${exitCode}`, line },
    models: models && {
      stacked: failingOnExit(models.stacked, line),
      tree: failingOnExit(models.tree, line),
    },
  };
}

/** The worst run, with what all of them printed and depended on. */
function combined(runs: readonly RunResult[], sharesStatics: boolean): RunResult {
  const [first, ...others] = runs;
  if (!first) return { verdict: "ok", stdout: "", diagnostics: [], nothingRan: true };
  const worst = others.reduce(
    (known, run) => (isWorse(run.verdict, known.verdict) ? run : known),
    first,
  );
  const own = { ...worst, trace: undefined, models: undefined };
  if (others.length === 0) return own;
  const unspecified = new Set(runs.flatMap((run) => run.unspecified ?? []));
  if (sharesStatics) unspecified.add(SHARED_STATICS);
  if (runs.some(({ outcomes = [] }) => outcomes.length > 1)) unspecified.add(SCHEDULES);
  const warnings = runs.flatMap(({ diagnostics }) => diagnostics);
  return {
    ...own,
    stdout: runs.map(({ stdout }) => stdout).join(""),
    stderr: runs.map(({ stderr = "" }) => stderr).join("") || undefined,
    diagnostics: [...new Map(warnings.map((one) => [JSON.stringify(one), one])).values()],
    unspecified: unspecified.size > 0 ? [...unspecified] : undefined,
    steps: runs.reduce((sum, { steps = 0 }) => sum + steps, 0),
    outcomes: undefined,
    executions: undefined,
    allSchedules: runs.some((run) => run.allSchedules === false) ? false : undefined,
  };
}

type Run = (entry: Entry) => RunResult;

const hasFailed = ({ verdict }: RunResult): boolean => verdict !== "ok" && !isUndecided(verdict);

/** The first of the tests that fails when those before it have run in the same process. */
function failureInTurn(tests: readonly Test[], run: Run): [Test, RunResult] | undefined {
  if (!hasFailed(run({ tests }))) return undefined;
  let earlier = "";
  for (const [at, test] of tests.entries()) {
    const result = run({ tests: tests.slice(0, at + 1) });
    if (hasFailed(result)) {
      const { stdout } = result;
      const own = stdout.startsWith(earlier) ? stdout.slice(earlier.length) : stdout;
      return [test, { ...result, stdout: own, afterOtherTests: true }];
    }
    earlier = result.stdout;
  }
  return undefined;
}

export function runTests({ crate, source }: Program, options: RunOptions, run: Run): RunResult {
  const lineOf = ({ def }: Test): number => source.line(def.span.lo);
  const all = testsOf(crate);
  const active = all.filter(({ def }) => !hasAttr(def, "ignore"));
  const results = new Map(
    active.map((test) => [test, failingOnExit(run({ tests: [test] }), lineOf(test))]),
  );
  const sharesStatics = active.length > 1 && allDefs(crate).some(isWritableStatic);
  if (sharesStatics && ![...results.values()].some(hasFailed)) {
    const failure = failureInTurn(active, run);
    if (failure) results.set(...failure);
  }
  const tests = all.map((test): TestResult => ({
    name: test.name,
    line: lineOf(test),
    ...(results.get(test) ?? {
      verdict: "ignored",
      reason: attributeOf(test.def, "ignore")?.value,
    }),
  }));
  const runs = [...results.values()];
  const under = (model: ModelName): RunResult =>
    combined(
      runs.map(({ models }) => models![model]),
      sharesStatics,
    );
  return {
    ...combined(runs, sharesStatics),
    ...(options.model === "both" && {
      models: { stacked: under("stacked"), tree: under("tree") },
      parting: runs.find(({ parting }) => parting)?.parting,
    }),
    tests,
  };
}
