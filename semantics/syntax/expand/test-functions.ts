/** What `#[test]` asks of the item that it stands on. */
import type * as ast from "../ast.ts";
import type { Parent, Report } from "./validate.ts";

export const MISPLACED_TEST = "the `#[test]` attribute may only be used on a free function";

export function testAttributeOf(attrs: readonly ast.Attribute[]): ast.Attribute | undefined {
  return attrs.find(({ name }) => name === "test");
}

function isUnit(type: ast.Type | undefined): boolean {
  return !type || (type.kind === "tuple" && type.items.length === 0);
}

function signatureProblem(item: ast.FnItem): string | undefined {
  if (item.unsafe) return "unsafe functions cannot be used for tests";
  if (item.params.length > 0) return "functions used as tests can not have any arguments";
  if (item.attrs.some(({ name }) => name === "should_panic") && !isUnit(item.output)) {
    return "functions using `#[should_panic]` must return `()`";
  }
  return item.generics.params.some(({ kind }) => kind !== "lifetime")
    ? "functions used as tests can not have any non-lifetime generic parameters"
    : undefined;
}

/** Whether the item stays. Without `--test`, a test function is dropped unread. */
export function keepsTestItem(
  item: ast.Item,
  parent: Parent,
  test: boolean,
  report: Report,
): boolean {
  const attr = testAttributeOf(item.attrs);
  if (!attr || item.kind === "macro") return true;
  if (item.kind !== "fn" || parent !== "module") {
    report(attr.span, MISPLACED_TEST);
    return true;
  }
  if (attr.args || attr.value !== undefined) {
    report(attr.span, "attribute must be of the form `#[test]`", "ill_formed_attribute_input");
  }
  const problem = test && signatureProblem(item);
  if (problem) report(item.head, problem);
  return test;
}
