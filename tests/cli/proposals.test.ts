import { expect, test } from "vitest";
import { borrowlab, folderWith } from "../support/command.ts";

const FOREVER = `~~~proposal,name=forever
expr { &forever $place:expr } => { unsafe { &*(&raw const $place) } }
~~~
`;
const LAW = "~~~law,refuted,with=forever\nfor $body: stmts;\nalways { $body }\n~~~\n";

test("--with takes the proposals of a file, and names the line of a malformed one", () => {
  const cwd = folderWith({
    "p.md": FOREVER,
    "bad.md": FOREVER.replace("const $place", "const $other"),
    "a.rs": "let a = 1;\nlet _b = &forever a;",
  });
  expect(borrowlab("desugar a.rs --with p.md", { cwd }).stdout).toContain("&raw const a");
  expect(borrowlab("run a.rs --with bad.md", { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/bad.md:2: .*\$other/),
  });
});

test("shards carry a proposal, its report and its uses to `merge`", () => {
  const cwd = folderWith({ "p.md": FOREVER + LAW });
  const input = [1, 2]
    .map((at) => borrowlab(`check p.md --json --jobs 1 --runs 400 --shard ${at}/2`, { cwd }).stdout)
    .join("");
  const { status, stdout } = borrowlab("merge - --markdown", { input });
  expect(stdout).toMatch(
    /Proposal `forever`[^]*refuted[^]*&forever[^]*In standard Rust[^]*uses? of/,
  );
  expect(status).toBe(0);
});
