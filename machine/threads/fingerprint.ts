/** A thread's own state as text: equal texts mean that it will do the same again. */
import type { Local } from "../../semantics/mir/mir.ts";
import { successors } from "../../semantics/mir/places.ts";
import type { Allocation } from "../memory/allocation.ts";
import { Mark } from "../memory/block.ts";
import { Pointer, RawBytes, type Value } from "../memory/value.ts";
import type { Instruction } from "../state/code.ts";
import type { Frame } from "../state/frame.ts";
import { addressedLocals, liveOnEntry } from "./liveness.ts";

/** Past these, a thread is taken not to be spinning. */
const MAX_FRAMES = 64;
const MAX_BYTES = 4096;

/** The locals that matter at an instruction: those whose slots hold values, and those in memory. */
interface Site {
  readonly id: number;
  readonly live: readonly Local[];
  readonly stored: readonly Local[];
}

const sites = new WeakMap<Instruction, Site>();
let nextSite = 0;

function siteOf({ at, code }: Frame): Site {
  let site = sites.get(at);
  if (!site) {
    const { terminator } = code.body.blocks[at.block]!;
    const live = new Set(
      successors(terminator).flatMap((next) => [...liveOnEntry(code.body, next)]),
    );
    if (terminator.kind === "call") {
      if (terminator.destination.projection.length === 0) live.delete(terminator.destination.local);
      for (const arg of terminator.args) if (arg.kind !== "constant") live.add(arg.place.local);
    }
    if (terminator.kind === "drop") live.add(terminator.place.local);
    const addressed = addressedLocals(code.body);
    site = {
      id: nextSite++,
      live: [...live].filter((local) => !code.inMemory(local)),
      stored: code.memoryLocals.filter((local) => live.has(local) || addressed.has(local)),
    };
    sites.set(at, site);
  }
  return site;
}

class Writer {
  text = "";

  /** The thread's locals are made anew on each turn of a loop, so they go by position. */
  constructor(private readonly locals: readonly Allocation[]) {}

  value(value: Value | undefined): void {
    if (value instanceof Pointer) this.pointer(value);
    else if (value instanceof RawBytes) this.rawBytes(value);
    else if (typeof value === "object") value.forEach((field) => this.value(field));
    else this.text += Object.is(value, -0) ? "-0," : `${value},`;
  }

  content({ block, size }: Allocation): void {
    for (let offset = 0; offset < size; offset++) {
      const mark = block.markAt(offset);
      if (mark === Mark.POINTER) this.value(block.provenance?.[offset]);
      else if (mark === Mark.DATA) this.text += `${block.bytes[block.base + offset]},`;
      else this.text += "_";
    }
  }

  private pointer({ allocation, offset, metadata }: Pointer): void {
    const local = allocation ? this.locals.indexOf(allocation) : -1;
    const extent = typeof metadata === "object" ? metadata.ty.id : metadata;
    this.text += `${local >= 0 ? `L${local}` : allocation?.root}+${offset}/${extent},`;
  }

  private rawBytes({ data, marks, provenance }: RawBytes): void {
    marks.forEach((mark, at) => this.value(mark === Mark.DATA ? data[at] : provenance?.[at]));
  }
}

export function fingerprint(innermost: Frame): string | undefined {
  if (innermost.depth > MAX_FRAMES) return undefined;
  const frames: Frame[] = [];
  const locals: Allocation[] = [];
  for (let frame: Frame | undefined = innermost; frame; frame = frame.caller) {
    frames.push(frame);
    for (const storage of [
      ...siteOf(frame).stored.map((local) => frame.slots[local]),
      frame.spill,
    ]) {
      if (storage instanceof Pointer && storage.allocation?.live) locals.push(storage.allocation);
    }
  }
  if (locals.reduce((sum, { size }) => sum + size, 0) > MAX_BYTES) return undefined;
  const writer = new Writer(locals);
  for (const frame of frames) {
    const { id, live } = siteOf(frame);
    writer.text += `@${id}:`;
    for (const local of live) writer.value(frame.slots[local]);
  }
  for (const allocation of locals) writer.content(allocation);
  return writer.text;
}
