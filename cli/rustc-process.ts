/** Starts rustc, and the programs that it made. */
import { execFile } from "node:child_process";
import { join } from "node:path";
import { LIMITS } from "../semantics/limits.ts";

/** Where the program stands in its folder. The machine gives its file the same name. */
export const SOURCE = "src/main.rs";

/** rustc, or the native run, ended in a way that says nothing about the program. */
export class NoAnswer extends Error {}

export interface Exit {
  /** A number, the name of a signal, or `timeout`. */
  readonly status: number | string;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Patience {
  readonly compileMs: number;
  readonly runMs: number;
  readonly signal?: AbortSignal;
}

export const PATIENCE: Patience = { compileMs: 60_000, runMs: 10_000 };

/** These come from outside, not from a fault of the process. */
const INTERRUPTIONS = new Set(["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGKILL"]);
const WINDOWS_CTRL_C = 0xc000013a;

/**
 * rustc runs in the user's folder, where rustup finds `rust-toolchain.toml`. So it must leave no
 * crash report there, nor download a toolchain unasked. A stable one takes a nightly flag among
 * its `args` only when it is told to.
 */
export function rustcEnvironment(args: readonly string[] = []): NodeJS.ProcessEnv {
  const nightly = args.some((arg) => arg.startsWith("-Z")) ? { RUSTC_BOOTSTRAP: "1" } : {};
  return { RUSTUP_AUTO_INSTALL: "0", ...process.env, RUSTC_ICE: "0", ...nightly };
}

export function sourceArguments(folder: string): string[] {
  return [`--remap-path-prefix=${folder}=`, join(folder, SOURCE)];
}

/** `name` is what messages call the process. */
export function spawn(
  name: string,
  [command, ...args]: readonly [string, ...string[]],
  options: { cwd?: string; env?: NodeJS.ProcessEnv; timeout: number; signal?: AbortSignal },
): Promise<Exit> {
  return new Promise((resolve, reject) => {
    const all = { ...options, maxBuffer: 4 * LIMITS.outputBytes, killSignal: "SIGKILL" as const };
    const child = execFile(command, args, all, (error, stdout, stderr) => {
      const fail = (why: string): void => reject(new NoAnswer(`${name} ${why}`));
      const status = error?.signal ?? error?.code ?? 0;
      if (options.signal?.aborted) fail("was interrupted");
      else if (error?.code === "ENOENT" && name === "rustc") fail("is not installed");
      else if (typeof error?.code === "string") fail(`could not be run (${error.code})`);
      else if (error?.killed) resolve({ status: "timeout", stdout, stderr });
      else if (INTERRUPTIONS.has(String(status)) || status === WINDOWS_CTRL_C)
        fail("was interrupted");
      else resolve({ status, stdout, stderr });
    });
    child.stdin?.on("error", () => {}).end();
  });
}

export async function spawnRustc(args: readonly string[], patience: Patience): Promise<Exit> {
  const { compileMs: timeout, signal } = patience;
  const exit = await spawn("rustc", ["rustc", ...args], {
    env: rustcEnvironment(args),
    timeout,
    signal,
  });
  if (exit.status !== "timeout") return exit;
  throw new NoAnswer(`rustc did not finish within ${timeout / 1000} s`);
}
