/** Questions about types, and values made from bytes. */
import { Unsupported } from "../../semantics/diagnostics.ts";
import { discriminantsOf } from "../../semantics/items/queries.ts";
import { showTy } from "../../semantics/types/print.ts";
import { layoutOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { hasDropGlue } from "../layout/mono.ts";
import { alignOfValue, sizeOfValue } from "../layout/unsized.ts";
import { returnBlock, takeBlock } from "../memory/block-pool.ts";
import { codecOf, reinterpret } from "../memory/codec.ts";
import { staticString } from "../memory/text.ts";
import { type Pointer, type Value, ZERO_SIZED } from "../memory/value.ts";
import { type Int, ISIZE, toInt } from "../numbers/integers.ts";
import type { CallSite, Intrinsic, IntrinsicTable, Operation } from "../state/intrinsic.ts";
import { SPECIALIZATION } from "./specialization.ts";
import { typeName } from "./type-name.ts";

const PRIMITIVE_KINDS = ["int", "float", "bool", "char"];

export const firstLayout = (site: CallSite): Layout => layoutOf(site.types[0]!);

const always =
  (value: Value): Operation =>
  () =>
    value;

function fromBytes(layout: Layout, zeroed: boolean): Operation {
  const { decode } = codecOf(layout);
  return ({ memory }) => {
    const block = takeBlock(layout.size);
    if (zeroed) block.fill(0, layout.size, 0);
    const value = decode(block, 0, memory);
    returnBlock(block);
    return value;
  };
}

/** A number for the variant of the enum that the argument points to, or zero for another type. */
function byVariant(numberOf: (discriminant: bigint, all: readonly bigint[]) => Int): Intrinsic {
  return (site) => {
    const layout = firstLayout(site);
    const { ty } = layout;
    if (ty.kind !== "adt" || layout.shape !== "enum") return always(0);
    const values = discriminantsOf(ty.def).map((value, _, all) => numberOf(value, all));
    return ({ memory }, value: Pointer) =>
      values[memory.loadVariant(value, 0, layout, layout.align)]!;
  };
}

export const TYPES: IntrinsicTable = {
  ...SPECIALIZATION,
  size_of: (site) => always(firstLayout(site).size),
  align_of: (site) => always(firstLayout(site).align),
  needs_drop: ({ types }) => always(hasDropGlue(types[0]!) ? 1 : 0),
  is_primitive: ({ types }) => always(PRIMITIVE_KINDS.includes(types[0]!.kind) ? 1 : 0),
  size_of_val(site) {
    const layout = firstLayout(site);
    return (_, value: Pointer) => sizeOfValue(layout, value.metadata);
  },
  align_of_val(site) {
    const layout = firstLayout(site);
    return (_, value: Pointer) => alignOfValue(layout, value.metadata);
  },
  type_name({ types }) {
    const name = typeName(types[0]!);
    return ({ memory }) => staticString(memory, name);
  },
  type_id(site) {
    const layout = firstLayout(site);
    return ({ memory }) => memory.pointerTo(layout).allocation!.address;
  },
  discriminant: byVariant((value) => ISIZE.wrap(toInt(value))),
  discriminant_rank: byVariant((value, all) => all.filter((other) => other < value).length),
  transmute({ inputs, output }) {
    const from = inputs[0]!;
    if (from.size !== output.size) {
      const types = `\`${showTy(from.ty)}\` to \`${showTy(output.ty)}\``;
      throw new Unsupported(`a transmute between types of different sizes (${types})`);
    }
    return ({ memory }, value: Value) => reinterpret(memory, value, from, output);
  },
  forget: () => always(ZERO_SIZED),
  uninit: ({ output }) => fromBytes(output, false),
  zeroed: ({ output }) => fromBytes(output, true),
};
