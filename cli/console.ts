/** Standard output and standard error. */
import { CampaignError } from "../properties/campaign/spec.ts";
import { COLOURED, type Paint, PLAIN, safe, safeLines } from "../reports/terminal/text.ts";
import { InputError, raiseStatus } from "./status.ts";

export function terminalPaint(): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const forced = FORCE_COLOR !== undefined && FORCE_COLOR !== "0";
  return !NO_COLOR && (forced || (process.stdout.isTTY && TERM !== "dumb")) ? COLOURED : PLAIN;
}

export function print(text: string): void {
  process.stdout.write(text);
}

export function printLines(lines: readonly string[]): void {
  print(`${lines.join("\n")}\n`);
}

export function notify(message: string): void {
  process.stderr.write(`${safe(message)}\n`);
}

export function reportError(error: unknown, subject?: string): void {
  const prefix = subject === undefined ? "borrowlab" : `borrowlab: ${subject}`;
  if (error instanceof InputError || error instanceof CampaignError) {
    notify(`${prefix}: ${error.message}`);
    raiseStatus("malformed");
    return;
  }
  const message = error instanceof Error ? error.message : String(error);
  notify(`${prefix}: this is a bug in borrowlab, not in your input: ${message}`);
  if (process.env.BORROWLAB_DEBUG && error instanceof Error) {
    safeLines(error.stack ?? "").forEach(notify);
  } else {
    notify("Set BORROWLAB_DEBUG=1 to see where it happened.");
  }
  raiseStatus("bug");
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
