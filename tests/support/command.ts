/** Runs the built command, as a user would. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(
  ROOT,
  JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).bin.borrowlab,
);

/** A folder with these files, removed after the test. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "borrowlab-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function borrowlab(args: string, { cwd = ROOT, input = "", node = [] } = {}) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...node, BIN, ...args.split(" ")],
    {
      cwd,
      input,
      encoding: "utf8",
      maxBuffer: 1 << 26,
      env: { ...process.env, NO_COLOR: "1" },
    },
  );
  const lines = args.includes("--json") ? stdout.split("\n").filter(Boolean) : [];
  return { status, stdout, stderr, results: lines.map((line) => JSON.parse(line)) };
}
