/** Varies what the fragment leaves open, to see whether the answer depends on it. */
import type { RunOptions } from "../../machine/result.ts";
import { conventionalReceiver } from "./infer/declare.ts";
import { type Reading, readingOf } from "./judge.ts";
import {
  expanded,
  fieldTypesOf,
  type Hole,
  holesIn,
  type Receiver,
  type Sketch,
  type StandInFunction,
  standInsIn,
} from "./sketch.ts";
import { implement } from "./trait-impls.ts";
import { withLifetimes } from "./write.ts";

/** One thing that could be otherwise. */
interface Choice {
  readonly taken: string;
  readonly declined: string;
  apply(sketch: Sketch): void;
  /** Errors which show that the poster's code cannot be so. */
  readonly refutedBy?: readonly string[];
}

export interface Conditional extends Reading {
  /** What sets it apart from the other readings. */
  readonly condition?: string;
}

const MOST_READINGS = 3;
const MOVES = ["E0382", "E0505", "E0507", "E0508", "E0509", "E0525"];
const MUTABILITY = ["E0594", "E0596"];

const named = ({ owner, name, receiver }: StandInFunction): string =>
  `\`${owner && !receiver ? `${owner.name}::` : ""}${name}\``;

function makeCopy(sketch: Sketch, name: string): void {
  const type = sketch.types.get(name)!;
  if (!implement(type.traits, "Copy")) return;
  const parts = fieldTypesOf(type).flatMap((field) => standInsIn(sketch, field));
  for (const part of parts) makeCopy(sketch, part.name);
}

function copyChoices(sketch: Sketch): Choice[] {
  return [...sketch.types.values()].map(({ name, anonymous }) => {
    const subject = sketch.holes.find(({ type }) => type === name)?.subject ?? name;
    const what = anonymous ? `the type of \`${subject}\`` : `\`${name}\``;
    return {
      taken: `${what} is \`Copy\``,
      declined: `${what} is not \`Copy\``,
      apply: (copy) => makeCopy(copy, name),
    };
  });
}

/** A result that is written through needs a receiver that may be. */
function refer(sketch: Sketch, id: number, mutable: boolean): void {
  const hole = sketch.holes[id]!;
  hole.type = `&'? ${mutable ? "mut " : ""}${hole.type!.replace(/^&'\? /, "")}`;
  for (const fn of sketch.functions) {
    if (mutable && fn.receiver && holesIn(sketch, fn.output).includes(hole)) {
      fn.receiver = "&mut self";
    }
  }
}

function referenceChoice(sketch: Sketch, hole: Hole, mutable: boolean): Choice {
  const id = sketch.holes.indexOf(hole);
  return {
    taken: `\`${hole.subject}\` is a reference`,
    declined: `\`${hole.subject}\` is not a reference`,
    apply: (copy) => refer(copy, id, mutable),
  };
}

const isOpen = (hole: Hole): boolean => hole.guessed === true && hole.type !== "()";

const borrowedInputs = (sketch: Sketch, fn: StandInFunction): number[] =>
  [...fn.inputs.keys()].filter((index) => withLifetimes(sketch, fn.inputs[index]!).startsWith("&"));

const canLend = (sketch: Sketch, fn: StandInFunction): boolean =>
  fn.receiver?.startsWith("&") === true || borrowedInputs(sketch, fn).length > 0;

/** Each makes more programs compile. */
function lenientChoices({ sketch, errors }: Reading): Choice[] {
  const moves = errors.some(({ code }) => MOVES.includes(code ?? ""));
  const owned = sketch.functions.flatMap((fn) =>
    canLend(sketch, fn) ? [] : holesIn(sketch, fn.output),
  );
  const values = sketch.holes.filter(
    (hole) => isOpen(hole) && hole.role === "value" && !owned.includes(hole),
  );
  const unborrowed = sketch.functions.flatMap((fn, at) => {
    const inputs = borrowedInputs(sketch, fn);
    const lends = withLifetimes(sketch, fn.output).includes("'?");
    return (lends && !fn.receiver && inputs.length > 1 ? inputs : []).map((index): Choice => {
      const what = `its argument ${index + 1}`;
      return {
        taken: `the result of ${named(fn)} does not borrow from ${what}`,
        declined: `the result of ${named(fn)} borrows from ${what}`,
        apply: (copy) => copy.functions[at]!.unborrowed.add(index),
      };
    });
  });
  return [
    ...(moves ? copyChoices(sketch) : []),
    ...unborrowed,
    ...values
      .filter(({ type }) => sketch.types.get(type!)?.anonymous !== false)
      .map((hole) => referenceChoice(sketch, hole, false)),
  ];
}

function borrowChoices(sketch: Sketch, fn: StandInFunction): Choice[] {
  if (!canLend(sketch, fn) || withLifetimes(sketch, fn.output).includes("'?")) return [];
  const source = fn.receiver ? "its receiver" : "its argument";
  const words = {
    taken: `the result of ${named(fn)} borrows from ${source}`,
    declined: `the result of ${named(fn)} borrows nothing`,
  };
  const types = standInsIn(sketch, fn.output).filter(({ params }) => params.length === 0);
  const holes = holesIn(sketch, fn.output).filter(isOpen);
  return [
    ...types.map(({ name }) => ({
      ...words,
      apply: (copy: Sketch) => void (copy.types.get(name)!.borrows = true),
    })),
    ...holes
      .filter((hole) => !sketch.types.has(hole.type!))
      .slice(0, 2)
      .map((hole) => ({ ...referenceChoice(sketch, hole, false), ...words })),
  ].map((choice) => ({ ...choice, refutedBy: [...MUTABILITY, "E0106", "E0507"] }));
}

/** Each makes fewer programs compile. */
function strictChoices(sketch: Sketch): Choice[] {
  const functions = [...sketch.functions.entries()];
  const receivers = (receiver: Receiver, refutedBy: string[]): Choice[] =>
    functions
      .filter(([, fn]) => fn.receiver && fn.receiver !== receiver && !conventionalReceiver(fn.name))
      .map(([at, fn]) => ({
        taken: `${named(fn)} takes \`${receiver}\``,
        declined: `${named(fn)} takes \`${fn.receiver}\``,
        apply: (copy) => void (copy.functions[at]!.receiver = receiver),
        refutedBy,
      }));
  const keepers = functions
    .filter(([, fn]) => fn.inputs.some((input) => input.startsWith("impl Fn")))
    .map(([at, fn]): Choice => ({
      taken: `${named(fn)} keeps its closure, which must be \`'static\``,
      declined: `${named(fn)} only calls its closure`,
      apply: (copy) => void (copy.functions[at]!.keeps = true),
    }));
  return [
    ...sketch.functions.flatMap((fn) => borrowChoices(sketch, fn)),
    ...keepers,
    ...receivers("&mut self", []),
    ...receivers("self", ["E0507"]),
  ];
}

function withChoice(reading: Reading, choice: Choice, options: RunOptions): Reading | undefined {
  const sketch = structuredClone(reading.sketch);
  choice.apply(sketch);
  const other = readingOf(sketch, options);
  return other?.errors.some(({ code }) => choice.refutedBy?.includes(code ?? ""))
    ? undefined
    : other;
}

/** What the fragment's own words settle: a field that holds a reference, a result that is written. */
export function firstReading(settled: Sketch, options: RunOptions): Reading | undefined {
  for (const fn of settled.functions) {
    if (fn.receiver && expanded(settled, fn.output).includes("&'? mut")) fn.receiver = "&mut self";
  }
  const borrowing = structuredClone(settled);
  for (const type of borrowing.types.values()) {
    const holdsReference = fieldTypesOf(type).some((field) =>
      expanded(settled, field).includes("'?"),
    );
    type.borrows = holdsReference && type.params.length === 0;
  }
  const borrows = [...borrowing.types.values()].some((type) => type.borrows);
  let reading = (borrows && readingOf(borrowing, options)) || readingOf(settled, options);
  const refusedWrites = ({ errors }: Reading): number =>
    errors.filter(({ code }) => MUTABILITY.includes(code ?? "")).length;
  const results = settled.functions.flatMap((fn) =>
    holesIn(settled, fn.output).map((hole) => ({ hole, isMutable: fn.name.endsWith("_mut") })),
  );
  const others = settled.holes.map((hole) => ({ hole, isMutable: false }));
  const done = new Set<Hole>();
  for (const { hole, isMutable } of [...results, ...others]) {
    if (!reading || !isOpen(hole) || done.has(hole)) continue;
    const isResult = results.some((result) => result.hole === hole);
    if (!isMutable && (refusedWrites(reading) === 0 || !(isResult || hole.type?.startsWith("&")))) {
      continue;
    }
    if (/^(Option|std::result::Result)</.test(hole.type!)) continue;
    const other = withChoice(reading, referenceChoice(settled, hole, true), options);
    if (other && refusedWrites(other) < refusedWrites(reading) + Number(isMutable)) {
      reading = other;
      for (const inner of [hole, ...holesIn(settled, hole.type!)]) done.add(inner);
    }
  }
  return reading;
}

const all = (conditions: readonly string[]): string => [...new Set(conditions)].join(" and ");

/** Errors that no reading removes are the answer. */
function readingsOfRejected(first: Reading, options: RunOptions): Conditional[] {
  let best = first;
  const taken: Choice[] = [];
  for (const choice of lenientChoices(first)) {
    const other = best.errors.length > 0 ? withChoice(best, choice, options) : undefined;
    if (!other || other.errors.length >= best.errors.length) continue;
    best = other;
    taken.push(choice);
  }
  if (best.errors.length > 0) return [best];
  return [
    { ...first, condition: all(taken.map(({ declined }) => declined)) },
    { ...best, condition: all(taken.map((choice) => choice.taken)) },
  ];
}

function readingsOfAccepted(first: Reading, options: RunOptions): Conditional[] {
  let strictest = first;
  const harmless: Choice[] = [];
  const found: { reading: Reading; choices: Choice[] }[] = [];
  for (const choice of strictChoices(first.sketch)) {
    if (found.length + 1 >= MOST_READINGS) break;
    if (found.some(({ choices }) => choices.at(-1)!.declined === choice.declined)) continue;
    const together = withChoice(strictest, choice, options);
    if (together?.errors.length === 0) {
      strictest = together;
      harmless.push(choice);
      continue;
    }
    const alone = strictest === first ? together : withChoice(first, choice, options);
    if (alone?.errors.length) found.push({ reading: alone, choices: [choice] });
    else if (together)
      found.push(
        fewestFor(first, harmless, choice, options) ?? {
          reading: together,
          choices: [...harmless, choice],
        },
      );
  }
  if (found.length === 0) return [first];
  const declined = found.map(({ choices }) => choices.at(-1)!.declined);
  return [
    { ...first, condition: all(declined) },
    ...found.map(({ reading, choices }) => ({
      ...reading,
      condition: all(choices.map(({ taken }) => taken)),
    })),
  ];
}

/** One of the `others` with which the choice gives an error. */
function fewestFor(
  first: Reading,
  others: readonly Choice[],
  choice: Choice,
  options: RunOptions,
): { reading: Reading; choices: Choice[] } | undefined {
  for (const other of others) {
    const half = withChoice(first, other, options);
    const reading = half && withChoice(half, choice, options);
    if (reading?.errors.length) return { reading, choices: [other, choice] };
  }
  return undefined;
}

/** One reading, or several that disagree. */
export function readingsOf(first: Reading, options: RunOptions): Conditional[] {
  return first.errors.length > 0
    ? readingsOfRejected(first, options)
    : readingsOfAccepted(first, options);
}
