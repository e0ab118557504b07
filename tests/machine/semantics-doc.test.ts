import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const root = new URL("../../", import.meta.url);
const read = (path: string) => readFileSync(new URL(path, root), "utf8");
const page = read("docs/semantics.md");

test("each rule links to the file that declares it", () => {
  const links = [...page.matchAll(/\[`(\w+)`\]\(\.\.\/(machine\/[^)]+)\)/g)];
  const declares = (name: string, path: string) =>
    new RegExp(`(function|class|interface|type|const) ${name}\\b|^  ${name}\\(`, "m").test(
      read(path),
    );
  expect(links.length).toBeGreaterThan(0);
  expect(links.filter(([, name, path]) => !declares(name, path)).map(([link]) => link)).toEqual([]);
});

test("the invariants that the source cites are those of the page", () => {
  const labels = (text: string) => [...new Set(text.match(/INV-\w+/g))].sort();
  const files = readdirSync(new URL("machine/", root), { recursive: true, encoding: "utf8" });
  const source = files
    .filter((name) => name.endsWith(".ts"))
    .map((name) => read(`machine/${name}`));
  expect(labels(source.join())).toEqual(labels(page));
});
