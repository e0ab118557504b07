/** Bundles the scripts and styles of the report and the playground into strings. */
import { build } from "esbuild";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { ROOT } from "./generated.ts";

async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(entry, ROOT))],
    bundle: true,
    minify: true,
    write: false,
    format: "iife",
    platform: "browser",
    // Without it, the Markdown parser would decode entities through the DOM, which a worker lacks.
    conditions: ["worker"],
    logLevel: "warning",
  });
  return outputFiles[0]!.text;
}

async function script(entry: string): Promise<{ text: string; hash: string }> {
  // Inside a script element, `<!--` would change how the page is parsed.
  const text = (await bundle(entry)).replaceAll("<!--", "\\x3C!--");
  return { text, hash: createHash("sha256").update(text).digest("base64") };
}

function claimFiles(): { title: string; text: string }[] {
  const folder = new URL("examples/", ROOT);
  const names = existsSync(folder)
    ? readdirSync(folder).filter((name) => name.endsWith(".md"))
    : [];
  return names.sort().map((name) => ({
    title: `Claims: ${name}`,
    text: readFileSync(new URL(name, folder), "utf8"),
  }));
}

/** Each constant is given with its type. */
function write(target: string, constants: Record<string, unknown>): void {
  const lines = Object.entries(constants).map(
    ([name, value]) => `export const ${name} = ${JSON.stringify(value)};\n`,
  );
  writeFileSync(new URL(target, ROOT), lines.join(""));
}

export async function buildPages(): Promise<void> {
  const [report, playground, worker, style, workbench] = await Promise.all([
    script("reports/html/client/main.ts"),
    script("reports/playground/main.ts"),
    bundle("reports/playground/worker.ts"),
    bundle("reports/html/style.css"),
    bundle("reports/playground/playground.css"),
  ]);
  write("reports/html/assets.generated.ts", { SCRIPT: report, "STYLE: string": style });
  write("reports/playground/assets.generated.ts", {
    SCRIPT: playground,
    "WORKER: string": worker,
    "PLAYGROUND_STYLE: string": workbench,
    "CLAIM_FILES: { title: string; text: string }[]": claimFiles(),
  });
}
