/** Turns values into bytes and back. Decoding is where an invalid value is found (INV-valid). */
import { bug, LimitExceeded } from "../../semantics/diagnostics.ts";
import { LIMITS } from "../../semantics/limits.ts";
import { UNIT } from "../../semantics/types/make.ts";
import { showTy } from "../../semantics/types/print.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { pointeeOf } from "../layout/layout-of.ts";
import {
  type Field,
  Layout,
  type Metadata,
  POINTER_SIZE,
  type TagLayout,
} from "../layout/layout.ts";
import { paddingOf } from "../layout/padding.ts";
import { traitKeyOf } from "../layout/vtable.ts";
import type { Int } from "../numbers/integers.ts";
import { onlyVariant } from "./aggregates.ts";
import { returnBlock, takeBlock } from "./block-pool.ts";
import { type Block, Mark } from "./block.ts";
import { undefinedBehavior, UninitializedRead } from "./faults.ts";
import type { Memory } from "./memory.ts";
import { addressOf, observeAddress, pointerAt } from "./pointers.ts";
import { NO_PROVENANCE, Pointer, RawBytes, type Value, ZERO_SIZED } from "./value.ts";

export interface Codec {
  readonly decode: (block: Block, offset: number, memory: Memory) => Value;
  readonly encode: (block: Block, offset: number, value: Value, memory: Memory) => void;
}

export function codecOf(layout: Layout): Codec {
  return (layout.codec ??= buildCodec(layout)) as Codec;
}

/**
 * Reads the bytes of one value, from `offset` on, as another. Any further bytes are uninitialised.
 */
export function reinterpret(
  memory: Memory,
  value: Value,
  from: Layout,
  to: Layout,
  offset = 0,
): Value {
  const block = takeBlock(Math.max(from.size, to.size));
  codecOf(from).encode(block, 0, value, memory);
  const result = codecOf(to).decode(block, offset, memory);
  returnBlock(block);
  return result;
}

function invalidValue(layout: Layout, why: string): never {
  return undefinedBehavior(
    "invalid-value",
    `invalid value of type \`${showTy(layout.ty)}\`: ${why}`,
  );
}

export function checkSize({ size }: Layout): void {
  if (size > LIMITS.memoryBytes) throw new LimitExceeded("memory", LIMITS.memoryBytes);
}

function buildCodec(layout: Layout): Codec {
  if (layout.uninhabited) {
    return { decode: () => invalidValue(layout, "the type has no values"), encode: () => {} };
  }
  if (layout.zeroSized) return { decode: () => ZERO_SIZED, encode: () => {} };
  checkSize(layout);
  switch (layout.shape) {
    case "int":
      return intCodec(layout);
    case "float":
      return floatCodec(layout);
    case "pointer":
      return pointerCodec(layout);
    case "struct":
      return layout.carrier >= 0 ? wrapperCodec(layout) : fieldsCodec(layout, layout.fields);
    case "enum":
      return enumCodec(layout);
    case "array":
      return arrayCodec(layout);
    case "union":
      return unionCodec(layout);
    default:
      return bug(`a value of the unsized type \`${showTy(layout.ty)}\``);
  }
}

function requireInitialized(block: Block, offset: number, size: number, layout: Layout): void {
  if (block.isInitialized(offset, size)) return;
  throw new UninitializedRead(`a value of type \`${showTy(layout.ty)}\``, block, offset, size);
}

/** The bytes of a pointer may be read as a number, which has no provenance. */
function requireNumber(
  block: Block,
  offset: number,
  size: number,
  layout: Layout,
  memory: Memory,
): void {
  requireInitialized(block, offset, size, layout);
  if (block.hasMark(offset, size, Mark.SOME_NAN)) memory.unspecified.add("the bits of a NaN");
  block.forEachPointer(offset, size, (pointer) => {
    if (memory.constant && pointer.allocation)
      undefinedBehavior("other", "a pointer has no address at compile time");
    observeAddress(pointer);
  });
}

export function isValidChar(value: Int): boolean {
  return value < 0xd800 || (value > 0xdfff && value <= 0x10ffff);
}

function intCodec(layout: Layout): Codec {
  const { size } = layout;
  const { signed } = layout.int!;
  const { kind } = layout.ty;
  return {
    decode(block, offset, memory) {
      if (!block.isData(offset, size)) requireNumber(block, offset, size, layout, memory);
      const value = block.getInt(offset, size, signed);
      if (kind === "int" || (kind === "bool" ? value <= 1 : isValidChar(value))) return value;
      const expected = kind === "bool" ? "neither 0 nor 1" : "not a Unicode scalar value";
      return invalidValue(layout, `0x${value.toString(16)} is ${expected}`);
    },
    encode: (block, offset, value) => block.setInt(offset, size, value as Int),
  };
}

const QUIET_NAN_32 = 0x7fc0_0000;
const QUIET_NAN_64 = 0x7ff8_0000_0000_0000n;

function floatCodec(layout: Layout): Codec {
  const { size } = layout;
  return {
    decode(block, offset, memory) {
      const at = block.base + offset;
      const value = size === 4 ? block.view.getFloat32(at, true) : block.view.getFloat64(at, true);
      if (!block.isData(offset, size)) {
        if (Number.isNaN(value) && block.markAt(offset) === Mark.SOME_NAN) return NaN;
        requireNumber(block, offset, size, layout, memory);
      }
      if (!Number.isNaN(value)) return value;
      const bytes = [...block.data(offset, size)];
      return new RawBytes(bytes, new Array<number>(size).fill(Mark.DATA), undefined);
    },
    encode(block, offset, value) {
      if (typeof value !== "number") return block.setRaw(offset, value as RawBytes);
      const isNan = Number.isNaN(value);
      if (isNan) block.setInt(offset, size, size === 4 ? QUIET_NAN_32 : QUIET_NAN_64);
      else if (size === 4) block.view.setFloat32(block.base + offset, value, true);
      else block.view.setFloat64(block.base + offset, value, true);
      block.mark(offset, size, isNan ? Mark.SOME_NAN : Mark.DATA);
    },
  };
}

function decodeWord(block: Block, offset: number, layout: Layout): Pointer {
  const pointer = block.getPointer(offset);
  if (pointer) return pointer;
  requireInitialized(block, offset, POINTER_SIZE, layout);
  return pointerAt(block.getInt(offset, POINTER_SIZE, true));
}

function encodeWord(block: Block, offset: number, pointer: Pointer): void {
  if (pointer.tag === NO_PROVENANCE) block.setInt(offset, POINTER_SIZE, pointer.offset);
  else block.setPointer(offset, addressOf(pointer), pointer);
}

/** `trait` is set if the metadata is a vtable. */
function decodeMetadata(
  block: Block,
  offset: number,
  layout: Layout,
  trait: Ty | undefined,
  memory: Memory,
): Metadata {
  if (!trait) {
    if (!block.isData(offset, POINTER_SIZE))
      requireNumber(block, offset, POINTER_SIZE, layout, memory);
    return block.getInt(offset, POINTER_SIZE, false);
  }
  const vtable = memory.resolve(decodeWord(block, offset, layout));
  const target = vtable.offset === 0 ? vtable.allocation?.target : undefined;
  if (!(target instanceof Layout)) return invalidValue(layout, "its vtable is not one");
  if (trait !== UNIT && target.traitKey !== trait)
    invalidValue(layout, "its vtable is for another trait");
  return target;
}

export function isNull(pointer: Pointer): boolean {
  return pointer.allocation ? pointer.offset === -pointer.allocation.address : pointer.offset === 0;
}

function pointerCodec(layout: Layout): Codec {
  const { pointer: kind, metadata } = layout;
  const trait = metadata === "vtable" ? traitKeyOf(pointeeOf(layout).ty) : undefined;
  return {
    decode(block, offset, memory) {
      const pointer = decodeWord(block, offset, layout);
      if (kind !== "raw" && isNull(pointer)) invalidValue(layout, "it is null");
      if (kind === "fn") {
        const { allocation, offset: inside } = memory.resolve(pointer);
        const isFunction = allocation?.target && !(allocation.target instanceof Layout);
        if (!isFunction || inside !== 0) invalidValue(layout, "it points to no function");
      }
      if (metadata === "none") return pointer.withMetadata(undefined);
      return pointer.withMetadata(
        decodeMetadata(block, offset + POINTER_SIZE, layout, trait, memory),
      );
    },
    encode(block, offset, value, memory) {
      const pointer = value as Pointer;
      encodeWord(block, offset, pointer);
      if (metadata === "length") {
        block.setInt(offset + POINTER_SIZE, POINTER_SIZE, pointer.metadata as Int);
      } else if (metadata === "vtable") {
        encodeWord(block, offset + POINTER_SIZE, memory.pointerTo(pointer.metadata as Layout));
      }
    },
  };
}

/** The rule of a `#[non_null]` type. */
export function checkNonZero(layout: Layout, value: Value): Value {
  if (value === 0) invalidValue(layout, "it is zero");
  if (value instanceof Pointer && isNull(value)) invalidValue(layout, "it is null");
  return value;
}

function wrapperCodec(layout: Layout): Codec {
  const field = layout.fields[layout.carrier]!;
  const inner = codecOf(field.layout);
  if (field.layout.size !== layout.size) {
    return {
      decode: (block, offset, memory) => inner.decode(block, offset + field.offset, memory),
      encode(block, offset, value, memory) {
        block.mark(offset, layout.size, Mark.UNINITIALIZED);
        inner.encode(block, offset + field.offset, value, memory);
      },
    };
  }
  if (!layout.nonZero) return inner;
  return {
    decode: (block, offset, memory) => checkNonZero(layout, inner.decode(block, offset, memory)),
    encode: inner.encode,
  };
}

/** A struct, or one variant of an enum without its tag. */
function fieldsCodec(layout: Layout, fields: readonly Field[], variant?: number): Codec {
  const codecs = fields.map((field) => codecOf(field.layout));
  const offsets = fields.map((field) => field.offset);
  const padded = fields.reduce((sum, field) => sum + field.layout.size, 0) < layout.size;
  const first = variant === undefined ? 0 : 1;
  return {
    decode(block, offset, memory) {
      const values = new Array<Value>(first + codecs.length);
      if (variant !== undefined) values[0] = variant;
      for (let index = 0; index < codecs.length; index++) {
        values[first + index] = codecs[index]!.decode(block, offset + offsets[index]!, memory);
      }
      return values;
    },
    encode(block, offset, value, memory) {
      // A typed copy does not keep padding.
      if (padded) block.mark(offset, layout.size, Mark.UNINITIALIZED);
      const values = value as readonly Value[];
      for (let index = 0; index < codecs.length; index++) {
        codecs[index]!.encode(block, offset + offsets[index]!, values[first + index]!, memory);
      }
    },
  };
}

function isUntagged({ valid }: TagLayout, value: Int): boolean {
  if (!valid) return false;
  const [first, last] = valid;
  return first <= last ? first <= value && value <= last : first <= value || value <= last;
}

/** The variant of the enum at `offset`, from its tag alone. */
export function decodeVariant(layout: Layout, block: Block, offset: number): number {
  const { tag, variants } = layout;
  let variant: number;
  if (tag) {
    const at = offset + tag.offset;
    if (!block.isData(at, tag.size)) requireInitialized(block, at, tag.size, layout);
    const value = block.getInt(at, tag.size, false);
    variant = variants.length - 1;
    while (variant >= 0 && variants[variant]!.tag !== value) variant--;
    if (variant < 0) {
      if (!isUntagged(tag, value)) invalidValue(layout, `no variant has the tag ${value}`);
      variant = tag.untagged!;
    }
  } else {
    variant = onlyVariant(layout);
  }
  if (variants[variant]?.uninhabited ?? true) invalidValue(layout, "its variant has no values");
  return variant;
}

function enumCodec(layout: Layout): Codec {
  const { tag, variants } = layout;
  const codecs = variants.map((variant, index) => fieldsCodec(layout, variant.fields, index));
  return {
    decode: (block, offset, memory) =>
      codecs[decodeVariant(layout, block, offset)]!.decode(block, offset, memory),
    encode(block, offset, value, memory) {
      const variant = (value as readonly Value[])[0] as number;
      codecs[variant]!.encode(block, offset, value, memory);
      const stored = variants[variant]!.tag;
      if (tag && stored !== undefined) block.setInt(offset + tag.offset, tag.size, stored);
    },
  };
}

function unionCodec(layout: Layout): Codec {
  const padding = paddingOf(layout);
  return {
    decode(block, offset, memory) {
      memory.charge(layout.size >> 2);
      return block.getRaw(offset, layout.size);
    },
    encode(block, offset, value) {
      block.setRaw(offset, value as RawBytes);
      for (const { start, size } of padding) block.mark(offset + start, size, Mark.UNINITIALIZED);
    },
  };
}

function arrayCodec(layout: Layout): Codec {
  const { length } = layout;
  const stride = layout.item!.size;
  const item = codecOf(layout.item!);
  return {
    decode(block, offset, memory) {
      memory.charge(length >> 2);
      const values = new Array<Value>(length);
      for (let index = 0; index < length; index++) {
        values[index] = item.decode(block, offset + index * stride, memory);
      }
      return values;
    },
    encode(block, offset, value, memory) {
      memory.charge(length >> 2);
      const values = value as readonly Value[];
      for (let index = 0; index < length; index++) {
        item.encode(block, offset + index * stride, values[index]!, memory);
      }
    },
  };
}
