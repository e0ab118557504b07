/** A machine that is about to run a program's `main`. */
import type { Program } from "../semantics/compile.ts";
import { required } from "../semantics/diagnostics.ts";
import { lang } from "../semantics/library/lang.ts";
import type { AliasingModel } from "./aliasing/model.ts";
import { stackedBorrows } from "./aliasing/stacked.ts";
import { treeBorrows } from "./aliasing/tree.ts";
import { itemCode, reifiedCode } from "./code/instances.ts";
import { itemOf } from "./code/shims.ts";
import { Machine } from "./machine.ts";
import type { RunOptions } from "./result.ts";

function modelOf({ model }: RunOptions): AliasingModel | undefined {
  if (model === "none") return undefined;
  return model === "tree" ? treeBorrows : stackedBorrows;
}

/** Every machine made from the same arguments takes the same steps and makes the same tags. */
export function freshMachine(program: Program, options: RunOptions): Machine {
  const main = itemCode(required(program.main, "`main`"), []);
  const start = reifiedCode(itemOf(lang("rt::start"), [main.layoutOfLocal(0).ty]));
  const { source } = program;
  const machine = new Machine({ model: modelOf(options), maxSteps: options.maxSteps, source });
  machine.spawn(start, [machine.memory.pointerTo(main)], "main");
  return machine;
}
