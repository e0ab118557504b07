import { CampaignError } from "../../properties/campaign/spec.ts";
import { groupResults, mergeGroup } from "../../properties/merge.ts";
import { incompleteShards } from "../../properties/plan.ts";
import { readStored, type Stored } from "../../properties/stored.ts";
import { SCHEMA } from "../../reports/json.ts";
import { isolated, notify, reportError } from "../console.ts";
import { readWholeText } from "../files.ts";
import { type Flags, wantsTrace } from "../options.ts";
import { Output } from "../output.ts";
import { InputError } from "../status.ts";

const MAX_BYTES = 256 * 1024 * 1024;

function parseLine(line: string, number: number): Stored {
  let result: { schema?: unknown } | null;
  try {
    result = JSON.parse(line) as typeof result;
  } catch {
    const cause = line.startsWith("{")
      ? "it may have been cut short"
      : "shards are run with --json";
    throw new InputError(`line ${number} is not JSON; ${cause}`);
  }
  if (result?.schema !== SCHEMA) throw new InputError(`line ${number} lacks "schema": ${SCHEMA}`);
  try {
    return readStored(result);
  } catch (error) {
    if (!(error instanceof CampaignError)) throw error;
    throw new InputError(`line ${number}: ${error.message}`);
  }
}

async function readResults(file: string): Promise<Stored[]> {
  const { text } = await readWholeText(file, MAX_BYTES);
  const lines = text.split("\n").map((line) => line.trim());
  const results = lines.flatMap((line, at) => (line === "" ? [] : [parseLine(line, at + 1)]));
  if (results.length === 0) throw new InputError("there is no result in this file");
  if (results.some(({ plan }) => !plan)) {
    notify(
      `borrowlab: ${file}: it has no \`plan\`, so results lost from its end would not be noticed`,
    );
  }
  return results;
}

export async function merge(files: readonly string[], flags: Flags): Promise<void> {
  const output = new Output(flags, files);
  const read: Stored[][] = [];
  for (const file of files) read.push((await isolated(file, () => readResults(file))) ?? []);
  const results = read.flat();
  for (const error of incompleteShards(results.flatMap(({ plan }) => plan ?? [])))
    reportError(error);
  let claimFile: string | undefined;
  for (const [subject, group] of groupResults(results)) {
    await isolated(subject, () => {
      const result = mergeGroup(group, wantsTrace(flags));
      if ("property" in result) return output.property(result);
      if (result.file !== claimFile) output.startFile((claimFile = result.file), "");
      output.claim(result);
    });
  }
  await output.finish();
}
