/** A claim file's Markdown, with each claim's card in the place of its block. */
import type { Element, ElementContent, Parents } from "hast";
import { defaultSchema, sanitize } from "hast-util-sanitize";
import { h } from "hastscript";
import type { Nodes } from "mdast";
import { type Handlers, defaultHandlers, toHast } from "mdast-util-to-hast";
import { parseMarkdown } from "../../properties/claims/markdown.ts";
import { visible } from "./text.ts";

const DEEPEST = 100;
/** Stands for a card while the prose is sanitised. Markdown cannot produce it. */
const SLOT = "slot";
const SCHEMA = {
  ...defaultSchema,
  tagNames: [...(defaultSchema.tagNames ?? []), SLOT],
  protocols: { href: ["http", "https", "mailto"] },
};

/** `cards` are by the line of their opening fence. */
export function proseView(markdown: string, cards: ReadonlyMap<number, Element>): Element {
  const text = markdown.replace(/^\ufeff/, "");
  const tree = parseMarkdown(text);
  if (isTooDeep(tree)) return h("div.prose", h("pre", visible(text)), [...cards.values()]);
  const unplaced = new Map(cards);
  const prose = sanitize(toHast(tree, { handlers: handlersFor(cards) }), SCHEMA) as Parents;
  fill(prose, unplaced);
  return h("div.prose", prose.children, [...unplaced.values()]);
}

function isTooDeep(node: Nodes, depth = 0): boolean {
  return (
    depth > DEEPEST ||
    ("children" in node && node.children.some((child) => isTooDeep(child, depth + 1)))
  );
}

function handlersFor(cards: ReadonlyMap<number, Element>): Handlers {
  type Of<Type> = Nodes & { type: Type };
  return {
    code(state, node: Of<"code">) {
      const line = node.position?.start.line ?? 0;
      if (cards.has(line)) return h(SLOT, String(line));
      const block = defaultHandlers.code(state, node);
      return node.lang === "output" ? h("div", h("p", h("em", "Claimed output")), block) : block;
    },
    // Raw HTML is shown as it was written, and no image is fetched.
    html: (_, { value }: Of<"html">) => h("code", value),
    image: (_, { url, alt }: Of<"image">) => h("a", { href: url }, `[image: ${alt || url}]`),
    imageReference: (_, { alt }: Of<"imageReference">) => ({
      type: "text",
      value: `[image: ${alt ?? ""}]`,
    }),
    // The page has the only first-level heading.
    heading: (state, node: Of<"heading">) => h(`h${Math.min(node.depth + 1, 6)}`, state.all(node)),
  };
}

function fill(parent: Parents, cards: Map<number, Element>): void {
  parent.children = (parent.children as ElementContent[]).map((child) => {
    if (child.type === "text")
      return { ...child, value: visible(child.value.replaceAll("\r\n", "\n")) };
    if (child.type !== "element") return child;
    const [first] = child.children;
    if (child.tagName !== SLOT || first?.type !== "text") {
      if (child.tagName === "a") child.properties.rel = ["noreferrer"];
      fill(child, cards);
      return child;
    }
    const card = cards.get(Number(first.value))!;
    cards.delete(Number(first.value));
    return card;
  });
}
