/**
 * `v[i]` borrows the whole of a vector's slice, and from that one element. The slice's reference is
 * never used again, so the borrow's access without its tag is the same to both models.
 */
import { type Tag, WILDCARD } from "../aliasing/model.ts";
import { isUnpin, pointeeOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { sizeOfValue } from "../layout/unsized.ts";
import type { Memory } from "../memory/memory.ts";
import { making, reborrow, type RetagKind } from "../memory/references.ts";
import type { Pointer } from "../memory/value.ts";
import type { Call } from "../rules/calls.ts";
import { operand } from "../rules/operands.ts";
import type { Code, Instruction, Run } from "../state/code.ts";
import { get } from "../state/source.ts";
import { calledItem } from "./draft.ts";

const KINDS: Readonly<Record<string, "shared" | "mut" | undefined>> = {
  borrow_briefly: "shared",
  borrow_briefly_mut: "mut",
};

/** A read that would change nothing if it were repeated, while nothing but reads follow it. */
interface SettledRead {
  readonly tag: Tag;
  readonly start: number;
  readonly size: number;
  readonly changes: number;
}

export function briefBorrow(code: Code, call: Call, at: Instruction): Run | undefined {
  const def = calledItem(call)?.def;
  const kind = def?.crate.isLibrary ? KINDS[def.name] : undefined;
  if (!kind) return undefined;
  const slice = operand(code, call.args[0]!);
  const pointee = pointeeOf(slice.layout);
  if (!pointee.freeze || !isUnpin(pointee)) return undefined;
  return (frame) =>
    at.finish(frame, accessOnly(frame.memory, get(slice, frame) as Pointer, pointee, kind));
}

function accessOnly(memory: Memory, pointer: Pointer, pointee: Layout, kind: RetagKind): Pointer {
  const { tag, metadata } = pointer;
  const { align } = pointee;
  const size = sizeOfValue(pointee, metadata);
  if (size === 0 || memory.observer || tag === WILDCARD)
    return reborrow(memory, pointer, pointee, kind);
  const { allocation, offset: start } = memory.locate(pointer, 0, size, align, making(kind));
  if (memory.model?.accessOf(kind) === "write") {
    if (allocation.readOnly) return reborrow(memory, pointer, pointee, kind);
    memory.write(pointer, 0, size, align);
    return pointer;
  }
  const { changes } = allocation;
  const last = allocation.cached as SettledRead | undefined;
  const isSettled =
    last?.tag === tag && last.start === start && last.size === size && last.changes === changes;
  if (isSettled) return pointer;
  memory.read(pointer, 0, size, align);
  allocation.cached = { tag, start, size, changes } satisfies SettledRead;
  return pointer;
}
