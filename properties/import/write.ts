/** Writes a thread as a claim file. What people wrote stays text: no HTML, image or claim of theirs. */
import type {
  BlockContent,
  Code,
  Heading,
  Nodes,
  Paragraph,
  PhrasingContent,
  RootContent,
  Text,
} from "mdast";
import { defaultHandlers, type Handle, toMarkdown } from "mdast-util-to-markdown";
import type { ProposalText } from "../../semantics/proposals/text.ts";
import { descendants } from "../claims/markdown.ts";
import type { MarkedBlock } from "./result.ts";
import type { Post, Thread } from "./thread.ts";

/** By the code block that they replace. */
export type Claims = ReadonlyMap<
  Code,
  { readonly title: string; readonly blocks: readonly MarkedBlock[] }
>;

// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]*m/g;
const CONTROL = /(?![\n\t])[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const POST_DEPTH = 2;
const SNIPPET_DEPTH = 3;

/** Spells out what a terminal would act on, as a Rust string would. */
export function harmless(text: string): string {
  return text
    .replace(/\r\n?/g, "\n")
    .replace(COLOUR, "")
    .replace(CONTROL, (char) => `\\u{${char.charCodeAt(0).toString(16)}}`);
}

const text = (value: string): PhrasingContent => ({ type: "text", value: harmless(value) });
const oneLine = (value: string): string => value.replace(/\s+/g, " ").trim();
const paragraph = (...children: PhrasingContent[]): Paragraph => ({ type: "paragraph", children });

function heading(depth: Heading["depth"], ...children: PhrasingContent[]): Heading {
  return { type: "heading", depth, children };
}

function sentence(words: string): PhrasingContent[] {
  return harmless(oneLine(words))
    .split(/`([^`]+)`/)
    .map((value, index) => ({ type: index % 2 === 1 ? "inlineCode" : "text", value }));
}

function webAddress(url: string | undefined, base?: string): string | undefined {
  try {
    const { protocol, href } = new URL(url ?? "//", base);
    return /^(https?|mailto):$/.test(protocol) ? href : undefined;
  } catch {
    return undefined;
  }
}

function link(url: string | undefined, children: PhrasingContent[]): PhrasingContent[] {
  return url === undefined ? children : [{ type: "link", url, children }];
}

function tamed(node: Nodes, base: string | undefined): Nodes[] {
  switch (node.type) {
    case "html":
      return node.value.startsWith("<!--") ? [] : [text(node.value)];
    case "image":
      return link(webAddress(node.url, base), [text(`image: ${node.alt || node.url}`)]);
    case "imageReference":
      return [text(`image: ${node.alt ?? ""}`)];
    case "link":
      return link(
        webAddress(node.url, base),
        node.children.flatMap((child) => tamed(child, base) as PhrasingContent[]),
      );
    case "definition":
      return [paragraph(text(`[${node.label}]: ${node.url}`))];
    case "linkReference":
      return node.children.flatMap((child) => tamed(child, base));
    case "heading":
      return [{ ...node, depth: Math.min(6, node.depth + POST_DEPTH) as Heading["depth"] }];
    default:
      return ["value" in node ? { ...node, value: harmless(node.value) } : node];
  }
}

function replaceChildren(root: Nodes, replace: (child: Nodes) => Nodes[]): void {
  for (const node of descendants(root)) {
    if ("children" in node)
      (node as { children: Nodes[] }).children = node.children.flatMap(replace);
  }
}

/** It comes before the code is looked at, so that what is observed is what is written. */
export function tame(post: Post, base: string | undefined): Post {
  const root: Nodes = { type: "root", children: post.content };
  // The posts share one file, where one's definitions would apply to another's links.
  const targets = new Map<string, string>();
  for (const node of descendants(root))
    if (node.type === "definition") targets.set(node.identifier, node.url);
  replaceChildren(root, (child) => {
    if (child.type !== "linkReference") return tamed(child, base);
    return tamed(
      { type: "link", url: targets.get(child.identifier) ?? "//", children: child.children },
      base,
    );
  });
  return { ...post, content: root.children };
}

function claimNodes(title: string, block: MarkedBlock): BlockContent[] {
  const { attributes, assumptions, condition, notes, outputs } = block;
  const completed = assumptions.length > 0 ? [`Completed: ${assumptions.join(" ")}`] : [];
  const remarks = [...completed, ...notes].join(" ");
  return [
    heading(SNIPPET_DEPTH, ...sentence(condition ? `${title}. ${condition}` : title)),
    { type: "code", lang: attributes.join(","), value: block.text },
    ...outputs.map((value): Code => ({ type: "code", lang: "output", value })),
    ...(remarks
      ? [
          paragraph(
            { type: "strong", children: [text("borrowlab:")] },
            text(" "),
            ...sentence(remarks),
          ),
        ]
      : []),
  ];
}

function proposalNode({ name, rules, with: used = [] }: ProposalText): Code {
  const words = ["proposal", `name=${name}`, ...used.map((other) => `with=${other}`)];
  return { type: "code", lang: words.join(), value: rules };
}

function postHeading({ author, date, number, address }: Post): RootContent {
  if (author === undefined && number === undefined) return { type: "thematicBreak" };
  const day = date?.replace(/^(\d{4}-\d\d-\d\d)T.*/, "$1");
  const words = [author, day, number !== undefined && `post ${number}`].filter(Boolean).join(", ");
  return heading(POST_DEPTH, ...link(webAddress(address), [text(oneLine(words))]));
}

/** `&mut` and `snake_case` mean nothing to Markdown, and read better without a backslash. */
const writeText: Handle = (node: Text, parent, state, info) =>
  defaultHandlers
    .text(node, parent, state, info)
    .replace(/\\(?=&[A-Za-z]\w*(?![\w;]))|(?<=[A-Za-z\d])\\(?=_[A-Za-z\d])/g, "");

export function writeClaimFile(
  thread: Thread & { readonly title: string },
  claims: Claims,
  proposals: readonly ProposalText[],
): string {
  const address = webAddress(thread.address);
  const posts = thread.posts.flatMap((post, index) => {
    const opening = postHeading(post);
    return index === 0 && opening.type === "thematicBreak"
      ? post.content
      : [opening, ...post.content];
  });
  const root: Nodes = {
    type: "root",
    children: [
      heading(1, text(oneLine(thread.title))),
      ...(address ? [paragraph(text("From "), ...link(address, [text(address)]), text("."))] : []),
      ...(thread.gaps ?? []).map((gap) => paragraph(text(gap))),
      ...proposals.map(proposalNode),
      ...posts,
    ],
  };
  replaceChildren(root, (child) => {
    const found = child.type === "code" && claims.get(child);
    return found ? found.blocks.flatMap((block) => claimNodes(found.title, block)) : [child];
  });
  return toMarkdown(root, {
    handlers: { text: writeText },
    bullet: "-",
    rule: "-",
    join: [(left, right) => (left.type === "code" || right.type === "code" ? 1 : undefined)],
  });
}
