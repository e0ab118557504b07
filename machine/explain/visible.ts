/** Which items of a stack or tree are shown. The library's and the compiler's own are not. */
import type { PermissionItem, Tag } from "../aliasing/model.ts";
import type { Allocation } from "../memory/allocation.ts";
import type { History } from "./history.ts";

const MOST_ITEMS = 12;

export function visibleItems(
  history: History,
  allocation: Allocation,
  items: readonly PermissionItem[],
): PermissionItem[] {
  const essential = ({ tag }: PermissionItem): boolean =>
    tag === allocation.root || history.focus.tags.includes(tag);
  const written = ({ tag }: PermissionItem): boolean => {
    const { name, made, superseded } = history.borrowOf(allocation, tag);
    if (name !== undefined) return true;
    return made !== undefined && made.inUserCode && !superseded && !made.span.expansion?.external;
  };
  const recent = new Set(items.filter(written).slice(-MOST_ITEMS));
  // In a tree, each hidden node's children hang from its nearest ancestor that is shown.
  const standIn = new Map<Tag | undefined, Tag | undefined>();
  return items.flatMap((item) => {
    const parent = standIn.has(item.parent) ? standIn.get(item.parent) : item.parent;
    if (essential(item) || recent.has(item)) return [{ ...item, parent }];
    standIn.set(item.tag, parent);
    return [];
  });
}
