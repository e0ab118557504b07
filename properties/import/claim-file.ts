/** From a thread to a claim file. */
import { LIMITS } from "../../semantics/limits.ts";
import type { ProposalText } from "../../semantics/proposals/text.ts";
import type { Snippet } from "./observe.ts";
import type { ImportedClaim, ImportResult, MarkedBlock } from "./result.ts";
import { findSnippets } from "./snippets.ts";
import { ImportError, type Thread, withinStack } from "./thread.ts";
import { tame, writeClaimFile } from "./write.ts";

/** Runs a snippet, wherever the caller wants that done. `earlier` is the code before it. */
export type Mark = (snippet: Snippet, earlier: readonly string[]) => Promise<MarkedBlock[]>;

/** How far back a snippet looks for what it builds on. */
const MOST_EARLIER = 50;

/** The file holds the `proposals` that its claims name. */
export async function importThread(
  thread: Thread,
  mark: Mark,
  proposals: readonly ProposalText[] = [],
): Promise<ImportResult> {
  const posts = withinStack(() => thread.posts.map((post) => tame(post, thread.address)));
  const snippets = findSnippets(posts);
  const written = new Map<
    (typeof snippets)[number]["node"],
    { title: string; blocks: MarkedBlock[] }
  >();
  const claims: ImportedClaim[] = [];
  for (const [index, { node, code, quote, post }] of snippets.entries()) {
    const earlier = snippets.slice(Math.max(0, index - MOST_EARLIER), index).map((one) => one.code);
    const blocks = await mark({ code, quote }, earlier);
    const { author } = post;
    written.set(node, { title: `Snippet ${index + 1}${author ? `, by ${author}` : ""}`, blocks });
    for (const { attributes, verdict, assumptions, condition, asQuoted, notes } of blocks) {
      claims.push({
        snippet: index + 1,
        author,
        attributes,
        verdict,
        assumptions,
        condition,
        asQuoted,
        notes,
      });
    }
  }
  const title = thread.title?.trim() || "A thread";
  const markdown = withinStack(() =>
    writeClaimFile({ ...thread, title, posts }, written, proposals),
  );
  if (new TextEncoder().encode(markdown).length > LIMITS.claimFileBytes) {
    throw new ImportError(
      `its claim file's size in bytes would be over the limit of ${LIMITS.claimFileBytes}`,
    );
  }
  return { title, posts: posts.length, claims, markdown };
}
