/** Every address here is that of a server which the test itself runs on loopback. */
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { Download } from "../../cli/download.ts";
import { siteOf } from "../../cli/sites.ts";
import { readDiscourse, readGitHub } from "../../properties/import/sites.ts";
import { BIN, folderWith } from "../support/command.ts";

afterEach(() => vi.unstubAllEnvs());

async function serve(answer) {
  const requests = [];
  const server = createServer((request, response) => {
    const url = new URL(request.url, origin);
    requests.push({ url, headers: request.headers });
    const [status, body, headers] = answer(url, requests) ?? [];
    if (status)
      response
        .writeHead(status, headers)
        .end(typeof body === "string" ? body : JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, requests };
}

function command(args, cwd, env = {}) {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, GITHUB_TOKEN: "secret", ...env } };
    execFile(process.execPath, [BIN, "import", ...args], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

const MOVED = "```rust\nlet s = String::new();\ndrop(s);\ndrop(s);\n```";

function discourse(url, count = 45) {
  const stream = Array.from({ length: count }, (_, index) => 100 + index);
  const post = (id) => ({
    id,
    post_number: id - 99,
    username: `user${id}`,
    cooked: `<p>Cooked ${id}</p>`,
    raw:
      url.searchParams.has("include_raw") && id > 100
        ? id === 144
          ? MOVED
          : `Raw ${id}`
        : undefined,
  });
  if (url.pathname === "/forum/t/7.json") {
    return [200, { title: "Moves", post_stream: { stream, posts: stream.slice(0, 20).map(post) } }];
  }
  if (url.pathname !== "/forum/t/7/posts.json") return [404, "no"];
  const posts = url.searchParams.getAll("post_ids[]").slice(0, 20).map(Number).map(post);
  return [200, { post_stream: { posts: posts.reverse() } }];
}

test("a Discourse topic is read whole, through a rate limit, and without the token", async () => {
  const { origin, requests } = await serve((url, { length }) =>
    length === 2 ? [429, "Slow down", { "retry-after": "0" }] : discourse(url),
  );
  const cwd = folderWith();
  const { status, stdout } = await command(
    [`${origin}/forum/t/moves/7/30?page=9`, "--json", "-o", "t.md", "--html", "t.html"],
    cwd,
  );
  const result = JSON.parse(stdout);
  expect([status, result.posts, requests.length]).toEqual([0, 45, 4]);
  expect(result.claims).toMatchObject([{ author: "user144", verdict: "rejected" }]);
  expect(result.markdown).toMatch(/Cooked 100[^]*Raw 101[^]*Raw 120[^]*Raw 121[^]*Raw 143/);
  expect(readFileSync(join(cwd, "t.md"), "utf8")).toBe(result.markdown);
  expect(readFileSync(join(cwd, "t.html"), "utf8")).toContain("1 of 1 claim as marked");
  expect(requests.filter(({ headers }) => headers.authorization)).toEqual([]);
});

test("a moved GitHub issue is read with all its pages of comments", async () => {
  const comment = (login, body) => ({ user: login && { login }, body });
  const { origin, requests } = await serve(({ pathname, searchParams }) => {
    if (pathname === "/api/repos/old/name/issues/5")
      return [301, {}, { location: "/api/repositories/9/issues/6" }];
    if (pathname === "/api/repositories/9/issues/6")
      return [200, { title: "Moved", ...comment("ada", null) }];
    if (pathname !== "/api/repositories/9/issues/6/comments") return [404, {}];
    if (searchParams.has("page")) return [200, [comment("cy", MOVED)]];
    const link = `<${origin}${pathname}?page=9>; rel="last", <${origin}${pathname}?per_page=100&page=2>; rel="next"`;
    return [200, [comment(null, "```\nnever closed")], { link }];
  });
  const env = { GITHUB_SERVER_URL: origin, GITHUB_API_URL: `${origin}/api` };
  const { status, stdout } = await command(
    [`${origin}/old/name/issues/5#issuecomment-1`],
    folderWith(),
    env,
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/## cy\n\n### Snippet 1, by cy\n\n```rust,compile_fail,E0382\n/);
  expect(requests[2].url.searchParams.get("per_page")).toBe("100");
  for (const { headers } of requests) {
    expect(headers).toMatchObject({
      authorization: "Bearer secret",
      "user-agent": expect.stringMatching(/^borrowlab\//),
    });
  }
});

test("a failure half way names its cause, and leaves the old file", async () => {
  const { origin } = await serve((url, { length }) =>
    length === 3 ? [502, "down"] : discourse(url),
  );
  const cwd = folderWith({ "t.md": "old" });
  const { status, stdout, stderr } = await command([`${origin}/forum/t/7`, "-o", "t.md"], cwd);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain("answers 502: the server failed");
  expect([readdirSync(cwd), readFileSync(join(cwd, "t.md"), "utf8")]).toEqual([["t.md"], "old"]);
});

test("the token follows neither a redirect nor a link to another server", async () => {
  const other = await serve(() => [200, { title: "Elsewhere" }]);
  const { origin } = await serve(({ pathname }) => {
    if (pathname === "/1") return [301, "", { location: `${other.origin}/1` }];
    return pathname === "/2"
      ? [200, { title: "Here" }]
      : [200, [{}], { link: `<${other.origin}/2>; rel="next"` }];
  });
  const download = new Download(60, { origin, value: "secret" });
  for (const issue of [1, 2]) {
    await expect(readGitHub(`${origin}/${issue}`, (url) => download.get(url))).rejects.toThrow(
      "not GitHub's API",
    );
  }
  expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});

test.each([
  ["no such thread", [404, "gone"]],
  ["access is denied", [403, "no"]],
  ["rate limit is reached; try again in 3600 seconds", [429, "wait", { "retry-after": "3600" }]],
  ["rate limit is reached; try again later", [403, {}, { "x-ratelimit-remaining": "0" }]],
  ["redirects more than 5 times", [302, "", { location: "/again" }]],
  ["an address that is not followed", [302, "", { location: "data:,{}" }]],
  ["is not JSON", [200, "<html>Log in</html>"]],
  ["is not a Discourse topic", [200, { errors: [] }]],
  ["over the limit of 32000000", [200, " ".repeat(32_000_001)]],
  ["timed out", undefined],
])("a failure says: %s", async (cause, answer) => {
  const { origin } = await serve(() => answer);
  const download = new Download(answer ? 60 : 0.05);
  await expect(readDiscourse(`${origin}/t/7`, (url) => download.get(url))).rejects.toThrow(cause);
});

test("an address says which API to ask, and only GitHub's gets the token", () => {
  vi.stubEnv("GITHUB_TOKEN", "secret")
    .stubEnv("GITHUB_SERVER_URL", "")
    .stubEnv("GITHUB_API_URL", "");
  expect(siteOf("https://github.com/a/b/pull/3/files")).toEqual({
    kind: "github",
    api: "https://api.github.com/repos/a/b/issues/3",
    token: { origin: "https://api.github.com", value: "secret" },
  });
  for (const path of ["t/7", "t/7/2", "t/a-slug/7", "t/a-slug/7/2?u=x", "t/7.json"]) {
    expect(siteOf(`https://forum.invalid/${path}`)).toEqual({
      kind: "discourse",
      api: "https://forum.invalid/t/7",
    });
  }
  expect(() => siteOf("https://github.com.invalid/a/b/issues/3")).toThrow("neither");
  expect(() => siteOf("ftp://forum.invalid/t/7")).toThrow("http or https");
  vi.stubEnv("GITHUB_SERVER_URL", "https://git.invalid");
  expect(siteOf("https://github.com/a/b/issues/3").token).toBeUndefined();
});
