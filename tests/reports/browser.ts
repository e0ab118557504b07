/** Opens pages from `file://` in Chromium, and fails a test whose page errs or makes a request. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { hasTool } from "../support/tools.ts";

const COMMAND = process.env.CHROMIUM ?? "chromium";
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export const hasChromium = hasTool(COMMAND);

export function useBrowser() {
  let browser;
  let folder;
  let pages = 0;
  const problems = [];

  beforeAll(async () => {
    const executablePath = execFileSync("which", [COMMAND], { encoding: "utf8" }).trim();
    browser = await chromium.launch({ executablePath, args: FLAGS });
    folder = mkdtempSync(join(tmpdir(), "borrowlab-pages-"));
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(problems.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });

  return {
    save(html) {
      const path = join(folder, `page-${++pages}.html`);
      writeFileSync(path, html);
      return pathToFileURL(path).href;
    },
    async open(url, options = {}) {
      const context = await browser.newContext({ offline: true, ...options });
      const page = await context.newPage();
      page.setDefaultTimeout(60_000);
      page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
      page.on("pageerror", (error) => problems.push(error.message));
      page.on(
        "dialog",
        (dialog) => problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss(),
      );
      page.on("request", (request) => {
        const isOwn = request.url() === url.split("#")[0] || /^(blob|data):/.test(request.url());
        if (!isOwn) problems.push(`request: ${request.url()}`);
      });
      await page.goto(url);
      return page;
    },
  };
}
