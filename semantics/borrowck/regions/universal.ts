/** The regions that a body's caller chooses, and what is known of them. */
import { genericsOf, implTraitRef, signatureOf, typeOf } from "../../items/queries.ts";
import { type Body, RETURN_PLACE } from "../../mir/mir.ts";
import type { Def } from "../../names/def.ts";
import { defQuery } from "../../names/query.ts";
import { envOf } from "../../traits/env.ts";
import { normalizeKeepingRegions } from "../../traits/properties.ts";
import { binderOpener } from "../../types/binder.ts";
import type { Folder } from "../../types/fold.ts";
import { foldTy, walk } from "../../types/fold.ts";
import { closureTy, refTy, regionParam, regionVar } from "../../types/make.ts";
import type { Arg, Args, Region, Ty, TyOf } from "../../types/ty.ts";
import { Has, isRegion } from "../../types/ty.ts";
import type { Constraints, RegionId } from "./constraints.ts";
import { NO_REGION, regionId, STATIC_ID } from "./constraints.ts";
import type { Outlives } from "./outlives.ts";
import { assumeOutlives, boundsOfSignature, wellFormedBounds } from "./outlives.ts";

/** Replaces each region that no binder inside the term binds. */
export function renumbering(make: () => Region): Folder {
  return { mask: Has.ErasedRegion | Has.FreeRegion, region: make };
}

export function regionsIn(arg: Arg): RegionId[] {
  const found: RegionId[] = [];
  walk(arg, Has.FreeRegion, (term) => {
    if (isRegion(term)) found.push(regionId(term));
  });
  return found;
}

/** The regions by which a closure's body and its maker talk to each other, in a fixed order. */
export function externalRegions(closure: TyOf<"closure">): RegionId[] {
  return [...regionsIn(closure.sig), ...regionsIn(closure.upvars)];
}

/** Written and implied bounds of an item, which its closures share. */
const assumedBounds = defQuery((item): readonly Outlives[] => {
  const env = envOf(item);
  const bounds: Outlives[] = [];
  for (const assumption of env.assumptions) {
    if (assumption.kind === "outlives") bounds.push(assumption);
  }
  const types: Arg[] = [];
  if (item.kind === "fn") {
    bounds.push(...boundsOfSignature(item));
    const { inputs, output } = signatureOf(item);
    types.push(...[...inputs, output].filter((ty) => ty.flags & Has.Projection));
  }
  const impl = item.parent?.kind === "impl" ? item.parent : undefined;
  if (impl) types.push(...(implTraitRef(impl)?.args ?? [typeOf(impl)]));
  for (const ty of types) {
    if (!isRegion(ty)) wellFormedBounds(normalizeKeepingRegions(env, ty), bounds);
  }
  return bounds;
});

export class Universals {
  /** The function or constant that is, or encloses, this body. */
  readonly item: Def;
  /** Regions from 1 up to here belong to the body that makes this closure. */
  readonly firstLocal: RegionId;
  /** The first region of the closure's own type. */
  readonly firstCaptured: RegionId;
  /** The borrow of an `Fn` or `FnMut` closure for one call. */
  readonly environment: RegionId = NO_REGION;
  /** The body itself, which every universal region outlives. The last of them. */
  readonly call: RegionId;
  readonly closure: TyOf<"closure"> | undefined;
  /** Not normalised. */
  readonly inputs: readonly Ty[];
  readonly output: Ty;
  /** The parameters and aliases that are known to outlive a region. */
  readonly typeBounds: Outlives[] = [];
  private readonly known: RegionId[][] = [];

  constructor(body: Body, constraints: Constraints) {
    let item = body.def;
    while (item.kind === "closure") item = item.parent!;
    this.item = item;
    const { params } = genericsOf(item);
    const fresh = (): Region => regionVar(constraints.newRegion());
    for (let count = 0; count <= params.length; count++) constraints.newRegion();
    this.firstCaptured = constraints.count;

    const bounds = [...assumedBounds(item)];
    if (body.closure?.ty.kind === "closure") {
      const { def, args, sig, upvars } = body.closure.ty;
      const folder = renumbering(fresh);
      const signature = foldTy(sig, folder) as TyOf<"fnPtr">;
      let self: Ty = closureTy(def, this.ownArgs(args), signature, foldTy(upvars, folder));
      this.closure = self;
      this.firstLocal = constraints.count;
      const opener = binderOpener(fresh);
      const inputs = signature.inputs.map((input) => foldTy(input, opener));
      this.output = foldTy(signature.output, opener);
      if (body.closure.kind !== "FnOnce") {
        this.environment = constraints.count;
        self = refTy(fresh(), self, body.closure.kind === "FnMut");
      }
      this.inputs = [self, ...inputs];
      for (const ty of [...this.inputs, this.output]) wellFormedBounds(ty, bounds);
    } else if (body.constBlock) {
      this.inputs = [];
      this.output = foldTy(body.locals[RETURN_PLACE]!.ty, renumbering(fresh));
      this.firstLocal = constraints.count;
    } else {
      this.firstLocal = 1;
      const signature = item.kind === "fn" ? signatureOf(item) : undefined;
      this.inputs = signature?.inputs ?? [];
      this.output = signature?.output ?? typeOf(item);
    }
    this.call = constraints.newRegion();
    for (const bound of bounds) assumeOutlives(bound, (part) => this.assume(part));
  }

  /** A closure's arguments, which are the enclosing item's own parameters. */
  ownArgs(args: Args): Args {
    const { params } = genericsOf(this.item);
    return args.map((arg, index) =>
      isRegion(arg) ? regionParam(index, params[index]!.name) : arg,
    );
  }

  includes(region: RegionId): boolean {
    return region <= this.call;
  }

  /** Whether each call of the item, or of this closure, chooses the region afresh. */
  isLate(region: RegionId): boolean {
    if (this.closure && this.isLocal(region)) {
      return region !== this.environment && region !== this.call;
    }
    return genericsOf(this.item).params[region - 1]?.late === true;
  }

  /** Whether this body alone knows the region, so that no one else can be asked about it. */
  isLocal(region: RegionId): boolean {
    return region >= this.firstLocal;
  }

  outlives(longer: RegionId, shorter: RegionId): boolean {
    if (longer === shorter || longer === STATIC_ID || shorter === this.call) return true;
    const reached = new Set([longer]);
    for (const region of reached) {
      if (region === shorter || region === STATIC_ID) return true;
      for (const next of this.known[region] ?? []) reached.add(next);
    }
    return false;
  }

  /** The name of a lifetime parameter, unless it is elided. */
  nameOf(region: RegionId): string | undefined {
    if (region === STATIC_ID) return "'static";
    const name = genericsOf(this.item).params[region - 1]?.name;
    return name && /^'(?!_\d*$)\D/.test(name) ? name : undefined;
  }

  private assume(bound: Outlives): void {
    const { longer, shorter } = bound;
    if (shorter.kind === "erased") return;
    if (isRegion(longer)) (this.known[regionId(longer)] ??= []).push(regionId(shorter));
    else this.typeBounds.push(bound);
  }
}
