import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const BIN = fileURLToPath(new URL("../../dist/cli.cjs", import.meta.url));
export const FOLDER = mkdtempSync(join(tmpdir(), "borrowlab-bench-"));
process.on("exit", () => rmSync(FOLDER, { recursive: true, force: true }));

// Reading these certificates adds about 90 ms to each start of Node.
delete process.env.NODE_EXTRA_CA_CERTS;

export function file(name: string, text: string): string {
  writeFileSync(join(FOLDER, name), text);
  return join(FOLDER, name);
}

export function seconds(work: () => unknown): number {
  const started = performance.now();
  work();
  return (performance.now() - started) / 1000;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A benchmark of a run that failed would mean nothing. */
export function exec(command: string, ...args: string[]) {
  const result = spawnSync(command, args, { cwd: FOLDER, encoding: "utf8", maxBuffer: 1 << 28 });
  if (result.status !== 0)
    throw new Error(`${args.join(" ")}: ${result.stderr}${result.stdout.slice(-400)}`);
  return result;
}

export const borrowlab = (...args: string[]) => exec(process.execPath, BIN, ...args);

/** The time, and the peak resident memory in megabytes, of the command and its sandbox together. */
export function withMemory(...args: string[]): { seconds: number; megabytes: number } {
  const probe = file(
    "probe.cjs",
    'process.on("exit", () => console.error(process.resourceUsage().maxRSS));',
  );
  let stderr = "";
  const time = seconds(() => ({ stderr } = exec(process.execPath, "-r", probe, BIN, ...args)));
  const kilobytes = stderr.match(/^\d+$/gm).reduce((sum, peak) => sum + Number(peak), 0);
  return { seconds: time, megabytes: Math.round(kilobytes / 1024) };
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHead(...titles: string[]): void {
  console.log();
  printRow(...titles);
  printRow(...titles.map(() => "---"));
}
