/** Reads a saved page. Nothing in it is run, and nothing that it names is fetched. */
import type { Element, Nodes, Parents } from "hast";
import { fromHtml } from "hast-util-from-html";
import { type Handle, toMdast } from "hast-util-to-mdast";
import type { RootContent } from "mdast";
import type { Post, Thread } from "./thread.ts";

/** What Discourse, GitHub, Stack Exchange and schema.org call the text of a post, and its author. */
const BODY = /^(cooked|comment-body|markdown-body|js-post-body|usertext-body|text|articleBody)$/;
const AUTHOR = /^(author|creator|username|avatar-link|issue-body-header-author)$/;
const FURNITURE_TAG =
  /^(script|style|nav|footer|button|svg|template|iframe|object|head|select|textarea|input)$/;
const FURNITURE_CLASS =
  /^(line-?numbers?|linenos?|lineno|gutter|sidebar|anchor|avatar|sr-only|meta)$/;
const LANGUAGE = /^(?:lang(?:uage)?|highlight-(?:source|text))-([\w+#]+)/;

function* elementsIn(node: Nodes, skips?: (element: Element) => boolean): Generator<Element> {
  const pending = "children" in node ? node.children.toReversed() : [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.type !== "element") continue;
    yield next;
    if (!skips?.(next)) for (const child of next.children.toReversed()) pending.push(child);
  }
}

function find(
  node: Nodes,
  wanted: (element: Element) => boolean,
  skips?: typeof wanted,
): Element | undefined {
  for (const element of elementsIn(node, skips)) if (wanted(element)) return element;
  return undefined;
}

const wordsOf = (value: unknown): string[] => [value ?? []].flat().map(String);
const classesOf = ({ properties }: Element): string[] => wordsOf(properties.className);
const isTag = (name: string) => (element: Element) => element.tagName === name;

function rolesOf(element: Element): string[] {
  const { itemProp, dataTestid } = element.properties;
  // As a class, `text` says nothing.
  const classes = classesOf(element).filter((name) => name !== "text");
  return [...classes, ...wordsOf(itemProp), ...wordsOf(dataTestid)];
}

function textOf(node: Nodes): string {
  if (node.type === "text") return node.value;
  if (node.type !== "element" || isFurniture(node)) return "";
  if (node.tagName === "br") return "\n";
  const text = node.children.map(textOf).join("");
  return /^(div|li)$/.test(node.tagName) && !text.endsWith("\n") ? `${text}\n` : text;
}

const phraseOf = (element: Element | undefined): string | undefined =>
  element?.children.map(textOf).join("").replace(/\s+/g, " ").trim() || undefined;

function isFurniture(element: Element): boolean {
  return (
    FURNITURE_TAG.test(element.tagName) ||
    classesOf(element).some((name) => FURNITURE_CLASS.test(name))
  );
}

function dropFurniture(parent: Parents): void {
  parent.children = parent.children.filter(
    (child) => child.type !== "comment" && (child.type !== "element" || !isFurniture(child)),
  );
  for (const child of parent.children) if (child.type === "element") dropFurniture(child);
}

const code: Handle = (_state, pre, parent) => {
  const around = [find(pre, isTag("code")), pre, parent?.type === "element" ? parent : undefined];
  const classes = around.flatMap((element) => (element ? classesOf(element) : []));
  const [lang] = [
    ...classes.flatMap((name) => LANGUAGE.exec(name)?.[1] ?? []),
    ...wordsOf(pre.properties.lang),
    ...classes.filter((name) => name === "rust"),
  ];
  return { type: "code", lang, value: textOf(pre).trimEnd() };
};

const children: Handle = (state, element) => state.all(element);
const blocks: Handle = (state, element) => state.toFlow(state.all(element));

/** CommonMark has no tables and no struck text. */
const HANDLERS: Record<string, Handle> = {
  pre: code,
  ...Object.fromEntries(["table", "tr", "td", "th"].map((name) => [name, blocks])),
  ...Object.fromEntries(["del", "s", "strike"].map((name) => [name, children])),
};

function contentOf(node: Parents): RootContent[] {
  dropFurniture(node);
  const root = toMdast({ type: "root", children: node.children }, { handlers: HANDLERS });
  return "children" in root ? root.children : [];
}

export function htmlContent(html: string): RootContent[] {
  return contentOf(fromHtml(html, { fragment: true }));
}

const isBody = (element: Element): boolean => rolesOf(element).some((role) => BODY.test(role));
const isAuthor = (element: Element): boolean =>
  rolesOf(element).some((role) => AUTHOR.test(role)) && phraseOf(element) !== undefined;

/** A post is the largest element that holds one body, and its author is named somewhere in it. */
function postsIn(node: Parents): Post[] {
  const bodies = [...elementsIn(node, isBody)].filter(isBody);
  const [body] = bodies;
  if (!body) return [];
  if (bodies.length > 1) {
    return node.children.flatMap((child) => {
      if (child.type !== "element") return [];
      return isBody(child) ? [{ content: contentOf(child) }] : postsIn(child);
    });
  }
  const author = find(node, isAuthor, isBody);
  const name = author && find(author, (element) => rolesOf(element).includes("name"));
  const time = find(node, ({ properties }) => properties.dateTime !== undefined, isBody);
  const [date] = wordsOf(time?.properties.dateTime);
  return [{ author: phraseOf(name ?? author), date, content: contentOf(body) }];
}

export function readHtml(html: string): Thread {
  const page = fromHtml(html);
  const title = phraseOf(find(page, isTag("title"))) ?? phraseOf(find(page, isTag("h1")));
  const canonical = find(page, ({ properties }) => wordsOf(properties.rel).includes("canonical"));
  const [address] = wordsOf(canonical?.properties.href);
  const posts = postsIn(page);
  if (posts.length > 0) return { title, address, posts };
  const main = find(page, isTag("main")) ?? page;
  return { title, address, posts: [{ content: contentOf(main) }] };
}
