/** Errors about a loan that outlives what it borrows. */
import type { Diagnostic, Label } from "../../diagnostics.ts";
import type { Body, Place } from "../../mir/mir.ts";
import { placeTy } from "../../mir/places.ts";
import { endOf } from "../../span.ts";
import { isBox } from "../../traits/builtin.ts";
import type { Access } from "../accesses.ts";
import type { Analysis } from "../analysis.ts";
import type { Loan } from "../loans/loans.ts";
import { hasDestructor, isPrefix } from "../places.ts";
import type { Category, RegionId } from "../regions/constraints.ts";
import { regionsIn } from "../regions/universal.ts";
import { violation } from "../rules.ts";
import { describePlace, quotePlace } from "./describe.ts";
import { explain, type Explanation, laterUseLabels } from "./explain.ts";
import { sameSpan, siteOf } from "./sites.ts";

const ESCAPES: readonly Category[] = ["return", "opaque", "argument", "upvar"];

export function danglingError(analysis: Analysis, access: Access, loan: Loan): Diagnostic {
  const { body } = analysis;
  const site = siteOf(analysis, loan.point, loan.place);
  const borrowSpan = site.path ?? site.span;
  const name = describePlace(body, loan.place);
  const subject = name === undefined ? "temporary value" : `\`${name}\``;
  const explanation = explain(analysis, loan, access.point);
  const borrowed: Label = { span: borrowSpan, text: `${subject} is borrowed here`, role: "borrow" };
  const later = laterUseLabels(analysis, explanation);
  const text = `${subject} is dropped here while still borrowed`;
  const labels = [
    borrowed,
    { span: endOf(access.span), text, role: "conflict" } as const,
    ...later,
  ];

  if (isInsideDestructor(body, loan.place) && !isPrefix(loan.place, access.place)) {
    const message = "borrow may still be in use when destructor runs";
    return violation("destructor-while-borrowed", borrowSpan, message, labels);
  }
  if (name !== undefined && site.captured && isKeptByClosure(analysis, explanation)) {
    const message =
      `closure may outlive the current block, but it borrows ${subject}, ` +
      "which is owned by the current block";
    return violation("closure-outlives-capture", site.span, message, labels);
  }
  if (explanation.kind === "outlives") {
    const { category, span, fromClosure } = explanation.cause;
    if (name !== undefined && site.captured && !fromClosure && ESCAPES.includes(category)) {
      const message =
        `closure may outlive the current function, but it borrows ${subject}, ` +
        "which is owned by the current function";
      return violation("closure-outlives-capture", site.span, message, labels);
    }
    if (category === "assignment" && !fromClosure && isOfCapture(analysis, explanation.region)) {
      return violation("borrow-escapes", span, "borrowed data escapes outside of closure", labels);
    }
    if (category === "return" && !body.constBlock && (name === undefined || !fromClosure)) {
      const what = sameSpan(span, borrowSpan) ? "reference to" : "value referencing";
      const message = `cannot return ${what} ${describeLocal(body, loan.place)}`;
      return violation("return-local-borrow", span, message, labels);
    }
  }
  if (name !== undefined) {
    const message = `${subject} does not live long enough`;
    return violation("dropped-while-borrowed", borrowSpan, message, labels);
  }
  const { span } = body.locals[loan.place.local]!;
  const message = "temporary value dropped while borrowed";
  return violation("temporary-dropped-while-borrowed", span, message, labels);
}

/** Whether the later use is a capture, or the `let` of a closure. */
function isKeptByClosure(analysis: Analysis, explanation: Explanation): boolean {
  if (explanation.kind !== "used") return false;
  const { local, point } = explanation;
  const node = analysis.cfg.at(point);
  if (node.kind !== "fakeRead")
    return !!siteOf(analysis, point, { local, projection: [] }).captured;
  return node.cause === "let" && analysis.body.locals[local]!.ty.kind === "closure";
}

/** Whether the place is reached through a value whose own destructor could look at it. */
function isInsideDestructor(body: Body, place: Place): boolean {
  return place.projection.some((step, index) => {
    const base = placeTy(body, place, index);
    return step.kind !== "deref" && hasDestructor(base) && !isBox(base);
  });
}

function isOfCapture({ typed }: Analysis, region: RegionId): boolean {
  const { closure, firstCaptured } = typed.universals;
  return !!closure && region >= firstCaptured && regionsIn(closure.upvars).includes(region);
}

function describeLocal(body: Body, place: Place): string {
  if (describePlace(body, place) === undefined) return "temporary value";
  if (place.projection.length > 0) return `local data ${quotePlace(body, place)}`;
  const kind = place.local <= body.argCount ? "function parameter" : "local variable";
  return `${kind} ${quotePlace(body, place)}`;
}
