/** Asks the installed rustc about one program. This compiles it and runs it natively. */
import { execFile, spawnSync } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LIMITS } from "../semantics/limits.ts";

export interface RustcDiagnostic {
  readonly level: "error" | "warning";
  readonly code: string | null;
  readonly line: number;
  readonly message: string;
}

export interface RustcAnswer {
  /** `crash` is an end by a signal, and `timeout` no end within the time allowed. */
  readonly verdict: "ok" | "rejected" | "panic" | "crash" | "timeout";
  readonly diagnostics: readonly RustcDiagnostic[];
  readonly stdout: string;
}

interface JsonSpan {
  file_name: string;
  line_start: number;
  is_primary: boolean;
  expansion: { span: JsonSpan } | null;
}

interface JsonDiagnostic {
  level: string;
  message: string;
  code: { code: string } | null;
  spans: JsonSpan[];
}

interface Exit {
  readonly status: number | "signal" | "timeout";
  readonly stdout: string;
  readonly stderr: string;
}

export const SOURCE = "main.rs";
const COMPILE_MS = 60_000;
const RUN_MS = 10_000;
const PANIC_STATUS = 101;

export function rustcVersion(): string | undefined {
  const { status, stdout } = spawnSync("rustc", ["--version"], { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

function spawn(command: string, args: string[], cwd: string, timeout: number): Promise<Exit> {
  return new Promise((resolve, reject) => {
    const options = { cwd, timeout, maxBuffer: 4 * LIMITS.outputBytes };
    const child = execFile(command, args, options, (error, stdout, stderr) => {
      if (error?.code === "ENOENT") return reject(error);
      const failure = error?.signal && !error.killed ? "signal" : "timeout";
      const status = !error ? 0 : typeof error.code === "number" ? error.code : failure;
      resolve({ status, stdout, stderr });
    });
    child.stdin?.end();
  });
}

function userLine(span: JsonSpan): number {
  return span.file_name !== SOURCE && span.expansion
    ? userLine(span.expansion.span)
    : span.line_start;
}

export function readDiagnostics(stderr: string): RustcDiagnostic[] {
  return stderr
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .flatMap((line): RustcDiagnostic[] => {
      const { level, message, code, spans } = JSON.parse(line) as JsonDiagnostic;
      const lines = spans.filter((span) => span.is_primary).map(userLine);
      if (lines.length === 0 || (level !== "error" && level !== "warning")) return [];
      return [{ level, code: code?.code ?? null, line: Math.min(...lines), message }];
    });
}

export async function askRustc(program: string, edition: number, run = true): Promise<RustcAnswer> {
  const folder = await mkdtemp(join(tmpdir(), "borrowlab-"));
  try {
    await writeFile(join(folder, SOURCE), program);
    const flags = ["--edition", String(edition), "--error-format=json", "-Cdebuginfo=0"];
    const compiled = await spawn("rustc", [...flags, "-o", "main.exe", SOURCE], folder, COMPILE_MS);
    const diagnostics = readDiagnostics(compiled.stderr);
    if (compiled.status === "timeout") return { verdict: "timeout", diagnostics, stdout: "" };
    if (compiled.status !== 0) return { verdict: "rejected", diagnostics, stdout: "" };
    if (!run) return { verdict: "ok", diagnostics, stdout: "" };
    const { status, stdout } = await spawn(join(folder, "main.exe"), [], folder, RUN_MS);
    if (status === "timeout") return { verdict: "timeout", diagnostics, stdout };
    const verdict = status === "signal" ? "crash" : status === PANIC_STATUS ? "panic" : "ok";
    return { verdict, diagnostics, stdout };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Gives statements without `fn main` one, on their own lines. */
export function withMain(source: string): string {
  if (/\bfn\s+main\s*\(/.test(source)) return source;
  const header = /^(?:\s*(?:#!\[.*\]|\/\/.*)\n)*/.exec(source)?.[0] ?? "";
  return `${header}fn main() { ${source.slice(header.length)}\n}\n`;
}
