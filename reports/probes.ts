/** The words in which every form of output speaks of an API's soundness. */
import type { ClaimResult, SearchResult } from "../properties/result.ts";
import { MODEL_NAMES, qualifierOf } from "./caveats.ts";

/** It is a whole file, of which nobody said what to expect. */
export function isProbe({ kind, line }: ClaimResult): boolean {
  return kind === "api" && line === 0;
}

/** `file:line`, or a probed file's name. */
export function placeOf({ file, line }: { file: string; line: number }): string {
  return line === 0 ? file : `${file}:${line}`;
}

export const SOUNDNESS = "no safe caller of this API reaches undefined behaviour";

/** The few words that stand beside a claim's result. */
export function qualifierOfClaim(claim: ClaimResult): string | undefined {
  if (claim.kind !== "api")
    return claim.kind === "program" ? claim.run && qualifierOf(claim.run) : undefined;
  if (claim.result !== "refuted")
    return claim.result === "holds" ? "no proof of soundness" : undefined;
  const [model, other] = claim.counterexample?.left.needsModel ?? [];
  return model && !other ? `unsound under ${MODEL_NAMES[model]}` : "unsound";
}

/** An API that no caller was made for has a reason, and no counts worth showing. */
export function wasSearched({ programs, unreached }: Partial<SearchResult>): boolean {
  return programs !== undefined && (programs > 0 || unreached === undefined);
}

/** What a search for callers did not look at. Each follows "note: ". */
export function gapsOf(search: Partial<SearchResult>): string[] {
  const { unreached = [], leftOut = [], counterexample, reason } = search;
  if (counterexample) return [];
  const lines = `line${unreached.length === 1 ? "" : "s"} ${unreached.join(", ")}`;
  return [
    ...(unreached.length > 0 ? [`no caller exercised the \`unsafe\` code at ${lines}`] : []),
    ...leftOut.filter((sentence) => sentence !== reason),
  ];
}
