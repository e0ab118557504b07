/** `match`, `if let`, `let … else` and destructuring `let`. */
import type { Span } from "../../span.ts";
import { endOf, joinSpans } from "../../span.ts";
import type { Arm, Expr, ExprOf, Pattern, UserTy } from "../../thir/thir.ts";
import type { Place } from "../mir.ts";
import { localPlace, prefixOf, samePlace } from "../places.ts";
import type { MatchedBinding } from "./bindings.ts";
import { bind, bindForGuard, declareBindings } from "./bindings.ts";
import type { Builder, Label } from "./builder.ts";
import { mayHoldLoans } from "./builder.ts";
import type { FlatPattern, MatchPair } from "./candidates.ts";
import { bindingsOf, Candidate, flattenPattern } from "./candidates.ts";
import { lowerCondition } from "./control.ts";
import { lowerDecisionTree } from "./decision-tree.ts";
import { lowerInto } from "./into.ts";
import type { MatchSpans } from "./pattern-tests.ts";
import { fakeBorrow, isPlaceExpr, lowerUnresolvedPlace } from "./place.ts";
import { isPromotedScrutinee } from "./promotion.ts";
import type { Scope } from "./scopes.ts";

export interface Annotation {
  readonly userTy: UserTy;
  readonly span: Span;
}

export function lowerScrutinee(b: Builder, expr: Expr, patterns: readonly Pattern[]): Place {
  if (isPromotedScrutinee(b, expr, patterns)) b.lifetimes.set(expr, "promoted");
  const scrutinee = lowerUnresolvedPlace(b, expr);
  const place = b.upvars.resolve(scrutinee);
  if (place && (isPlaceExpr(expr) || mayHoldLoans(expr.ty))) {
    b.cfg.push({ kind: "mention", place, span: expr.span });
  }
  return scrutinee;
}

export function ascribe(b: Builder, scrutinee: Place, annotation: Annotation | undefined): void {
  const place = annotation && b.upvars.resolve(scrutinee);
  if (place) b.cfg.push({ kind: "ascribe", place, exact: false, ...annotation });
}

function ascribeParts(b: Builder, leaf: Candidate): void {
  for (const { place, userTy, span } of leaf.flat.ascriptions) ascribe(b, place, { userTy, span });
  if (leaf.origin) ascribeParts(b, leaf.origin.parent);
}

/** Where an exhaustive match "fails", the scrutinee counts as read: `match x {}` needs an `x`. */
function endExhaustive(b: Builder, scrutinee: Place, span: Span): void {
  const place = b.upvars.resolve(scrutinee);
  if (place) b.cfg.push({ kind: "fakeRead", place, cause: "match", span });
  b.cfg.terminate({ kind: "unreachable", span });
}

/**
 * Binds the variables on each way that the candidate matches, and joins the ways. They drop in
 * the order of the first alternative, so that one is lowered last and alone stays scheduled.
 */
function bindLeaves(
  b: Builder,
  candidate: Candidate,
  scope: Scope,
  bindLeaf: (leaf: Candidate) => void = (leaf) => bindAll(b, bindingsOf(leaf), scope),
): void {
  const { cfg } = b;
  const join = cfg.newBlock();
  const scheduled = scope.drops.length;
  for (const leaf of candidate.leaves().reverse()) {
    scope.truncate(scheduled);
    cfg.current = leaf.matched!;
    ascribeParts(b, leaf);
    bindLeaf(leaf);
    cfg.goto(join, leaf.flat.span);
  }
  cfg.current = join;
}

function bindAll(b: Builder, bindings: readonly MatchedBinding[], scope: Scope): void {
  for (const binding of bindings) bind(b, binding, scope);
}

export function bindIrrefutable(b: Builder, pattern: Pattern, place: Place, scope: Scope): void {
  const flat = flattenPattern(pattern, place);
  const candidate = new Candidate(flat, false);
  if (flat.pairs.length === 0) {
    ascribeParts(b, candidate);
    return bindAll(b, bindingsOf(candidate), scope);
  }
  lowerDecisionTree(b, [candidate], { scrutinee: pattern.span, head: pattern.span }, false);
  endExhaustive(b, place, pattern.span);
  bindLeaves(b, candidate, scope);
}

export function lowerRefutable(
  b: Builder,
  pattern: Pattern,
  value: Expr,
  scope: Scope,
  otherwise: Label,
  annotation?: Annotation,
): void {
  const scrutinee = lowerScrutinee(b, value, [pattern]);
  ascribe(b, scrutinee, annotation);
  declareBindings(b, pattern, value.span, annotation?.userTy);
  const candidate = new Candidate(flattenPattern(pattern, scrutinee), false);
  lowerDecisionTree(b, [candidate], { scrutinee: value.span, head: pattern.span }, true);
  b.jump(otherwise, value.span);
  bindLeaves(b, candidate, scope);
}

/** What a guard must not change: each tested place, and each pointer on the way to a place. */
function placesToPin(b: Builder, patterns: readonly FlatPattern[]): Place[] {
  const pinned: Place[] = [];
  const pin = (place: Place): void => {
    if (!pinned.some((known) => samePlace(known, place))) pinned.push(place);
  };
  const pinPointers = (place: Place): void => {
    place.projection.forEach((step, length) => {
      if (step.kind === "deref") pin(prefixOf(place, length));
    });
  };
  const visitPair = (pair: MatchPair): void => {
    if (pair.kind === "or") return pair.alternatives.forEach(visit);
    const place = b.resolve(pair.place);
    pinPointers(place);
    pin(place);
    pair.inner.forEach(visitPair);
  };
  const visit = (flat: FlatPattern): void => {
    for (const entry of flat.bindings) {
      if ("source" in entry) pinPointers(b.resolve(entry.source));
    }
    flat.pairs.forEach(visitPair);
  };
  patterns.forEach(visit);
  return pinned;
}

interface MatchContext {
  readonly destination: Place;
  readonly spans: MatchSpans;
  readonly pinned: readonly Place[];
}

/** Goes on in the current block, with the variables bound, if the guard holds. */
function lowerGuard(
  b: Builder,
  guard: Expr,
  leaf: Candidate,
  [armScope, guardScope]: [Scope, Scope],
  { pinned, spans }: MatchContext,
): void {
  const bindings = bindingsOf(leaf);
  guardScope.truncate(0);
  const guardRefs = bindings.map((binding) => bindForGuard(b, binding, armScope));
  const fakeBorrows = pinned.map((place) => localPlace(fakeBorrow(b, place, spans.scrutinee)));
  lowerCondition(b, guard, { block: leaf.otherwise!, depth: armScope.depth }, guardScope);
  for (const { pattern } of bindings) b.leaveGuard(pattern.variable);

  const span = endOf(guard.span);
  const isMoved = (binding: MatchedBinding): boolean => binding.pattern.mode === "value";
  const stillLive = [...fakeBorrows, ...guardRefs.filter((_, index) => isMoved(bindings[index]!))];
  for (const place of stillLive) b.cfg.push({ kind: "fakeRead", place, cause: "guard", span });
  bindAll(b, bindings.filter(isMoved), armScope);
}

function lowerArm(b: Builder, arm: Arm, candidate: Candidate, context: MatchContext): void {
  const { guard, body } = arm;
  declareBindings(b, arm.pattern, context.spans.scrutinee);
  b.withTemps(body.span, (armScope) => {
    if (!guard) {
      bindLeaves(b, candidate, armScope);
      return lowerInto(b, context.destination, body);
    }
    // What an `if let` guard binds lives through the body, and is dropped before the arm's own.
    b.withTemps(body.span, (guardScope) => {
      const outerTemps = b.guardTemps;
      b.guardTemps ??= new Map();
      bindLeaves(b, candidate, armScope, (leaf) =>
        lowerGuard(b, guard, leaf, [armScope, guardScope], context),
      );
      b.guardTemps = outerTemps;
      lowerInto(b, context.destination, body);
    });
  });
}

export function lowerMatch(b: Builder, destination: Place, expr: ExprOf<"match">): void {
  const { cfg } = b;
  const { arms } = expr;
  const patterns = arms.map((arm) => arm.pattern);
  const scrutinee = lowerScrutinee(b, expr.scrutinee, patterns);
  const flats = patterns.map((pattern) => flattenPattern(pattern, scrutinee));
  const candidates = flats.map((flat, index) => new Candidate(flat, !!arms[index]!.guard));
  const head = joinSpans({ ...expr.span, hi: expr.span.lo }, expr.scrutinee.span);
  const spans = { scrutinee: expr.scrutinee.span, head };
  lowerDecisionTree(b, candidates, spans, false);
  endExhaustive(b, scrutinee, spans.scrutinee);

  const pinned = arms.some((arm) => arm.guard) ? placesToPin(b, flats) : [];
  const join = cfg.newBlock();
  arms.forEach((arm, index) => {
    lowerArm(b, arm, candidates[index]!, { destination, spans, pinned });
    cfg.goto(join, arm.span);
  });
  cfg.current = join;
}
