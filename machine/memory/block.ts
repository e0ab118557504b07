/** The bytes of one allocation. Each has a value and a mark, and a pointer's have provenance. */
import { type Int, toInt } from "../numbers/integers.ts";
import { type Pointer, RawBytes } from "./value.ts";

/**
 * `SOME_NAN` marks a NaN that arithmetic made, whose bits Rust leaves open. From `POINTER` upwards,
 * a mark says which byte of a pointer this is.
 */
export const Mark = { UNINITIALIZED: 0, DATA: 1, SOME_NAN: 2, POINTER: 3 } as const;

const DATA_WORD = 0x01010101;
const POINTER_LOW = 0x06050403;
const POINTER_HIGH = 0x0a090807;
const WORD = 2 ** 32;
/** While a 64-bit integer's upper half is below this, the whole is exact as a number. */
const EXACT_HIGH = 2 ** 21;

export class Block {
  /** By offset. An entry counts only while its byte is marked as a pointer's. */
  provenance: (Pointer | undefined)[] | undefined = undefined;
  /** Where the marks start in `bytes`. */
  readonly marks: number;

  constructor(
    readonly bytes: Uint8Array,
    readonly view: DataView,
    /** Where the values start in `bytes`. */
    readonly base: number,
    readonly capacity: number,
  ) {
    this.marks = base + capacity;
  }

  markAt(offset: number): number {
    return this.bytes[this.marks + offset]!;
  }

  mark(offset: number, size: number, mark: number): void {
    const { bytes } = this;
    const start = this.marks + offset;
    if (size > 32) bytes.fill(mark, start, start + size);
    else for (let index = 0; index < size; index++) bytes[start + index] = mark;
  }

  /** Whether a scalar's bytes are initialised and no part of a pointer. */
  isData(offset: number, size: number): boolean {
    const start = this.marks + offset;
    if (size < 4)
      return this.bytes[start] === Mark.DATA && this.bytes[start + size - 1] === Mark.DATA;
    for (let index = 0; index < size; index += 4) {
      if (this.view.getInt32(start + index, true) !== DATA_WORD) return false;
    }
    return true;
  }

  isInitialized(offset: number, size: number): boolean {
    const start = this.marks + offset;
    for (let index = 0; index < size; index++) {
      if (this.bytes[start + index] === Mark.UNINITIALIZED) return false;
    }
    return true;
  }

  hasMark(offset: number, size: number, mark: number): boolean {
    return this.bytes.subarray(this.marks + offset, this.marks + offset + size).includes(mark);
  }

  getInt(offset: number, size: number, signed: boolean): Int {
    const { view } = this;
    const at = this.base + offset;
    if (size === 8) {
      const low = view.getUint32(at, true);
      const high = signed ? view.getInt32(at + 4, true) : view.getUint32(at + 4, true);
      if (high === 0) return low;
      if (high < EXACT_HIGH && high > -EXACT_HIGH) return high * WORD + low;
      return toInt(signed ? view.getBigInt64(at, true) : view.getBigUint64(at, true));
    }
    if (size === 4) return signed ? view.getInt32(at, true) : view.getUint32(at, true);
    if (size === 1) return signed ? view.getInt8(at) : view.getUint8(at);
    if (size === 2) return signed ? view.getInt16(at, true) : view.getUint16(at, true);
    return toInt((BigInt(this.getInt(offset + 8, 8, signed)) << 64n) + view.getBigUint64(at, true));
  }

  setInt(offset: number, size: number, value: Int): void {
    const { view } = this;
    const at = this.base + offset;
    const marks = this.marks + offset;
    if (size === 8) {
      this.setWord(at, value);
      view.setInt32(marks, DATA_WORD, true);
      view.setInt32(marks + 4, DATA_WORD, true);
    } else if (size === 4) {
      view.setInt32(at, value as number, true);
      view.setInt32(marks, DATA_WORD, true);
    } else if (size === 16) {
      this.setInt(offset, 8, BigInt.asUintN(64, BigInt(value)));
      this.setInt(offset + 8, 8, BigInt(value) >> 64n);
    } else {
      if (size === 1) view.setInt8(at, value as number);
      else view.setInt16(at, value as number, true);
      this.mark(offset, size, Mark.DATA);
    }
  }

  private setWord(at: number, value: Int): void {
    if (typeof value === "number") {
      this.view.setInt32(at, value, true);
      this.view.setInt32(at + 4, Math.floor(value / WORD), true);
    } else {
      this.view.setBigUint64(at, value, true);
    }
  }

  /** The pointer whose eight bytes are here, whole and in order. */
  getPointer(offset: number): Pointer | undefined {
    const marks = this.marks + offset;
    if (this.view.getInt32(marks, true) !== POINTER_LOW) return undefined;
    if (this.view.getInt32(marks + 4, true) !== POINTER_HIGH) return undefined;
    const provenance = this.provenance!;
    const first = provenance[offset]!;
    for (let index = 1; index < 8; index++) {
      const part = provenance[offset + index]!;
      if (part === first) continue;
      const same = part.tag === first.tag && part.allocation === first.allocation;
      if (!same || part.offset !== first.offset) return undefined;
    }
    return first;
  }

  setPointer(offset: number, address: Int, pointer: Pointer): void {
    this.setWord(this.base + offset, address);
    this.view.setInt32(this.marks + offset, POINTER_LOW, true);
    this.view.setInt32(this.marks + offset + 4, POINTER_HIGH, true);
    const { allocation, tag } = pointer;
    if (allocation && tag > allocation.newestStored) allocation.newestStored = tag;
    const provenance = this.ensureProvenance();
    for (let index = 0; index < 8; index++) provenance[offset + index] = pointer;
  }

  private ensureProvenance(): (Pointer | undefined)[] {
    return (this.provenance ??= new Array<Pointer | undefined>(this.capacity));
  }

  /** Visits each pointer that has a byte in the range, once for each run of its bytes. */
  forEachPointer(offset: number, size: number, visit: (pointer: Pointer) => void): void {
    if (!this.provenance) return;
    let last: Pointer | undefined;
    for (let index = offset; index < offset + size; index++) {
      const pointer = this.provenance[index];
      if (pointer && pointer !== last && this.markAt(index) >= Mark.POINTER)
        visit((last = pointer));
    }
  }

  /** A view of the values, which is valid until the next write. */
  data(offset: number, size: number): Uint8Array {
    return this.bytes.subarray(this.base + offset, this.base + offset + size);
  }

  setData(offset: number, data: ArrayLike<number>): void {
    this.bytes.set(data, this.base + offset);
    this.mark(offset, data.length, Mark.DATA);
  }

  fill(offset: number, size: number, byte: number): void {
    this.bytes.fill(byte, this.base + offset, this.base + offset + size);
    this.mark(offset, size, Mark.DATA);
  }

  /** The ranges may overlap. */
  copyFrom(source: Block, from: number, to: number, size: number): void {
    copyBytes(source.bytes, source.base + from, this.bytes, this.base + to, size);
    copyBytes(source.bytes, source.marks + from, this.bytes, this.marks + to, size);
    const pointers = source.provenance;
    if (!pointers) return;
    const provenance = this.ensureProvenance();
    if (to <= from) {
      for (let index = 0; index < size; index++) provenance[to + index] = pointers[from + index];
    } else {
      for (let index = size; index-- > 0;) provenance[to + index] = pointers[from + index];
    }
  }

  getRaw(offset: number, size: number): RawBytes {
    const data: number[] = [];
    const marks: number[] = [];
    let provenance: (Pointer | undefined)[] | undefined;
    for (let index = 0; index < size; index++) {
      const mark = this.markAt(offset + index);
      data.push(this.bytes[this.base + offset + index]!);
      marks.push(mark);
      if (mark >= Mark.POINTER) (provenance ??= [])[index] = this.provenance![offset + index];
    }
    return new RawBytes(data, marks, provenance);
  }

  setRaw(offset: number, { data, marks, provenance }: RawBytes): void {
    for (let index = 0; index < data.length; index++) {
      this.bytes[this.base + offset + index] = data[index]!;
      this.bytes[this.marks + offset + index] = marks[index]!;
      if (provenance) this.ensureProvenance()[offset + index] = provenance[index];
    }
  }
}

function copyBytes(
  source: Uint8Array,
  from: number,
  target: Uint8Array,
  to: number,
  size: number,
): void {
  if (size <= 32 && (source !== target || to <= from || to >= from + size)) {
    for (let index = 0; index < size; index++) target[to + index] = source[from + index]!;
  } else if (source === target) {
    target.copyWithin(to, from, from + size);
  } else {
    target.set(source.subarray(from, from + size), to);
  }
}
