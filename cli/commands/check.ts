import { blessClaims } from "../../properties/claims/bless.ts";
import type { Claim } from "../../properties/claims/read.ts";
import { counted } from "../../properties/describe.ts";
import { planner } from "../../properties/plan.ts";
import type { ClaimResult } from "../../properties/result.ts";
import type { CrossChecked } from "../../reports/cross-check.ts";
import { standingOfClaim } from "../../reports/outcome.ts";
import { placeOf } from "../../reports/probes.ts";
import { LIMITS } from "../../semantics/limits.ts";
import { openBook } from "../book.ts";
import { ClaimFiles, type Input } from "../claim-files.ts";
import { isolated, notify, problems, reportProblem } from "../console.ts";
import { decideAndShow } from "../decide.ts";
import { readWholeText, writeAtomically } from "../files.ts";
import type { Flags } from "../options.ts";
import { Output } from "../output.ts";
import { Sandbox } from "../sandbox.ts";
import { InputError, raiseStatus } from "../status.ts";
import { identityOf, Watcher } from "../watch.ts";

export interface CheckFlags extends Flags {
  readonly watch?: boolean;
}

/** By the identity of their claims. */
type Results = Map<string, ClaimResult & CrossChecked>;

async function bless({ path, file, book }: Input, results: readonly ClaimResult[]): Promise<void> {
  const { text, refused } = blessClaims(file.text, results, path, book && openBook(book));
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

/** A result's details count the lines of the file, so a report cannot show those of a moved claim. */
function stillFits(known: ClaimResult, claim: Claim, flags: Flags): boolean {
  if (claim.kind === "api") return known.line === claim.line;
  return known.line === claim.line || (!known.malformed && (!flags.html || claim.kind === "law"));
}

class Check {
  private latest: Results = new Map();

  constructor(
    private readonly paths: readonly string[],
    private readonly flags: CheckFlags,
    private readonly sandbox: Sandbox,
    private readonly watcher?: Watcher,
  ) {}

  /** Returns how many claims it decided. */
  async round(output: Output): Promise<number> {
    const { flags, sandbox, latest: earlier } = this;
    const files = new ClaimFiles(flags, sandbox, (file) => this.watcher?.add(file));
    for (const path of this.paths) await files.add(path);
    sandbox.catchInterrupts();
    const subjects = files.inputs.flatMap(({ claims }) => claims.map(placeOf));
    const planAt = planner(flags.shard, subjects, files.skipped);
    // A file that cannot be read for a moment keeps its results.
    this.latest = new Map(files.skipped.length > 0 ? earlier : []);
    let done = 0;
    for (const input of files.inputs) {
      output.startFile(input.path, input.file.text);
      const results: ClaimResult[] = [];
      for (const claim of input.claims) {
        const identity = flags.watch ? identityOf(claim) : undefined;
        let result = identity === undefined ? undefined : earlier.get(identity);
        if (result && stillFits(result, claim, flags)) {
          output.unchangedClaim({ ...result, line: claim.line, title: claim.title });
        } else {
          result = await decideAndShow(claim, planAt(done++), { flags, sandbox, output });
        }
        if (identity !== undefined) this.latest.set(identity, result);
        if (flags.bless) results.push(result);
      }
      if (flags.bless) await this.blessUnlessInterrupted(input, results);
    }
    return done;
  }

  private async blessUnlessInterrupted(input: Input, results: ClaimResult[]): Promise<void> {
    if (!this.sandbox.interrupted) return isolated(input.path, () => bless(input, results));
    reportProblem(
      `${input.path}: it was not blessed, since the check was interrupted`,
      "undecided",
    );
    for (const result of results) raiseStatus(standingOfClaim(result));
  }
}

/** Ends at Ctrl-C, with the status of the latest round. */
async function watch(paths: readonly string[], flags: CheckFlags): Promise<void> {
  if (paths.includes("-")) throw new InputError("--watch needs files, not standard input");
  let output = new Output(flags, paths);
  const watcher = new Watcher(paths);
  const sandbox = new Sandbox(flags, "search");
  const check = new Check(paths, flags, sandbox, watcher);
  while (!sandbox.interrupted) {
    process.exitCode = 0;
    problems.length = 0;
    const decided = await check.round(output);
    await output.finish();
    if (sandbox.interrupted) return sandbox.close();
    notify(`Decided ${counted(decided, "claim")}. Watching for changes; Ctrl-C ends.`);
    await watcher.nextChange(() => sandbox.interrupted);
    output = new Output(flags, paths);
  }
  await sandbox.renew();
}

export async function check(paths: readonly string[], flags: CheckFlags): Promise<void> {
  if (flags.bless && (flags.shard || paths.includes("-"))) {
    throw new InputError("--bless needs whole files: neither standard input nor --shard");
  }
  if (flags.watch) return watch(paths, flags);
  const output = new Output(flags, paths);
  const sandbox = new Sandbox(flags, "search");
  await new Check(paths, flags, sandbox).round(output);
  await sandbox.close();
  await output.finish();
}
