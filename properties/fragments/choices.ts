/** What a fragment leaves open, and could make its answer another. */
import type { RunOptions } from "../../machine/result.ts";
import { conventionalReceiver, LENDS } from "./infer/declare.ts";
import { type Reading, readingOf } from "./judge.ts";
import {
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
export interface Choice {
  readonly taken: string;
  readonly declined: string;
  apply(sketch: Sketch): void;
  /** Errors which show that the poster's code cannot be so. */
  readonly refutedBy?: readonly string[];
}

const MOVES = ["E0382", "E0505", "E0507", "E0508", "E0509", "E0525"];
export const MUTABILITY = ["E0594", "E0596"];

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

export function referenceChoice(sketch: Sketch, hole: Hole, mutable: boolean): Choice {
  const id = sketch.holes.indexOf(hole);
  return {
    taken: `\`${hole.subject}\` is a reference`,
    declined: `\`${hole.subject}\` is not a reference`,
    apply: (copy) => refer(copy, id, mutable),
  };
}

export const isOpen = (hole: Hole): boolean => hole.guessed === true && hole.type !== "()";

const borrowedInputs = (sketch: Sketch, fn: StandInFunction): number[] =>
  [...fn.inputs.keys()].filter((index) => withLifetimes(sketch, fn.inputs[index]!).startsWith("&"));

const canLend = (sketch: Sketch, fn: StandInFunction): boolean =>
  fn.receiver?.startsWith("&") === true || borrowedInputs(sketch, fn).length > 0;

/** Each makes more programs compile. */
export function lenientChoices({ sketch, errors }: Reading): Choice[] {
  const moves = errors.some(({ code }) => MOVES.includes(code ?? ""));
  const owned = sketch.functions.flatMap((fn) =>
    canLend(sketch, fn) ? [] : holesIn(sketch, fn.output),
  );
  // A field can be a reference where its type has a lifetime to give it.
  const fields = [...sketch.types.values()]
    .filter(({ params }) => params[0]?.startsWith("'"))
    .flatMap((type) => fieldTypesOf(type).flatMap((field) => holesIn(sketch, field).slice(0, 1)));
  const values = sketch.holes.filter(
    (hole) =>
      isOpen(hole) && (hole.role === "value" ? !owned.includes(hole) : fields.includes(hole)),
  );
  const unborrowed = sketch.functions.flatMap((fn, at) => {
    const inputs = borrowedInputs(sketch, fn);
    const lends = withLifetimes(sketch, fn.output).includes("'?");
    const ofReceiver = fn.owner?.params[0]?.startsWith("'") && !LENDS.test(fn.name) ? [-1] : [];
    const optional = fn.receiver ? ofReceiver : inputs.length > 1 ? inputs : [];
    return (lends ? optional : []).map((index): Choice => {
      const what = index < 0 ? "its receiver" : `its argument ${index + 1}`;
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

export function borrowChoices(sketch: Sketch, fn: StandInFunction): Choice[] {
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

function callbackChoices({ holes }: Sketch): Choice[] {
  return [...holes.entries()]
    .filter(([, hole]) => isOpen(hole) && hole.type!.startsWith("fn("))
    .map(([id, { subject, type }]) => ({
      taken: `\`${subject}\` is a boxed \`FnMut\` closure`,
      declined: `\`${subject}\` is a function pointer`,
      apply: (copy) => void (copy.holes[id]!.type = `Box<dyn FnMut${type!.slice("fn".length)}>`),
      refutedBy: MUTABILITY,
    }));
}

/** Each makes fewer programs compile. */
export function strictChoices(sketch: Sketch): Choice[] {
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
    ...callbackChoices(sketch),
    ...receivers("&mut self", []),
    ...receivers("self", ["E0507"]),
  ];
}

export function withChoice(
  reading: Reading,
  choice: Choice,
  options: RunOptions,
): Reading | undefined {
  const sketch = structuredClone(reading.sketch);
  choice.apply(sketch);
  const other = readingOf(sketch, options);
  return other?.errors.some(({ code }) => choice.refutedBy?.includes(code ?? ""))
    ? undefined
    : other;
}
