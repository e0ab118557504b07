/** What the tables of intrinsics have in common. */
import type { Def } from "../../semantics/names/def.ts";
import type { Ty, TyOf } from "../../semantics/types/ty.ts";
import { isRegion } from "../../semantics/types/ty.ts";
import type { Layout } from "../layout/layout.ts";
import type { Machine } from "./machine.ts";
import type { Value } from "../memory/value.ts";

/** Makes `Machine.run` return with the call not yet made. It is tried again on the next run. */
export const PAUSE = Symbol("pause");

/** One call of an intrinsic in one instance of a function. */
export interface CallSite {
  readonly def: Def;
  readonly types: readonly Ty[];
  readonly inputs: readonly Layout[];
  readonly output: Layout;
}

/** Each declares its parameters as the values that its Rust signature gives it. */
export type Operation = (machine: Machine, ...args: never[]) => Value | typeof PAUSE;

/** Called once for each site. The operation is shared by all machines, so it keeps no state. */
export type Intrinsic = (site: CallSite) => Operation;

export type IntrinsicTable = Readonly<Record<string, Intrinsic>>;

export function siteOf(item: TyOf<"fnDef">, inputs: readonly Layout[], output: Layout): CallSite {
  const types = item.args.filter((arg): arg is Ty => !isRegion(arg));
  return { def: item.def, types, inputs, output };
}
