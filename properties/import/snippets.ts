/** Finds a thread's Rust among its code blocks, and which of the other blocks quote what it does. */
import type { Code, Nodes } from "mdast";
import { descendants, plainText } from "../claims/markdown.ts";
import { languageOf, RUST, TEXT, TRANSCRIPT, TRANSCRIPT_START } from "./languages.ts";
import type { Snippet } from "./observe.ts";
import {
  announcesOutput,
  type Quote,
  quotedOutput,
  quoteIn,
  quoteInComments,
  quoteInFence,
  shareShown,
} from "./quotes.ts";
import type { Post } from "./thread.ts";

export interface FoundSnippet extends Snippet {
  readonly node: Code;
  readonly post: Post;
  quote?: Quote;
}

/** A fence that says one of these would be read by `check`, or warned of. */
const OUR_LANGUAGES = /^(laws?|outputs?|propos.*|.*rust.*|ub|refuted|deadlock|e\d{4}|ignore-.*)$/;
/** A message is about a snippet that has at least this share of the lines that it shows. */
const ENOUGH_SHOWN = 0.5;

const squeezed = (code: string): string => code.replace(/\s+/g, "");

function dedented(code: string): string {
  const lines = code
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const indents = lines.filter((line) => line.trim() !== "").map((line) => line.search(/\S/));
  const common = indents.reduce((least, indent) => Math.min(least, indent), Infinity);
  // Inside a string that spans lines, the spaces are the program's.
  const spansLines = lines.some(
    (line) => line.replace(/\\.|'"'|\/\/.*/g, "").split('"').length % 2 === 0,
  );
  return spansLines ? lines.join("\n") : lines.map((line) => line.slice(common)).join("\n");
}

/** People paste a program and its errors into one block. */
function splitTranscripts(root: Nodes): void {
  for (const parent of descendants(root)) {
    if (!("children" in parent)) continue;
    (parent as { children: Nodes[] }).children = parent.children.flatMap((node: Nodes): Nodes[] => {
      if (node.type !== "code") return [node];
      const lines = node.value.split("\n");
      const at = lines.findIndex(
        (line) => /^\S|^ +Compiling/.test(line) && TRANSCRIPT_START.test(line),
      );
      const code = lines.slice(0, Math.max(0, at)).join("\n").trimEnd();
      if (!/[;}]$/.test(code)) return [node];
      return [
        { ...node, value: code },
        { type: "code", value: lines.slice(at).join("\n") },
      ];
    });
  }
}

interface Message {
  readonly text: string;
  readonly quote: Quote | undefined;
  /** How many snippets of its post stand before it. */
  readonly after: number;
}

/** It is about the snippet whose lines it shows: the nearest before it, or else after it. */
function attach({ text, quote, after }: Message, own: readonly FoundSnippet[]): void {
  const before = own.slice(0, after).reverse();
  const shares = [...before, ...own.slice(after)].map((snippet) => ({
    snippet,
    share: shareShown(text, snippet.code) ?? Number(snippet === before[0]),
  }));
  const [best] = shares
    .filter(({ share }) => share >= ENOUGH_SHOWN)
    .sort((a, b) => b.share - a.share);
  if (!best || !quote) return;
  const known = best.snippet.quote;
  const addsCodes =
    known?.verdict === "rejected" && quote.verdict === "rejected" && known.codes.length === 0;
  if (!known || addsCodes) best.snippet.quote = quote;
}

function snippetsOf(post: Post, earlier: readonly FoundSnippet[]): FoundSnippet[] {
  const root: Nodes = { type: "root", children: post.content };
  splitTranscripts(root);
  post.content.splice(0, Infinity, ...root.children);
  const own: FoundSnippet[] = [];
  const messages: Message[] = [];
  const quoted = new Set<Nodes>();
  let leadIn = "";
  let followsRust = false;
  for (const node of descendants(root)) {
    if (node.type === "blockquote" && !quoted.has(node))
      for (const inner of descendants(node)) quoted.add(inner);
    if (node.type === "paragraph" || node.type === "heading") leadIn = plainText(node);
    if (node.type !== "code") continue;
    const language = languageOf(node.value, node.lang ?? "", leadIn);
    const isOutput = node.lang === "output" || announcesOutput(leadIn);
    const text = node.value;
    const marked = quoteInFence(`${node.lang} ${node.meta}`);
    Object.assign(node, { lang: OUR_LANGUAGES.test(language) ? TEXT : language, meta: null });
    const isRepeat =
      quoted.has(node) &&
      [...earlier, ...own].some(({ code }) => squeezed(code).includes(squeezed(text)));
    if (language === RUST && isRepeat) {
      node.lang = "rust,ignore";
    } else if (language === RUST) {
      own.push({ node, post, code: dedented(text), quote: marked ?? quoteInComments(text) });
    } else if (followsRust && language === TEXT && isOutput) {
      messages.push({ text: "", quote: quotedOutput(text), after: own.length });
    } else if (language === TRANSCRIPT && (followsRust || shareShown(text, "") !== undefined)) {
      const isPlain =
        followsRust && isOutput && !TRANSCRIPT_START.test(text) && !/^\s*\$ /.test(text);
      messages.push({
        text,
        quote: quoteIn(text) ?? (isPlain ? quotedOutput(text) : undefined),
        after: own.length,
      });
    }
    if (language !== TRANSCRIPT) followsRust = language === RUST && !isRepeat;
    leadIn = "";
  }
  for (const message of messages) attach(message, own);
  return own;
}

/** Also gives every other block a language that `check` leaves alone. */
export function findSnippets(posts: readonly Post[]): FoundSnippet[] {
  const found: FoundSnippet[] = [];
  for (const post of posts) for (const snippet of snippetsOf(post, found)) found.push(snippet);
  return found;
}
