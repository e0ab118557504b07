import { build } from "esbuild";
import { chmodSync, rmSync } from "node:fs";

export async function buildBundles(): Promise<void> {
  rmSync("dist", { recursive: true, force: true });
  await build({
    entryPoints: { cli: "cli/main.ts", worker: "cli/worker.ts", index: "index.ts" },
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: ["tinypool"],
    logLevel: "warning",
    banner: {
      js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
    },
  });
  chmodSync("dist/cli.js", 0o755);
}
