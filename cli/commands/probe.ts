import { soundnessClaim } from "../../properties/callers/probe.ts";
import type { Claim } from "../../properties/claims/read.ts";
import { planner } from "../../properties/plan.ts";
import { LIMITS } from "../../semantics/limits.ts";
import { isolated } from "../console.ts";
import { decideAndShow } from "../decide.ts";
import { readWholeText } from "../files.ts";
import type { Flags } from "../options.ts";
import { Output } from "../output.ts";
import { Sandbox } from "../sandbox.ts";
import { InputError } from "../status.ts";

export async function probe(paths: readonly string[], flags: Flags): Promise<void> {
  if (flags.exhaustive !== undefined) {
    throw new InputError("callers cannot be enumerated; give --runs or --time, not --exhaustive");
  }
  const output = new Output(flags, paths);
  const sandbox = new Sandbox(flags, "search");
  const claims: Claim[] = [];
  const skipped: string[] = [];
  for (const path of paths) {
    const file = await isolated(path, () => {
      if (!/\.(md|markdown)$/i.test(path)) return readWholeText(path, LIMITS.sourceBytes);
      throw new InputError("for a claim file, use `borrowlab check` and ```rust,sound blocks");
    });
    if (file) claims.push(soundnessClaim(path, file.text));
    else skipped.push(path);
  }
  sandbox.catchInterrupts();
  const files = claims.map(({ file }) => file);
  const planAt = planner(flags.shard, files, skipped);
  for (const [at, claim] of claims.entries()) {
    output.startFile(claim.file, "");
    await decideAndShow(claim, planAt(at), { flags, sandbox, output });
  }
  await sandbox.close();
  await output.finish();
}
