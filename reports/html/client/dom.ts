import type { Element as HastElement } from "hast";
import { toHtml } from "hast-util-to-html";

export function find<Found extends Element = HTMLElement>(
  root: ParentNode,
  selector: string,
): Found {
  const found = root.querySelector<Found>(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

/** The data that was embedded as a child of `owner`. */
export function dataOf(owner: Element): unknown {
  return JSON.parse(find(owner, ":scope > script").textContent);
}

export function show(target: Element, content: HastElement[]): void {
  target.innerHTML = toHtml(content);
}
