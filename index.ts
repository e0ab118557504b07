/** The library. Results are the objects that `--json` prints. Nothing here needs Node. */
import { desugarSource } from "./machine/driver/desugar.ts";
import type { RunOptions, RunResult } from "./machine/result.ts";
import { type FuzzOptions, testProperty } from "./properties/builtin/fuzz.ts";
import { runExplained } from "./properties/callers/harm.ts";
import { soundnessClaim } from "./properties/callers/probe.ts";
import { isPropertyName, type PropertyName } from "./properties/campaign/spec.ts";
import { decideClaim } from "./properties/claims/decide.ts";
import { readClaims } from "./properties/claims/read.ts";
import { groupResults, mergeGroup } from "./properties/merge.ts";
import { checkOptions, checkText } from "./properties/options.ts";
import { incompleteShards } from "./properties/plan.ts";
import type { ApiClaimResult, ClaimResult, PropertyResult } from "./properties/result.ts";
import { readStored } from "./properties/stored.ts";
import { SCHEMA } from "./reports/json.ts";

export type { ClaimResult, PropertyResult, RunResult };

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
>;

export interface SearchOptions extends Options {
  readonly seed?: number;
  readonly runs?: number;
  readonly exhaustive?: number;
}

type Versioned<T> = T & { readonly schema: typeof SCHEMA };

function versioned<T extends object>(result: T): Versioned<T> {
  return { schema: SCHEMA, ...result };
}

/** One schedule, or the tests alone, would leave the rest of a claim unchecked. */
const NOT_OF_ITS_RUNS = ["file", "seed", "runs", "exhaustive", "why", "schedule", "test"];

function searchOptionsOf(options: SearchOptions): FuzzOptions {
  const { seed, runs, exhaustive } = options;
  const run = Object.entries(options).filter(([name]) => !NOT_OF_ITS_RUNS.includes(name));
  return { run: Object.fromEntries(run), seed, runs, exhaustive };
}

/** Checks and runs one Rust program. */
export function run(
  source: string,
  options: Options & Pick<RunOptions, "explain" | "schedule" | "test"> = {},
): Versioned<RunResult> {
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
  const results: Versioned<ClaimResult>[] = [];
  for (const claim of readClaims(markdown, file)) {
    results.push(versioned(await decideClaim(claim, { ...searchOptionsOf(options), why })));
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
  return versioned((await decideClaim(claim, searchOptionsOf(options))) as ApiClaimResult);
}

/** Tests a built-in property. The `rustc` property needs the command. */
export async function fuzz(
  property: Exclude<PropertyName, "rustc">,
  options: SearchOptions = {},
): Promise<Versioned<PropertyResult>> {
  if (!isPropertyName(property)) throw new Error(`unknown property \`${String(property)}\``);
  checkOptions(options);
  return versioned(await testProperty(property, searchOptionsOf(options)));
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
