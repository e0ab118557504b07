/** Turns the readings of a snippet into claims: what its post quotes, or else what was observed. */
import type { RunOptions, RunResult } from "../../machine/result.ts";
import { isUndecided } from "../../machine/search/severity.ts";
import { ERROR_CODE, VERDICT_WORDS } from "../claims/attributes.ts";
import { observedOutputs, observedVerdict } from "../claims/program.ts";
import { describeEnd, errorCodes } from "../describe.ts";
import { observe, postedLines, type Reading, showsQuote, type Snippet } from "./observe.ts";
import type { Quote } from "./quotes.ts";
import type { MarkedBlock } from "./result.ts";

const LONGEST_OUTPUT = 10_000;
/** Markdown cannot hold it, or a terminal would act on it. */
const UNFIT = /(?![\n\t])[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/u;

function verdictWords(verdict: string, codes: readonly string[]): string[] {
  const words = [...VERDICT_WORDS].filter(([, ends]) => ends === verdict).map(([word]) => word);
  return verdict === "rejected"
    ? [...words, ...codes.filter((code) => ERROR_CODE.test(code))]
    : words;
}

/** So that `check` needs no flag. */
function settingWords({ edition, model, test, ...lists }: RunOptions): string[] {
  return [
    ...(test ? ["test_harness"] : []),
    ...(edition ? [`edition${edition}`] : []),
    ...(model ? [`model=${model}`] : []),
    ...(lists.with ?? []).map((name) => `with=${name}`),
    ...(lists.allow ?? []).map((code) => `allow=${code}`),
  ];
}

function textOf({ lines }: Reading): string {
  return lines
    .map(({ text, isHidden }) => {
      if (isHidden) return `# ${text}`.trimEnd();
      return /^\s*#([# ]|\s*$)/.test(text) ? text.replace("#", "##") : text;
    })
    .join("\n");
}

function outputsOf(run: RunResult): string[] {
  if (run.verdict === "rejected" || isUndecided(run.verdict) || run.nothingRan) return [];
  const outputs = run.unspecified?.length ? [] : observedOutputs(run);
  const fits = outputs.join("").length <= LONGEST_OUTPUT && !outputs.some((one) => UNFIT.test(one));
  return fits && outputs.some((output) => output !== "") ? outputs : [];
}

function describeQuote({ verdict, codes }: Quote): string {
  const error = codes.length > 0 ? codes.join(", ") : "an error";
  const words = {
    ok: "an output",
    rejected: error,
    panic: "a panic",
    ub: "undefined behaviour",
    deadlock: "a deadlock",
  };
  return words[verdict];
}

function notesOf({ run, accident }: Reading): string[] {
  if (isUndecided(run.verdict)) return [`It is undecided: ${run.reason}.`];
  if (!accident) return [];
  return [`It is rejected only for ${accident}, which says nothing of what it would do otherwise.`];
}

function asObserved(reading: Reading): MarkedBlock {
  const { run, options, assumptions, condition, accident } = reading;
  const attributes = [
    "rust",
    ...verdictWords(observedVerdict(run), errorCodes(run)),
    ...(accident ? ["deliberate"] : []),
    ...(run.verdict === "ok" && run.nothingRan ? ["no_run"] : []),
    ...settingWords(options),
  ];
  const { verdict } = run;
  const [text, outputs, notes] = [textOf(reading), outputsOf(run), notesOf(reading)];
  return { attributes, text, outputs, verdict, assumptions, condition, notes };
}

function asQuoted(reading: Reading, quote: Quote): MarkedBlock {
  const block = asObserved(reading);
  const { run, options, isGuessed, accident } = reading;
  const quotes = `The post quotes ${describeQuote(quote)}`;
  if (showsQuote(reading, quote))
    return { ...block, asQuoted: true, notes: [`${quotes}, and so it is.`] };
  if (isGuessed || accident) {
    return {
      ...block,
      notes: [...block.notes, `${quotes}, which may come from code that it does not show.`],
    };
  }
  const claimed = {
    ...block,
    attributes: ["rust", ...verdictWords(quote.verdict, quote.codes), ...settingWords(options)],
    outputs: quote.output === undefined ? [] : [quote.output],
  };
  const isOpen =
    isUndecided(run.verdict) || (quote.verdict === run.verdict && run.unspecified?.length);
  if (isOpen) return { ...claimed, notes: [`${quotes}, which is claimed here.`, ...block.notes] };
  const differs =
    quote.output !== undefined && run.verdict === "ok" ? "prints something else" : describeEnd(run);
  return {
    ...claimed,
    asQuoted: false,
    notes: [`${quotes}, which is claimed here, but the program ${differs}.`],
  };
}

/** The quote is held against the first reading, unless another is evidently the poster's. */
function markBlocks(readings: readonly Reading[], quote: Quote | undefined): MarkedBlock[] {
  if (!quote) return readings.map(asObserved);
  const [first] = readings;
  const isExcused = first?.run.verdict === "rejected" || first?.isGuessed;
  const shown = isExcused ? readings.find((one) => showsQuote(one, quote)) : undefined;
  return readings.map((one) => (one === (shown ?? first) ? asQuoted(one, quote) : asObserved(one)));
}

/** For a snippet whose run could not be finished. */
export function unobserved(
  { code, quote }: Snippet,
  options: RunOptions,
  reason: string,
): MarkedBlock[] {
  const run: RunResult = { verdict: "limit", stdout: "", diagnostics: [], reason };
  return markBlocks([{ lines: postedLines(code), options, run, assumptions: [] }], quote);
}

export function markSnippet(
  snippet: Snippet,
  earlier: readonly string[],
  options: RunOptions,
): MarkedBlock[] {
  return markBlocks(observe(snippet, earlier, options), snippet.quote);
}
