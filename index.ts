/** The library. Results are the objects that `--json` prints. Nothing here needs Node. */
import { desugarSource } from "./machine/driver/desugar.ts";
import type { RunOptions, RunResult } from "./machine/result.ts";
import { type FuzzOptions, testProperty } from "./properties/builtin/fuzz.ts";
import { runExplained } from "./properties/callers/harm.ts";
import { soundnessClaim } from "./properties/callers/probe.ts";
import { isPropertyName, type PropertyName } from "./properties/campaign/spec.ts";
import { decideClaim } from "./properties/claims/decide.ts";
import { readClaims } from "./properties/claims/read.ts";
import type { ImportResult } from "./properties/import/result.ts";
import { markSnippet } from "./properties/import/marks.ts";
import type { Answer } from "./properties/fragments/result.ts";
import { groupResults, mergeGroup } from "./properties/merge.ts";
import { checkOptions, checkText } from "./properties/options.ts";
import { incompleteShards } from "./properties/plan.ts";
import type { ApiClaimResult, ClaimResult, PropertyResult } from "./properties/result.ts";
import { readStored } from "./properties/stored.ts";
import { SCHEMA } from "./reports/json.ts";

export { renderHtml, renderMarkdown } from "./reports/render.ts";
export type { DiagnosticReport, UbReport, Verdict } from "./machine/result.ts";
export type { Completion } from "./properties/fragments/result.ts";
export type { Counterexample, Decision } from "./properties/result.ts";
export type { Answer, ApiClaimResult, ClaimResult, ImportResult, PropertyResult, RunResult };

export type Options = Pick<
  RunOptions,
  | "edition"
  | "model"
  | "with"
  | "proposals"
  | "allow"
  | "maxSteps"
  | "maxExecutions"
  | "plainMachine"
  | "trace"
>;

export interface SearchOptions extends Options {
  readonly seed?: number;
  readonly runs?: number;
  readonly exhaustive?: number;
  /** Rejects the promise with its reason, between two claims or two slices of a search. */
  readonly signal?: AbortSignal;
}

type Versioned<T> = T & { readonly schema: typeof SCHEMA };

function versioned<T extends object>(result: T): Versioned<T> {
  return { schema: SCHEMA, ...result };
}

/** One schedule, or the tests alone, would leave the rest of a claim unchecked. */
const NOT_OF_ITS_RUNS = ["file", "seed", "runs", "exhaustive", "why", "schedule", "test", "signal"];

function searchOptionsOf(options: SearchOptions): FuzzOptions {
  const { seed, runs, exhaustive, trace, signal } = options;
  const run = Object.entries(options).filter(([name]) => !NOT_OF_ITS_RUNS.includes(name));
  const shouldStop = (): boolean => signal?.aborted === true;
  return { run: Object.fromEntries(run), seed, runs, exhaustive, trace, shouldStop };
}

/** The work is synchronous, so a timer that aborts it needs a turn of the event loop first. */
async function abortable<T>(
  signal: AbortSignal | undefined,
  work: () => T | Promise<T>,
): Promise<T> {
  if (signal) await new Promise((resolve) => setTimeout(resolve));
  signal?.throwIfAborted();
  const result = await work();
  signal?.throwIfAborted();
  return result;
}

/** Checks and runs one Rust program. */
export function run(
  source: string,
  options: Options & Pick<RunOptions, "explain" | "schedule" | "test"> = {},
): Versioned<Answer> {
  checkText("the source", source);
  checkOptions(options);
  return versioned(runExplained(source, options));
}

/** Decides every claim of a Markdown text. `file` names it in the results. */
export async function check(
  markdown: string,
  options: SearchOptions & { readonly file?: string; readonly why?: boolean } = {},
): Promise<Versioned<ClaimResult>[]> {
  checkText("the Markdown", markdown);
  checkOptions(options);
  const { file = "claims.md", why } = options;
  options.signal?.throwIfAborted();
  const results: Versioned<ClaimResult>[] = [];
  for (const claim of readClaims(markdown, file)) {
    const settings = { ...searchOptionsOf(options), why };
    results.push(versioned(await abortable(options.signal, () => decideClaim(claim, settings))));
  }
  return results;
}

/** Searches for a safe caller that reaches undefined behaviour through the source's public API. */
export async function probe(
  source: string,
  options: Omit<SearchOptions, "exhaustive"> & { readonly file?: string } = {},
): Promise<Versioned<ApiClaimResult>> {
  checkText("the source", source);
  checkOptions(options);
  const claim = soundnessClaim(options.file ?? "api.rs", source);
  const result = await abortable(options.signal, () =>
    decideClaim(claim, searchOptionsOf(options)),
  );
  return versioned(result as ApiClaimResult);
}

/** Tests a built-in property. The `rustc` property needs the command. */
export async function fuzz(
  property: Exclude<PropertyName, "rustc">,
  options: SearchOptions = {},
): Promise<Versioned<PropertyResult>> {
  if (!isPropertyName(property)) throw new Error(`unknown property \`${String(property)}\``);
  checkOptions(options);
  return versioned(
    await abortable(options.signal, () => testProperty(property, searchOptionsOf(options))),
  );
}

/** Makes a claim file from a thread saved as text, HTML or Markdown. `file` may tell which. */
export async function importThread(
  saved: string,
  options: Options & { readonly file?: string; readonly signal?: AbortSignal } = {},
): Promise<Versioned<ImportResult>> {
  checkText("the thread", saved);
  checkOptions(options);
  options.signal?.throwIfAborted();
  const { run = {} } = searchOptionsOf(options);
  const importer = await import("./properties/import/import.ts");
  const thread = importer.readSaved(saved, options.file);
  return versioned(
    await importer.importThread(
      thread,
      (snippet, earlier) => abortable(options.signal, () => markSnippet(snippet, earlier, run)),
      options.proposals,
    ),
  );
}

/** The program in standard Rust, or undefined where standard Rust cannot say the same. */
export function desugar(source: string, options: Options = {}): string | undefined {
  checkText("the source", source);
  checkOptions(options);
  return desugarSource(source, options);
}

/** Combines the parsed JSON lines of shards. Throws if one is missing, damaged or mismatched. */
export function merge(results: readonly unknown[]): Versioned<ClaimResult | PropertyResult>[] {
  if (!Array.isArray(results)) throw new TypeError("the results must be an array");
  const stored = results.map(readStored);
  const [incomplete] = incompleteShards(stored.flatMap(({ plan }) => plan ?? []));
  if (incomplete) throw incomplete;
  return [...groupResults(stored).values()].map((group) => versioned(mergeGroup(group)));
}

/** The playground, as one HTML page. */
export async function playground(): Promise<string> {
  return (await import("./reports/playground/page.ts")).renderPlayground();
}
