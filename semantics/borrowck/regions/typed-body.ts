/** A body whose types have a region variable wherever type checking left an erased region. */
import { variantsOf } from "../../items/queries.ts";
import type { Body, Local, Place, Projection } from "../../mir/mir.ts";
import { placeTy } from "../../mir/places.ts";
import { envOf } from "../../traits/env.ts";
import type { Folder } from "../../types/fold.ts";
import { foldArgs, foldTy, subst, tyAt } from "../../types/fold.ts";
import { arrayTy, regionVar } from "../../types/make.ts";
import type { Args, Region, Ty } from "../../types/ty.ts";
import { Has } from "../../types/ty.ts";
import type { Cause } from "./constraints.ts";
import { Constraints, EVERYWHERE } from "./constraints.ts";
import { ANY_REGION, Prover } from "./prover.ts";
import { renumbering, Universals } from "./universal.ts";

export class TypedBody {
  readonly constraints = new Constraints();
  readonly universals: Universals;
  readonly prover: Prover;
  readonly localTys: Ty[] = [];
  private owner: Local = -1;
  private readonly folder: Folder;

  /**
   * rustc gives each field in a place regions of its own. That changes no verdict, only the length
   * of the chains by which a constraint is blamed, so `asRustc` is for a body that has an error.
   */
  constructor(
    readonly body: Body,
    private readonly asRustc: boolean,
  ) {
    this.universals = new Universals(body, this.constraints);
    this.prover = new Prover(envOf(body.def), this.constraints, this.universals);
    this.folder = renumbering(() =>
      regionVar(this.constraints.newRegion(this.owner, this.constraints.point !== EVERYWHERE)),
    );
    for (const { ty } of body.locals) {
      this.owner++;
      this.localTys.push(this.renumber(ty));
    }
    this.owner = -1;
  }

  renumber(ty: Ty): Ty {
    return foldTy(ty, this.folder);
  }

  renumberArgs(args: Args): Args {
    return foldArgs(args, this.folder);
  }

  /** Keeps the lifetimes that the user named, and leaves the others to inference. */
  instantiate(written: Ty): Ty {
    let shared: Map<Region, Region> | undefined;
    return foldTy(written, {
      mask: Has.ErasedRegion | Has.FreeRegion,
      region: (region) => {
        if (region.kind === "erased") return this.prover.fresh();
        if (region.kind !== "regionVar") return region;
        // One elided lifetime that stands in several places.
        shared ??= new Map();
        if (!shared.has(region)) shared.set(region, this.prover.fresh());
        return shared.get(region)!;
      },
    });
  }

  placeTy(place: Place, cause: Cause, length = place.projection.length): Ty {
    const erased = placeTy(this.body, place, length);
    if (!(erased.flags & ANY_REGION)) return erased;
    let ty = this.localTys[place.local]!;
    let variant = 0;
    for (let index = 0; index < length; index++) {
      const step = place.projection[index]!;
      if (step.kind === "downcast") variant = step.variant;
      else {
        ty = this.project(ty, step, variant, cause);
        variant = 0;
      }
    }
    return ty;
  }

  /** For a union, `variant` is 0. */
  fieldTy(base: Ty, variant: number, index: number, cause: Cause): Ty | undefined {
    switch (base.kind) {
      case "adt": {
        const declared = variantsOf(base.def)[variant]!.fields[index]!.ty;
        return this.prover.normalize(subst(declared, base.args), cause);
      }
      case "tuple":
        return base.items[index];
      case "closure":
        return this.fieldTy(base.upvars, 0, index, cause);
      case "array":
        return base.item;
      default:
        return undefined;
    }
  }

  private project(base: Ty, step: Projection, variant: number, cause: Cause): Ty {
    if (step.kind === "field") {
      const declared = this.fieldTy(base, variant, step.index, cause) ?? step.ty;
      if (!this.asRustc) return declared;
      const own = foldTy(declared, { mask: Has.FreeRegion, region: () => this.prover.fresh() });
      this.prover.relate(declared, own, "invariant", { category: "boring", span: cause.span });
      return own;
    }
    switch (base.kind) {
      case "ref":
      case "ptr":
        return base.target;
      case "adt":
        return tyAt(base.args, 0);
      case "slice":
        return step.kind === "subslice" ? base : base.item;
      case "array": {
        const isPart = step.kind === "subslice" && step.ty.kind === "array";
        return isPart ? arrayTy(base.item, step.ty.length) : base.item;
      }
      default:
        return step.ty;
    }
  }
}
