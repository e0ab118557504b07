/** A pattern as the tests that it makes on places, and the variables that it binds. */
import { hasVariantChoice } from "../../items/queries.ts";
import type { Span } from "../../span.ts";
import type { Pattern, Scalar, UserTy } from "../../thir/thir.ts";
import type { BlockId, Place } from "../mir.ts";
import { expandBytes } from "../patterns.ts";
import { project } from "../places.ts";
import { arrayLength } from "../shapes.ts";
import type { MatchedBinding } from "./bindings.ts";
import { fitted } from "./operand.ts";

export type Test =
  | { kind: "variant"; index: number }
  | { kind: "constant"; value: Scalar }
  | { kind: "range"; start?: Scalar; end?: Scalar; inclusive: boolean }
  | { kind: "length"; length: number; exact: boolean };

export interface TestPair {
  readonly kind: "test";
  readonly place: Place;
  readonly test: Test;
  /** What is left to test once this test has passed. */
  readonly inner: readonly MatchPair[];
  readonly pattern: Pattern;
}

export interface OrPair {
  readonly kind: "or";
  readonly alternatives: readonly FlatPattern[];
}

export type MatchPair = TestPair | OrPair;

/** A path such as `Self` or `Wrapper::<'a>`, whose lifetimes the matched place must fit. */
export interface Ascription {
  readonly place: Place;
  readonly userTy: UserTy;
  readonly span: Span;
}

export interface FlatPattern {
  readonly pairs: readonly MatchPair[];
  /** In the order written. An or-pattern stands for the bindings of the alternative that matched. */
  readonly bindings: readonly (MatchedBinding | OrPair)[];
  readonly ascriptions: readonly Ascription[];
  readonly span: Span;
}

/** One way for an arm to match. Expanding an or-pattern gives it one child an alternative. */
export class Candidate {
  pairs: MatchPair[];
  children: Candidate[] = [];
  /** Where control is once the pattern has matched. */
  matched: BlockId | undefined;
  /** Where to go on if its guard fails. */
  otherwise: BlockId | undefined;
  /** The earliest block that only this and later candidates are reached from. */
  start: BlockId | undefined;

  constructor(
    readonly flat: FlatPattern,
    readonly hasGuard: boolean,
    readonly origin?: { parent: Candidate; or: OrPair },
  ) {
    this.pairs = orPatternsLast(flat.pairs);
  }

  leaves(): Candidate[] {
    return this.children.length === 0 ? [this] : this.children.flatMap((child) => child.leaves());
  }
}

/** Or-patterns multiply candidates, so every other test comes first. */
export function orPatternsLast(pairs: readonly MatchPair[]): MatchPair[] {
  if (pairs.length < 2) return [...pairs];
  const tests = pairs.filter((pair) => pair.kind === "test");
  return [...tests, ...pairs.filter((pair) => pair.kind === "or")];
}

export function bindingsOf(leaf: Candidate): MatchedBinding[] {
  const chosen = new Map<OrPair, FlatPattern>();
  let root = leaf;
  for (; root.origin; root = root.origin.parent) chosen.set(root.origin.or, root.flat);
  const collect = (flat: FlatPattern | undefined): MatchedBinding[] =>
    flat?.bindings.flatMap((entry) => ("kind" in entry ? collect(chosen.get(entry)) : entry)) ?? [];
  return collect(root.flat);
}

export function flattenPattern(pattern: Pattern, place: Place): FlatPattern {
  const pairs: MatchPair[] = [];
  const found: Found = { bindings: [], ascriptions: [] };
  flatten(pattern, place, pairs, found);
  return { pairs, bindings: found.bindings, ascriptions: found.ascriptions, span: pattern.span };
}

interface Found {
  readonly bindings: (MatchedBinding | OrPair)[];
  readonly ascriptions: Ascription[];
}

function flatten(pattern: Pattern, place: Place, pairs: MatchPair[], found: Found): void {
  const addTest = (test: Test): MatchPair[] => {
    const inner: MatchPair[] = [];
    pairs.push({ kind: "test", place, test, inner, pattern });
    return inner;
  };
  switch (pattern.kind) {
    case "wild":
      break;
    case "binding":
      // `whole @ Some(part)` copies `part` out before it moves `whole`.
      if (pattern.sub) flatten(pattern.sub, place, pairs, found);
      found.bindings.push({ pattern, source: place });
      break;
    case "deref": {
      const { target } = pattern;
      flatten(target, project(place, { kind: "deref", ty: target.ty }), pairs, found);
      break;
    }
    case "fields": {
      const { variant, ty, userTy, span } = pattern;
      if (userTy) found.ascriptions.push({ place, userTy, span });
      let base = place;
      let inner = pairs;
      if (variant !== undefined && ty.kind === "adt" && ty.def.kind === "enum") {
        base = project(place, { kind: "downcast", variant, ty });
        if (hasVariantChoice(ty.def)) inner = addTest({ kind: "variant", index: variant });
      }
      for (const { index, pattern: field } of pattern.fields) {
        flatten(field, project(base, { kind: "field", index, ty: field.ty }), inner, found);
      }
      break;
    }
    case "constant":
      if (pattern.value.kind === "bytes") {
        flatten(expandBytes(pattern, pattern.value.value), place, pairs, found);
      } else {
        addTest({ kind: "constant", value: fitted(pattern.value, pattern.ty) });
      }
      break;
    case "range":
      addTest(pattern);
      break;
    case "slice": {
      const length = pattern.prefix.length + pattern.suffix.length;
      const exact = !pattern.rest;
      const tested = pattern.ty.kind === "slice" && (exact || length > 0);
      const inner = tested ? addTest({ kind: "length", length, exact }) : pairs;
      flattenElements(pattern, place, inner, found);
      break;
    }
    case "or": {
      const alternatives = pattern.alternatives.map((option) => flattenPattern(option, place));
      const or: OrPair = { kind: "or", alternatives };
      pairs.push(or);
      if (alternatives.some((option) => option.bindings.length > 0)) found.bindings.push(or);
      break;
    }
  }
}

function flattenElements(
  { prefix, rest, suffix, ty }: Extract<Pattern, { kind: "slice" }>,
  place: Place,
  pairs: MatchPair[],
  found: Found,
): void {
  const known = arrayLength(ty);
  const minLength = known ?? prefix.length + suffix.length;
  const element = (pattern: Pattern, offset: number, fromEnd: boolean): void => {
    const step = { kind: "constantIndex", offset, minLength, fromEnd, ty: pattern.ty } as const;
    flatten(pattern, project(place, step), pairs, found);
  };
  const fromEnd = known === undefined;
  prefix.forEach((pattern, index) => element(pattern, index, false));
  if (rest) {
    const to = fromEnd ? suffix.length : minLength - suffix.length;
    const step = { kind: "subslice", from: prefix.length, to, fromEnd, ty: rest.ty } as const;
    flatten(rest, project(place, step), pairs, found);
  }
  // rustc binds the suffix from the end, which shows in the order of drops.
  suffix.toReversed().forEach((pattern, index) => {
    const distance = index + 1;
    element(pattern, fromEnd ? distance : minLength - distance, fromEnd);
  });
}
