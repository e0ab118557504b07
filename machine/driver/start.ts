/** A machine that is about to run a program's `main`, or its tests. */
import { genericsOf } from "../../semantics/items/generics.ts";
import { lang } from "../../semantics/library/lang.ts";
import type { Def } from "../../semantics/names/def.ts";
import type { SourceText } from "../../semantics/source.ts";
import { constTy, ERASED } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { AliasingModel } from "../aliasing/model.ts";
import { stackedBorrows } from "../aliasing/stacked.ts";
import { treeBorrows } from "../aliasing/tree.ts";
import { FAST, FAST_FOR_SAFE_CODE } from "../fast/fast-code.ts";
import type { Instance } from "../instances/instance.ts";
import { itemInstance, reified } from "../instances/resolve.ts";
import { itemOf } from "../instances/shims.ts";
import { staticString } from "../memory/text.ts";
import type { Value } from "../memory/value.ts";
import type { RunOptions } from "../result.ts";
import { PLAIN } from "../rules/plain.ts";
import type { Engine } from "../state/code.ts";
import { Machine } from "../state/machine.ts";

export interface Test {
  readonly def: Def;
  readonly name: string;
  readonly shouldPanic: boolean;
  /** What the message of its panic must contain. */
  readonly expected?: string;
}

/** What a run starts from: `main`, or tests that it runs in turn. */
export type Entry = ({ readonly main: Def } | { readonly tests: readonly Test[] }) & {
  /** The program has no `unsafe` code, and has passed the standard borrow checker. */
  readonly safe?: boolean;
};

/** The one switch for all optimisations. */
export function engineFor({ plainMachine }: RunOptions, safe = false): Engine {
  if (plainMachine) return PLAIN;
  return safe ? FAST_FOR_SAFE_CODE : FAST;
}

function modelOf({ model }: RunOptions): AliasingModel | undefined {
  if (model === "none") return undefined;
  return model === "tree" ? treeBorrows : stackedBorrows;
}

function libraryFunction(path: string, arg: Ty): Instance {
  return reified(itemOf(lang(path), [arg]));
}

/** A test may have lifetime parameters. */
function instanceOf(def: Def): Instance {
  const lifetimes = genericsOf(def).params.map(() => ERASED);
  return itemInstance(def, lifetimes);
}

/** An `rt::Test`. */
function testValue({ memory }: Machine, { def, name, shouldPanic, expected }: Test): Value {
  const test = instanceOf(def);
  return [
    staticString(memory, name),
    memory.pointerTo(libraryFunction("rt::judge_test", test.output)),
    memory.pointerTo(test),
    [Number(shouldPanic), Number(expected !== undefined), staticString(memory, expected ?? "")],
  ];
}

/** Machines made from the same arguments take the same steps and make the same tags (INV-replay). */
export function freshMachine(
  entry: Entry,
  source: SourceText,
  options: RunOptions,
  engine = engineFor(options, entry.safe),
): Machine {
  const { def, name } = "main" in entry ? { def: entry.main, name: "main" } : entry.tests.at(-1)!;
  const { maxSteps, tightCapacity } = options;
  const machine = new Machine({
    engine,
    model: modelOf(options),
    maxSteps,
    tightCapacity,
    source,
    entry: def.span,
  });
  if ("main" in entry) {
    const main = instanceOf(def);
    const start = libraryFunction("rt::start", main.output);
    machine.spawn(start, [machine.memory.pointerTo(main)], name);
  } else {
    const tests = entry.tests.map((test) => testValue(machine, test));
    machine.spawn(libraryFunction("rt::start_tests", constTy(BigInt(tests.length))), [tests], name);
  }
  return machine;
}
