import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hasChromium, useBrowser } from "./browser.ts";
import { MARKUP, example, fenced, reportOfClaims, reportOfProgram } from "./fixtures.ts";

const UB = example("A raw pointer loses its permission");

describe.skipIf(!hasChromium)("the report in Chromium", () => {
  const browser = useBrowser();

  async function open(html, options) {
    const page = await browser.open(browser.save(html), options);
    await page.locator(".stepper[data-ready]").first().waitFor();
    return page;
  }
  const line = (root) => root.locator(".line.current").getAttribute("data-line");
  const figure = (root, name) => root.locator(`figure[data-name=${name}] svg`).textContent();

  test("opens at the undefined behaviour and steps by keys, slider and graph", async () => {
    const page = await open(reportOfProgram(UB));
    expect(await line(page)).toBe("6");
    expect(await figure(page, "permissions")).toMatch(/raw.*popped at line 5.*used here/);

    await page.locator(".stepper").press("ArrowLeft");
    expect(await line(page)).toBe("5");
    expect(await figure(page, "permissions")).toMatch(/raw.*− popped/);
    expect(await figure(page, "memory")).toContain("no permission");

    await page.locator(".node", { hasText: "line 4" }).click();
    expect(await line(page)).toBe("4");
    expect(await figure(page, "permissions")).toMatch(/raw.*\+ pushed/);
    expect(await figure(page, "memory")).not.toContain("no permission");

    await page.getByRole("slider").fill("0");
    expect(await line(page)).toBe("1");
    await page.locator(".stepper").press("f");
    expect(await line(page)).toBe("6");
  });

  test("shows a tree under Tree Borrows", async () => {
    const source = "let mut a = 1;\nlet raw = &mut a as *mut i32;\na = 2;\nunsafe { *raw = 3 };";
    const page = await open(reportOfProgram(source, { model: "tree" }));
    expect(await figure(page, "permissions")).toMatch(/rawDisabled.*since line 3.*used here/);
  });

  test("folds a long run and hides the library's steps until asked", async () => {
    const page = await open(
      reportOfProgram("let mut v = Vec::new();\nfor i in 0..15 {\nv.push(i);\n}"),
    );
    const states = await page.locator(".graph .node").count();
    await page.locator(".node.fold").press("Enter");
    expect(await page.locator(".graph .node").count()).toBeGreaterThan(states);

    const steps = () => page.getByRole("slider").getAttribute("max").then(Number);
    const own = await steps();
    await page.getByLabel("library steps").check();
    expect(await steps()).toBeGreaterThan(own);
  });

  test("draws the schedules of threads, with their outcomes", async () => {
    const page = await open(reportOfProgram(example("Every order of two threads")));
    expect(await figure(page, "schedules")).toMatch(/prints ab.*prints ba|prints ba.*prints ab/);
  });

  test("marks where the sides of a counterexample part", async () => {
    const page = await open(
      await reportOfClaims(fenced("Law", "law,refuted", example("Law: shadowing is assignment"))),
    );
    const graph = page.locator("figure[data-name=comparison]");
    await graph.scrollIntoViewIfNeeded();
    await graph.locator(".node", { hasText: "first difference" }).first().waitFor();
    await graph.locator(".node", { hasText: "calls main" }).press("Enter");
    expect(await page.locator(".side .narration").allTextContents()).toEqual([
      expect.stringContaining("calls main"),
      expect.stringContaining("calls main"),
    ]);
    expect(await page.locator(".line.differs").count()).toBeGreaterThanOrEqual(2);
  });

  test("saves a figure as an SVG that carries its colours", async () => {
    const page = await open(reportOfProgram(UB));
    const saved = page.waitForEvent("download");
    await page.getByRole("button", { name: "Save Memory as SVG" }).click();
    const svg = readFileSync(await (await saved).path(), "utf8");
    expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/);
    expect(svg).toMatch(/fill: rgb\(\d+, \d+, \d+\)[^>]*>level</);
  });

  test("fits a phone, in the dark", async () => {
    const page = await open(reportOfProgram(UB), {
      viewport: { width: 360, height: 700 },
      colorScheme: "dark",
    });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    expect(await background()).toBe("rgb(21, 24, 29)");
    await page.locator("#theme").click();
    expect(await background()).toBe("rgb(255, 255, 255)");
  });

  test("can be read without JavaScript", async () => {
    const page = await browser.open(browser.save(reportOfProgram(UB)), {
      javaScriptEnabled: false,
    });
    const text = await page.locator(".card").innerText();
    expect(text).toContain("undefined behaviour");
    expect(text).toContain("let raw = owner as *mut i32;");
    expect(await page.locator("figure[data-name=memory] svg").isVisible()).toBe(true);
    expect(await page.getByRole("slider").isVisible()).toBe(false);
  });

  test("keeps markup as text in titles, prose, source, output, file names and the command", async () => {
    const markdown =
      `${MARKUP}\n\nInline ${MARKUP} [link](javascript:alert(1)) ![picture](picture.png) <javascript:alert(1)>\n\n` +
      fenced(
        `Title ${MARKUP}`,
        "rust,should_panic",
        `// ${MARKUP}\nlet s = "${MARKUP}";\nprintln!("{s}");\npanic!("{s}");`,
      ) +
      fenced("Attribute", `rust,with=${MARKUP}`, "");
    const page = await open(
      await reportOfClaims(markdown, `${MARKUP}.md`, `borrowlab check '${MARKUP}'`),
    );
    await page.locator(".stepper").press("End");
    expect(await page.locator("#injected, img, a[href^=javascript]").count()).toBe(0);
    for (const place of [
      ".prose h3",
      ".prose > p",
      ".listing",
      ".so-far",
      ".finding",
      ".file-name",
      ".command",
    ]) {
      expect(await page.locator(place).first().textContent(), place).toContain("<img id=injected");
    }
  });
});
