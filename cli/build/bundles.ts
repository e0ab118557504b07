/** Bundles the library, the worker and the command into `dist/`. */
import { build, type BuildOptions, type Plugin } from "esbuild";
import { chmodSync, copyFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

const COMMON: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["tinypool"],
  logLevel: "warning",
};

/** These are large, so the command loads them only for `--html` and `import`. */
const APART = {
  report: "reports/html/report.ts",
  page: "reports/playground/page.ts",
  import: "properties/import/import.ts",
};

const keepApart: Plugin = {
  name: "keep apart",
  setup(bundler) {
    bundler.onResolve(
      { filter: new RegExp(`(${Object.values(APART).join("|")})$`) },
      ({ path }) => ({
        path: `./${basename(path, ".ts")}.js`,
        external: true,
      }),
    );
  },
};

/** As one function, which `cli/launch.ts` calls. Cached code cannot `import()` by itself. */
async function buildCommand(): Promise<void> {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ["cli/main.ts"],
    format: "cjs",
    write: false,
    legalComments: "none",
    plugins: [keepApart],
    define: { "import.meta.url": "bundleUrl" },
  });
  const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const code = outputFiles[0]!.text
    .replace(/\bimport\((?="(?:tinypool|\.\/\w+\.js)"\))/g, "importModule(")
    .replace(/[\u0080-\uffff]/g, escape);
  writeFileSync("dist/command.cjs", `(function (require, importModule, bundleUrl) {${code}\n})`);
}

export async function buildBundles(): Promise<void> {
  rmSync("dist", { recursive: true, force: true });
  const modules = { index: "index.ts", worker: "cli/worker.ts", ...APART };
  await build({ ...COMMON, entryPoints: modules, outdir: "dist", format: "esm", splitting: true });
  await build({
    ...COMMON,
    entryPoints: ["cli/launch.ts"],
    outfile: "dist/cli.cjs",
    format: "cjs",
  });
  await buildCommand();
  chmodSync("dist/cli.cjs", 0o755);
  copyFileSync("cli/build/warm-up.rs", "dist/warm-up.rs");
}
