/** Finds out what a snippet does: completed where it is a fragment, in the language that it needs. */
import type { RunOptions, RunResult } from "../../machine/result.ts";
import { DEFAULT_EDITION, runSource } from "../../machine/run.ts";
import { isUndecided } from "../../machine/search/severity.ts";
import { VARIANTS } from "../../semantics/variants/registry.ts";
import { reveal } from "../claims/block.ts";
import { observedOutputs, observedVerdict, visibleOutput } from "../claims/program.ts";
import { accidentOf, parsed } from "../claims/warnings.ts";
import { errorCodes } from "../describe.ts";
import { complete, mayBeFragment } from "../fragments/complete.ts";
import { STAND_IN } from "../fragments/sketch.ts";
import type { Quote } from "./quotes.ts";

export interface Snippet {
  /** As posted, perhaps with lines that rustdoc hides. */
  readonly code: string;
  readonly quote?: Quote;
}

/** One way to take a snippet. Plain data. */
export interface Reading {
  readonly lines: readonly { readonly text: string; readonly isHidden: boolean }[];
  readonly options: RunOptions;
  readonly run: RunResult;
  readonly assumptions: readonly string[];
  /** What sets it apart from the snippet's other readings. */
  readonly condition?: string;
  /** Some of it is made up, so a difference from the post may not be the post's fault. */
  readonly isGuessed?: boolean;
  /** Its syntax error or unknown name, if that is all that is wrong with it. */
  readonly accident?: string;
}

const EDITIONS = [2021, 2018] as const;
/** Older books hide a line by a `#` without a space. */
const OLD_HIDDEN = /^(\s*)#(?=[a-z}])/;

export function postedLines(code: string): Reading["lines"] {
  return code.split("\n").map((posted) => {
    const line = posted.replace(OLD_HIDDEN, "$1# ");
    return { text: reveal(line), isHidden: /^\s*#( |$)/.test(line) };
  });
}

const textOf = (lines: Reading["lines"]): string => lines.map(({ text }) => text).join("\n");

/** In saved text, the prose after an output may be taken for more of it. */
function isQuotedIn(quoted: string, output: string): boolean {
  if (quoted === output) return true;
  const [next = ""] = quoted.slice(output.length + 1).split("\n", 1);
  return (
    output !== "" && quoted.startsWith(`${output}\n`) && /^\p{Lu}\S*(?: \S+){3,}[.?:]$/u.test(next)
  );
}

export function showsQuote({ run }: Reading, { verdict, codes, output }: Quote): boolean {
  return (
    observedVerdict(run) === verdict &&
    codes.every((code) => errorCodes(run).includes(code)) &&
    (output === undefined ||
      observedOutputs(run).some((one) => isQuotedIn(visibleOutput(output), one)))
  );
}

function asPosted(lines: Reading["lines"], options: RunOptions): Reading {
  const text = textOf(lines);
  const run = runSource(text, options);
  return { lines, options, run, assumptions: [], accident: accidentOf(text, run, options) };
}

function completions(posted: Reading, earlier: readonly string[]): Reading[] {
  if (!mayBeFragment(posted.run)) return [posted];
  const { options } = posted;
  const known = new Set(earlier.flatMap((code) => code.split("\n").map((line) => line.trim())));
  const isKnown = (text: string): boolean =>
    known.has(text) || /^(use .*|fn main\(\) \{\}?|\})$/.test(text);
  const found = complete(textOf(posted.lines), options, earlier).map(
    ({ completion, lines }): Reading => {
      const { source, assumptions, condition, ...run } = completion;
      return {
        lines: lines.map(({ text, line }) => ({
          text,
          isHidden: line === undefined || posted.lines[line - 1]?.isHidden === true,
        })),
        options,
        run,
        assumptions,
        condition,
        isGuessed:
          source.includes(STAND_IN) ||
          (run.nothingRan && !posted.run.nothingRan) ||
          lines.some(({ text, line }) => line === undefined && !isKnown(text.trim())),
      };
    },
  );
  return found.length > 0 ? found : [posted];
}

/** The newest other edition that gives what the post quotes, or else accepts the program. */
function inOtherEdition({ lines, options }: Reading, quote: Quote | undefined): Reading[] {
  for (const edition of EDITIONS.filter((year) => year !== (options.edition ?? DEFAULT_EDITION))) {
    const other = asPosted(lines, { ...options, edition });
    const { verdict } = other.run;
    if (quote ? showsQuote(other, quote) : verdict !== "rejected" && !isUndecided(verdict)) {
      return [{ ...other, condition: `In edition ${edition}` }];
    }
  }
  return [];
}

/** A thread about new syntax is answered by each variant that gives it a meaning. */
function underVariants({ lines, options }: Reading, earlier: readonly string[]): Reading[] {
  if (options.with?.length || parsed(textOf(lines), options)) return [];
  return VARIANTS.filter(({ productions }) => productions?.length)
    .map(({ name }) => ({ ...options, with: [name] }))
    .filter((language) => parsed(textOf(lines), language))
    .flatMap((language) => completions(asPosted(lines, language), earlier))
    .filter(
      ({ accident, run }) =>
        !accident && (run.verdict !== "rejected" || errorCodes(run).length > 0),
    )
    .map((reading) => ({
      ...reading,
      condition: [`With the variant \`${reading.options.with?.join()}\``, reading.condition]
        .filter(Boolean)
        .join(". "),
    }));
}

/** `earlier` is the code of the thread's snippets before it. */
export function observe(
  { code, quote }: Snippet,
  earlier: readonly string[],
  given: RunOptions,
): Reading[] {
  const lines = postedLines(code);
  const test = /#\[test\]/.test(code) && !/\bfn main\b/.test(code);
  const posted = asPosted(lines, { ...given, test });
  const context = earlier.map((one) => textOf(postedLines(one)));
  const readings = completions(posted, context);
  const isSettled = readings.some((one) =>
    quote ? showsQuote(one, quote) : one.run.verdict !== "rejected",
  );
  if (isSettled) return readings;
  return [...readings, ...inOtherEdition(posted, quote), ...underVariants(posted, context)];
}
