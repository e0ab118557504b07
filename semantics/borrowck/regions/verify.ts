/** Checks the solution against what is known of the universal regions. */
import type { Diagnostic } from "../../diagnostics.ts";
import { childrenOf, foldTy } from "../../types/fold.ts";
import { regionVar } from "../../types/make.ts";
import type { Arg, Region } from "../../types/ty.ts";
import { Has, isRegion } from "../../types/ty.ts";
import type { Analysis } from "../analysis.ts";
import { placeholderError, regionError, typeTestError } from "../report/lifetimes.ts";
import type { Requirement } from "./closures.ts";
import { externalDemands, externalUpperBounds } from "./closures.ts";
import type { RegionId, TypeTest } from "./constraints.ts";
import { NO_REGION, regionId, STATIC_ID } from "./constraints.ts";
import { assumedRegion, declaredRegions, forEachComponent } from "./outlives.ts";
import type { Solution } from "./solution.ts";

/** Returns what a closure's maker still has to show. */
export function verifyRegions(analysis: Analysis): Requirement[] {
  const { solution, typed, errors } = analysis;
  const requirements: Requirement[] = [];
  const report = (error: Diagnostic): void => {
    const same = ({ message, span }: Diagnostic): boolean =>
      message === error.message && span.lo === error.span.lo && span.hi === error.span.hi;
    if (!errors.some(same)) errors.push(error);
  };

  const failed: TypeTest[] = [];
  for (const test of typed.constraints.typeTests) {
    if (typeOutlives(solution, test.subject, test.region)) continue;
    if (failed.some((earlier) => repeats(earlier, test))) continue;
    if (propagateTest(solution, test, requirements)) continue;
    failed.push(test);
    report(typeTestError(analysis, test));
  }
  for (let longer = 1; longer < typed.universals.call; longer++) {
    const shorter = firstUnmet(analysis, longer, requirements);
    if (shorter !== undefined) errors.push(regionError(analysis, longer, shorter));
  }
  for (const placeholder of typed.constraints.placeholders.keys()) {
    const other = solution.outlived(placeholder).find((id) => id !== placeholder);
    const culprit =
      other ?? typed.constraints.pathTo(placeholder, (id) => analysis.liveness.isEverLive(id))?.end;
    if (culprit !== undefined) report(placeholderError(analysis, placeholder, culprit));
  }
  return requirements;
}

/** What a written type asks has often been asked already by the expression around it. */
function repeats(earlier: TypeTest, test: TypeTest): boolean {
  const within = earlier.span.lo <= test.span.lo && test.span.hi < earlier.span.hi;
  return within && earlier.subject === test.subject;
}

function firstUnmet(
  analysis: Analysis,
  longer: RegionId,
  requirements: Requirement[],
): RegionId | undefined {
  const { solution } = analysis;
  const { universals, component } = solution;
  const outlived = solution.outlived(longer).filter((id) => universals.includes(id));
  // Of regions that have to be equal, the first answers for all.
  const first = outlived.find((id) => component[id] === component[longer])!;
  let unmet: RegionId | undefined;
  for (const shorter of first === longer ? outlived : [first]) {
    if (universals.outlives(longer, shorter)) continue;
    const demands = universals.closure ? externalDemands(solution, longer, shorter) : [];
    if (demands.length === 0) {
      unmet ??= shorter;
      continue;
    }
    const { category, span } = analysis.blame(longer, shorter);
    for (const [lower, upper] of demands) {
      const cause = { category, span, fromClosure: true };
      requirements.push({ longer: regionVar(lower), shorter: upper, cause });
    }
  }
  return unmet;
}

function typeOutlives(solution: Solution, subject: Arg, region: RegionId): boolean {
  const { universals } = solution;
  // What `bound` is forced to outlive counts, as a failure of that is an error of its own.
  const covers = (bound: RegionId): boolean => {
    if (bound === NO_REGION) return true;
    const reached = solution.outlived(bound).filter((id) => universals.includes(id));
    if (reached.length === 0) {
      return (
        solution.isOutlivedBy(region, universals.call) || solution.outlived(bound).includes(region)
      );
    }
    return solution.outlived(region).every((id) => {
      if (id === bound) return true;
      return reached.some((own) =>
        universals.outlives(own, universals.includes(id) ? id : STATIC_ID),
      );
    });
  };
  if (isRegion(subject)) return covers(regionId(subject));
  if (subject.kind === "param" && covers(universals.call)) return true;
  const same = (a: Region, b: Region): boolean => solution.areEqual(regionId(a), regionId(b));
  const assumed = universals.typeBounds.some((bound) => {
    const shorter = assumedRegion(bound, subject, same);
    return shorter !== undefined && covers(regionId(shorter));
  });
  if (assumed || subject.kind === "param") return assumed;
  if (declaredRegions(subject).some((bound) => covers(regionId(bound)))) return true;
  let all = true;
  for (const arg of childrenOf(subject)) {
    forEachComponent(arg, (component) => (all &&= typeOutlives(solution, component, region)));
  }
  return all;
}

function propagateTest(solution: Solution, test: TypeTest, requirements: Requirement[]): boolean {
  const { universals, component } = solution;
  if (!universals.closure) return false;
  let nameable = true;
  const longer = foldTy(test.subject, {
    mask: Has.FreeRegion,
    region(region) {
      const id = regionId(region);
      const equal = solution
        .outlived(id)
        .find((other) => !universals.isLocal(other) && component[other] === component[id]);
      nameable &&= equal !== undefined;
      return regionVar(equal ?? STATIC_ID);
    },
  });
  if (!nameable) return false;
  const cause = { category: "boring", span: test.span, fromClosure: true } as const;
  for (const id of solution.outlived(test.region)) {
    const uppers = universals.includes(id) ? externalUpperBounds(universals, id) : [STATIC_ID];
    for (const shorter of uppers) requirements.push({ longer, shorter, cause });
  }
  return true;
}
