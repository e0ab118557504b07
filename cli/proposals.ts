/** `--with FILE.md`: the proposals of a claim file. */
import { readClaimFile } from "../properties/claims/read.ts";
import { LIMITS } from "../semantics/limits.ts";
import { type Language, variantsFor } from "../semantics/proposals/language.ts";
import type { ProposalText } from "../semantics/proposals/text.ts";
import { readWholeText } from "./files.ts";
import { InputError } from "./status.ts";

async function proposalsOf(path: string): Promise<ProposalText[]> {
  const { text } = await readWholeText(path, LIMITS.claimFileBytes).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  });
  const blocks = readClaimFile(text, path).proposals;
  if (blocks.length === 0) throw new InputError(`${path}: this file has no \`proposal\` block`);
  for (const { problem } of blocks) {
    if (problem) throw new InputError(`${path}:${problem.line}: ${problem.message}`);
  }
  return blocks.map(({ proposal }) => proposal);
}

export async function languageWith(names: string[], paths: string[]): Promise<Language> {
  const proposals = (await Promise.all(paths.map(proposalsOf))).flat();
  const language = { with: [...names, ...proposals.map(({ name }) => name)], proposals };
  try {
    variantsFor(language);
  } catch (error) {
    throw new InputError(`${paths.join(", ")}: ${(error as Error).message}`);
  }
  return language;
}
