/** The library. Results are the objects that `--json` prints. Nothing here needs Node. */
import { desugarSource } from "./machine/desugar.ts";
import type { RunOptions, RunResult } from "./machine/result.ts";
import { runSource } from "./machine/run.ts";
import { testProperty } from "./properties/campaign/search.ts";
import type { PropertyName } from "./properties/campaign/spec.ts";
import { isPropertyName } from "./properties/campaign/spec.ts";
import { decideClaim } from "./properties/claims/decide.ts";
import { readClaims } from "./properties/claims/read.ts";
import { groupResults, mergeGroup } from "./properties/merge.ts";
import type { ClaimResult, PropertyResult } from "./properties/result.ts";
import { SCHEMA } from "./reports/json.ts";
import { VERSION } from "./reports/version.ts";

export type { ClaimResult, PropertyResult, RunResult };

export type Options = Pick<
  RunOptions,
  "edition" | "model" | "with" | "allow" | "maxSteps" | "maxExecutions"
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

/** Checks and runs one Rust program. */
export function run(
  source: string,
  options: Options & Pick<RunOptions, "explain" | "schedule" | "test"> = {},
): Versioned<RunResult> {
  return versioned(runSource(source, options));
}

/** Decides every claim of a Markdown text. `file` names it in the results. */
export async function check(
  markdown: string,
  options: SearchOptions & { readonly file?: string } = {},
): Promise<Versioned<ClaimResult>[]> {
  const { file = "claims.md", seed, runs, exhaustive, ...run } = options;
  const results: Versioned<ClaimResult>[] = [];
  for (const claim of readClaims(markdown, file)) {
    results.push(versioned(await decideClaim(claim, { run, seed, runs, exhaustive })));
  }
  return results;
}

/** Tests a built-in property. The `rustc` property needs the command. */
export async function fuzz(
  property: Exclude<PropertyName, "rustc">,
  { seed, runs, exhaustive, ...run }: SearchOptions = {},
): Promise<Versioned<PropertyResult>> {
  if (!isPropertyName(property)) throw new Error(`unknown property \`${String(property)}\``);
  return versioned(await testProperty(property, { run, seed, runs, exhaustive }));
}

/** The program in standard Rust, or undefined where standard Rust cannot say the same. */
export function desugar(source: string, options: Options): string | undefined {
  return desugarSource(source, options);
}

/** Combines the parsed JSON lines of shards. Throws if one is missing, doubled or mismatched. */
export function merge(results: readonly unknown[]): Versioned<ClaimResult | PropertyResult>[] {
  const groups = [...groupResults(results).values()];
  return groups.map((group) => versioned(mergeGroup(group, { version: VERSION })));
}

/** The playground, as one HTML page. */
export async function playground(): Promise<string> {
  return (await import("./reports/playground/page.ts")).renderPlayground();
}
