import { bug } from "../../semantics/diagnostics.ts";
import type { TyOf } from "../../semantics/types/ty.ts";
import type { Layout } from "../layout/layout.ts";
import type { Value } from "../memory/value.ts";
import type { Frame } from "../state/frame.ts";
import { type Intrinsic, type IntrinsicTable, type PAUSE, siteOf } from "../state/intrinsic.ts";
import type { Machine } from "../state/machine.ts";
import { get, type Source } from "../state/source.ts";
import { THREADS } from "../threads/intrinsics.ts";
import { COMPARISONS } from "./comparisons.ts";
import { FLOATS } from "./floats.ts";
import { HOST } from "./host.ts";
import { INTEGERS } from "./integers.ts";
import { marshal } from "./marshal.ts";
import { MEMORY } from "./memory.ts";
import { POINTERS } from "./pointers.ts";
import { PROCESS } from "./process.ts";
import { TYPES } from "./types.ts";

function intrinsicNamed(name: string): Intrinsic {
  const tables: IntrinsicTable[] = [
    THREADS,
    TYPES,
    MEMORY,
    POINTERS,
    INTEGERS,
    FLOATS,
    COMPARISONS,
    PROCESS,
  ];
  const own = tables.find((table) => name in table)?.[name];
  if (own) return own;
  const hosted = HOST[name];
  return hosted ? marshal(hosted) : bug(`no intrinsic \`${name}\``);
}

type Outcome = Value | typeof PAUSE;

export function applyIntrinsic(
  item: TyOf<"fnDef">,
  args: readonly Source[],
  output: Layout,
): (frame: Frame) => Outcome {
  const site = siteOf(
    item,
    args.map((arg) => arg.layout),
    output,
  );
  const operation = intrinsicNamed(item.def.name)(site) as (
    machine: Machine,
    ...args: Value[]
  ) => Outcome;
  const [first, second] = args as [Source, Source];
  switch (args.length) {
    case 0:
      return (frame) => operation(frame.machine);
    case 1:
      return (frame) => operation(frame.machine, get(first, frame));
    case 2:
      return (frame) => operation(frame.machine, get(first, frame), get(second, frame));
    default:
      return (frame) => operation(frame.machine, ...args.map((arg) => get(arg, frame)));
  }
}
