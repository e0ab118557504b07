/** Asks the installed rustc about one program. This compiles it and runs it natively. */
import { spawnSync } from "node:child_process";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Exit, Patience } from "./rustc-process.ts";
import {
  NoAnswer,
  PATIENCE,
  rustcEnvironment,
  SOURCE,
  sourceArguments,
  spawn,
  spawnRustc,
} from "./rustc-process.ts";

export interface RustcDiagnostic {
  readonly level: "error" | "warning";
  readonly code: string | null;
  readonly line: number;
  readonly message: string;
}

export interface NativeRun {
  /** `crash` is an end by a fault or an abort, and `timeout` no end within the time allowed. */
  readonly verdict: "ok" | "panic" | "crash" | "timeout";
  readonly status: Exit["status"];
  readonly stdout: string;
}

export interface RustcAnswer extends Partial<Pick<NativeRun, "status">> {
  readonly verdict: NativeRun["verdict"] | "rejected";
  readonly diagnostics: readonly RustcDiagnostic[];
  readonly stdout: string;
  /** Each on its own. The answer's own verdict is that of all of them in one process. */
  readonly tests?: ReadonlyMap<string, NativeRun | "ignored">;
}

export interface Question {
  readonly text: string;
  readonly edition: number;
  readonly test?: boolean;
  readonly checkOnly?: boolean;
  readonly flags?: readonly string[];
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
  code?: { code: string } | null;
  spans?: JsonSpan[];
}

export const PANIC_STATUS = 101;
const REJECTED_STATUS = 1;
/** Windows has no signals: a fault is an exit with one of its error statuses. */
const WINDOWS_FAULTS = 0x80000000;
const LONGEST_COMPLAINT = 200;

export function rustcVersion(): string | undefined {
  const options = { env: rustcEnvironment(), timeout: PATIENCE.compileMs };
  const { status, stdout } = spawnSync("rustc", ["--version"], options);
  return status === 0 ? String(stdout).trim() : undefined;
}

function userLine(span: JsonSpan): number {
  const isOwn = span.file_name.replaceAll("\\", "/").endsWith(SOURCE);
  return !isOwn && span.expansion ? userLine(span.expansion.span) : span.line_start;
}

/** A rustc that dies may leave half a line. */
function jsonDiagnostics(stderr: string): JsonDiagnostic[] {
  return stderr.split("\n").flatMap((line) => {
    try {
      return line.startsWith("{") ? [JSON.parse(line) as JsonDiagnostic] : [];
    } catch {
      return [];
    }
  });
}

/** Those about the program. One without a place is about the linker or the toolchain. */
export function readDiagnostics(stderr: string): RustcDiagnostic[] {
  return jsonDiagnostics(stderr).flatMap(({ level, message, code, spans = [] }) => {
    const lines = spans.filter((span) => span.is_primary).map(userLine);
    if (lines.length === 0 || (level !== "error" && level !== "warning")) return [];
    return [{ level, code: code?.code ?? null, line: Math.min(...lines), message }];
  });
}

export function failureOf({ status, stderr }: Exit): NoAnswer {
  const error = jsonDiagnostics(stderr).find(({ level }) => String(level).startsWith("error"));
  const complaint = String(error?.message ?? stderr)
    .trim()
    .split("\n")[0]!
    .slice(0, LONGEST_COMPLAINT);
  const how = status === REJECTED_STATUS ? "failed" : `crashed (${showStatus(status)})`;
  return new NoAnswer(`rustc ${how}${complaint && `: ${complaint}`}`);
}

export function showStatus(status: Exit["status"]): string {
  if (typeof status === "string") return status;
  return `status ${status >= WINDOWS_FAULTS ? `0x${status.toString(16).toUpperCase()}` : status}`;
}

export function nativeRun({ status, stdout }: Pick<Exit, "status" | "stdout">): NativeRun {
  if (status === "timeout") return { verdict: "timeout", status, stdout };
  if (typeof status === "string" || status >>> 0 >= WINDOWS_FAULTS) {
    return { verdict: "crash", status, stdout };
  }
  return { verdict: status === PANIC_STATUS ? "panic" : "ok", status, stdout };
}

type Start = (...args: string[]) => Promise<NativeRun>;

/** Takes away what the harness prints around one test's own output. */
function ownOutput(stdout: string): string {
  return stdout
    .replace(/^\nrunning 1 test\ntest .*? \.\.\. /, "")
    .replace(/(?:ok\n\ntest result: .*\n\n|FAILED\n\nfailures:\n[^]*)$/, "");
}

async function runTests(start: Start): Promise<Omit<RustcAnswer, "diagnostics">> {
  const list = async (...args: string[]): Promise<string[]> => {
    const { status, stdout } = await start("--list", ...args);
    if (status !== 0) throw new NoAnswer("the native harness did not list its tests");
    return stdout.split("\n").flatMap((line) => /^(.*): test$/.exec(line)?.[1] ?? []);
  };
  const ignored = await list("--ignored");
  const tests = new Map<string, NativeRun | "ignored">();
  let stdout = "";
  for (const name of await list()) {
    const plainName = name.replaceAll("r#", "");
    if (ignored.includes(name)) {
      tests.set(plainName, "ignored");
      continue;
    }
    const run = await start("--test-threads=1", "--nocapture", "--exact", name);
    const own = ownOutput(run.stdout);
    tests.set(plainName, { ...run, stdout: own });
    stdout += own;
  }
  return { ...(await start("--test-threads=1")), stdout, tests };
}

/** rustc refuses a feature that is switched on twice, so the program's own is only allowed. */
function flagFor(text: string, flag: string): string {
  const feature = /^-Zcrate-attr=feature\((\w+)\)$/.exec(flag)?.[1];
  const isWritten = feature && new RegExp(`^\\s*#!\\[feature\\(.*\\b${feature}\\b`, "m").test(text);
  return isWritten ? `-Zallow-features=${feature}` : flag;
}

async function askIn(folder: string, question: Question, patience: Patience): Promise<RustcAnswer> {
  const { edition, test, checkOnly, flags = [] } = question;
  const binary = join(folder, "main.exe");
  const compiled = await spawnRustc(
    [
      ...["--edition", String(edition), "--error-format=json", "-Cdebuginfo=0", "-o", binary],
      ...(test ? ["--test"] : []),
      // Some errors come only with code generation, but none needs the linker.
      ...(checkOnly ? ["--emit=obj"] : []),
      ...flags.map((flag) => flagFor(question.text, flag)),
      ...sourceArguments(folder),
    ],
    patience,
  );
  const diagnostics = readDiagnostics(compiled.stderr);
  if (compiled.status === REJECTED_STATUS && diagnostics.some(({ level }) => level === "error")) {
    return { verdict: "rejected", diagnostics, stdout: "" };
  }
  if (compiled.status !== 0) throw failureOf(compiled);
  if (checkOnly) return { verdict: "ok", diagnostics, stdout: "" };
  const options = { cwd: folder, timeout: patience.runMs, signal: patience.signal };
  const start: Start = async (...args) =>
    nativeRun(await spawn("the native run", [binary, ...args], options));
  return { ...(await (test ? runTests(start) : start())), diagnostics };
}

/** Throws `NoAnswer`. */
export async function askRustc(question: Question, patience = PATIENCE): Promise<RustcAnswer> {
  const unwritable = (error: NodeJS.ErrnoException): never => {
    throw new NoAnswer(`the program could not be written to ${tmpdir()} (${error.code})`);
  };
  const folder = await mkdtemp(join(tmpdir(), "borrowlab-")).catch(unwritable);
  try {
    await mkdir(dirname(join(folder, SOURCE))).catch(unwritable);
    await writeFile(join(folder, SOURCE), question.text).catch(unwritable);
    return await askIn(folder, question, patience);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
