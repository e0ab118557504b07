/** Judges one case of a law: checks its conditions, runs its sides and compares them. */
import type { RunOptions, RunResult } from "../../machine/result.ts";
import type { Checked } from "../../machine/run.ts";
import { SourceText } from "../../semantics/source.ts";
import type { Staged } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { Trial } from "../campaign/subject.ts";
import { behaveAlike, check, isUndecided, run, undecidedTrial } from "../evaluate.ts";
import type { Sketch } from "../generate/sketch.ts";
import { lawPanicked, writtenError } from "./blame.ts";
import { type Condition, Evidence, isBrokenBy, type Truth, writeCondition } from "./conditions.ts";
import { PANIC_MESSAGE } from "./fillings.ts";
import { ENTRY } from "./flow.ts";
import { demanded, type Law } from "./law.ts";
import type { Plan } from "./plan.ts";
import { bodiesOf } from "./probe.ts";
import { leadsIntoClosure, type Level, siteOf } from "./site.ts";
import { sideOf, withMarks } from "./splice.ts";
import { varietyOf } from "./variety.ts";

/** Conditions that a case need not meet. Judging adds those that it does not to `broken`. */
export interface Watch {
  readonly conditions: readonly Condition[];
  readonly broken: Set<Condition>;
}

interface Outcome {
  readonly result: RunResult;
  readonly accepted: boolean;
  /** Its errors, if it has any, are the borrow checker's or a lint's. */
  readonly wellTyped: boolean;
  /** The message of a type error in the law's own text. */
  readonly complaint?: string;
}

/** A side that has not ended when the other has gets this many times the steps. */
const PATIENCE = 10;
/** Whether these fire depends on how far rustc propagates the constants that were generated. */
const CONSTANT_LINTS = ["arithmetic_overflow", "unconditional_panic"];

function filtered(detail: string, outcomes: readonly Outcome[] = []): Trial {
  return {
    status: "filtered",
    detail,
    accepted: false,
    runs: outcomes.map(({ result }) => result),
  };
}

function unmet(condition: Condition, outcomes?: readonly Outcome[]): Trial {
  return filtered(`the condition \`${writeCondition(condition)}\` was not met`, outcomes);
}

export function* judgeCase(plan: Plan, sketch: Sketch, watch?: Watch): Staged<Trial> {
  const { law } = plan;
  const site = siteOf(law, sketch);
  if (!site) return filtered("the template was lost");
  const evidence = new Evidence(plan, sketch, site);
  const failed = (decide: (condition: Condition) => Truth): Condition | undefined => {
    const isBroken = (condition: Condition): boolean => isBrokenBy(condition, decide(condition));
    const own = law.conditions.find(isBroken);
    if (!own) watch?.conditions.filter(isBroken).forEach((one) => watch.broken.add(one));
    return own;
  };
  const early = failed((one) => evidence.bySyntax(one)) ?? failed((one) => evidence.byProbe(one));
  if (early) return unmet(early);

  const asks = (...names: string[]): boolean =>
    [...law.conditions, ...(watch?.conditions ?? [])].some(({ name }) => names.includes(name));
  const filled = asks("pure", "panics") ? withMarks(site) : site;
  const entry = (level: Level): ast.Stmt[] =>
    asks("initialized") && (level === site.levels.at(-1) || leadsIntoClosure(level))
      ? [make.let(make.binding(ENTRY), make.tuple([]))]
      : [];
  const optionsOf = (side: number): RunOptions => law.settings[side]!.options;
  const checkSide = (side: number, source = law.source): Staged<Checked> =>
    check(sideOf(plan, sketch, filled, side, entry), optionsOf(side), source);
  const compiles = demanded(law, "compiles");
  const outcomes: Outcome[] = [];
  for (const side of law.templates.keys()) {
    const checked = yield* checkSide(side);
    const bodies = bodiesOf(checked, sketch);
    const late = bodies && failed((condition) => evidence.bySide(condition, bodies));
    if (late) return unmet(late, outcomes);
    const { accepted } = checked;
    const result = yield* run(checked, optionsOf(side));
    const complaint = bodies ? undefined : writtenError(checked);
    outcomes.push({ result, accepted, wellTyped: bodies !== undefined, complaint });
    const isPremise = compiles || (side === 0 && law.form !== "equiv");
    if (isPremise && checked.result.verdict === "rejected") return rejection(outcomes);
  }
  const runs = outcomes.map(({ result }) => result);
  const last = failed((condition) => evidence.byRuns(condition, runs));
  if (last) return unmet(last, outcomes);
  const slow = outcomes.findIndex(({ result }) => result.verdict === "limit");
  if (slow >= 0 && outcomes.some(({ result }) => !isUndecided(result))) {
    const patient = { ...optionsOf(slow), maxSteps: optionsOf(slow).maxSteps! * PATIENCE };
    const result = yield* run(yield* checkSide(slow), patient);
    outcomes[slow] = { ...outcomes[slow]!, result };
  }
  const trial = compare(law, outcomes);
  if (trial.status === "passed" && trial.accepted) {
    return { ...trial, reached: varietyOf(plan, sketch, site, evidence, runs) };
  }
  if (trial.status !== "failed" || !isUpToOutput(outcomes)) return trial;
  // Where a line falls is the printer's choice. Here each character has a line of its own.
  const relaid = new SourceText("\n".repeat(law.source.text.length));
  for (const [side, { result }] of outcomes.entries()) {
    const again = yield* run(yield* checkSide(side, relaid), optionsOf(side));
    if (isUndecided(again) || behaveAlike(result, again)) continue;
    return { ...trial, status: "suspect", detail: "the output depends on a line or column number" };
  }
  return trial;
}

/** Every side ran without UB, so only what it printed or asserted can have failed the law. */
function isUpToOutput(outcomes: readonly Outcome[]): boolean {
  return outcomes.every(({ accepted, result }) => accepted && result.verdict !== "ub");
}

/** Says why a case in which a side is rejected tests nothing. */
function rejection(outcomes: readonly Outcome[]): Trial {
  const rejected = outcomes.filter(({ accepted }) => !accepted);
  const { result, complaint } = rejected.find((side) => !side.wellTyped) ?? rejected[0]!;
  const error = result.diagnostics.find(({ level }) => level === "error");
  const quoted = complaint ? `: ${complaint}` : "";
  const code = error?.code ? ` with ${error.code}` : "";
  return filtered(`a side was rejected${code}${quoted}`, outcomes);
}

function compare(law: Law, outcomes: readonly Outcome[]): Trial {
  const { form } = law;
  const runs = outcomes.map(({ result }) => result);
  const [left, right = left] = runs as [RunResult, RunResult?];
  const accepted = outcomes.some((side) => side.accepted);
  const trial = (status: Trial["status"], detail?: string): Trial => ({
    status,
    detail,
    accepted,
    runs,
  });
  if (runs.every(({ verdict }) => verdict === "limit") && accepted) {
    return trial("filtered", "the program did not end");
  }
  if (form === "refines" && (left.verdict === "ub" || left.verdict === "limit")) {
    return trial("filtered", "the left side had undefined behaviour or did not end");
  }
  if (
    runs.some(({ diagnostics }) =>
      diagnostics.some(({ code }) => CONSTANT_LINTS.includes(code ?? "")),
    )
  ) {
    return trial("filtered", "rustc foresaw a panic");
  }
  const endless = runs.some(({ verdict }) => verdict === "limit");
  const open =
    endless && accepted && !runs.some(({ verdict }) => verdict === "unsupported")
      ? undefined
      : undecidedTrial(runs);
  if (open) return open;
  if (endless && outcomes.every((side) => side.accepted)) {
    return trial("suspect", "one side ends, and the other had not ended at the step limit");
  }
  if (!accepted && outcomes.some(({ wellTyped }) => !wellTyped)) return rejection(outcomes);
  const isGenerated = runs.every((one) => one.verdict === "panic" && !lawPanicked(law, one));
  const fails =
    form === "always"
      ? left.verdict === "ub" || (left.verdict === "panic" && !isGenerated)
      : !behaveAlike(left, right);
  // An accident may come before the template, and then tests nothing.
  if (!fails && isGenerated && left.panic?.message !== PANIC_MESSAGE) {
    return trial("filtered", "the generated code panicked");
  }
  if (!fails) return trial("passed");
  const [unspecified] = runs.flatMap((result) => result.unspecified ?? []);
  if (unspecified && isUpToOutput(outcomes)) {
    return trial("suspect", `the output depends on ${unspecified}`);
  }
  const bothRan = outcomes.every((side) => side.accepted);
  const kinds = outcomes.map((side) => {
    // A deliberate panic is no part of the kind, so shrinking can remove a needless one.
    const verdict = side.result.panic?.message === PANIC_MESSAGE ? "ok" : side.result.verdict;
    if (side.accepted) return bothRan ? verdict : "accepted";
    return side.wellTyped ? "rejected" : "ill-typed";
  });
  return trial("failed", kinds.join(" "));
}
