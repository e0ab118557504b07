/** Settles what types alone do not show, but the fragment's own words do. */
import type { RunOptions } from "../../machine/result.ts";
import { borrowChoices, isOpen, MUTABILITY, referenceChoice, withChoice } from "./choices.ts";
import { LENDS } from "./infer/declare.ts";
import { type Reading, readingOf } from "./judge.ts";
import { expanded, fieldTypesOf, type Hole, holesIn, type Sketch, standInsIn } from "./sketch.ts";

/** A type can hold another of its kind only behind a pointer. */
function boxRecursiveTypes(sketch: Sketch): void {
  for (const type of sketch.types.values()) {
    const holdsItself = (field: string): boolean =>
      expanded(sketch, field) === `Option<${type.name}>`;
    if (!type.anonymous || !fieldTypesOf(type).some(holdsItself)) continue;
    const name = new RegExp(`\\b${type.name}\\b`, "g");
    for (const hole of sketch.holes) hole.type = hole.type?.replace(name, "Box<$&>");
  }
}

/** A type with a reference in a field gets a lifetime, if the fragment's uses of it allow that. */
function withLifetimes(settled: Sketch, options: RunOptions): Reading | undefined {
  const sketch = structuredClone(settled);
  const holdsBorrow = (field: string): boolean =>
    expanded(sketch, field).includes("'?") || standInsIn(sketch, field).some((one) => one.borrows);
  const types = [...sketch.types.values()].filter(({ params }) => params.length === 0);
  for (let round = types.length; round > 0; round--) {
    for (const type of types) type.borrows ||= fieldTypesOf(type).some(holdsBorrow);
  }
  const borrowing = types.some((type) => type.borrows) ? readingOf(sketch, options) : undefined;
  return borrowing ?? readingOf(settled, options);
}

const refusedWrites = ({ errors }: Reading): number =>
  errors.filter(({ code }) => MUTABILITY.includes(code ?? "")).length;

/** A result that is written through, or is that of a method named `…_mut`, is a `&mut`. */
function withMutableResults(first: Reading, options: RunOptions): Reading {
  const { sketch } = first;
  const results = sketch.functions.flatMap(({ output }) => holesIn(sketch, output));
  const named = sketch.functions
    .filter(({ name }) => name.endsWith("_mut"))
    .flatMap(({ output }) => holesIn(sketch, output));
  const references = sketch.holes.filter(({ type }) => type?.startsWith("&"));
  const done = new Set<Hole>();
  let reading = first;
  for (const hole of new Set([...results, ...references].filter(isOpen))) {
    const allowed = refusedWrites(reading) - Number(!named.includes(hole));
    if (allowed < 0 || done.has(hole) || /^(Option|std::result::Result)</.test(hole.type!))
      continue;
    const other = withChoice(reading, referenceChoice(sketch, hole, true), options);
    if (!other || refusedWrites(other) > allowed) continue;
    reading = other;
    for (const inner of holesIn(sketch, hole.type!)) done.add(inner);
  }
  return reading;
}

function withConventionalLoans(first: Reading, options: RunOptions): Reading {
  let reading = first;
  for (const [at, { name, receiver }] of first.sketch.functions.entries()) {
    if (!receiver || !LENDS.test(name)) continue;
    for (const choice of borrowChoices(reading.sketch, reading.sketch.functions[at]!)) {
      const other = withChoice(reading, choice, options);
      if (!other) continue;
      reading = other;
      break;
    }
  }
  return reading;
}

export function firstReading(settled: Sketch, options: RunOptions): Reading | undefined {
  for (const fn of settled.functions) {
    if (fn.receiver && expanded(settled, fn.output).includes("&'? mut")) fn.receiver = "&mut self";
  }
  boxRecursiveTypes(settled);
  const reading = withLifetimes(settled, options);
  return reading && withConventionalLoans(withMutableResults(reading, options), options);
}
