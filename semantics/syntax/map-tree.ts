/**
 * Copies a tree from the leaves up, as plain data. `change` sees each node's copy and, unlike a
 * `Rewriter`, each span.
 */
export function mapTree<T>(tree: T, change: (node: object) => object): T {
  if (typeof tree !== "object" || tree === null) return tree;
  if (Array.isArray(tree)) return tree.map((item: unknown) => mapTree(item, change)) as T;
  if ("lo" in tree) return change(tree) as T;
  const copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(tree)) {
    copy[key] = key === "hygiene" || key === "tokens" ? value : mapTree(value, change);
  }
  return change(copy) as T;
}
