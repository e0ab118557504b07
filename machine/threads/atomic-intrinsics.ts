import { pointeeOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { addressOf } from "../memory/pointers.ts";
import { Pointer, type Value } from "../memory/value.ts";
import { type Int, toInt } from "../numbers/integers.ts";
import type { Intrinsic, IntrinsicTable } from "../state/intrinsic.ts";
import type { Machine } from "../state/machine.ts";
import { accessAlone, type AtomicAccess, AtomicOperation, fence } from "./atomics.ts";
import { Cell } from "./cell.ts";
import { addressedLocals, liveOnEntry } from "./liveness.ts";
import { Ordering } from "./weak-memory.ts";
import { isThreaded, visible, worldOf } from "./world.ts";

function atomic<A extends Value[]>(
  describe: (machine: Machine, layout: Layout, ...args: A) => AtomicAccess,
): Intrinsic {
  return ({ inputs }) => {
    const layout = pointeeOf(inputs[0]!);
    return (machine: Machine, pointer: Pointer, ...args: Value[]) => {
      const world = worldOf(machine);
      const prepare = (): [Cell, AtomicAccess] => {
        const cell = new Cell(world, pointer, layout);
        const access = describe(machine, layout, ...(args as A));
        if (access.write || access.ordering !== Ordering.RELAXED) cell.requireWritable();
        return [cell, access];
      };
      if (!world.threaded) {
        const [cell, access] = prepare();
        const hasChoice = access.weak && world.scheduled;
        if (!hasChoice && !(access.reads && world.spinsAlone()))
          return accessAlone(world, cell, access);
        world.track();
      }
      return visible(machine, (_, self) => new AtomicOperation(world, self, ...prepare()));
    };
  };
}

/** Whether the caller of the library's method never looks at what it returns. */
function isDiscarded({ frame: { caller } }: Machine): boolean {
  const call = caller?.at.node;
  if (!caller || call?.kind !== "call" || call.target === undefined) return false;
  const { local, projection } = call.destination;
  if (projection.length > 0 || addressedLocals(caller.code.body).has(local)) return false;
  return !liveOnEntry(caller.code.body, call.target).has(local);
}

function update(combine: (old: bigint, operand: bigint) => bigint, adds = false): Intrinsic {
  return atomic((machine, { ty }, operand: Int, ordering: number) => {
    const { bits, signed } = ty as { bits: number; signed: boolean };
    const wrap = signed ? BigInt.asIntN : BigInt.asUintN;
    return {
      verb: "updates",
      ordering,
      reads: true,
      blindAddition: adds && isThreaded(machine) && isDiscarded(machine),
      write: (old) => toInt(wrap(bits, combine(BigInt(old as Int), BigInt(operand)))),
      result: (old) => old,
    };
  });
}

const bitsOf = (value: Value): Value => (value instanceof Pointer ? addressOf(value) : value);

export const ATOMICS: IntrinsicTable = {
  atomic_load: atomic((_machine, _layout, ordering: number) => ({
    verb: "loads",
    ordering,
    reads: true,
    result: (old) => old,
  })),
  atomic_store: atomic((_machine, _layout, value: Value, ordering: number) => ({
    verb: "stores to",
    ordering,
    reads: false,
    write: () => value,
    result: () => 0,
  })),
  atomic_swap: atomic((_machine, _layout, value: Value, ordering: number) => ({
    verb: "swaps",
    ordering,
    reads: true,
    write: () => value,
    result: (old) => old,
  })),
  atomic_exchange: atomic(
    (
      _machine,
      _layout,
      expected: Value,
      value: Value,
      ordering: number,
      failure: number,
      weak: number,
    ) => ({
      verb: "compares and exchanges",
      ordering,
      failure,
      reads: true,
      weak: weak === 1,
      write: (old) => (bitsOf(old) === bitsOf(expected) ? value : undefined),
      result: (old, wrote) => [old, Number(wrote)],
    }),
  ),
  atomic_add: update((old, operand) => old + operand, true),
  atomic_sub: update((old, operand) => old - operand, true),
  atomic_and: update((old, operand) => old & operand),
  atomic_nand: update((old, operand) => ~(old & operand)),
  atomic_or: update((old, operand) => old | operand),
  atomic_xor: update((old, operand) => old ^ operand),
  atomic_max: update((old, operand) => (old > operand ? old : operand)),
  atomic_min: update((old, operand) => (old < operand ? old : operand)),
  atomic_fence: () => (machine, ordering: number) => {
    if (isThreaded(machine)) fence(worldOf(machine), ordering);
    return 0;
  },
};
