/** Standard output and standard error. */
import { fstatSync, writeFileSync } from "node:fs";
import { CampaignError } from "../properties/campaign/spec.ts";
import type { Annotation } from "../reports/annotations.ts";
import { COLOURED, type Paint, PLAIN, safe, safeLines } from "../reports/terminal/text.ts";
import { commandFor, withoutCommands } from "./actions.ts";
import { fileError } from "./files.ts";
import { InputError, raiseStatus, Unfinished } from "./status.ts";

const STDOUT = 1;

/** What went wrong besides the results. A reply or a report would look complete without it. */
export const problems: string[] = [];

let isOutputLost = false;

export function terminalPaint(): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const forced = FORCE_COLOR !== undefined && FORCE_COLOR !== "0";
  return !NO_COLOR && (forced || (process.stdout.isTTY && TERM !== "dumb")) ? COLOURED : PLAIN;
}

/** The work goes on when its output is lost: the status, a report and `--bless` still need it. */
export function guardStreams(): void {
  process.stdout.on("error", loseOutput);
  process.stderr.on("error", () => undefined);
}

function loseOutput(error: NodeJS.ErrnoException): void {
  if (isOutputLost) return;
  isOutputLost = true;
  // A reader such as `head` may leave early.
  if (error.code !== "EPIPE") reportError(fileError("write to standard output", error));
}

export function print(text: string): void {
  write(text, withoutCommands(text));
}

/** Standard output is kept for the results where a program reads them. */
export function annotate(annotations: readonly Annotation[], isOutputTaken: boolean): void {
  const text = annotations.map(commandFor).join("");
  if (isOutputTaken) process.stderr.write(text);
  else write(text, text);
}

function write(toFile: string, toLog: string): void {
  if (isOutputLost) return;
  try {
    // Node's stream does not notice when a full disk takes only part of a write.
    if (fstatSync(STDOUT).isFile()) writeFileSync(STDOUT, toFile);
    else process.stdout.write(toLog);
  } catch (error) {
    loseOutput(error as Error);
  }
}

export function printLines(lines: readonly string[]): void {
  print(`${lines.join("\n")}\n`);
}

export function notify(message: string): void {
  process.stderr.write(withoutCommands(`${safe(message)}\n`));
}

export function reportProblem(message: string, status: Parameters<typeof raiseStatus>[0]): void {
  problems.push(message);
  notify(`borrowlab: ${message}`);
  raiseStatus(status);
}

export function reportError(error: unknown, subject?: string): void {
  const prefix = subject === undefined ? "" : `${subject}: `;
  if (error instanceof InputError || error instanceof CampaignError) {
    reportProblem(prefix + error.message, error instanceof Unfinished ? "undecided" : "malformed");
    return;
  }
  const message = error instanceof Error ? error.message : String(error);
  reportProblem(`${prefix}this is a bug in borrowlab, not in your input: ${message}`, "bug");
  if (process.env.BORROWLAB_DEBUG && error instanceof Error) {
    safeLines(error.stack ?? "").forEach(notify);
  } else {
    notify("Set BORROWLAB_DEBUG=1 to see where it happened.");
  }
}

/** Runs one piece of the work, so that its failure does not hide the other pieces. */
export async function isolated<T>(
  subject: string,
  work: () => T | Promise<T>,
): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    reportError(error, subject);
    return undefined;
  }
}

/** The command as a shell would take it. */
export function commandLine(args: readonly string[] = process.argv.slice(2)): string {
  const quote = (arg: string): string =>
    /^[\w@%+=:,./-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", "'\\''")}'`;
  return ["borrowlab", ...args.map(quote)].join(" ");
}
