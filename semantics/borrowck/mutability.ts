/** Which places may be assigned or mutably borrowed, and which `mut`s that needs. */
import type { Diagnostic } from "../diagnostics.ts";
import type { Local, Operand, Place } from "../mir/mir.ts";
import { placeTy } from "../mir/places.ts";
import { closuresOf } from "../mir/queries.ts";
import type { Mutation } from "../variants/variant.ts";
import type { Analysis } from "./analysis.ts";
import type { InitState } from "./moves/state.ts";
import { upvarAt } from "./places.ts";
import { violation } from "./rules.ts";

/** `isMutable` returns this, or the length of the prefix that forbids the mutation. */
export const MUTABLE = -1;

export class Mutability {
  readonly mutatedUpvars = new Set<number>();
  private readonly mutatedLocals = new Set<Local>();
  private readonly sharedKeepsWrites: boolean;

  constructor(
    private readonly analysis: Analysis,
    private readonly state: InitState,
  ) {
    this.sharedKeepsWrites = analysis.body.def.crate.variants.some(
      (variant) => variant.sharedKeepsWrites,
    );
  }

  /** With `uniqueOnly`, the place has to be unaliased, but its variable need not be `mut`. */
  judge(mutation: Mutation, uniqueOnly: boolean): number {
    const { place } = mutation;
    const culprit = this.culprit(place, place.projection.length, uniqueOnly);
    for (const variant of this.analysis.body.def.crate.variants) {
      const permitted = variant.permits?.(mutation);
      if (permitted === true) return MUTABLE;
      if (permitted === false) return Math.max(culprit, 0);
    }
    return culprit;
  }

  /** A closure mutates the place that this operand captures. */
  noteCaptureMutated(operand: Operand): void {
    const { body, cfg, uses } = this.analysis;
    if (operand.kind === "constant") return;
    let { place } = operand;
    // A capture goes through a temporary: find what was borrowed or moved into it.
    if (place.projection.length === 0 && body.locals[place.local]!.name === undefined) {
      for (const point of uses.of(place.local).definitions) {
        const node = cfg.at(point);
        if (node.kind !== "assign") continue;
        const source = node.value.kind === "use" ? node.value.operand : node.value;
        if ("place" in source) place = source.place;
      }
    }
    for (let length = place.projection.length; length > 0; length--) {
      const upvar = upvarAt(body, place, length);
      if (upvar !== undefined) return void this.mutatedUpvars.add(upvar);
      const isDeref = place.projection[length - 1]!.kind === "deref";
      if (isDeref && placeTy(body, place, length - 1).kind === "ref") return;
    }
    this.mutatedLocals.add(place.local);
  }

  /** An error about the variable is enough; calling its `mut` needless would mislead. */
  excuse(local: Local): void {
    this.mutatedLocals.add(local);
  }

  unusedMuts(): Diagnostic[] {
    const { body } = this.analysis;
    const warnings: Diagnostic[] = [];
    body.locals.forEach(({ name, mutable, span, role }, local) => {
      if (!mutable || name === undefined || this.mutatedLocals.has(local)) return;
      if (name.startsWith("_") || role?.kind === "guardRef" || span.expansion?.external) return;
      if (local <= body.argCount || this.analysis.uses.of(local).assigned) {
        warnings.push(violation("unused-mut", span, "variable does not need to be mutable"));
      }
    });
    return warnings;
  }

  /** A mutable borrow from behind `&` is reported where the closure is made, not again inside it. */
  private failsAtCapture(upvar: number): boolean {
    const { body, typed } = this.analysis;
    const capture = closuresOf(typed.universals.item).get(body.def)?.captures[upvar];
    if (!capture || capture.mode === "value" || capture.mode === "shared") return false;
    let place = capture.place;
    while (place.kind === "deref" || place.kind === "field") {
      place = place.kind === "field" ? place.base : place.operand;
      if (place.ty.kind === "ref" && !place.ty.mutable) return true;
    }
    return false;
  }

  private culprit(place: Place, length: number, uniqueOnly: boolean): number {
    const { body } = this.analysis;
    if (length === 0) {
      if (uniqueOnly) return MUTABLE;
      if (!body.locals[place.local]!.mutable) return 0;
      if (this.state.wasEverInitialized(place.local)) this.mutatedLocals.add(place.local);
      return MUTABLE;
    }
    const upvar = upvarAt(body, place, length);
    if (place.projection[length - 1]!.kind === "deref") {
      const base = placeTy(body, place, length - 1);
      if (base.kind !== "ref" && base.kind !== "ptr")
        return this.culprit(place, length - 1, uniqueOnly);
      if (!base.mutable) return length;
      if (base.kind === "ptr") return MUTABLE;
      // The reference by which a variable is captured stands for the variable itself.
      if (upvar !== undefined) return this.culprit(place, length - 1, uniqueOnly);
      return this.sharedKeepsWrites ? MUTABLE : this.culprit(place, length - 1, true);
    }
    if (upvar === undefined) return this.culprit(place, length - 1, uniqueOnly);
    if (!body.closure!.upvars[upvar]!.mutable) {
      if (this.failsAtCapture(upvar)) return MUTABLE;
      if (!uniqueOnly) return length;
    }
    const environment = this.culprit(place, length - 1, true);
    if (environment === MUTABLE && !uniqueOnly) this.mutatedUpvars.add(upvar);
    return environment;
  }
}
