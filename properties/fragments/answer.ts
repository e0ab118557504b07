/** A pasted text's result, with what a reader would add to it. */
import type { RunOptions } from "../../machine/result.ts";
import { checkSource, resultOf } from "../../machine/run.ts";
import { complete, mayBeFragment } from "./complete.ts";
import { editionsThatMayDiffer, otherEditions } from "./editions.ts";
import { withHelp } from "./help.ts";
import type { Answer } from "./result.ts";

export function answer(text: string, options: RunOptions = {}): Answer {
  const checked = checkSource(text, options);
  const result = resultOf(checked, options);
  const editions = otherEditions(text, result, editionsThatMayDiffer(text, checked), options);
  const diagnostics = withHelp(text, checked, result.diagnostics, options);
  // A program of another edition is whole.
  const isWhole = Object.values(editions).some(({ verdict }) => verdict !== "rejected");
  const found = mayBeFragment(result) && !isWhole ? complete(text, options) : [];
  return {
    ...result,
    diagnostics,
    ...(found.length > 0 && { completions: found.map(({ completion }) => completion) }),
    ...(Object.keys(editions).length > 0 && { editions }),
  };
}
