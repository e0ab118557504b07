/** Type variables and unification, with undo. */
import { genericsOf, variancesOf } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import { NO_SPAN } from "../span.ts";
import { argsFlags, binderOpener, eraseEscaping } from "../types/binder.ts";
import type { Folder } from "../types/fold.ts";
import { childrenOf, foldArgs, foldPredicate, foldTy } from "../types/fold.ts";
import { ERASED, inferTy } from "../types/make.ts";
import type { Arg, Args, InferSort, Predicate, Region, Ty, TyOf, Variance } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { spendWork } from "../work.ts";
import type { Env } from "./env.ts";

/** Receives what relating types and proving predicates asks of regions. */
export interface RegionSink {
  fresh(): Region;
  /** A region about which nothing is known, for a `for<'a>` that has to be proved. */
  placeholder(): Region;
  outlives(longer: Arg, shorter: Region): void;
}

export function compose(outer: Variance, inner: Variance): Variance {
  if (outer === "covariant") return inner;
  if (outer !== "contravariant") return outer;
  if (inner === "covariant") return "contravariant";
  return inner === "contravariant" ? "covariant" : inner;
}

export class Inference {
  /** Without a sink regions are ignored, and variables are bound to erased types. */
  regions: RegionSink | undefined;
  /** The indices of the bound variables, oldest first. */
  readonly trail: number[] = [];
  /** How many bindings were ever made, undone ones included. */
  clock = 0;
  /** By position in the trail: the clock when that binding was made. */
  private readonly times: number[] = [];
  /** Where an overflow is reported. */
  span: Span = NO_SPAN;
  /** Set while a goal is equated with an associated type's value. */
  equatingProjection = false;
  private readonly values: (Ty | undefined)[] = [];
  private readonly resolver: Folder = {
    mask: Has.Infer,
    ty: (ty) => {
      if (ty.kind !== "infer") return undefined;
      const value = this.shallow(ty);
      return value.kind === "infer" ? value : this.resolve(value);
    },
  };

  constructor(
    readonly env: Env,
    options?: { regions?: RegionSink },
  ) {
    this.regions = options?.regions;
  }

  fresh(sort: InferSort = "any"): TyOf<"infer"> {
    return inferTy(this.values.push(undefined) - 1, sort);
  }

  freshRegion(): Region {
    return this.regions ? this.regions.fresh() : ERASED;
  }

  freshArgs(def: Def): Arg[] {
    return genericsOf(def).params.map((param) =>
      param.kind === "lifetime" ? this.freshRegion() : this.fresh(),
    );
  }

  /** Follows variables until the head of the type is known, or an unbound one is reached. */
  shallow(ty: Ty): Ty {
    while (ty.kind === "infer") {
      const value = this.values[ty.index];
      if (!value) break;
      ty = value;
    }
    return ty;
  }

  resolve(ty: Ty): Ty {
    return foldTy(ty, this.resolver);
  }

  resolveArgs(args: Args): Args {
    return args.some((arg) => arg.flags & Has.Infer) ? foldArgs(args, this.resolver) : args;
  }

  resolvePredicate(predicate: Predicate): Predicate {
    return foldPredicate(predicate, this.resolver);
  }

  /** Where the bindings made since `time` start in the trail. */
  trailSince(time: number): number {
    let start = this.trail.length;
    while (start > 0 && this.times[start - 1]! >= time) start--;
    return start;
  }

  /** Whether the first `bindings` of the trail are still those that it had at `time`. */
  stillHolds(bindings: number, time: number): boolean {
    return bindings === 0 || (bindings <= this.trail.length && this.times[bindings - 1]! < time);
  }

  /** Runs `action` and undoes its bindings. It asks nothing of regions. */
  probe<T>(action: () => T): T {
    const { regions } = this;
    const mark = this.trail.length;
    this.regions = undefined;
    try {
      return action();
    } finally {
      this.regions = regions;
      this.undo(mark);
    }
  }

  /** Runs `action` and keeps its bindings only if it returns true. */
  attempt(action: () => boolean): boolean {
    const mark = this.trail.length;
    return action() || this.undo(mark);
  }

  unify(a: Ty, b: Ty): boolean {
    return this.relate(a, b, "invariant");
  }

  unifyArgs(a: Args, b: Args): boolean {
    const mark = this.trail.length;
    return this.relateAll(a, b, "invariant") || this.undo(mark);
  }

  /** Covariant means that `a` is a subtype of `b`. */
  relate(a: Ty, b: Ty, variance: Variance): boolean {
    const mark = this.trail.length;
    return this.relateTys(a, b, variance) || this.undo(mark);
  }

  /** Opens a binder that may be assumed: each bound region is chosen freely. */
  existentials(): Folder {
    return binderOpener(() => this.freshRegion());
  }

  /** Opens a binder that has to be proved. */
  placeholders(): Folder {
    return binderOpener(() => this.regions?.placeholder() ?? ERASED);
  }

  private undo(mark: number): false {
    while (this.trail.length > mark) this.values[this.trail.pop()!] = undefined;
    return false;
  }

  private bind(variable: TyOf<"infer">, ty: Ty): boolean {
    if (ty.kind === "infer") {
      if (variable.sort !== "any" && ty.sort !== variable.sort) {
        return ty.sort === "any" && this.bind(ty, variable);
      }
      // The older variable stays the root, which keeps chains short.
      if (variable.sort === ty.sort && variable.index < ty.index) return this.bind(ty, variable);
    } else if (variable.sort !== "any") {
      if (ty.kind !== variable.sort && ty.kind !== "error") return false;
    } else if (this.occurs(variable, ty)) return false;
    this.values[variable.index] = this.regions ? ty : eraseEscaping(ty);
    this.times[this.trail.push(variable.index) - 1] = this.clock++;
    return true;
  }

  private occurs(variable: Ty, term: Arg): boolean {
    if (!(term.flags & Has.Infer)) return false;
    spendWork(1);
    const ty = this.shallow(term as Ty);
    return ty === variable || childrenOf(ty).some((child) => this.occurs(variable, child));
  }

  private relateRegions(a: Region, b: Region, variance: Variance): void {
    if (!this.regions || a === b || variance === "bivariant") return;
    if (variance !== "contravariant") this.regions.outlives(a, b);
    if (variance !== "covariant") this.regions.outlives(b, a);
  }

  private relateArg(a: Arg, b: Arg, variance: Variance): boolean {
    if (a === b) return true;
    if (!isRegion(a)) return this.relateTys(a, b as Ty, variance);
    this.relateRegions(a, b as Region, variance);
    return true;
  }

  private relateAll(a: Args, b: Args, variance: Variance): boolean {
    if (a.length !== b.length) return false;
    for (let index = 0; index < a.length; index++) {
      if (!this.relateArg(a[index]!, b[index]!, variance)) return false;
    }
    return true;
  }

  private relateTys(left: Ty, right: Ty, variance: Variance): boolean {
    const a = this.shallow(left);
    const b = this.shallow(right);
    if (a === b) return true;
    spendWork(1);
    if (a.kind === "infer") return this.bind(a, b);
    if (b.kind === "infer") return this.bind(b, a);
    if (a.kind === "error" || b.kind === "error") return true;
    const invariant = compose(variance, "invariant");
    switch (a.kind) {
      case "ref":
        if (b.kind !== "ref" || a.mutable !== b.mutable) return false;
        this.relateRegions(a.region, b.region, variance);
        return this.relateTys(a.target, b.target, a.mutable ? invariant : variance);
      case "ptr":
        if (b.kind !== "ptr" || a.mutable !== b.mutable) return false;
        return this.relateTys(a.target, b.target, a.mutable ? invariant : variance);
      case "adt": {
        if (b.kind !== "adt" || a.def !== b.def) return false;
        if (!this.regions || variance === "invariant") {
          return this.relateAll(a.args, b.args, variance);
        }
        const variances = variancesOf(a.def);
        return a.args.every((arg, index) =>
          this.relateArg(arg, b.args[index]!, compose(variance, variances[index]!)),
        );
      }
      case "tuple":
        return b.kind === "tuple" && this.relateAll(a.items, b.items, variance);
      case "array":
        if (b.kind !== "array" || !this.relateTys(a.length, b.length, invariant)) return false;
        return this.relateTys(a.item, b.item, variance);
      case "slice":
        return b.kind === "slice" && this.relateTys(a.item, b.item, variance);
      case "fnDef": {
        if (b.kind !== "fnDef" || a.def !== b.def) return false;
        const { params } = genericsOf(a.def);
        return a.args.every(
          (arg, index) => params[index]?.late || this.relateArg(arg, b.args[index]!, invariant),
        );
      }
      case "projection":
      case "opaque":
        return b.kind === a.kind && a.def === b.def && this.relateAll(a.args, b.args, invariant);
      case "closure":
        if (b.kind !== "closure" || a.def !== b.def) return false;
        return this.relateAll(childrenOf(a), childrenOf(b), invariant);
      case "fnPtr":
        if (b.kind !== "fnPtr" || a.unsafe !== b.unsafe) return false;
        return this.relateBinders(childrenOf(a), childrenOf(b), variance, (index) =>
          index < a.inputs.length ? "contravariant" : "covariant",
        );
      case "dyn":
        return b.kind === "dyn" && this.relateObjects(a, b, variance);
      default:
        return false;
    }
  }

  private relateObjects(a: TyOf<"dyn">, b: TyOf<"dyn">, variance: Variance): boolean {
    const sameTraits =
      a.principal === b.principal &&
      a.autoTraits.length === b.autoTraits.length &&
      a.autoTraits.every((trait, index) => trait === b.autoTraits[index]) &&
      a.assoc.every(({ def }, index) => def === b.assoc[index]?.def);
    if (!sameTraits) return false;
    this.relateRegions(a.region, b.region, variance);
    const left = childrenOf(a).slice(0, -1);
    return this.relateBinders(left, childrenOf(b).slice(0, -1), variance, () => "invariant");
  }

  /** Binds variables before a binder is opened, so that their regions cannot name what it binds. */
  private bindOutside(relate: () => boolean): boolean {
    const { regions } = this;
    const mark = this.trail.length;
    this.regions = undefined;
    const fits = relate();
    this.regions = regions;
    const renumbering: Folder = { mask: Has.ErasedRegion, region: () => this.freshRegion() };
    for (const index of this.trail.slice(mark))
      this.values[index] = foldTy(this.values[index]!, renumbering);
    return fits;
  }

  /** A subtype must do for every choice of the supertype's bound regions. */
  private relateBinders(
    a: Args,
    b: Args,
    variance: Variance,
    varianceAt: (index: number) => Variance,
  ): boolean {
    if (a.length !== b.length) return false;
    const contents = (left: Args, right: Args, outer: Variance): boolean =>
      left.every((arg, index) =>
        this.relateArg(arg, right[index]!, compose(outer, varianceAt(index))),
      );
    const binds = (arg: Arg): boolean => (arg.flags & Has.BoundRegion) !== 0;
    if (!this.regions || !(a.some(binds) || b.some(binds))) return contents(a, b, variance);
    if (argsFlags([...a, ...b]) & Has.Infer && !this.bindOutside(() => contents(a, b, variance)))
      return false;
    if (variance !== "contravariant") {
      const general = foldArgs(b, this.placeholders());
      if (!contents(foldArgs(a, this.existentials()), general, variance)) return false;
    }
    if (variance === "covariant") return true;
    const general = foldArgs(a, this.placeholders());
    return contents(general, foldArgs(b, this.existentials()), variance);
  }
}
