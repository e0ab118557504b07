/** Pointer arithmetic, addresses and metadata. */
import { pointeeOf } from "../layout/layout-of.ts";
import { checkInBounds } from "../memory/checks.ts";
import { isNull } from "../memory/codec.ts";
import { undefinedBehavior } from "../memory/faults.ts";
import { addressOf, advance, observeAddress, pointerAt, withAddress } from "../memory/pointers.ts";
import { reborrow } from "../memory/references.ts";
import type { Pointer } from "../memory/value.ts";
import { divide, type Int, ISIZE, multiply, remainder, subtract } from "../numbers/integers.ts";
import type { Intrinsic, IntrinsicTable } from "../state/intrinsic.ts";
import { firstLayout } from "./types.ts";

function offsetting(direction: 1 | -1, inBounds: boolean): Intrinsic {
  return ({ output }) => {
    const stride = pointeeOf(output).size * direction;
    return ({ memory }, pointer: Pointer, count: Int) => {
      const bytes = multiply(count, stride);
      if (inBounds) checkInBounds(memory, pointer, bytes);
      return advance(pointer, bytes, pointer.metadata);
    };
  };
}

function borrowing(kind: "shared" | "mut"): Intrinsic {
  return (site) => {
    const pointee = firstLayout(site);
    return ({ memory }, pointer: Pointer) => reborrow(memory, pointer, pointee, kind);
  };
}

export const POINTERS: IntrinsicTable = {
  borrow_briefly: borrowing("shared"),
  borrow_briefly_mut: borrowing("mut"),
  offset: offsetting(1, true),
  add: offsetting(1, true),
  sub: offsetting(-1, true),
  wrapping_offset: offsetting(1, false),
  offset_from(site) {
    const { size } = firstLayout(site);
    return ({ memory }, pointer: Pointer, origin: Pointer) => {
      const bytes = ISIZE.wrap(subtract(addressOf(pointer), addressOf(origin)));
      if (bytes !== 0 && memory.resolve(pointer).allocation !== memory.resolve(origin).allocation) {
        undefinedBehavior("other", "`offset_from` on pointers into different allocations");
      }
      checkInBounds(memory, origin, bytes);
      if (size === 0 || remainder(bytes, size) !== 0) {
        undefinedBehavior(
          "other",
          "`offset_from` on pointers that are no whole number of items apart",
        );
      }
      return divide(bytes, size);
    };
  },
  addr: () => (_, pointer: Pointer) => observeAddress(pointer),
  with_addr: () => (_, pointer: Pointer, address: Int) => withAddress(pointer, address),
  without_provenance: () => (_, address: Int) => pointerAt(address),
  is_null: () => (_, pointer: Pointer) => (isNull(pointer) ? 1 : 0),
  slice_from_raw_parts: () => (_, data: Pointer, length: Int) => data.withMetadata(length),
  slice_len: () => (_, pointer: Pointer) => pointer.metadata as Int,
  with_metadata_of: () => (_, data: Pointer, like: Pointer) => data.withMetadata(like.metadata),
};
