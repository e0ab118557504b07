/** Errors about mutating a place that is not mutable. */
import type { Diagnostic, Label } from "../../diagnostics.ts";
import type { Point } from "../../mir/dataflow.ts";
import type { Body, Local, Place } from "../../mir/mir.ts";
import { placeTy, prefixOf } from "../../mir/places.ts";
import type { Mutation } from "../../variants/variant.ts";
import type { Analysis } from "../analysis.ts";
import { upvarAt } from "../places.ts";
import type { Rule } from "../rules.ts";
import { violation } from "../rules.ts";
import { quotePlace } from "./describe.ts";
import { siteOf } from "./sites.ts";

export const MUTATION_RULES = {
  reassign: "assign-twice",
  assign: "assign-immutable",
  borrow: "borrow-immutable",
} as const;

export interface RefusedMutation {
  readonly mutation: Mutation;
  /** The length of the prefix that is immutable. */
  readonly culprit: number;
  readonly rule: Rule;
}

export class MutabilityReporter {
  /** For each variable that lacks its `mut`: the one error about all its mutable borrows. */
  private readonly borrowed = new Map<Local, Diagnostic>();

  constructor(private readonly analysis: Analysis) {}

  report({ mutation, culprit, rule }: RefusedMutation, point: Point): void {
    const { body, place, kind, span } = mutation;
    const { errors } = this.analysis;
    const name = quotePlace(body, place, "data");
    const labels = declarationLabels(body, place, culprit);
    if (kind === "reassign") {
      const message =
        place.local <= body.argCount
          ? `cannot assign to immutable argument ${name}`
          : `cannot assign twice to immutable variable ${name}`;
      labels.push({ span, text: "assigned again here", role: "conflict" });
      return void errors.push(violation(rule, span, message, labels));
    }
    const why = reason(body, place, culprit);
    if (kind === "assign") {
      labels.push({ span, text: "cannot assign", role: "conflict" });
      const message = `cannot assign to ${name}, as ${why}`;
      return void errors.push(violation(rule, span, message, labels));
    }
    const site = siteOf(this.analysis, point, place, span);
    const label: Label = { span: site.span, text: "cannot borrow as mutable", role: "conflict" };
    const lacksMut = culprit === 0 && !this.isBoundByReference(place.local);
    const earlier = lacksMut ? this.borrowed.get(place.local) : undefined;
    let error: Diagnostic;
    if (earlier) {
      const { span } = body.locals[place.local]!;
      error = { ...earlier, span, labels: [...(earlier.labels ?? []), label] };
      errors[errors.indexOf(earlier)] = error;
    } else {
      const message = `cannot borrow ${name} as mutable, as ${why}`;
      errors.push((error = violation(rule, site.span, message, [...labels, label])));
    }
    if (lacksMut) this.borrowed.set(place.local, error);
  }

  /** A `ref` binding cannot take a `mut`. It is the only variable borrowed into by its pattern. */
  private isBoundByReference(local: Local): boolean {
    const { body, cfg, uses } = this.analysis;
    const { lo, hi } = body.locals[local]!.span;
    return uses.of(local).definitions.some((point) => {
      const node = cfg.at(point);
      const borrows = node.kind === "assign" && node.value.kind === "ref";
      return borrows && node.span.lo <= lo && hi <= node.span.hi && lo < hi;
    });
  }
}

function declarationLabels(body: Body, place: Place, culprit: number): Label[] {
  const upvar = upvarAt(body, place, culprit);
  if (culprit > 0 && upvar === undefined) return [];
  const declaration = body.locals[place.local]!;
  if (culprit === 0 && declaration.mutable) return [];
  const span = upvar === undefined ? declaration.span : body.closure!.upvars[upvar]!.declared;
  return [{ span, text: "declared without `mut`", role: "declaration" }];
}

function reason(body: Body, place: Place, culprit: number): string {
  const { role, mutable } = body.locals[place.local]!;
  const upvar = upvarAt(body, place, culprit);
  if (culprit === 0 && mutable) return "it may not be mutated here";
  if (culprit === 0 || upvar !== undefined) {
    const root = prefixOf(place, culprit);
    const whole = quotePlace(body, root) === quotePlace(body, place);
    return `${whole ? "it" : quotePlace(body, root)} is not declared as mutable`;
  }
  if (culprit === 1) {
    if (body.closure && place.local === 1) return "it is a captured variable in a `Fn` closure";
    if (role?.kind === "staticRef") return `\`${role.def.name}\` is an immutable static item`;
    if (role?.kind === "guardRef") return "it is immutable for the pattern guard";
    if (role?.kind === "overloaded") {
      return role.origin === "deref"
        ? "it is behind a `Deref` that has no `DerefMut`"
        : "it is behind an `Index` that has no `IndexMut`";
    }
  }
  const isPointer = placeTy(body, place, culprit - 1).kind === "ptr";
  return `it is behind a ${isPointer ? "`*const` pointer" : "`&` reference"}`;
}
