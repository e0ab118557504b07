/** Reads a Discourse topic or a GitHub issue through the site's API. The caller brings the network. */
import * as v from "valibot";
import { counted } from "../describe.ts";
import { htmlContent } from "./html.ts";
import { markdownContent } from "./markdown.ts";
import { ImportError, type Post, type Thread, withinStack } from "./thread.ts";

export interface Answer {
  readonly json: unknown;
  /** After any redirects. */
  readonly address: URL;
  /** From the `Link` header. */
  readonly next?: URL;
}

export type Get = (address: URL) => Promise<Answer>;

const MOST_POSTS = 5000;
const DISCOURSE_BATCH = 20;
const GITHUB_PAGE = 100;

const text = v.nullish(v.string());

const DISCOURSE_POST = v.object({
  id: v.number(),
  post_number: v.optional(v.number()),
  username: text,
  created_at: text,
  raw: text,
  cooked: text,
});
const DISCOURSE_POSTS = v.object({ post_stream: v.object({ posts: v.array(DISCOURSE_POST) }) });
const DISCOURSE_TOPIC = v.object({
  title: text,
  post_stream: v.object({ posts: v.array(DISCOURSE_POST), stream: v.array(v.number()) }),
});

const GITHUB_POST = {
  user: v.nullish(v.object({ login: text })),
  created_at: text,
  html_url: text,
  body: text,
};
const GITHUB_ISSUE = v.object({ ...GITHUB_POST, title: v.string() });
const GITHUB_COMMENTS = v.array(v.object(GITHUB_POST));

function shaped<Output>(
  schema: v.GenericSchema<unknown, Output>,
  answer: Answer,
  what: string,
): Output {
  const { success, output } = v.safeParse(schema, answer.json);
  if (success) return output;
  throw new ImportError(`the answer of ${answer.address.host} is not ${what}`);
}

function checkCount(posts: number): void {
  if (posts > MOST_POSTS) throw new ImportError(`the thread has more than ${MOST_POSTS} posts`);
}

/** `topic` is `…/t/ID`. Posts are asked for by their ids, since a page past the last one redirects. */
export async function readDiscourse(topic: string, get: Get): Promise<Thread> {
  const first = await get(new URL(`${topic}.json?include_raw=true`));
  const { title, post_stream } = shaped(DISCOURSE_TOPIC, first, "a Discourse topic");
  const byId = new Map(post_stream.posts.map((post) => [post.id, post]));
  const stream = [...new Set(post_stream.stream)];
  checkCount(stream.length);
  const wanted = stream.filter((id) => !byId.has(id));
  for (let at = 0; at < wanted.length; at += DISCOURSE_BATCH) {
    const address = new URL(`${topic}/posts.json?include_raw=true`);
    for (const id of wanted.slice(at, at + DISCOURSE_BATCH))
      address.searchParams.append("post_ids[]", String(id));
    const batch = shaped(DISCOURSE_POSTS, await get(address), "a list of Discourse posts");
    for (const post of batch.post_stream.posts) byId.set(post.id, post);
  }
  const posts = stream
    .flatMap((id) => byId.get(id) ?? [])
    .map(({ username, created_at, post_number, raw, cooked }): Post => ({
      author: username ?? undefined,
      date: created_at ?? undefined,
      number: post_number,
      address: post_number === undefined ? undefined : `${topic}/${post_number}`,
      content: withinStack(() => (raw ? markdownContent(raw) : htmlContent(cooked ?? ""))),
    }));
  const missing = stream.length - posts.length;
  const gaps = missing > 0 ? [`The site lists ${counted(missing, "more post")} than it gave.`] : [];
  return { title: title ?? undefined, address: topic, posts, gaps };
}

/** `issue` is its address in the API. */
export async function readGitHub(issue: string, get: Get): Promise<Thread> {
  const first = await get(new URL(issue));
  const opening = shaped(GITHUB_ISSUE, first, "a GitHub issue");
  const written: v.InferOutput<typeof GITHUB_COMMENTS> = [opening];
  // A moved issue has its comments at its new address.
  let next: URL | undefined = new URL(
    `${first.address.pathname}/comments?per_page=${GITHUB_PAGE}`,
    first.address,
  );
  const seen = new Set<string>();
  while (next) {
    if (next.origin !== new URL(issue).origin) {
      throw new ImportError(`the comments go on at ${next.host}, which is not GitHub's API`);
    }
    if (seen.has(next.href)) throw new ImportError("the pages of comments run in a circle");
    seen.add(next.href);
    const page: Answer = await get(next);
    const comments = shaped(GITHUB_COMMENTS, page, "a list of GitHub comments");
    checkCount(written.length + comments.length);
    written.push(...comments);
    next = comments.length > 0 ? page.next : undefined;
  }
  const posts = written.map(({ user, created_at, html_url, body }): Post => ({
    author: user?.login ?? undefined,
    date: created_at ?? undefined,
    address: html_url ?? undefined,
    content: withinStack(() => markdownContent(body ?? "")),
  }));
  return { title: opening.title, address: opening.html_url ?? undefined, posts };
}
