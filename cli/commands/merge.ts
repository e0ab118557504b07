import { groupResults, mergeGroup } from "../../properties/merge.ts";
import { SCHEMA } from "../../reports/json.ts";
import { VERSION } from "../../reports/version.ts";
import { isolated } from "../console.ts";
import { readWholeText } from "../files.ts";
import { type Flags, wantsTrace } from "../options.ts";
import { Output } from "../output.ts";
import { rustcHost } from "../rustc-batch.ts";
import { InputError } from "../status.ts";

const MAX_BYTES = 256 * 1024 * 1024;

function parseLine(line: string, number: number): unknown {
  let result: { schema?: unknown } | null;
  try {
    result = JSON.parse(line) as typeof result;
  } catch {
    throw new InputError(`line ${number} is not JSON; shards are run with --json`);
  }
  if (result?.schema !== SCHEMA) throw new InputError(`line ${number} lacks "schema": ${SCHEMA}`);
  return result;
}

async function readResults(file: string): Promise<unknown[]> {
  const { text } = await readWholeText(file, MAX_BYTES);
  const lines = text.split("\n").map((line) => line.trim());
  const results = lines.flatMap((line, at) => (line === "" ? [] : [parseLine(line, at + 1)]));
  if (results.length === 0) throw new InputError("there is no result in this file");
  groupResults(results);
  return results;
}

export async function merge(files: readonly string[], flags: Flags): Promise<void> {
  const output = new Output(flags, files);
  const results: unknown[][] = [];
  for (const file of files) results.push((await isolated(file, () => readResults(file))) ?? []);
  const options = { version: VERSION, host: rustcHost(), trace: wantsTrace(flags) };
  let claimFile: string | undefined;
  for (const [subject, group] of groupResults(results.flat())) {
    await isolated(subject, () => {
      const result = mergeGroup(group, options);
      if ("property" in result) return output.property(result);
      if (result.file !== claimFile) output.startFile((claimFile = result.file), "");
      output.claim(result);
    });
  }
  await output.finish();
}
