/** A machine that is about to run a program's `main`, or its tests. */
import { lang } from "../../semantics/library/lang.ts";
import type { Def } from "../../semantics/names/def.ts";
import type { SourceText } from "../../semantics/source.ts";
import { genericsOf } from "../../semantics/items/generics.ts";
import { constTy, ERASED } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { AliasingModel } from "../aliasing/model.ts";
import { stackedBorrows } from "../aliasing/stacked.ts";
import { treeBorrows } from "../aliasing/tree.ts";
import { itemCode, reifiedCode } from "../instances/resolve.ts";
import { itemOf } from "../instances/shims.ts";
import type { Code } from "../state/code.ts";
import { Machine } from "../state/machine.ts";
import { staticString } from "../memory/text.ts";
import type { Value } from "../memory/value.ts";
import type { RunOptions } from "../result.ts";

export interface Test {
  readonly def: Def;
  readonly name: string;
  readonly shouldPanic: boolean;
  /** What the message of its panic must contain. */
  readonly expected?: string;
}

/** What a run starts from: `main`, or tests that it runs in turn. */
export type Entry = { readonly main: Def } | { readonly tests: readonly Test[] };

function modelOf({ model }: RunOptions): AliasingModel | undefined {
  if (model === "none") return undefined;
  return model === "tree" ? treeBorrows : stackedBorrows;
}

function libraryCode(path: string, arg: Ty): Code {
  return reifiedCode(itemOf(lang(path), [arg]));
}

/** A test may have lifetime parameters. */
function codeOf(def: Def): Code {
  const lifetimes = genericsOf(def).params.map(() => ERASED);
  return itemCode(def, lifetimes);
}

/** An `rt::Test`. */
function testValue({ memory }: Machine, { def, name, shouldPanic, expected }: Test): Value {
  const code = codeOf(def);
  return [
    staticString(memory, name),
    memory.pointerTo(libraryCode("rt::judge_test", code.layoutOfLocal(0).ty)),
    memory.pointerTo(code),
    [Number(shouldPanic), Number(expected !== undefined), staticString(memory, expected ?? "")],
  ];
}

/** Every machine made from the same arguments takes the same steps and makes the same tags. */
export function freshMachine(entry: Entry, source: SourceText, options: RunOptions): Machine {
  const { def, name } = "main" in entry ? { def: entry.main, name: "main" } : entry.tests.at(-1)!;
  const { maxSteps } = options;
  const machine = new Machine({ model: modelOf(options), maxSteps, source, entry: def.span });
  if ("main" in entry) {
    const main = codeOf(def);
    const start = libraryCode("rt::start", main.layoutOfLocal(0).ty);
    machine.spawn(start, [machine.memory.pointerTo(main)], name);
  } else {
    const tests = entry.tests.map((test) => testValue(machine, test));
    machine.spawn(libraryCode("rt::start_tests", constTy(BigInt(tests.length))), [tests], name);
  }
  return machine;
}
