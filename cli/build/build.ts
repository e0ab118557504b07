/** `npm run build`: makes the generated files, then `dist/`. With `--types`, declarations too. */
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { buildBundles } from "./bundles.ts";
import { buildCharts } from "./charts.ts";
import { buildNotices } from "./notices.ts";

// Each step may import what the ones before it generated, so those are imported late.
buildCharts();
await (await import("./grammar.ts")).buildGrammar();
await (await import("./library.ts")).buildLibrary();
await (await import("./library-mir.ts")).buildLibraryMir(!!process.env.BORROWLAB_QUICK_BUILD);
await (await import("./pages.ts")).buildPages();
await buildBundles();
buildNotices();
if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--noCheck"];
  execFileSync(process.execPath, [tsc, ...flags, "--outDir", "dist/types"], { stdio: "inherit" });
}
