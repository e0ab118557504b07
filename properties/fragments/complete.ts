/** From a fragment to the programs that it may be part of, and their results. */
import type { RunOptions, RunResult } from "../../machine/result.ts";
import { DEFAULT_EDITION, resultOf } from "../../machine/run.ts";
import { cleanPaste } from "../../semantics/paste.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import { assumptionsOf } from "./assumptions.ts";
import { Earlier } from "./earlier.ts";
import type { Language } from "./infer/draft.ts";
import { settledSketches, unknownCrate } from "./infer/search.ts";
import { errorsOf, isAboutOwnership, type Reading } from "./judge.ts";
import { firstReading } from "./first-reading.ts";
import { type Conditional, readingsOf } from "./readings.ts";
import type { Completion } from "./result.ts";
import { emptySketch, type Sketch, STAND_IN } from "./sketch.ts";
import { addFrames, dropGates } from "./text/frames.ts";
import { fillGaps } from "./text/gaps.ts";
import { withoutNoise } from "./text/noise.ts";
import { partsOf, tokensOf } from "./text/outline.ts";
import {
  isAdded,
  type Line,
  linesOf,
  offsetsIn,
  patch,
  type Patched,
  relocated,
  unpatched,
} from "./text/patched.ts";
import { editsOf } from "./write.ts";

export interface Completed {
  readonly completion: Completion;
  /** The lines of `completion.source`, with the added ones told apart from the snippet's. */
  readonly lines: readonly Line[];
}

/** A longer text is no excerpt, and each round of the search would take too long. */
const MOST_CHARACTERS = 20_000;

/** Whether completing the text could lead to another answer. */
export function mayBeFragment(result: RunResult): boolean {
  if (result.verdict === "unsupported") {
    return unknownCrate(result.reason) !== undefined;
  }
  return result.verdict === "rejected" && !errorsOf(result).every(isAboutOwnership);
}

function languageOf(options: RunOptions): Language {
  return {
    edition: options.edition ?? DEFAULT_EDITION,
    variants: variantsFor(options),
    test: options.test,
  };
}

function findReading(start: Sketch, earlier: Earlier, options: RunOptions): Reading | undefined {
  for (const sketch of settledSketches(start, languageOf(options), earlier)) {
    const reading = firstReading(sketch, options);
    if (reading) return reading;
  }
  return undefined;
}

/** A run that comes to a stand-in shows nothing about the fragment, so only the check counts. */
function resultOfReading({ sketch, checked }: Reading, options: RunOptions): RunResult {
  const unrun = checked.accepted ? { ...checked.result, nothingRan: true } : checked.result;
  if (sketch.cannotRun) return unrun;
  const usesStandIn = checked.program!.source.text.includes(`fn ${STAND_IN}<`);
  const isOwn = (run: RunResult): boolean => !usesStandIn || !!run.uncalled?.includes(STAND_IN);
  const { prevented, ...result } = resultOf(checked, options);
  if (!checked.accepted) return { ...result, ...(prevented && isOwn(prevented) && { prevented }) };
  return isOwn(result) ? result : unrun;
}

/** Without what is said about the added code. */
function aboutFragment<T extends RunResult>(result: T, code: Patched, original: string): T {
  const offsetOf = offsetsIn(code.text);
  const isWritten = (path: string): boolean =>
    new RegExp(`\\bfn\\s+${/\w*$/.exec(path)![0]}\\b`).test(original);
  return {
    ...result,
    diagnostics: result.diagnostics.filter(
      ({ level, line, column }) => level === "error" || !isAdded(code, offsetOf(line, column)),
    ),
    ...(result.uncalled && { uncalled: result.uncalled.filter(isWritten) }),
    ...(result.prevented && { prevented: aboutFragment(result.prevented, code, original) }),
  };
}

function completed(
  reading: Conditional,
  code: Patched,
  original: string,
  options: RunOptions,
): Completed {
  const program = patch(code, editsOf(reading.sketch));
  const lines = linesOf(program, original);
  const result = aboutFragment(resultOfReading(reading, options), program, original);
  const completion = {
    ...relocated(result, program, original),
    source: `${lines.map(({ text }) => text).join("\n")}\n`,
    assumptions: assumptionsOf(reading.sketch),
    ...(reading.condition && { condition: reading.condition }),
  };
  return { completion, lines };
}

/**
 * One completion, several that disagree, or none if the snippet needs none or none was found.
 * `earlier` are the snippets before it in its thread, oldest first.
 */
export function complete(
  snippet: string,
  options: RunOptions = {},
  earlier: readonly string[] = [],
): Completed[] {
  if (snippet.length > MOST_CHARACTERS) return [];
  const language = languageOf(options);
  const original = cleanPaste(snippet).text;
  const { code, assumptions } = withoutNoise(unpatched(original));
  const tokens = tokensOf(code.text, language);
  const parts = partsOf(tokens);
  if (parts.every(({ kind }) => kind === "..." || kind === "#!")) return [];

  const contexts = earlier.length > 0 ? [false, true] : [];
  for (const context of [
    ...contexts.map((signaturesOnly) => new Earlier(earlier, language, parts, signaturesOnly)),
    new Earlier([], language, parts),
  ]) {
    const sketch = emptySketch(code.text);
    sketch.assumptions.push(...assumptions);
    if (!dropGates(sketch, parts)) return [];
    fillGaps(sketch, tokens);
    addFrames(sketch, parts, context.types);
    const isTest = options.test ?? (/#\[test\]/.test(code.text) && !/\bfn main\b/.test(code.text));
    const settings = { ...options, test: isTest };
    const first = findReading(sketch, context, settings);
    if (!first) continue;
    if (assumptionsOf(first.sketch).length === 0) return [];
    return readingsOf(first, settings).map((one) => completed(one, code, original, settings));
  }
  return [];
}
