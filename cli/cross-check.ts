/** `--cross-check`: compares borrowlab's result for a program with the installed rustc's. */
import { desugarSource } from "../machine/desugar.ts";
import type { RunOptions, RunResult } from "../machine/result.ts";
import { DEFAULT_EDITION } from "../machine/run.ts";
import { isUndecided } from "../machine/severity.ts";
import { errorCodes } from "../properties/describe.ts";
import { cleanPaste } from "../semantics/paste.ts";
import { notify } from "./console.ts";
import { askRustc, type RustcAnswer, rustcVersion, withMain } from "./rustc.ts";
import { raiseStatus } from "./status.ts";

export interface CrossCheck {
  /** Null where the two cannot be compared; `note` says why. */
  readonly agrees: boolean | null;
  readonly note?: string;
  readonly rustc?: { verdict: string; codes: string[]; stdout: string };
}

let installed: boolean | undefined;

function disagreement(ours: RunResult, theirs: RustcAnswer, ran: boolean): string | undefined {
  const allowed = ours.diagnostics.flatMap(({ level, code }) =>
    level === "warning" && code?.startsWith("E0") ? code : [],
  );
  const rejects = ours.verdict === "rejected" || allowed.length > 0;
  const codes = errorCodes(theirs).join(", ");
  if (theirs.verdict === "rejected") {
    const same = [...new Set([...errorCodes(ours), ...allowed])].sort().join(", ") === codes;
    return rejects && same ? undefined : `rustc rejects it${codes && ` with ${codes}`}`;
  }
  if (rejects) return "rustc accepts it";
  if (!ran) return undefined;
  const outcomes = (ours.outcomes ?? [ours]).filter(({ verdict }) => verdict === theirs.verdict);
  if (outcomes.length === 0) return `the native run ends with "${theirs.verdict}"`;
  if (ours.unspecified?.length || outcomes.some(({ stdout }) => stdout === theirs.stdout)) {
    return undefined;
  }
  return `the native run prints ${JSON.stringify(theirs.stdout)}`;
}

async function compare(source: string, ours: RunResult, options: RunOptions): Promise<CrossCheck> {
  if (!(installed ??= rustcVersion() !== undefined)) {
    return { agrees: null, note: "rustc is not installed" };
  }
  const plain = desugarSource(cleanPaste(source).text, options);
  if (plain === undefined) return { agrees: null, note: "standard Rust cannot say the same" };
  // A native run proves nothing about UB or a deadlock, and what is not modelled may do anything.
  const ran = !options.checkOnly && (ours.verdict === "ok" || ours.verdict === "panic");
  const theirs = await askRustc(withMain(plain), options.edition ?? DEFAULT_EDITION, ran);
  const rustc = { verdict: theirs.verdict, codes: errorCodes(theirs), stdout: theirs.stdout };
  if (isUndecided(ours.verdict)) {
    const note = `rustc ${theirs.verdict === "rejected" ? "rejects" : "accepts"} it`;
    return { agrees: null, note: `borrowlab has no verdict; ${note}`, rustc };
  }
  const note = disagreement(ours, theirs, ran);
  return { agrees: note === undefined, note, rustc };
}

export async function crossCheck(
  subject: string,
  source: string,
  ours: RunResult,
  options: RunOptions,
): Promise<CrossCheck> {
  const result = await compare(source, ours, options);
  const verdict = result.agrees === null ? "not compared" : result.agrees ? "agrees" : "DISAGREES";
  notify(`cross-check of ${subject}: ${verdict}${result.note ? `: ${result.note}` : ""}`);
  if (result.agrees === false) raiseStatus("failed");
  return result;
}
