/** Strings and byte slices, between the program's memory and the host. */
import type { Pointer } from "./value.ts";
import { UninitializedRead } from "./faults.ts";
import type { Block } from "./block.ts";
import type { Memory } from "./memory.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const NO_BYTES = new Uint8Array(0);
/** Up to this length, ASCII is quicker to convert by hand. */
const SHORT = 24;

function readInitialized(memory: Memory, pointer: Pointer, length: number): Block {
  const allocation = memory.read(pointer, 0, length, 1);
  memory.charge(length >> 4);
  if (!allocation.block.isInitialized(memory.start, length)) {
    throw new UninitializedRead("bytes", allocation.block, memory.start, length);
  }
  return allocation.block;
}

/** Valid until the next write. */
export function readBytes(memory: Memory, pointer: Pointer, length: number): Uint8Array {
  if (length === 0) return NO_BYTES;
  return readInitialized(memory, pointer, length).data(memory.start, length);
}

export function readString(memory: Memory, text: Pointer): string {
  const length = Number(text.metadata);
  if (length === 0) return "";
  const block = readInitialized(memory, text, length);
  let ascii = "";
  for (let index = 0; length <= SHORT && index < length; index++) {
    const byte = block.bytes[block.base + memory.start + index]!;
    if (byte >= 0x80) break;
    ascii += String.fromCharCode(byte);
  }
  return ascii.length === length ? ascii : decoder.decode(block.data(memory.start, length));
}

export function encodeString(text: string): ArrayLike<number> {
  const ascii: number[] = [];
  for (let index = 0; text.length <= SHORT && index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x80) break;
    ascii.push(unit);
  }
  return ascii.length === text.length ? ascii : encoder.encode(text);
}

/** A thin pointer to read-only bytes that live as long as the program. */
export function staticBytes(memory: Memory, bytes: ArrayLike<number>): Pointer {
  const pointer = memory.allocate("global", bytes.length, 1);
  pointer.allocation!.block.setData(0, bytes);
  pointer.allocation!.readOnly = true;
  return pointer;
}

export function staticString(memory: Memory, text: string): Pointer {
  const bytes = encodeString(text);
  return staticBytes(memory, bytes).withMetadata(bytes.length);
}
