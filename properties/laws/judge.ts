/** Judges one case of a law: checks its conditions, runs its sides and compares them. */
import type { RunOptions, RunResult } from "../../machine/result.ts";
import type { Checked } from "../../machine/run.ts";
import type { Staged } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { LawCondition } from "../../semantics/syntax/parse.ts";
import type { Variant } from "../../semantics/variants/variant.ts";
import type { Trial } from "../campaign/subject.ts";
import { behaveAlike, check, isUndecided, run, undecidedTrial } from "../evaluate.ts";
import type { Sketch } from "../generate/sketch.ts";
import { byBody, bySyntax, byType, isAboutType, showCondition } from "./conditions.ts";
import { ENTRY } from "./flow.ts";
import { demanded } from "./law.ts";
import type { Plan } from "./plan.ts";
import { mainOf, probeTypes } from "./probe.ts";
import { instantiate, type Site, siteOf, withStatements } from "./splice.ts";

export interface Bench {
  readonly plan: Plan;
  readonly options: RunOptions;
  readonly variants: readonly Variant[];
}

interface Outcome {
  readonly result: RunResult;
  readonly accepted: boolean;
  /** Its errors, if it has any, are the borrow checker's or a lint's. */
  readonly wellTyped: boolean;
}

/** A side that has not ended when the other has gets this many times the steps. */
const PATIENCE = 10;
/** Whether these fire depends on how far rustc propagates the constants that were generated. */
const CONSTANT_LINTS = ["arithmetic_overflow", "unconditional_panic"];

export function sideOf(
  { plan: { law, profile }, variants }: Bench,
  sketch: Sketch,
  site: Site,
  template: ast.Block,
  prefix: readonly ast.Stmt[] = [],
): ast.SourceFile {
  const stmts = [...prefix, ...instantiate(law, template, site, variants)];
  return profile.support.file(withStatements(sketch, stmts), sketch.derives);
}

function filtered(detail: string, outcomes: readonly Outcome[] = []): Trial {
  return {
    status: "filtered",
    detail,
    accepted: false,
    runs: outcomes.map(({ result }) => result),
  };
}

function unmet(condition: LawCondition, outcomes?: readonly Outcome[]): Trial {
  return filtered(`the condition ${showCondition(condition)} was not met`, outcomes);
}

export function* judgeCase(bench: Bench, sketch: Sketch): Staged<Trial> {
  const { law } = bench.plan;
  const site = siteOf(law, sketch);
  if (!site) return filtered("the template was lost");
  const failed = (
    decide: (condition: LawCondition) => boolean | undefined,
  ): LawCondition | undefined =>
    law.conditions.find((condition) => decide(condition) === condition.negated);
  const early = failed(
    (condition) => bySyntax(condition, sketch, site) ?? byProbe(bench, sketch, site, condition),
  );
  if (early) return unmet(early);

  const marked = law.conditions.some(({ name }) => name === "initialized");
  const prefix = marked ? [make.let(make.binding(ENTRY), make.tuple([]))] : [];
  const checkSide = (side: number): Staged<Checked> =>
    check(sideOf(bench, sketch, site, law.templates[side]!, prefix), bench.options, law.source);
  const compiles = demanded(law, "compiles");
  const outcomes: Outcome[] = [];
  for (const side of law.templates.keys()) {
    const checked = yield* checkSide(side);
    const main = mainOf(checked);
    const late = main && failed((condition) => byBody(condition, main, site));
    if (late) return unmet(late, outcomes);
    const { accepted } = checked;
    const result = yield* run(checked, bench.options);
    outcomes.push({ result, accepted, wellTyped: main !== undefined });
    const isPremise = compiles || (side === 0 && law.form !== "equiv");
    if (isPremise && checked.result.verdict === "rejected") return rejection(outcomes);
  }
  if (compiles === false && outcomes.every(({ accepted }) => accepted)) {
    return filtered("the condition `!compiles` was not met", outcomes);
  }
  const slow = outcomes.findIndex(({ result }) => result.verdict === "limit");
  if (slow >= 0 && outcomes.some(({ result }) => !isUndecided(result))) {
    const patient = { ...bench.options, maxSteps: bench.options.maxSteps! * PATIENCE };
    const result = yield* run(yield* checkSide(slow), patient);
    outcomes[slow] = { ...outcomes[slow]!, result };
  }
  return compare(law.form, outcomes);
}

/** Decides a condition on the type of a filling that is no variable. */
function byProbe(
  bench: Bench,
  sketch: Sketch,
  site: Site,
  condition: LawCondition,
): boolean | undefined {
  const [hole = ""] = condition.args;
  if (!isAboutType(condition) || site.fillings.get(hole)?.kind === "path") return undefined;
  const answer = probeTypes(bench, sketch, (main, types) =>
    byType(condition, main, types.get(hole)!),
  );
  return answer ?? condition.negated;
}

/** Says why a case in which a side is rejected tests nothing. */
function rejection(outcomes: readonly Outcome[]): Trial {
  const rejected = outcomes.filter(({ accepted }) => !accepted);
  const { result, wellTyped } = rejected.find((side) => !side.wellTyped) ?? rejected[0]!;
  const error = result.diagnostics.find(({ level }) => level === "error");
  // Line 1 is generated code. A message about it would name a different variable each time.
  const quoted = !wellTyped && error && error.line > 1 ? `: ${error.message}` : "";
  const code = error?.code ? ` with ${error.code}` : "";
  return filtered(`a side was rejected${code}${quoted}`, outcomes);
}

function panicsInTemplate({ verdict, panic }: RunResult): boolean {
  return verdict === "panic" && (panic?.line ?? 1) > 1;
}

function compare(form: Plan["law"]["form"], outcomes: readonly Outcome[]): Trial {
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
  if (form === "always") {
    return left.verdict === "ub" || panicsInTemplate(left)
      ? trial("failed", left.verdict)
      : trial("passed");
  }
  if (!accepted && outcomes.some(({ wellTyped }) => !wellTyped)) return rejection(outcomes);
  if (behaveAlike(left, right)) return trial("passed");
  if (runs.every((result) => result.verdict === "panic" && !panicsInTemplate(result))) {
    return trial("filtered", "the generated code panicked on both sides");
  }
  const unspecified = runs.flatMap((result) => result.unspecified ?? []);
  if (unspecified.length > 0 && left.verdict === right.verdict) {
    return trial("undecided", `the output depends on ${unspecified[0]}`);
  }
  const bothRan = outcomes.every((side) => side.accepted);
  const kinds = outcomes.map((side) => {
    if (side.accepted) return bothRan ? side.result.verdict : "accepted";
    return side.wellTyped ? "rejected" : "ill-typed";
  });
  return trial("failed", kinds.join(" "));
}
