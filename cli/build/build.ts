/** `npm run build`: makes the generated files, then `dist/`. With `--types`, declarations too. */
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { buildBundles } from "./bundles.ts";
import { buildCharts } from "./charts.ts";

// Each step may import what the one before it generated, so all are imported late.
async function runStep(name: string): Promise<void> {
  const url = new URL(`./${name}.ts`, import.meta.url);
  if (!existsSync(url)) return;
  const step = (await import(url.href)) as Record<string, () => Promise<void>>;
  await step[`build${name[0]!.toUpperCase()}${name.slice(1)}`]!();
}

buildCharts();
for (const name of ["grammar", "library", "pages"]) await runStep(name);
await buildBundles();
if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--noCheck"];
  execFileSync(process.execPath, [tsc, ...flags, "--outDir", "dist/types"], { stdio: "inherit" });
}
