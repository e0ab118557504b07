/** Output, panics and the ways in which a run ends. */
import { Unsupported } from "../../semantics/diagnostics.ts";
import { isNull } from "../memory/codec.ts";
import { undefinedBehavior } from "../memory/faults.ts";
import { readString, staticString } from "../memory/text.ts";
import { NULL, type Pointer, ZERO_SIZED } from "../memory/value.ts";
import { Abort, Panic } from "../state/ends.ts";
import type { Intrinsic, IntrinsicTable } from "../state/intrinsic.ts";
import type { Machine } from "../state/machine.ts";
import { callerSpan } from "../state/unwind.ts";

function onText(use: (machine: Machine, text: string) => void): Intrinsic {
  return () => (machine, text: Pointer) => {
    use(machine, readString(machine.memory, text));
    return ZERO_SIZED;
  };
}

function callerPosition(part: "line" | "column"): Intrinsic {
  return () => (machine) => {
    const span = callerSpan(machine);
    return (span && machine.source?.position(span)[part]) ?? 1;
  };
}

export const PROCESS: IntrinsicTable = {
  print: onText(({ output }, text) => output.write("stdout", text)),
  eprint: onText(({ output }, text) => output.write("stderr", text)),
  begin_panic:
    () =>
    ({ memory }, message: Pointer, payload: Pointer) => {
      throw new Panic(readString(memory, message), isNull(payload) ? undefined : payload);
    },
  resume_panic: () => (_, payload: Pointer) => {
    throw new Panic("", payload, true);
  },
  caught_payload:
    () =>
    ({ current }) =>
      current.caught?.payload ?? NULL,
  caught_message:
    () =>
    ({ current, memory }) =>
      staticString(memory, current.caught?.message ?? ""),
  panicking:
    () =>
    ({ current }) =>
      current.panics.length > 0 ? 1 : 0,
  tight_capacity:
    () =>
    ({ tightCapacity }) =>
      Number(tightCapacity),
  caller_line: callerPosition("line"),
  caller_column: callerPosition("column"),
  abort: () => () => {
    throw new Abort("the process aborted");
  },
  undefined_behavior: onText((_, message) => undefinedBehavior("other", message)),
  unsupported: onText((_, construct) => {
    throw new Unsupported(construct);
  }),
  unspecified: onText(({ unspecified }, what) => unspecified.add(what)),
};
