/** Asks the installed rustc about many generated programs at once, each a module of one crate. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { CampaignError, type Host, type NativeResult } from "../properties/campaign/spec.ts";
import { rustcEnvironment, SOURCE, sourceArguments } from "./rustc-process.ts";
import { readDiagnostics } from "./rustc.ts";

const BINARY = "batch.exe";
const SEPARATOR = "\u0001";
const TIMEOUT_MS = 600_000;
const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

/** Runs each program's `main` and ends its output with its verdict. */
function harness(indices: readonly number[]): string {
  return `fn main() {
    std::panic::set_hook(Box::new(|_| {}));
    let programs: &[fn()] = &[${indices.map((index) => `p${index}::start`).join(", ")}];
    for program in programs {
        let verdict = if std::panic::catch_unwind(program).is_ok() { "ok" } else { "panic" };
        print!("\\u{1}{verdict}\\u{1}");
    }
}
`;
}

function spawn(command: string, args: string[], cwd?: string): ReturnType<typeof spawnSync> {
  const exit = spawnSync(command, args, {
    cwd,
    env: rustcEnvironment(args),
    timeout: TIMEOUT_MS,
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  if (!exit.error) return exit;
  const missing = "code" in exit.error && exit.error.code === "ENOENT";
  throw new CampaignError(
    missing ? "rustc is not installed" : `rustc failed: ${exit.error.message}`,
  );
}

/** Returns the error codes of each program that is rejected. */
function compile(
  folder: string,
  programs: ReadonlyMap<number, string>,
  flags: readonly string[],
): Map<number, Set<string>> {
  const modules = [...programs].map(
    ([index, source]) => `mod p${index} { pub fn start() { main() }\n${source}\n}\n`,
  );
  const indices = [...programs.keys()];
  const ownerOfLine = modules.flatMap((text, at) =>
    Array.from({ length: text.split("\n").length - 1 }, () => indices[at]!),
  );
  writeFileSync(join(folder, SOURCE), modules.join("") + harness(indices));
  const { status, stderr } = spawn("rustc", [...flags, ...sourceArguments(folder)]);
  const rejected = new Map<number, Set<string>>();
  for (const { level, code, line } of readDiagnostics(String(stderr))) {
    const owner = ownerOfLine[line - 1];
    if (level !== "error" || owner === undefined) continue;
    const codes = rejected.get(owner) ?? new Set();
    rejected.set(owner, code ? codes.add(code) : codes);
  }
  if (status !== 0 && (status !== 1 || rejected.size === 0)) {
    throw new CampaignError(`rustc failed on a batch of programs: ${String(stderr).slice(0, 500)}`);
  }
  return rejected;
}

function askAll(folder: string, sources: readonly string[], options: string[]): NativeResult[] {
  const flags = [...options, "--error-format=json", "-Awarnings", "-Cdebuginfo=0"];
  const results: NativeResult[] = [];
  const remaining = new Map(sources.entries());
  // Errors in one module keep rustc from its later passes over the others, so it is asked again.
  while (remaining.size > 0) {
    const rejected = compile(folder, remaining, [...flags, "-o", join(folder, BINARY)]);
    if (rejected.size === 0) break;
    for (const [index, codes] of rejected) {
      results[index] = { verdict: "rejected", codes: [...codes].sort(), stdout: "" };
      remaining.delete(index);
    }
  }
  if (remaining.size === 0) return results;
  const parts = String(spawn(join(folder, BINARY), [], folder).stdout).split(SEPARATOR);
  [...remaining.keys()].forEach((index, at) => {
    const [stdout = "", verdict] = parts.slice(2 * at, 2 * at + 2);
    if (verdict !== "ok" && verdict !== "panic") {
      throw new CampaignError(`this program crashed when run natively:\n${sources[index]}`);
    }
    results[index] = { verdict, codes: [], stdout };
  });
  return results;
}

export function rustcHost(): Host {
  return {
    rustc(sources, edition, flags = []) {
      const folder = mkdtempSync(join(tmpdir(), "borrowlab-"));
      try {
        mkdirSync(dirname(join(folder, SOURCE)));
        return askAll(folder, sources, [`--edition=${edition}`, ...flags]);
      } finally {
        rmSync(folder, { recursive: true, force: true });
      }
    },
  };
}
