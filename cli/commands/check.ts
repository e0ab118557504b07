import { setImmediate as nextTurn } from "node:timers/promises";
import { blessClaims } from "../../properties/claims/bless.ts";
import { decideClaim } from "../../properties/claims/decide.ts";
import { readClaims } from "../../properties/claims/read.ts";
import type { ClaimResult } from "../../properties/result.ts";
import { LIMITS } from "../../semantics/limits.ts";
import { isolated, notify, reportError } from "../console.ts";
import { type CrossCheck, crossCheck } from "../cross-check.ts";
import { markdownFilesUnder, readWholeText, type TextFile, writeAtomically } from "../files.ts";
import type { Flags } from "../options.ts";
import { Output } from "../output.ts";
import { Searches } from "../searches.ts";
import { InputError } from "../status.ts";

const HOW_TO_CLAIM = "a claim is a ```rust or ```law block";

async function crossCheckClaim(claim: ClaimResult): Promise<CrossCheck[]> {
  const place = `${claim.file}:${claim.line}`;
  if (claim.kind === "program") {
    return claim.run ? [await crossCheck(place, claim.program, claim.run, claim.options)] : [];
  }
  const checks: CrossCheck[] = [];
  for (const name of ["left", "right"] as const) {
    const side = claim.counterexample?.[name];
    if (side) checks.push(await crossCheck(`${place} (${name})`, side.source, side, claim.options));
  }
  return checks;
}

async function bless(path: string, file: TextFile, results: readonly ClaimResult[]): Promise<void> {
  const text = blessClaims(file.text, results);
  if (text === file.text) return;
  if ((await readWholeText(path, LIMITS.claimFileBytes)).text !== file.text) {
    throw new InputError("the file changed while it was being checked, so it was not blessed");
  }
  writeAtomically(path, { ...file, text });
  notify(`Blessed ${path}`);
}

/** Returns how many claims the file has. */
async function checkFile(
  path: string,
  flags: Flags,
  searches: Searches,
  output: Output,
): Promise<number> {
  const file = await readWholeText(path, LIMITS.claimFileBytes);
  const claims = readClaims(file.text, path);
  const results: ClaimResult[] = [];
  if (claims.length > 0) output.startFile(path, file.text);
  for (const claim of claims) {
    // Lets Ctrl-C arrive.
    await nextTurn();
    if (searches.interrupted) {
      notify(`Stopped before ${path}:${claim.line}; the claims from there on were not checked.`);
      return claims.length;
    }
    await isolated(`${path}:${claim.line}`, async () => {
      const result = await decideClaim(claim, searches.options);
      const crossCheck = flags.crossCheck ? await crossCheckClaim(result) : undefined;
      output.claim(result, { shard: searches.takeLatest()?.shard, crossCheck });
      if (flags.bless) results.push(result);
    });
  }
  if (flags.bless && !searches.interrupted) await bless(path, file, results);
  return claims.length;
}

export async function check(paths: readonly string[], flags: Flags): Promise<void> {
  if (flags.bless && (flags.shard || paths.includes("-"))) {
    throw new InputError("--bless needs whole files: neither standard input nor --shard");
  }
  const output = new Output(flags, paths);
  const searches = new Searches(flags);
  for (const path of paths) {
    await isolated(path, async () => {
      const counts: (number | undefined)[] = [];
      const folder = markdownFilesUnder(path);
      for (const file of folder ?? [path]) {
        if (searches.interrupted) return notify(`Stopped before ${file}.`);
        const count = await isolated(file, () => checkFile(file, flags, searches, output));
        if (count === 0 && folder) notify(`borrowlab: ${file}: no claims found`);
        counts.push(count);
      }
      if (counts.some((count) => count !== 0)) return;
      const hint = path.endsWith(".rs") ? "for a Rust file, use `borrowlab run`" : HOW_TO_CLAIM;
      reportError(new InputError(`no claims found; ${hint}`), path);
    });
  }
  await searches.close();
  await output.finish();
}
