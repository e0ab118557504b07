import { bug } from "../../semantics/diagnostics.ts";
import { THREADS } from "../threads/intrinsics.ts";
import { HOST } from "./host.ts";
import { INTEGERS } from "./integers.ts";
import type { Intrinsic, IntrinsicTable } from "./intrinsic.ts";
import { marshal } from "./marshal.ts";
import { MEMORY } from "./memory.ts";
import { POINTERS } from "./pointers.ts";
import { PROCESS } from "./process.ts";
import { TYPES } from "./types.ts";

export function intrinsicNamed(name: string): Intrinsic {
  const tables: IntrinsicTable[] = [THREADS, TYPES, MEMORY, POINTERS, INTEGERS, PROCESS];
  const own = tables.find((table) => name in table)?.[name];
  if (own) return own;
  const hosted = HOST[name];
  return hosted ? marshal(hosted) : bug(`no intrinsic \`${name}\``);
}
