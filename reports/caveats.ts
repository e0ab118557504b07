/** What qualifies a verdict, in the words that every form of output uses. */
import type {
  DiagnosticReport,
  Prevented,
  RunOptions,
  RunResult,
  TestResult,
} from "../machine/result.ts";
import { isUndecided } from "../machine/search/severity.ts";
import { counted } from "../properties/describe.ts";
import { completedQualifier, editionNotes } from "./fragments.ts";

export const MODEL_NAMES = { stacked: "Stacked Borrows", tree: "Tree Borrows" } as const;

const MOST_NAMES = 8;

function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_NAMES).map((name) => `\`${name}\``);
  const more = names.length - shown.length;
  return shown.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** "2 tests passed, 1 failed" */
function tally(tests: readonly TestResult[]): string {
  const groupOf = ({ verdict }: TestResult): string => {
    if (verdict === "ignored") return verdict;
    return verdict === "ok" ? "passed" : isUndecided(verdict) ? "undecided" : "failed";
  };
  const count = (group: string): number => tests.filter((test) => groupOf(test) === group).length;
  const others = ["failed", "undecided", "ignored"].filter((group) => count(group) > 0);
  return [
    `${counted(count("passed"), "test")} passed`,
    ...others.map((group) => `${count(group)} ${group}`),
  ].join(", ");
}

/** The few words that stand beside the verdict itself. */
export function qualifierOf(run: RunResult): string | undefined {
  const { verdict, nothingRan, tests } = run;
  if (verdict === "ok" && nothingRan) return "it compiles; nothing ran";
  return tests?.length ? tally(tests) : completedQualifier(run);
}

/** What the run depended on or did not look at. Each follows "note: ". */
export function caveatsOf(run: RunResult): string[] {
  const { unspecified = [], uncalled = [], verdict } = run;
  const caveats = unspecified.map(
    (what) => `the verdict or the output may depend on ${what}, which Rust leaves open`,
  );
  const parts = [run, ...Object.values(run.models ?? {})];
  if (parts.some(({ allSchedules }) => allSchedules === false)) {
    caveats.push("not all schedules were tried, so there may be other outcomes");
  }
  // Only these could be taken to clear the rest of the program.
  if (uncalled.length > 0 && (verdict === "ok" || verdict === "panic")) {
    caveats.push(`never called, so not tested for undefined behaviour: ${listed(uncalled)}`);
  }
  if (run.afterOtherTests) {
    caveats.push("the test passes alone, and fails after the tests before it, through a static");
  }
  if (run.testsLeftOut) {
    caveats.push(
      "the tests were neither checked nor run; `run --test` or a claim's `test_harness` includes them",
    );
  }
  return [...caveats, ...editionNotes(run)];
}

/** Unlike a lint, it bears on the verdict: an allowed error, a leak, or a text that was mended. */
export function isQualifying({ level, code }: DiagnosticReport): boolean {
  return level === "error" || code === null || code === "memory_leak" || /^E\d/.test(code);
}

/** That a generated program never uses a variable, or a helper function, is beside the point. */
export function withoutLints<T extends RunResult>(side: T): T {
  return { ...side, diagnostics: side.diagnostics.filter(isQualifying), uncalled: undefined };
}

/** What running a rejected program showed. */
export function preventedTitle(run: Prevented): string {
  const { verdict, allowedBy, neverRan = [], source, assumptions, searched } = run;
  if (allowedBy) {
    const strict = MODEL_NAMES[allowedBy === "tree" ? "stacked" : "tree"];
    return `Run anyway, only ${strict} objects; ${MODEL_NAMES[allowedBy]} finds no undefined behaviour, so this is no proof of harm`;
  }
  if (verdict === "ub") {
    const means = [
      ...(source === undefined ? [] : ["a generated caller"]),
      ...(assumptions ? ["a choice that std leaves open"] : []),
    ];
    const start = `Run anyway${means.length > 0 ? ` with ${means.join(" and ")}` : ""}`;
    const isElsewhere = neverRan.length > 0 && source === undefined;
    return `${start}, it shows ${isElsewhere ? "undefined behaviour" : "the undefined behaviour that the error prevents"}`;
  }
  if (isUndecided(verdict)) return "Run anyway, it could not be finished, which shows nothing";
  if (searched && searched.reached > 0)
    return "Run anyway, and with generated callers, it shows no harm";
  return neverRan.length > 0
    ? "Run anyway, it shows nothing, as rejected code never ran"
    : "Run anyway, this one run shows no undefined behaviour";
}

/** What a search that found no harm has shown, and what it has not. */
function searchCaveats({ searched, verdict, neverRan = [] }: Prevented): string[] {
  if (!searched) return [];
  const { callers, reached } = searched;
  const doubt = "the checker may be conservative here";
  const tight = "even with the least capacities that std may choose";
  const tried = counted(callers, "generated caller");
  if (reached > 0) {
    return [
      `${doubt}: no harm was found in ${tried}, of which ${reached} came to the rejected code, ${tight}`,
    ];
  }
  if (callers > 0) return [`none of ${tried} came to the rejected code`];
  const ranInFull = neverRan.length === 0 && !isUndecided(verdict);
  return ranInFull
    ? [`${doubt}: this run does no harm, ${tight}, but no other values were tried`]
    : [];
}

const POLONIUS_SAYS = {
  accepted: "Polonius, rustc's next borrow checker, accepts this code (`--with polonius`)",
  rejected: "Polonius, rustc's next borrow checker, rejects it too",
};

export function preventedCaveats(run: Prevented): string[] {
  const { verdict, neverRan = [], uncalled = [], assumptions = [], searched, polonius } = run;
  const wasReached = (searched?.reached ?? 0) > 0;
  const missed = (wasReached || run.source ? [] : neverRan).map(({ line, function: name }) =>
    uncalled.includes(name)
      ? `\`${name}\`, which is rejected at line ${line}, was never called`
      : `line ${line}, in \`${name}\`, never ran`,
  );
  const isHarmless = verdict !== "ub" && !isUndecided(verdict) && missed.length === 0;
  const others = searched
    ? "other values or a later change to what it calls"
    : "other values, other callers or another choice by std, such as moving a buffer,";
  const doubt = `that does not make the error needless: ${others} may do harm`;
  return [
    ...missed,
    ...assumptions.map((assumption) => `this assumes that ${assumption}`),
    ...searchCaveats(run),
    ...(isHarmless && polonius !== "accepted" ? [doubt] : []),
    ...(polonius ? [POLONIUS_SAYS[polonius]] : []),
    ...caveatsOf({ ...run, uncalled: [] }),
  ];
}

/** " (edition 2021, allowing E0502)" */
export function settingsOf({
  edition,
  model,
  with: variants = [],
  allow = [],
}: RunOptions): string {
  const settings = [
    ...(edition ? [`edition ${edition}`] : []),
    ...(model ? [`model ${model}`] : []),
    ...variants.map((name) => `with \`${name}\``),
    ...allow.map((code) => `allowing ${code}`),
  ];
  return settings.length > 0 ? ` (${settings.join(", ")})` : "";
}
