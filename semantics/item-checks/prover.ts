/** Proving what an item's declaration needs, traits and regions both, and reporting what fails. */
import type { Outlives } from "../borrowck/regions/outlives.ts";
import { wellFormedBounds } from "../borrowck/regions/outlives.ts";
import type { Def } from "../names/def.ts";
import { isContainer } from "../names/definition.ts";
import { report } from "../names/report.ts";
import { signatureResolutions } from "../names/resolve.ts";
import type { Span } from "../span.ts";
import type { Env } from "../traits/env.ts";
import { envOf } from "../traits/env.ts";
import type { Failure, Obligation } from "../traits/fulfill.ts";
import { Fulfillment } from "../traits/fulfill.ts";
import { hidesBinders } from "../traits/higher-ranked.ts";
import { Inference } from "../traits/infer.ts";
import { normalizeKeepingRegions } from "../traits/properties.ts";
import { reportFailure } from "../traits/report.ts";
import { evaluate, isPlainlySized } from "../traits/solve.ts";
import { predicateFlags } from "../types/binder.ts";
import { showPredicate, showTy } from "../types/print.ts";
import type { Arg, Predicate, Ty, Variance } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { implTraitRef, signatureOf, typeOf } from "../items/type-of.ts";
import type { RegionFailure } from "./item-regions.ts";
import { ItemRegions } from "./item-regions.ts";

export interface Cause {
  /** Finding the exact place can take work, which only a failure is worth. */
  readonly span: () => Span;
  /** Where a failure about regions is reported, if elsewhere. */
  readonly regionSpan?: Span;
  /** It is the `T: 'a` of a `&'a T`. */
  readonly reference?: boolean;
  /** It is a bound between two lifetimes. */
  readonly lifetimes?: boolean;
  /** rustc has no code for a mismatch of signatures that goes through an inferred lifetime. */
  readonly signature?: boolean;
  /** Replaces the wording of any failure. */
  readonly error?: { readonly code: string | null; readonly message: string };
}

export function at(span: Span, error?: Cause["error"]): Cause {
  return { span: () => span, error };
}

/** The types that an item's users must show to be well formed, so that it may assume them so. */
export function assumedTypes(def: Def): Arg[] {
  const impl = def.kind === "impl" ? def : def.parent?.kind === "impl" ? def.parent : undefined;
  const types = impl ? [...(implTraitRef(impl)?.args ?? [typeOf(impl)])] : [];
  if (def.kind === "fn") types.push(...signatureOf(def).inputs, signatureOf(def).output);
  return types;
}

/** A lifetime that failed to resolve stands as `'static`, which would only lead to more errors. */
function hasNameErrors(def: Def): boolean {
  const { parent } = def;
  return signatureResolutions(def).hasErrors || (isContainer(parent) && hasNameErrors(parent!));
}

interface Solver {
  readonly regions: ItemRegions<Cause>;
  readonly fulfillment: Fulfillment;
}

function makeSolver(def: Def, env: Env): Solver {
  const regions = new ItemRegions(at(def.span));
  return { regions, fulfillment: new Fulfillment(new Inference(env, { regions })) };
}

export class Prover {
  /** Most items have nothing to prove, so the solver is set up on first use. */
  private solver: Solver | undefined;
  /** rustc looks at regions only when the types fit. */
  private failed = false;

  constructor(
    readonly def: Def,
    private readonly givenEnv?: Env,
    /** These imply bounds as written too; the item's own do so only once normalised. */
    private readonly givenAssumed?: () => readonly Arg[],
  ) {}

  get env(): Env {
    return this.givenEnv ?? envOf(this.def);
  }

  get inference(): Inference {
    return this.fulfillment.inference;
  }

  private get fulfillment(): Fulfillment {
    return (this.solver ??= makeSolver(this.def, this.env)).fulfillment;
  }

  private get regions(): ItemRegions<Cause> {
    return (this.solver ??= makeSolver(this.def, this.env)).regions;
  }

  prove(predicate: Predicate, cause: Cause): void {
    const flags = predicateFlags(predicate);
    if (flags & Has.Error || (predicate.kind === "trait" && isPlainlySized(predicate))) return;
    if (
      flags === 0 &&
      !hidesBinders(this.def.crate) &&
      evaluate(this.inference, predicate) === "yes"
    )
      return;
    const lifetimes = predicate.kind === "outlives" && isRegion(predicate.longer);
    this.regions.cause = lifetimes ? { ...cause, lifetimes } : cause;
    this.fulfillment.register({ predicate, span: this.def.span, cause });
    this.settle(cause);
  }

  normalize(ty: Ty, cause: Cause): Ty {
    if (!(ty.flags & Has.Projection)) return ty;
    this.regions.cause = cause;
    const normal = this.fulfillment.normalize(ty, this.def.span);
    this.settle(cause);
    return this.inference.resolve(normal);
  }

  /** Whether the types fit apart from their regions, which `finish` looks at. */
  relate(a: Ty, b: Ty, variance: Variance, cause: Cause): boolean {
    this.regions.cause = cause;
    const fits = ((a.flags | b.flags) & Has.Error) !== 0 || this.inference.relate(a, b, variance);
    this.failed ||= !fits;
    return fits;
  }

  private settle(cause: Cause): void {
    for (const failure of this.fulfillment.solvePending()) {
      this.failed = true;
      this.reportTraitFailure(failure, cause);
    }
  }

  private reportTraitFailure(failure: Failure, cause: Cause): void {
    const span = cause.span();
    const found = reportFailure({ ...failure, obligation: { ...failure.obligation, span } });
    const { code, message } = cause.error ?? found;
    report(this.def.crate, code, span, message);
  }

  finish(): void {
    if (this.failed || !this.solver) return;
    const spanOf = ({ cause }: Obligation): Span =>
      ((cause as Cause | undefined) ?? this.regions.cause).span();
    const [ambiguous] = this.fulfillment.pending.sort((a, b) => spanOf(a).lo - spanOf(b).lo);
    if (ambiguous && !this.def.crate.diagnostics.some(({ level }) => level === "error")) {
      const message = `cannot satisfy \`${showPredicate(ambiguous.predicate)}\``;

      const code = ambiguous.predicate.kind === "projection" ? "E0284" : "E0283";
      report(this.def.crate, code, spanOf(ambiguous), message);
    }
    if (this.regions.isEmpty || hasNameErrors(this.def)) return;
    const bounds: Outlives[] = this.env.assumptions.filter((one) => one.kind === "outlives");
    for (const type of this.givenAssumed?.() ?? assumedTypes(this.def)) {
      if (isRegion(type)) continue;
      if (this.givenAssumed) wellFormedBounds(type, bounds);
      wellFormedBounds(normalizeKeepingRegions(this.env, type), bounds);
    }
    for (const bound of bounds) this.regions.assume(bound);
    for (const failure of this.regions.failures()) {
      const { cause } = failure;
      const { code, message } = cause.error ?? describeRegionFailure(failure);
      const span = cause.regionSpan ?? cause.span();
      if (code === "E0477" && this.def.kind === "impl") {
        // rustc words a supertrait's lifetime bound as two errors.
        for (const twin of ["E0478", "E0803"]) report(this.def.crate, twin, span, message);
        continue;
      }
      report(this.def.crate, cause.signature && failure.inferred ? null : code, span, message);
    }
  }
}

function describeRegionFailure(failure: RegionFailure<Cause>): NonNullable<Cause["error"]> {
  const { longer, shorter, cause } = failure;
  if (!isRegion(longer) && longer.kind !== "opaque") {
    const named = shorter.kind === "regionParam" && shorter.name !== "'_";
    const code = shorter.kind === "static" ? "E0310" : named ? "E0309" : "E0311";
    return { code, message: `the type \`${showTy(longer)}\` may not live long enough` };
  }
  if (failure.higherRanked) return { code: null, message: "implementation is not general enough" };
  if (failure.inferred) return { code: "E0803", message: "cannot infer an appropriate lifetime" };
  if (cause.reference) {
    return {
      code: "E0491",
      message: "reference has a longer lifetime than the data it references",
    };
  }
  if (cause.lifetimes) return { code: "E0478", message: "lifetime bound not satisfied" };
  return { code: "E0477", message: "the type does not fulfill the required lifetime" };
}
