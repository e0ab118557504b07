/** What a closure's body cannot prove about the regions around it, it asks of its maker. */
import { foldArg } from "../../types/fold.ts";
import { regionVar } from "../../types/make.ts";
import type { Arg, TyOf } from "../../types/ty.ts";
import { Has } from "../../types/ty.ts";
import type { Cause, RegionId } from "./constraints.ts";
import { regionId, STATIC_ID } from "./constraints.ts";
import type { Solution } from "./solution.ts";
import type { TypedBody } from "./typed-body.ts";
import type { Universals } from "./universal.ts";
import { externalRegions } from "./universal.ts";

/** In terms of the closure's own numbering of its external regions. */
export interface Requirement {
  readonly longer: Arg;
  readonly shorter: RegionId;
  readonly cause: Cause;
}

export function applyRequirements(
  maker: TypedBody,
  closure: TyOf<"closure">,
  requirements: readonly Requirement[],
): void {
  if (requirements.length === 0) return;
  const { firstCaptured } = maker.universals;
  const external = externalRegions(closure);
  const outer = (id: RegionId): RegionId =>
    id < firstCaptured ? id : external[id - firstCaptured]!;
  for (const { longer, shorter, cause } of requirements) {
    const subject = foldArg(longer, {
      mask: Has.FreeRegion,
      region: (region) =>
        region.kind === "regionVar" ? regionVar(outer(regionId(region))) : region,
    });
    maker.prover.require(subject, regionVar(outer(shorter)), cause);
  }
}

function externals(universals: Universals): RegionId[] {
  return Array.from({ length: universals.firstLocal }, (_, id) => id);
}

function isLonger(universals: Universals, a: RegionId, b: RegionId): boolean {
  return universals.outlives(a, b) && !universals.outlives(b, a);
}

/** The longest external regions that `region` is known to outlive. */
function externalLowerBounds(universals: Universals, region: RegionId): RegionId[] {
  if (!universals.isLocal(region)) return [region];
  const bounds = externals(universals).filter((id) => universals.outlives(region, id));
  return bounds.filter((id) => !bounds.some((other) => isLonger(universals, other, id)));
}

/** The shortest external regions that are known to outlive `region`. */
export function externalUpperBounds(universals: Universals, region: RegionId): RegionId[] {
  if (!universals.isLocal(region)) return [region];
  const bounds = externals(universals).filter((id) => universals.outlives(id, region));
  const least = bounds.filter((id) => !bounds.some((other) => isLonger(universals, id, other)));
  return least.length > 0 ? least : [STATIC_ID];
}

/**
 * Pairs of external regions, longer first, of which any one would make `longer` outlive `shorter`.
 * The maker is asked for them all, unless the closure's body needs some of them anyway.
 */
export function externalDemands(
  solution: Solution,
  longer: RegionId,
  shorter: RegionId,
): [RegionId, RegionId][] {
  const { universals } = solution;
  const uppers = externalUpperBounds(universals, shorter);
  const pairs = externalLowerBounds(universals, longer).flatMap((lower) =>
    uppers.map((upper): [RegionId, RegionId] => [lower, upper]),
  );
  const needed = pairs.filter(([lower, upper]) =>
    solution
      .outlived(lower)
      .some((id) => universals.includes(id) && solution.isOutlivedBy(upper, id)),
  );
  return needed.length > 0 ? needed : pairs;
}
