/** Decides one claim in the sandbox and shows its result, for `check` and `probe`. */
import { undecidedClaim } from "../properties/claims/decide.ts";
import type { Claim } from "../properties/claims/read.ts";
import type { ClaimResult } from "../properties/result.ts";
import { placeOf } from "../reports/probes.ts";
import { isolated, reportProblem } from "./console.ts";
import { crossCheckClaim } from "./cross-check.ts";
import { type Flags, runOptionsOf } from "./options.ts";
import type { Output } from "./output.ts";
import type { Sandbox } from "./sandbox.ts";
import type { Searched } from "./tasks.ts";

interface Session {
  readonly flags: Flags;
  readonly sandbox: Sandbox;
  readonly output: Output;
}

export async function decide(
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

export async function decideAndShow(
  claim: Claim,
  plan: unknown,
  { flags, sandbox, output }: Session,
): Promise<ClaimResult> {
  const { result, campaign } = await decide(claim, flags, sandbox);
  const place = placeOf(claim);
  const crossCheck = flags.crossCheck
    ? await isolated(place, () => crossCheckClaim(result, sandbox.interrupted))
    : undefined;
  const checked = { ...result, crossCheck };
  await isolated(place, () => output.claim(checked, { shard: campaign?.shard, plan }));
  if (campaign?.notice) reportProblem(`${place}: ${campaign.notice}`, "undecided");
  return checked;
}
