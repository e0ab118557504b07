/** Strings and byte slices, between the program's memory and the host. */
import { UninitializedRead } from "./faults.ts";
import type { Located, Memory } from "./memory.ts";
import type { Pointer } from "./value.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const NO_BYTES = new Uint8Array(0);
/** Up to this length, ASCII is quicker to convert by hand. */
const SHORT = 24;

function readInitialized(memory: Memory, pointer: Pointer, length: number): Located {
  const at = memory.read(pointer, 0, length, 1);
  const { block } = at.allocation;
  memory.charge(length >> 4);
  if (block.isInitialized(at.offset, length)) return at;
  throw new UninitializedRead("bytes", block, at.offset, length);
}

/** Valid until the next write. */
export function readBytes(memory: Memory, pointer: Pointer, length: number): Uint8Array {
  if (length === 0) return NO_BYTES;
  const { allocation, offset } = readInitialized(memory, pointer, length);
  return allocation.block.data(offset, length);
}

export function readString(memory: Memory, text: Pointer): string {
  const length = Number(text.metadata);
  if (length === 0) return "";
  const { allocation, offset } = readInitialized(memory, text, length);
  const { block } = allocation;
  let ascii = "";
  for (let index = 0; length <= SHORT && index < length; index++) {
    const byte = block.bytes[block.base + offset + index]!;
    if (byte >= 0x80) break;
    ascii += String.fromCharCode(byte);
  }
  return ascii.length === length ? ascii : decoder.decode(block.data(offset, length));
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
