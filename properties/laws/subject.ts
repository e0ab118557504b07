/** A law as the subject of a campaign. */
import type { RunOptions } from "../../machine/result.ts";
import { DEFAULT_EDITION } from "../../machine/run.ts";
import { defPath } from "../../semantics/names/describe.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { childrenOf } from "../../semantics/types/fold.ts";
import { showTy } from "../../semantics/types/print.ts";
import { type Arg, isRegion, type Ty } from "../../semantics/types/ty.ts";
import { runSide } from "../campaign/sides.ts";
import type { Subject } from "../campaign/subject.ts";
import { describeDifference, describeEnd } from "../describe.ts";
import { behaveAlike, CAMPAIGN_STEPS } from "../evaluate.ts";
import type { Sketch } from "../generate/sketch.ts";
import { rootOf } from "./conditions.ts";
import { generateCase } from "./context.ts";
import { effectsOn, neededDerives } from "./effects.ts";
import { enumerateCase } from "./enumerate.ts";
import { type Bench, judgeCase, sideOf } from "./judge.ts";
import { holeNamed, type Law, readLaw } from "./law.ts";
import { planLaw } from "./plan.ts";
import { probeTypes } from "./probe.ts";
import { siteOf } from "./splice.ts";

/** Throws `MalformedLaw`. */
export function lawSubject(text: string, unsafe: boolean, given: RunOptions): Subject {
  const options = { ...given, maxSteps: given.maxSteps ?? CAMPAIGN_STEPS };
  const law = readLaw(text, options);
  const plan = planLaw(law, options, unsafe);
  const bench: Bench = { plan, options };
  const { obstacle } = plan;
  for (const trait of obstacle ? [] : neededDerives(bench)) plan.derives.add(trait);
  for (const hole of obstacle ? [] : law.holes) {
    if (hole.kind === "var") plan.effects.set(hole, effectsOn(bench, hole));
  }
  const programs = (sketch: Sketch): ast.SourceFile[] => {
    const site = siteOf(law, sketch)!;
    return law.templates.map((_, side) => sideOf(bench, sketch, site, side));
  };
  return {
    options,
    variants: [...new Set(law.settings.flatMap(({ variants }) => variants))],
    reserved: plan.profile.support.reserved,
    obstacle,
    isWorn: () => plan.profile.support.isWorn(),
    generate: (choices, size) => generateCase(choices, plan, size),
    enumerate: (choices, size) => enumerateCase(choices, plan, size),
    judge: (sketch) => judgeCase(bench, sketch),
    isWellFormed: (sketch) => fitsHoles(law, sketch),
    admits: (shrunk, original) => keepsTypes(bench, shrunk, original),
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

/** Whether each hole has a filling of its kind. */
function fitsHoles(law: Law, sketch: Sketch): boolean {
  const site = siteOf(law, sketch);
  if (!site) return false;
  const variables = new Set<string | undefined>();
  for (const { name, kind } of law.holes) {
    const filling = site.fillings.get(name)!;
    const root = rootOf(filling);
    if (kind === "stmts" && (filling.kind !== "block" || filling.block.tail)) return false;
    if (kind === "place" && root === undefined) return false;
    if (kind !== "var") continue;
    if (filling.kind !== "path" || variables.has(root)) return false;
    variables.add(root);
  }
  return true;
}

/** Equal for the same type in two programs. A closure's signature stands for it. */
function describeType(ty: Ty): string {
  const details: string[] = [];
  const search = (part: Arg): void => {
    if (part.kind === "adt") details.push(defPath(part.def));
    if (part.kind === "closure") details.push(describeType(part.sig));
    else if (!isRegion(part)) childrenOf(part).forEach(search);
  };
  search(ty);
  return [showTy(ty), ...details].join();
}

/** Whether each filling still has its type, where the law fixes that. */
function keepsTypes(bench: Bench, shrunk: Sketch, original: Sketch): boolean {
  const { law } = bench.plan;
  const typesOf = (sketch: Sketch): Map<string, string> | undefined =>
    probeTypes(
      bench,
      sketch,
      (_, types) => new Map([...types].map(([hole, ty]) => [hole, describeType(ty)])),
    );
  const [before, after] = [typesOf(original), typesOf(shrunk)];
  // A filling with a jump may have no type outside its template.
  if (!before || !after) return !before;
  return law.holes.every(({ name, type, sameAs }) => {
    const tied = holeNamed(law, sameAs);
    if (tied) return after.get(name) === after.get(tied.name);
    return !type || after.get(name) === before.get(name);
  });
}
