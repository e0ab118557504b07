/** A law as the subject of a campaign. */
import type { RunOptions } from "../../machine/result.ts";
import { DEFAULT_EDITION } from "../../machine/run.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { runSide } from "../campaign/sides.ts";
import type { Subject } from "../campaign/subject.ts";
import { describeDifference, describeEnd } from "../describe.ts";
import { behaveAlike, CAMPAIGN_STEPS } from "../evaluate.ts";
import type { Sketch } from "../generate/sketch.ts";
import { generateCase } from "./context.ts";
import { study } from "./effects.ts";
import { enumerateCase } from "./enumerate.ts";
import { judgeCase } from "./judge.ts";
import { readLaw } from "./law.ts";
import { type Plan, planLaw } from "./plan.ts";
import { fitsHoles, keepsTypes } from "./shape.ts";
import { siteOf } from "./site.ts";
import { sideOf } from "./splice.ts";
import { describeScope } from "./variety.ts";

export interface LawSubject extends Subject {
  readonly plan: Plan;
}

export function isLawSubject(subject: Subject): subject is LawSubject {
  return "plan" in subject;
}

/** Throws `MalformedLaw`. */
export function lawSubject(text: string, unsafe: boolean, given: RunOptions): LawSubject {
  const options = { ...given, maxSteps: given.maxSteps ?? CAMPAIGN_STEPS };
  const law = readLaw(text, options);
  const plan = planLaw(law, options, unsafe);
  const { obstacle } = plan;
  if (!obstacle) study(plan);
  const programs = (sketch: Sketch): ast.SourceFile[] => {
    const site = siteOf(law, sketch)!;
    return law.templates.map((_, side) => sideOf(plan, sketch, site, side));
  };
  return {
    plan,
    options,
    variants: [...new Set(law.settings.flatMap(({ variants }) => variants))],
    reserved: plan.profile.support.reserved,
    obstacle,
    scopeOf: (tally) => describeScope(plan, tally),
    isWorn: () => plan.profile.support.isWorn(),
    generate: (choices, size) => generateCase(choices, plan, size),
    enumerate: (choices, size) => enumerateCase(choices, plan, size),
    judge: (sketch) => judgeCase(plan, sketch),
    isWellFormed: (sketch) => fitsHoles(law, sketch),
    admits: (shrunk, original) => keepsTypes(plan, shrunk, original),
    isShownBy: ([left, right]) =>
      right ? !behaveAlike(left!, right) : left!.verdict === "ub" || left!.verdict === "panic",
    programs,
    sidesOf: (sketch, common) =>
      programs(sketch).map((file, side) => {
        const { own } = law.settings[side]!;
        const all = { ...common, ...own };
        const edition = all.edition ?? DEFAULT_EDITION;
        return { ...runSide(file, all), edition, ...(own && { settings: own }) };
      }),
    summarize: ([left, right]) =>
      right
        ? describeDifference(left!, right)
        : `The program is accepted and ${describeEnd(left!)}.`,
  };
}
