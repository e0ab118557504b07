/** What `--cross-check` found, in the words that every form of output uses. */
import type { Standing } from "./outcome.ts";

export interface CrossCheck {
  /** Null where the two were not compared; `note` says why. */
  readonly agrees: boolean | null;
  readonly note?: string;
  /** Of a counterexample. */
  readonly side?: "left" | "right";
  /** The number of the cause that it is a side of, from 1. */
  readonly cause?: number;
  /** There is nothing to ask rustc, as standard Rust cannot say the same. */
  readonly inapplicable?: boolean;
  readonly rustc?: {
    readonly version?: string;
    readonly verdict: string;
    readonly codes: readonly string[];
    readonly stdout: string;
    readonly exitCode?: number;
  };
}

/** A result that rustc may have been asked about: a program once, a law once for each side. */
export interface CrossChecked {
  readonly crossCheck?: CrossCheck | readonly CrossCheck[];
}

const NO_PROGRAM: CrossCheck = {
  agrees: null,
  note: "there is no program or counterexample to give to rustc",
  inapplicable: true,
};

/** None if it was not asked for. */
export function crossChecksOf({ crossCheck }: CrossChecked): readonly CrossCheck[] {
  const checks = [crossCheck ?? []].flat();
  return crossCheck && checks.length === 0 ? [NO_PROGRAM] : checks;
}

export function standingOfCrossCheck({ agrees, inapplicable }: CrossCheck): Standing {
  return agrees === false ? "failed" : agrees || inapplicable ? "passed" : "undecided";
}

/** A result is no better than its cross-check. */
export function withCrossCheck(standing: Standing, result: CrossChecked): Standing {
  const all = [standing, ...crossChecksOf(result).map(standingOfCrossCheck)];
  const worstFirst: readonly Standing[] = ["malformed", "failed", "undecided"];
  return worstFirst.find((one) => all.includes(one)) ?? "passed";
}

/** What follows the verdict itself, so that it is not quoted alone. */
export function crossCheckSuffix(result: CrossChecked): string {
  const standing = withCrossCheck("passed", result);
  if (standing === "passed") return "";
  return standing === "failed" ? ", but rustc disagrees" : ", not compared with rustc";
}

/** It follows "cross-check": ": agrees with rustc 1.95.0", " (left): not compared: …". */
export function describeCrossCheck({ agrees, note, side, cause, rustc }: CrossCheck): string {
  const which = [cause && `cause ${cause}`, side].filter(Boolean).join(", ");
  const who = rustc?.version ? `rustc ${rustc.version}` : "rustc";
  const finding =
    agrees === null ? "not compared" : `${agrees ? "agrees" : "DISAGREES"} with ${who}`;
  return `${which ? ` (${which})` : ""}: ${finding}${note ? `: ${note}` : ""}`;
}

/** For a summary: "; cross-check: 2 agree, 1 not compared". */
export function summariseCrossChecks(results: readonly CrossChecked[]): string {
  const checks = results.flatMap(crossChecksOf);
  const count = (wanted: boolean | null): number =>
    checks.filter(({ agrees }) => agrees === wanted).length;
  const [agreeing, disagreeing, open] = [count(true), count(false), count(null)];
  const parts = [
    disagreeing > 0 && `rustc disagrees on ${disagreeing}`,
    agreeing > 0 && `rustc agrees on ${agreeing}`,
    open > 0 && `${open} not compared`,
  ].filter(Boolean);
  return parts.length > 0 ? `; cross-check: ${parts.join(", ")}` : "";
}
