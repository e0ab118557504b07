/** `--cross-check`: gives the installed rustc the program that borrowlab ran, and compares. */
import { desugarSource } from "../machine/driver/desugar.ts";
import type { RunOptions, RunResult } from "../machine/result.ts";
import { DEFAULT_EDITION } from "../machine/run.ts";
import { isUndecided } from "../machine/search/severity.ts";
import { errorCodes } from "../properties/describe.ts";
import type { ClaimResult } from "../properties/result.ts";
import type { CrossCheck } from "../reports/cross-check.ts";
import { cleanPaste } from "../semantics/paste.ts";
import { variantsFor } from "../semantics/proposals/language.ts";
import { withWrittenMain } from "../semantics/syntax/written-main.ts";
import { rustcFlagsFor } from "../semantics/variants/registry.ts";
import { compareWithRustc } from "./rustc-compare.ts";
import { NoAnswer, PATIENCE, type Patience, spawnRustc } from "./rustc-process.ts";
import { askRustc, failureOf, type RustcAnswer } from "./rustc.ts";

/** Minor versions of Rust 1: the one that borrowlab follows, and the first of each edition. */
const MODELLED = 95;
const FIRST_OF_EDITION = { 2018: 31, 2021: 56, 2024: 85 } as const;

/** After one Ctrl-C, nothing more is given to rustc. */
const interruption = new AbortController();
let installed: Promise<string | undefined> | undefined;

/** Undefined if it spells its version in no way that we know. */
async function askVersion(patience: Patience): Promise<string | undefined> {
  const exit = await spawnRustc(["--version"], patience);
  if (exit.status !== 0) throw failureOf(exit);
  return /^rustc (1\.\d+\S*)/.exec(exit.stdout)?.[1];
}

function summaryOf(answer: RustcAnswer, version: string | undefined): CrossCheck["rustc"] {
  const { verdict, stdout, status } = answer;
  const exitCode = typeof status === "number" && status !== 0 ? status : undefined;
  return { version, verdict, codes: errorCodes(answer), stdout, exitCode };
}

async function compare(source: string, ours: RunResult, options: RunOptions): Promise<CrossCheck> {
  const plain = desugarSource(cleanPaste(source).text, options, true);
  if (plain === undefined) {
    return { agrees: null, note: "standard Rust cannot say the same", inapplicable: true };
  }
  const patience = { ...PATIENCE, signal: interruption.signal };
  const { edition = DEFAULT_EDITION } = options;
  const version = await (installed ??= askVersion(patience));
  const minor = version ? Number(version.split(/\D/)[1]) : MODELLED;
  if (minor < FIRST_OF_EDITION[edition]) {
    throw new NoAnswer(`rustc ${version} is too old for edition ${edition}`);
  }
  // A native run proves nothing about UB or a deadlock, and what is not modelled may do anything.
  const ends = [
    ours,
    ...(ours.tests ?? []),
    ...(ours.outcomes ?? []),
    ...Object.values(ours.models ?? {}),
  ];
  const mayRun = ends.every(({ verdict }) => ["ok", "panic", "ignored"].includes(verdict));
  const program = withWrittenMain(plain, { edition, variants: variantsFor(options) }, options.test);
  const flags = rustcFlagsFor(options.with);
  const theirs = await askRustc(
    { ...program, edition, flags, checkOnly: options.checkOnly || !mayRun },
    patience,
  );
  const rustc = summaryOf(theirs, version);
  if (isUndecided(ours.verdict)) {
    const note = `rustc ${theirs.verdict === "rejected" ? "rejects" : "accepts"} it`;
    return { agrees: null, note: `borrowlab has no verdict; ${note}`, rustc };
  }
  const { agrees, note } = compareWithRustc(ours, theirs, options.schedule !== undefined);
  if (agrees !== false || minor >= MODELLED) return { agrees, note, rustc };
  return {
    agrees: null,
    note: `${note}, but ${version} is too old to speak for 1.${MODELLED}`,
    rustc,
  };
}

/** `wasInterrupted`: Ctrl-C came while other work was going on. */
export async function crossCheck(
  source: string,
  ours: RunResult,
  options: RunOptions,
  wasInterrupted = false,
): Promise<CrossCheck> {
  if (wasInterrupted || interruption.signal.aborted)
    return { agrees: null, note: "it was interrupted" };
  const interrupt = (): void => interruption.abort();
  process.once("SIGINT", interrupt);
  return compare(source, ours, options)
    .catch((error: unknown): CrossCheck => {
      if (error instanceof NoAnswer) return { agrees: null, note: error.message };
      throw error;
    })
    .finally(() => process.off("SIGINT", interrupt));
}

/** Of a program, or of each side of a law's counterexample and of its causes. */
export async function crossCheckClaim(
  claim: ClaimResult,
  wasInterrupted: boolean,
): Promise<CrossCheck[]> {
  if (claim.kind === "program") {
    const text = "\n".repeat(claim.line) + claim.program;
    return claim.run
      ? [await crossCheck(text, claim.run, { test: false, ...claim.options }, wasInterrupted)]
      : [];
  }
  const checks: CrossCheck[] = [];
  const { counterexample, causes = [] } = claim;
  const all = counterexample ? [counterexample, ...causes] : [];
  for (const [cause, found] of all.entries()) {
    for (const name of ["left", "right"] as const) {
      const side = found[name];
      if (!side) continue;
      const options = { ...claim.options, ...side.settings };
      const check = await crossCheck(side.source, side, options, wasInterrupted);
      checks.push({ ...check, ...(found.right && { side: name }), ...(cause > 0 && { cause }) });
    }
  }
  return checks;
}
