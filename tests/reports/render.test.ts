import { expect, test } from "vitest";
import { check, fuzz, importThread, renderHtml, renderMarkdown, run } from "../../index.ts";

const MARKDOWN = "## <b>Twice</b>\n\nSome prose.\n\n```rust\nlet n = 1;\nn = 2;\n```\n";

test("the library renders what it returns", async () => {
  const source = 'println!("hi");';
  const results = [...(await check(MARKDOWN)), { ...run(source), source }];
  expect(renderMarkdown(results)).toMatch(
    /\\<b\\>Twice.*refuted[^]*main\.rs: \*\*ok[^]*0 of 1 claim/,
  );
  const bare = await renderHtml(results);
  expect(bare).toContain("1 of 1 program ok");
  expect(bare).toContain("<h2>&#x3C;b>Twice");
  expect(bare).not.toContain("Some prose");
  expect(await renderHtml(results, { "claims.md": MARKDOWN })).toContain("Some prose.");
  expect(() => renderMarkdown(run(source))).toThrow("`source`");
  expect(() => renderMarkdown([{}])).toThrow("the results must be");
});

test("a signal aborts a search that would not end, and work that has not begun", async () => {
  const search = fuzz("soundness", { runs: 2 ** 40, signal: AbortSignal.timeout(50) });
  await expect(search).rejects.toMatchObject({ name: "TimeoutError" });
  const signal = AbortSignal.abort(new Error("enough"));
  await expect(check(MARKDOWN, { signal })).rejects.toThrow("enough");
  await expect(importThread(MARKDOWN, { signal })).rejects.toThrow("enough");
  await expect(check(MARKDOWN, { signal: true })).rejects.toThrow("an AbortSignal");
});
