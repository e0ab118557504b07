import { blessClaims } from "../../properties/claims/bless.ts";
import { undecidedClaim } from "../../properties/claims/decide.ts";
import { type Claim, withWarnings } from "../../properties/claims/read.ts";
import { planner } from "../../properties/plan.ts";
import type { ClaimResult } from "../../properties/result.ts";
import { standingOfClaim } from "../../reports/outcome.ts";
import { LIMITS } from "../../semantics/limits.ts";
import { isolated, notify, reportError, reportProblem } from "../console.ts";
import { crossCheckClaim } from "../cross-check.ts";
import { readWholeText, type TextFile, writeAtomically } from "../files.ts";
import { readFolder } from "../folders.ts";
import { type Flags, runOptionsOf } from "../options.ts";
import { Output } from "../output.ts";
import { Sandbox } from "../sandbox.ts";
import { InputError, raiseStatus } from "../status.ts";
import type { Searched } from "../tasks.ts";

const HOW_TO_CLAIM = "a claim is a ```rust or ```law block";

interface Input {
  readonly path: string;
  readonly file: TextFile;
  readonly claims: readonly Claim[];
}

const placeOf = ({ file, line }: Claim | ClaimResult): string => `${file}:${line}`;

/** The claims of a file or a folder. What cannot be read is reported, and added to `skipped`. */
async function readPath(given: string, sandbox: Sandbox, skipped: string[]): Promise<Input[]> {
  const folder = readFolder(given);
  const warnings = folder?.warnings ?? [];
  const files = new Map<string, TextFile>();
  let claims: Claim[] = [];
  const paths = folder?.files ?? [given];
  for (const path of paths) {
    await isolated(path, async () => {
      const file = await readWholeText(path, LIMITS.claimFileBytes);
      const read = await sandbox.call("read", file.text, path);
      if (read.claims.length === 0 && folder) notify(`borrowlab: ${path}: no claims found`);
      files.set(path, file);
      claims = claims.concat(read.claims);
      for (const warning of read.warnings) warnings.push(warning);
    });
    if (!files.has(path)) skipped.push(path);
  }
  if (claims.length === 0 && files.size === paths.length) {
    const hint = given.endsWith(".rs") ? "for a Rust file, use `borrowlab run`" : HOW_TO_CLAIM;
    for (const link of warnings.filter(({ line }) => line === undefined)) {
      notify(`borrowlab: ${link.file}: ${link.message}`);
    }
    reportError(new InputError(`no claims found; ${hint}`), given);
    skipped.push(given);
  }
  claims = withWarnings({ claims, warnings });
  return [...files]
    .map(([path, file]) => ({ path, file, claims: claims.filter((one) => one.file === path) }))
    .filter((input) => input.claims.length > 0);
}

async function decide(
  claim: Claim,
  flags: Flags,
  sandbox: Sandbox,
): Promise<Searched<ClaimResult>> {
  const decided = await sandbox.decide<Searched<ClaimResult>>(
    placeOf(claim),
    () => sandbox.call("claim", claim),
    (reason) => ({ result: undecidedClaim(claim, reason, { run: runOptionsOf(flags) }) }),
  );
  const { result } = decided;
  const wasCut = result.kind === "program" ? result.run?.verdict === "limit" : !decided.campaign;
  if (wasCut && !result.malformed) await sandbox.renew();
  return decided;
}

async function bless({ path, file }: Input, results: readonly ClaimResult[]): Promise<void> {
  const { text, refused } = blessClaims(file.text, results);
  for (const { line, why } of refused) {
    reportProblem(`${path}:${line}: this claim cannot be blessed: ${why}`, "failed");
  }
  if (text === file.text) return;
  const now = await readWholeText(path, LIMITS.claimFileBytes);
  // The file may have been given twice.
  if (now.text === text) return;
  if (now.text !== file.text) {
    throw new InputError("the file changed while it was being checked, so it was not blessed");
  }
  writeAtomically(path, { ...file, text });
  notify(`Blessed ${path}`);
}

export async function check(paths: readonly string[], flags: Flags): Promise<void> {
  if (flags.bless && (flags.shard || paths.includes("-"))) {
    throw new InputError("--bless needs whole files: neither standard input nor --shard");
  }
  const output = new Output(flags, paths);
  const sandbox = new Sandbox(flags, "search");
  const inputs: Input[] = [];
  const skipped: string[] = [];
  for (const path of paths) {
    const read = await isolated(path, () => readPath(path, sandbox, skipped));
    if (read) inputs.push(...read);
    else skipped.push(path);
  }
  sandbox.catchInterrupts();
  const subjects = inputs.flatMap(({ claims }) => claims.map(placeOf));
  const planAt = planner(flags.shard, subjects, skipped);
  let done = 0;
  for (const input of inputs) {
    output.startFile(input.path, input.file.text);
    const results: ClaimResult[] = [];
    for (const claim of input.claims) {
      const { result, campaign } = await decide(claim, flags, sandbox);
      const place = placeOf(claim);
      const crossCheck = flags.crossCheck
        ? await isolated(place, () => crossCheckClaim(result, sandbox.interrupted))
        : undefined;
      const extra = { shard: campaign?.shard, plan: planAt(done++) };
      await isolated(place, () => output.claim({ ...result, crossCheck }, extra));
      if (campaign?.notice) reportProblem(`${place}: ${campaign.notice}`, "undecided");
      if (flags.bless) results.push(result);
    }
    if (!flags.bless) continue;
    if (sandbox.interrupted) {
      reportProblem(
        `${input.path}: it was not blessed, since the check was interrupted`,
        "undecided",
      );
      for (const result of results) raiseStatus(standingOfClaim(result));
    } else await isolated(input.path, () => bless(input, results));
  }
  await sandbox.close();
  await output.finish();
}
