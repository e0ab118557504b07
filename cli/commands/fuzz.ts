import { mkdirSync } from "node:fs";
import type { PropertyName } from "../../properties/campaign/spec.ts";
import { DEFAULT_SEED, isPropertyName, PROPERTIES } from "../../properties/campaign/spec.ts";
import { planner } from "../../properties/plan.ts";
import type { PropertyResult } from "../../properties/result.ts";
import { isolated, reportError, reportProblem } from "../console.ts";
import { withFileErrors } from "../files.ts";
import type { Flags } from "../options.ts";
import { Output } from "../output.ts";
import { rustcVersion } from "../rustc.ts";
import { Sandbox } from "../sandbox.ts";
import { InputError } from "../status.ts";
import type { Searched } from "../tasks.ts";

const ALL = Object.keys(PROPERTIES).filter(isPropertyName);

function obstacleTo(name: string): string | undefined {
  if (!isPropertyName(name)) return `unknown property; the properties are ${ALL.join(", ")}`;
  return name === "rustc" && !rustcVersion() ? "rustc is not installed" : undefined;
}

function undecided(property: PropertyName, reason: string, seed = DEFAULT_SEED): PropertyResult {
  const counts = { seed, programs: 0, accepted: 0, satisfied: 0, bounds: "no program", rules: {} };
  return { property, result: "undecided", reason, ...counts, seconds: 0 };
}

export async function fuzz(names: readonly string[], flags: Flags): Promise<void> {
  // Only on request does anything run natively.
  const asked = new Set(names.length > 0 ? names : ALL.filter((name) => name !== "rustc"));
  const skipped = [...asked].filter((name) => {
    const obstacle = obstacleTo(name);
    if (obstacle) reportError(new InputError(obstacle), name);
    return obstacle !== undefined;
  });
  const properties = [...asked].filter(isPropertyName).filter((name) => !skipped.includes(name));
  const folder = flags.emit;
  if (folder !== undefined) {
    withFileErrors(`make ${folder}`, () => mkdirSync(folder, { recursive: true }));
  }
  const output = new Output(flags, []);
  const sandbox = new Sandbox(flags, "search");
  sandbox.catchInterrupts();
  const planAt = planner(flags.shard, properties, skipped);
  for (const [at, property] of properties.entries()) {
    const { result, campaign } = await sandbox.decide<Searched<PropertyResult>>(
      property,
      () => sandbox.call("property", property),
      (reason) => ({ result: undecided(property, reason, flags.seed) }),
    );
    await isolated(property, async () => {
      output.property(result, { shard: campaign?.shard, plan: planAt(at) });
      if (campaign?.notice) reportProblem(`${property}: ${campaign.notice}`, "undecided");
      if (folder && campaign) await sandbox.call("emit", folder, property, campaign);
    });
  }
  await sandbox.close();
  await output.finish();
}
