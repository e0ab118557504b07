/** Turns subtyping and predicates into constraints between regions. */
import { Unsupported } from "../../diagnostics.ts";
import { genericsOf, isAutoTrait } from "../../items/queries.ts";
import { NO_SPAN } from "../../span.ts";
import type { Env } from "../../traits/env.ts";
import { answersFor } from "../../traits/env.ts";
import { Fulfillment } from "../../traits/fulfill.ts";
import { hidesBinders } from "../../traits/higher-ranked.ts";
import type { RegionSink } from "../../traits/infer.ts";
import { Inference } from "../../traits/infer.ts";
import { isLarge } from "../../traits/recall.ts";
import { goalKey, isPlainlySized } from "../../traits/solve.ts";
import { hasEscaping, predicateFlags } from "../../types/binder.ts";
import { childrenOf, foldArgs } from "../../types/fold.ts";
import { regionVar } from "../../types/make.ts";
import type { Arg, Predicate, Region, TraitRef, Ty, Variance } from "../../types/ty.ts";
import { Has, isRegion } from "../../types/ty.ts";
import type { Cause, Constraints, RegionId } from "./constraints.ts";
import { NO_REGION, regionId, STATIC_ID } from "./constraints.ts";
import type { Outlives } from "./outlives.ts";
import { assumedRegion, declaredRegions, forEachComponent, wellFormedBounds } from "./outlives.ts";
import type { Universals } from "./universal.ts";
import { renumbering } from "./universal.ts";

export const ANY_REGION = Has.FreeRegion | Has.ErasedRegion | Has.BoundRegion;

export class Prover implements RegionSink {
  private cause: Cause = { category: "signature", span: NO_SPAN };
  private proving = false;
  /** The goal looks into a hidden type, where an erased region may stand for a captured one. */
  private leaking = false;
  private readonly inference: Inference;

  constructor(
    readonly env: Env,
    private readonly constraints: Constraints,
    private readonly universals: Universals,
  ) {
    this.inference = new Inference(env, { regions: this });
  }

  fresh(): Region {
    return regionVar(this.constraints.newRegion());
  }

  placeholder(): Region {
    const id = this.constraints.newRegion();
    this.constraints.placeholders.set(id, this.proving ? "bound" : "type");
    return regionVar(id);
  }

  outlives(longer: Arg, shorter: Region): void {
    const id = regionId(shorter);
    if (this.leaking && id === STATIC_ID && longer.flags & Has.ErasedRegion) {
      const what = "an auto trait of an `impl Trait` that depends on a lifetime";
      throw new Unsupported(what, this.cause.span);
    }
    if (isRegion(longer)) this.regionOutlives(regionId(longer), id);
    else if (id !== NO_REGION) this.typeOutlives(longer, id);
  }

  require(longer: Arg, shorter: Region, cause: Cause): void {
    this.cause = cause;
    this.outlives(longer, shorter);
  }

  relate(a: Ty, b: Ty, variance: Variance, cause: Cause): void {
    this.cause = cause;
    this.inference.relate(a, b, variance);
  }

  subtype(sub: Ty, sup: Ty, cause: Cause): void {
    if (sub.flags & ANY_REGION) this.relate(sub, sup, "covariant", cause);
  }

  /** The bounds between lifetimes and types that `ty` needs. */
  wellFormed(ty: Arg, cause: Cause): void {
    if (ty.size === 1 || (!(ty.flags & Has.FreeRegion) && !(ty.flags & Has.Param))) return;
    const bounds: Outlives[] = [];
    wellFormedBounds(ty, bounds);
    for (const { longer, shorter } of bounds) {
      this.require(isRegion(longer) ? longer : this.normalize(longer, cause), shorter, cause);
    }
  }

  normalize(ty: Ty, cause: Cause): Ty {
    if (!(ty.flags & Has.Projection)) return ty;
    this.cause = cause;
    const fulfillment = new Fulfillment(this.inference);
    const normal = fulfillment.normalize(ty, cause.span);
    this.solve(fulfillment);
    return this.inference.resolve(normal);
  }

  /** Type checking has proved the predicate but for its regions. */
  prove(predicate: Predicate, cause: Cause): void {
    const flags = predicateFlags(predicate);
    if (!(flags & (ANY_REGION | Has.Param)) && !hidesBinders(this.env.crate)) return;
    if (predicate.kind === "trait") {
      if (isPlainlySized(predicate)) return;
      // A large goal is seldom asked twice.
      const mayRecur = !(flags & Has.BoundRegion) && !isLarge(predicate.args[0]!);
      if (mayRecur && holdsForAllRegions(this.env, predicate)) return;
    }
    this.cause = cause;
    const fulfillment = new Fulfillment(this.inference);
    fulfillment.register({ predicate, span: cause.span });
    const mayHide = (flags & Has.Opaque) !== 0 && (flags & Has.FreeRegion) !== 0;
    this.leaking = mayHide && predicate.kind === "trait" && isAutoTrait(predicate.trait);
    this.solve(fulfillment);
    this.leaking = false;
  }

  private solve(fulfillment: Fulfillment): void {
    this.proving = true;
    fulfillment.solvePending();
    this.proving = false;
  }

  private regionOutlives(longer: RegionId, shorter: RegionId): void {
    const cause = this.inference.equatingProjection
      ? { ...this.cause, projection: true }
      : this.cause;
    this.constraints.add(longer, shorter, cause);
  }

  private typeOutlives(ty: Arg, region: RegionId): void {
    forEachComponent(ty, (component) => {
      if (isRegion(component)) this.constraints.add(regionId(component), region, this.cause);
      else if (component.kind !== "param") this.aliasOutlives(component, region);
      else if (genericsOf(this.universals.item).params[component.index]?.kind !== "const") {
        this.constraints.typeTests.push({ subject: component, region, span: this.cause.span });
      }
    });
  }

  /** Constrains regions where there is only one way to go; otherwise leaves a test for later. */
  private aliasOutlives(alias: Ty, region: RegionId): void {
    const declared = declaredRegions(alias).map(regionId);
    const assumed = this.universals.typeBounds
      .filter((bound) => assumedRegion(bound, alias, () => true))
      .map((bound) => (hasEscaping(bound.longer) ? NO_REGION : regionId(bound.shorter)));
    const [first] = declared;
    const bounds = [...declared, ...assumed];
    if (bounds.length === 0 && (alias.kind === "opaque" || alias.flags & Has.FreeRegion)) {
      for (const arg of childrenOf(alias)) this.typeOutlives(arg, region);
    } else if (first !== undefined && bounds.every((bound) => bound === first)) {
      this.constraints.add(first, region, this.cause);
    } else this.constraints.typeTests.push({ subject: alias, region, span: this.cause.span });
  }
}

/** Most goals, such as `&T: Display`, ask nothing of regions: each is proved once to find out. */
function holdsForAllRegions(env: Env, goal: TraitRef): boolean {
  const key = goalKey(goal);
  const cache = answersFor(env, key).regionFree;
  let free = cache.get(key);
  if (free !== undefined) return free;
  free = true;
  let count = 0;
  const fresh = (): Region => regionVar(count++);
  const outlives = (): void => void (free = false);
  const regions = { fresh, placeholder: fresh, outlives };
  const fulfillment = new Fulfillment(new Inference(env, { regions }));
  const args = foldArgs(goal.args, renumbering(fresh));
  fulfillment.register({ predicate: { kind: "trait", trait: goal.trait, args }, span: NO_SPAN });
  fulfillment.solvePending();
  cache.set(key, free);
  return free;
}
