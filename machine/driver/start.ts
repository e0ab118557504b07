/** A machine that is about to run a program's `main`, or one of its tests. */
import { lang } from "../../semantics/library/lang.ts";
import type { Def } from "../../semantics/names/def.ts";
import type { SourceText } from "../../semantics/source.ts";
import { genericsOf } from "../../semantics/items/generics.ts";
import { ERASED } from "../../semantics/types/make.ts";
import type { AliasingModel } from "../aliasing/model.ts";
import { stackedBorrows } from "../aliasing/stacked.ts";
import { treeBorrows } from "../aliasing/tree.ts";
import { itemCode, reifiedCode } from "../instances/resolve.ts";
import { itemOf } from "../instances/shims.ts";
import { Machine } from "../state/machine.ts";
import { staticString } from "../memory/text.ts";
import type { RunOptions } from "../result.ts";

/** The function that a run starts from. */
export interface Entry {
  readonly def: Def;
  /** Of the thread that runs it. */
  readonly name: string;
  readonly kind: "main" | "test" | "panickingTest";
  /** What the message of the test's panic must contain. */
  readonly expected?: string;
}

const STARTS: Record<Entry["kind"], string> = {
  main: "rt::start",
  test: "rt::start_test",
  panickingTest: "rt::start_panicking_test",
};

function modelOf({ model }: RunOptions): AliasingModel | undefined {
  if (model === "none") return undefined;
  return model === "tree" ? treeBorrows : stackedBorrows;
}

/** Every machine made from the same arguments takes the same steps and makes the same tags. */
export function freshMachine(entry: Entry, source: SourceText, options: RunOptions): Machine {
  const { def, name, kind, expected } = entry;
  const code = itemCode(
    def,
    genericsOf(def).params.map(() => ERASED),
  );
  const start = reifiedCode(itemOf(lang(STARTS[kind]), [code.layoutOfLocal(0).ty]));
  const { maxSteps } = options;
  const machine = new Machine({ model: modelOf(options), maxSteps, source, entry: def.span });
  const { memory } = machine;
  const expectation =
    kind === "panickingTest"
      ? [Number(expected !== undefined), staticString(memory, expected ?? "")]
      : [];
  machine.spawn(start, [memory.pointerTo(code), ...expectation], name);
  return machine;
}
