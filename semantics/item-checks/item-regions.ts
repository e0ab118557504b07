/** Region constraints outside bodies, where no control flow is involved. */
import {
  assumedRegion,
  assumeOutlives,
  declaredRegions,
  forEachComponent,
} from "../borrowck/regions/outlives.ts";
import type { Outlives } from "../borrowck/regions/outlives.ts";
import type { RegionSink } from "../traits/infer.ts";
import { regionVar, STATIC } from "../types/make.ts";
import type { Arg, Region } from "../types/ty.ts";
import { isRegion } from "../types/ty.ts";

interface Constraint<Cause> extends Outlives {
  readonly cause: Cause;
}

export interface RegionFailure<Cause> extends Constraint<Cause> {
  /** The requirement comes from a `for<'a>`. */
  readonly higherRanked: boolean;
  /** No choice of an inferred region would do, as opposed to two given ones that differ. */
  readonly inferred: boolean;
}

export class ItemRegions<Cause> implements RegionSink {
  private readonly constraints: Constraint<Cause>[] = [];
  private readonly assumed: Outlives[] = [];
  private readonly variables = new Set<Arg>();
  private count = 0;

  /** `cause` is attached to the constraints that arrive while it is set. */
  constructor(public cause: Cause) {}

  get isEmpty(): boolean {
    return this.constraints.length === 0;
  }

  fresh(): Region {
    const variable = this.placeholder();
    this.variables.add(variable);
    return variable;
  }

  placeholder(): Region {
    return regionVar(this.count++);
  }

  outlives(whole: Arg, shorter: Region): void {
    if (shorter.kind === "erased" || shorter.kind === "bound") return;
    forEachComponent(whole, (longer) => {
      if (longer !== shorter) this.constraints.push({ longer, shorter, cause: this.cause });
    });
  }

  assume(bound: Outlives): void {
    assumeOutlives(bound, (part) => this.assumed.push(part));
  }

  /** Each variable is as short as it can be, so only chains between given regions can fail. */
  failures(): RegionFailure<Cause>[] {
    const failures: RegionFailure<Cause>[] = [];
    for (const { longer, shorter: first, cause } of this.constraints) {
      if (this.variables.has(longer)) continue;
      const reached = new Set([first]);
      for (const shorter of reached) {
        if (this.variables.has(shorter)) {
          for (const next of this.constraints)
            if (next.longer === shorter) reached.add(next.shorter);
        } else if (!this.holds(longer, shorter)) {
          const higherRanked = longer.kind === "regionVar" || shorter.kind === "regionVar";
          failures.push({ longer, shorter, cause, higherRanked, inferred: shorter !== first });
        }
      }
    }
    return failures;
  }

  private holds(longer: Arg, shorter: Region): boolean {
    const reached = new Set([longer]);
    const alias = longer.kind === "projection" || longer.kind === "opaque" ? longer : undefined;
    for (const region of alias ? declaredRegions(alias) : []) reached.add(region);
    for (const term of reached) {
      if (term === shorter || term === STATIC) return true;
      for (const known of this.assumed) {
        if (isRegion(term)) {
          if (known.longer === term) reached.add(known.shorter);
          continue;
        }
        const region = assumedRegion(known, term, (_, actual) => this.variables.has(actual));
        if (region) reached.add(region);
      }
    }
    let parts = alias !== undefined;
    for (const arg of alias?.args ?? []) {
      forEachComponent(arg, (part) => {
        parts &&= (isRegion(part) && this.variables.has(part)) || this.holds(part, shorter);
      });
    }
    return parts;
  }
}
