import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { runSource } from "../../machine/run.ts";
import { EXAMPLES } from "../../reports/playground/examples.ts";
import { DEFAULTS, encodeLink } from "../../reports/playground/link.ts";
import { renderPlayground } from "../../reports/playground/page.ts";
import { hasChromium, useBrowser } from "./browser.ts";
import { MARKUP, fenced } from "./fixtures.ts";

test("the example programs end as their titles say", () => {
  const programs = EXAMPLES.filter(({ mode }) => mode === undefined);
  const verdicts = programs.map(({ text, model }) => runSource(text, { model }).verdict);
  expect(verdicts).toEqual(["ub", "ok", "rejected", "ub", "ub", "ok", "rejected", "rejected"]);
});

describe.skipIf(!hasChromium)("the playground in Chromium", () => {
  const browser = useBrowser();
  let url;
  beforeAll(() => {
    url = browser.save(renderPlayground());
  });

  const status = (page, text) => page.locator("#status", { hasText: text }).waitFor();
  const openWith = async (state) =>
    browser.open(`${url}#${await encodeLink({ ...DEFAULTS, ...state })}`);

  test("opens on a drawn example, and refutes a law", async () => {
    const page = await browser.open(url);
    await page.locator("#results .stepper[data-ready] figure[data-name=memory] svg").waitFor();
    await page
      .locator("#example")
      .selectOption({ label: "Law: a mut block is sugar for shadowing" });
    await status(page, "Done: refuted");
    expect(await page.locator("#results .side").count()).toBe(2);
    expect(await page.locator("#chosen").textContent()).toBe(": mut-block");
  });

  test("imports a thread that was pasted without fences", async () => {
    const text = "Why does this fail?\n\nlet n = 1;\nn = 2;\n\nIn C it is fine:\n\nint n = 1;";
    const page = await openWith({ mode: "claims", text });
    await status(page, "Done: 1 of 1 claim as marked");
    expect(await page.locator("#results").textContent()).toContain("E0384");
  });

  test("runs the tests beside a `main` when the link or the switch says so", async () => {
    const page = await openWith({ text: "fn main() {}\n#[test] fn t() { panic!() }", test: true });
    await status(page, "1 failed");
    await page.locator("#test").uncheck();
    await status(page, "nothing ran");
    expect(await page.locator("#results .caveat").textContent()).toContain(
      "neither checked nor run",
    );
  });

  test("leads with a fragment's completions", async () => {
    const page = await openWith({ text: "let a = Id::new(); let b = a; let c = a;" });
    await status(page, "it depends on what is missing");
    expect(await page.locator("#results .completion").count()).toBe(2);
  });

  test("warns of a fence that it does not read", async () => {
    const text = fenced("Read", "rust", "let _a = 1;") + fenced("Unread", "rust:main.rs", "a");
    const page = await openWith({ mode: "claims", text });
    await status(page, "1 of 1 claim as marked, 1 warning");
    expect(await page.locator("#results .card").textContent()).toContain("is not checked");
  });

  test("stops a runaway program, and then runs another", async () => {
    const page = await openWith({
      text: 'let mut s = String::new();\nloop { s = format!("{}", s.len()); }',
    });
    await status(page, "Running");
    await page.locator("#stop").click();
    await status(page, "Stopped");
    await page.getByLabel("Source").fill('println!("{}", 6 * 7);');
    await page.getByLabel("Source").press("ControlOrMeta+Enter");
    await status(page, "Done: ok");
    expect(await page.locator("#results .output").last().textContent()).toBe("42\n");
  });

  test("shows the progress of a search, and keeps what was decided before a stop", async () => {
    const law = fenced("Sound", "law", "for $body: stmts; always { $body }");
    const page = await openWith({
      mode: "claims",
      text: fenced("First", "rust", "let a = 1;") + law.repeat(20),
    });
    await status(page, /Claim \d+ of 21: [\d,]+ of [\d,]+ programs/);
    await page.locator("#stop").click();
    expect(await page.locator("#results .card .badge").first().textContent()).toBe("✓ holds");
  });

  test("reloads its whole state from a shared link, markup and all", async () => {
    const text = `let a = 1;\na = 2;\nprintln!("é {a} ${MARKUP}");`;
    const page = await browser.open(url);
    await page.getByLabel("Source").first().fill(text);
    await page.locator("#edition").selectOption("2018");
    await page.locator("#model").selectOption("tree");
    await page.locator("#variants summary").click();
    await page.locator("[value=mut-lint]").check();
    await page.locator("#share").click();
    await page.locator("#link").waitFor();

    const again = await browser.open(await page.locator("#link").inputValue());
    await status(again, "Done: ok");
    expect(await again.locator(".cm-content").innerText()).toBe(text);
    expect(await again.locator("#edition").inputValue()).toBe("2018");
    expect(await again.locator("#model").inputValue()).toBe("tree");
    expect(await again.locator("#results .output").last().textContent()).toBe(`é 2 ${MARKUP}\n`);
    expect(await again.locator("#injected").count()).toBe(0);
  });

  test("decides the manual's proposal and its law, also from a shared link", async () => {
    const manual = readFileSync(new URL("../../docs/variants.md", import.meta.url), "utf8");
    const [, text] = /^````md\n([^]*?)^````$/m.exec(manual);
    const page = await browser.open(url);
    await page.locator("#mode").selectOption({ label: "Claim file" });
    await page.getByLabel("Source").first().fill(text);
    await page.locator("#share").click();
    await page.locator("#link").waitFor();
    const link = await page.locator("#link").inputValue();
    await page.close();

    const again = await browser.open(link);
    await status(again, "Done: 2 of 2 claims as marked");
    expect(await again.locator("#results .card.proposal").textContent()).toContain("stands for");
    const left = await again.locator("#results .side").first().textContent();
    expect(left).toContain("<=>");
    expect(left).toContain("The same in standard Rust");
  });

  test("names a variant that it lacks, as text", async () => {
    const page = await openWith({ text: "let a = 1;", with: [MARKUP] });
    await status(page, "Done: ok");
    expect(await page.getByRole("alert").textContent()).toContain(MARKUP);
  });

  test("says that a link is damaged, and opens the example", async () => {
    const link = await encodeLink({ ...DEFAULTS, text: "let a = 1;" });
    const page = await browser.open(`${url}#${link.slice(0, -6)}`);
    await status(page, "Done: undefined behaviour");
    expect(await page.getByRole("alert").textContent()).toContain("This link is damaged");
  });
});
