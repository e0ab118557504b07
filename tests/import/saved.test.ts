import { describe, expect, test } from "vitest";
import { check, importThread, renderHtml } from "../../index.ts";
import { languageOf } from "../../properties/import/languages.ts";

const fence = (language, code) => `\`\`\`${language}\n${code}\n\`\`\`\n`;

async function imported(saved, options = {}) {
  const result = await importThread(saved, options);
  const checked = await check(result.markdown);
  expect(checked.flatMap((claim) => claim.warnings ?? [])).toEqual([]);
  const marks = result.claims.map(({ attributes }) => attributes.join());
  return { ...result, marks, checked, results: checked.map((claim) => claim.result) };
}

const TEXT = `Why can't I keep the first element?

mira
Mar 3, 2021

I take a reference, and then I push (only once); that's all:

let mut queue = vec![1];
let head = &queue[0];

queue.push(2);
println!("{head}");

error[E0502]: cannot borrow \`queue\` as mutable because it is also borrowed as immutable
 --> src/main.rs:5:1
  |
5 | queue.push(2);
  | ^^^^^^^^^^^^^ mutable borrow occurs here

error: aborting due to 1 previous error

In C++ nobody minds:

std::vector<int> queue{1};
int &head = queue[0];

2 Likes

tom commented on Mar 4, 2021

Copy it, as in let head = queue[0]; and use a type of your own:

#[derive(Debug)]
struct Slot(u8);

impl Slot {
    fn next(&self) -> Slot {

        Slot(self.0 + 1)
    }
}

Then call it like this:

println!("{:?}", Slot(1).next());
slot = Slot(1)
print(slot)  # the same, in Python

It compiles down to this:

example::next:
        lea     eax, [rdi + 1]
        ret

And a last one:

println!("{}", 6 * 7);

This prints:

41

Which surprised me.
`;

test("saved text: code is told from prose and from other languages, and quotes are claimed", async () => {
  const { title, claims, marks, results, markdown, checked } = await imported(TEXT);
  expect(title).toBe("Why can't I keep the first element?");
  expect(claims.map(({ author }) => author)).toEqual(["mira", "tom", "tom", "tom"]);
  expect(marks).toEqual(["rust,compile_fail,E0502", "rust,no_run", "rust", "rust"]);
  expect(claims.map(({ asQuoted }) => asQuoted)).toEqual([true, undefined, undefined, false]);
  expect(results).toEqual(["holds", "holds", "holds", "refuted"]);
  expect(checked[2].run.stdout).toBe("Slot(2)\n");
  expect(markdown).toContain("# struct Slot(u8);");
  for (const language of ["cpp", "python", "asm", "console"]) {
    expect(markdown).toContain(`\`\`\`${language}\n`);
  }
  expect(markdown).toContain("Copy it, as in let head = queue");
});

test("saved text without blank lines: messages and outputs end where prose goes on", async () => {
  const { claims } = await imported(
    [
      "I tried this one:",
      "let n = 1;\nn = 2;",
      "error[E0384]: cannot assign twice\n  |\n2 | n = 2;",
      "So I wrote that:",
      'println!("{}", 2);',
      "$ cargo run\n     Running `target/debug/a`\n2",
      "Is that how it is done?",
    ].join("\n"),
  );
  expect(claims.map(({ verdict, asQuoted }) => [verdict, asQuoted])).toEqual([
    ["rejected", true],
    ["ok", true],
  ]);
});

test.each([
  ["rust", "let x: mut Box<i32> = Box::new(1);"],
  ["rust", "v.push(1);"],
  ["rust", 'let total = a + b; // print(total)  # "int x = 1;"'],
  ["rust", "match x {\n    1 => a,\n    _ => b,\n}"],
  ["cpp", "int x = 1;\nfoo(x);"],
  ["cpp", "Widget w;\nWidget &r = w;"],
  ["cpp", "auto p = std::make_unique<int>(1);"],
  ["python", "def f(x):\n    return x"],
  ["js", "let x = 1;\nconsole.log(x);"],
  ["go", "x := 1\nfmt.Println(x)"],
  ["java", "final List<String> names = new ArrayList<>();"],
  ["zig", "pub fn main() void {\n    var x: i32 = 1;\n}"],
  ["asm", "movl $1, (%rdi)\nretq"],
  ["llvm", "define void @f(ptr noalias %x) {\n  ret void\n}"],
  ["mir", "fn main() -> () {\n    let mut _0: ();\n    bb0: {\n        StorageLive(_1);\n    }\n}"],
  ["toml", '[dependencies]\nrand = "0.8"'],
  ["console", "error[E0382]: use of moved value: `s`\n3 |     let t = s;"],
  ["console", " --> src/main.rs:2:5\n  |\n2 |     let mut x = 1;"],
  ["text", "Hello, world"],
])("%s, though the forum calls it rust: %j", (language, code) => {
  expect(languageOf(code, "rust", "")).toBe(language);
});

describe("what a post quotes", () => {
  const TWICE = "let mut n = 1;\nlet a = &mut n;\nlet b = &mut n;\n*b = 2;";
  const error = (line) => `error[E0499]: cannot borrow twice\n --> a.rs:3:9\n  |\n3 | ${line}`;

  test("an error that is gone is refuted", async () => {
    const { marks, results } = await imported(
      fence("rust", TWICE) + fence("", error("let b = &mut n;")),
    );
    expect([marks, results]).toEqual([["rust,compile_fail,E0499"], ["refuted"]]);
  });

  test("an error about other code is not held against the snippet", async () => {
    const { marks } = await imported(fence("rust", TWICE) + fence("", error("self.step();")));
    expect(marks).toEqual(["rust"]);
  });

  test("an error is matched by its lines, also before its code or in its block", async () => {
    const used = `${TWICE}\n*a = 3;`;
    const message = error("let b = &mut n;");
    const first = await imported(
      fence("", message) + fence("rust", "let _ = 1;") + fence("rust", used),
    );
    expect(first.claims.map(({ asQuoted }) => asQuoted)).toEqual([undefined, true]);
    const inside = await imported(fence("rust", `${used}\n\n${message}`));
    expect(inside.claims).toMatchObject([{ asQuoted: true }]);
  });

  test("the marks of its fence and of its comments", async () => {
    const { results } = await imported(
      fence("rust,compile_fail", TWICE) +
        fence("rust", `${TWICE} // error[E0499]`) +
        fence("rust", `${TWICE}\n// *a = 3; // error[E0499]`),
    );
    expect(results).toEqual(["refuted", "refuted", "holds"]);
  });

  test("a panic, and Miri's finding", async () => {
    const { marks, results } = await imported(
      fence("rust", "let _n = Some(1).unwrap();") +
        fence("text", "thread 'main' panicked at src/main.rs:1:1:\nboom") +
        fence("rust", "let p = { let n = 1; &raw const n };\nunsafe { p.read() };") +
        fence("text", "error: Undefined Behavior: memory access failed"),
    );
    expect([marks, results]).toEqual([
      ["rust,should_panic", "rust,ub"],
      ["refuted", "holds"],
    ]);
  });

  test("the output that a poster wished for is no quote", async () => {
    const { claims } = await imported(
      `${fence("rust", 'println!("1");')}I expected this output:\n${fence("", "2")}`,
    );
    expect(claims[0].asQuoted).toBeUndefined();
  });
});

test("another edition and a variant each get a claim of their own", async () => {
  const { marks, results } = await imported(
    fence("rust", "let gen = 1;") + fence("rust", "let n = 1;\nn.mut { n = 2; }"),
  );
  expect(marks).toEqual([
    "rust,compile_fail,deliberate",
    "rust,edition2021",
    "rust,compile_fail,deliberate",
    "rust,with=mut-block",
    "rust,with=mut-block-shadow",
  ]);
  expect(new Set(results)).toEqual(new Set(["holds"]));
});

test("the options are written into the claims", async () => {
  const { marks } = await imported(fence("rust", "let _gen = 1;"), {
    edition: 2018,
    model: "tree",
  });
  expect(marks).toEqual(["rust,edition2018,model=tree"]);
});

test("a proposal that was given goes into the file", async () => {
  const proposals = [{ name: "twice", rules: "expr { twice $e:expr } => { 2 * $e }" }];
  const { checked } = await imported(fence("rust", 'println!("{}", twice 4);'), {
    with: ["twice"],
    proposals,
  });
  expect(checked).toMatchObject([{ result: "holds", run: { stdout: "8\n" } }]);
});

test("Markdown: quoted code is not claimed again, and code without a fence is found", async () => {
  const code = "let s = String::new();\ndrop(s);\ndrop(s);";
  const { marks, markdown } = await imported(
    `# Moves\n\n<details><summary>Code</summary>\n${fence("rust", code)}</details>\n\n` +
      `[quote="ada, post:1, topic:7"]\n${fence("", "drop(s);")}[/quote]\n\n` +
      'Mine:\n\nfn main() {\n    let v = vec![1];\n\n    println!("{}", v[1]);\n}\n',
  );
  expect(marks).toEqual(["rust,compile_fail,E0382", "rust,should_panic"]);
  expect(markdown).toContain("> ada:\n>\n> ```rust,ignore\n> drop(s);");
});

test("a saved page gives its posts, with their authors and without its furniture", async () => {
  const post = (name, body) => `<div class="topic-body crawler-post">
    <span class="creator" itemprop="author"><a><span itemprop="name">${name}</span></a></span>
    <time datetime="2022-05-06T10:00:00Z">May 6</time><div class="post" itemprop="text">${body}</div></div>`;
  const { title, claims, marks, markdown } = await imported(`<!DOCTYPE html><title>Refs</title>
    <nav>Log in</nav><script>let x = 1;</script>
    ${post("ada", '<p>Why?</p><pre><code class="lang-rust"><span>let</span> n = 1;\nlet _r = &amp;mut n;</code></pre>')}
    ${post("bo", '<table><tr><td><del>a</del></td></tr></table><div class="highlight highlight-source-c"><pre>f(x);</pre></div>')}`);
  expect([title, claims[0].author, marks]).toEqual(["Refs", "ada", ["rust,compile_fail,E0596"]]);
  expect(markdown).toContain("## bo, 2022-05-06");
  expect(markdown).toContain("```c\nf(x);");
  expect(markdown).not.toMatch(/Log in|let x/);
});

test("imported text stays text", async () => {
  const { markdown, checked } = await imported(
    [
      "a <img src=x onerror=alert(1)> &#27;[2J \x1b]0;title\x07 [b](javascript:alert(1)) ![c](http://example.invalid/c.png)",
      fence("rust", 'let _s = "\n```\n## no heading\n";').replaceAll(/^```(?=rust|\n$)/gm, "````"),
      fence("law", "always { 1; }"),
      fence("proposal,name=x", "expr { a } => { b }"),
      "<script>\nalert(1)\n</script>",
      "```python\nnever closed",
    ].join("\n\n"),
  );
  expect(checked).toMatchObject([{ kind: "program", result: "holds" }]);
  // eslint-disable-next-line no-control-regex
  expect(markdown).not.toMatch(/[\x1b\x07]|javascript:|!\[|<script|(?<!\\)<img/);
  expect(await renderHtml(checked, { "claims.md": markdown })).not.toContain("<img");
});

test("what cannot be a thread is an error", async () => {
  await expect(importThread(" \n")).rejects.toThrow("it is empty");
  await expect(importThread(`<div>${"<b>".repeat(9000)}`)).rejects.toThrow("nested too deeply");
});
