import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LIBRARY_DOCS, libraryDocs } from "../../../cli/build/library-docs.ts";

test("docs/library.md lists today's model", { timeout: 60_000 }, () => {
  const page = libraryDocs();
  expect(page).toMatch(/\*\*`Vec`\*\*: .*`push`/);
  expect(page).not.toContain("intrinsics");
  expect(readFileSync(LIBRARY_DOCS, "utf8"), "run cli/build/library-docs.ts").toBe(page);
});
