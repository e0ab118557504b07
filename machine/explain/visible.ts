/** Which items of a stack or tree are shown. The library's and the compiler's own are not. */
import type { Tag } from "../aliasing/model.ts";
import type { Borrow } from "./history.ts";
import { isConduit } from "./naming.ts";

const MOST_ITEMS = 12;

interface Item {
  readonly tag: Tag;
  readonly parent?: Tag | undefined;
}

export function isVisible(borrow: Borrow): boolean {
  const { holders, made } = borrow;
  if (holders.length > 0) return true;
  return (
    made !== undefined && made.inUserCode && !isConduit(borrow) && !made.span.expansion?.external
  );
}

/** The allocation's own item and those of `essential` tags are always among them. */
export function visibleItems<T extends Item>(
  items: readonly T[],
  borrowOf: (tag: Tag) => Borrow,
  essential: readonly Tag[],
): T[] {
  const recent = new Set(items.filter(({ tag }) => isVisible(borrowOf(tag))).slice(-MOST_ITEMS));
  // In a tree, each hidden node's children hang from its nearest ancestor that is shown.
  const standIn = new Map<Tag | undefined, Tag | undefined>();
  return items.flatMap((item) => {
    const { tag } = item;
    const parent = standIn.has(item.parent) ? standIn.get(item.parent) : item.parent;
    const shown =
      recent.has(item) || essential.includes(tag) || tag === borrowOf(tag).allocation.root;
    if (shown) return [parent === item.parent ? item : { ...item, parent }];
    standIn.set(tag, parent);
    return [];
  });
}
