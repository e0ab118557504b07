import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { desugarSource } from "../../machine/desugar.ts";
import { testProperty } from "../../properties/campaign/search.ts";
import { programSource } from "../../properties/campaign/slice.ts";
import type { CampaignSpec, PropertyName } from "../../properties/campaign/spec.ts";
import { isPropertyName, PROPERTIES } from "../../properties/campaign/spec.ts";
import type { Tally } from "../../properties/campaign/tally.ts";
import { isolated, reportError } from "../console.ts";
import { withFileErrors } from "../files.ts";
import type { Flags } from "../options.ts";
import { Output } from "../output.ts";
import { rustcVersion } from "../rustc.ts";
import { Searches } from "../searches.ts";
import { InputError } from "../status.ts";

const ALL = Object.keys(PROPERTIES).filter(isPropertyName);

function emit(folder: string, property: PropertyName, spec: CampaignSpec, tally: Tally): void {
  for (let index = tally.from; index < tally.to; index++) {
    const source = programSource(spec, index);
    const name = `${property.replaceAll("-", "_")}_${String(index).padStart(6, "0")}.rs`;
    const plain = desugarSource(source, spec.options) ?? source;
    withFileErrors(`write to ${folder}`, () => writeFileSync(join(folder, name), plain));
  }
}

export async function fuzz(names: readonly string[], flags: Flags): Promise<void> {
  for (const name of names.filter((name) => !isPropertyName(name))) {
    reportError(new InputError(`unknown property; the properties are ${ALL.join(", ")}`), name);
  }
  // Only on request does anything run natively.
  const properties = names.length > 0 ? names : ALL.filter((name) => name !== "rustc");
  const folder = flags.emit;
  if (folder) withFileErrors(`make ${folder}`, () => mkdirSync(folder, { recursive: true }));
  const output = new Output(flags, []);
  const searches = new Searches(flags);
  for (const property of new Set(properties.filter(isPropertyName))) {
    if (searches.interrupted) break;
    await isolated(property, async () => {
      if (property === "rustc" && !rustcVersion()) throw new InputError("rustc is not installed");
      const result = await testProperty(property, searches.options);
      const campaign = searches.takeLatest();
      output.property(result, { shard: campaign?.shard });
      if (folder && campaign) emit(folder, property, campaign.spec, campaign.tally);
    });
  }
  await searches.close();
  await output.finish();
}
