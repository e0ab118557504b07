/** The settings of one side of a law, as in `#[edition2021] { … }`. */
import type { RunOptions } from "../../machine/result.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type { Variant } from "../../semantics/variants/variant.ts";
import { readAttributes } from "../claims/attributes.ts";

export interface Setting {
  /** The law's options, with the side's own. */
  readonly options: RunOptions;
  readonly variants: readonly Variant[];
  /** What differs from the law's options, if the side has settings. */
  readonly own?: RunOptions;
}

const SETTING = /^(edition\d{4}$|(model|with|allow)=.)/;
const KNOWN = "edition2018, edition2021, edition2024, model=…, with=…, allow=…";

/** A side's edition and model override the law's. Its variants and allowed errors add to them. */
export function readSetting(
  words: readonly string[],
  shared: RunOptions,
  fail: (message: string) => never,
): Setting {
  if (words.length === 0) return { options: shared, variants: variantsFor(shared) };
  const unknown = words.find((word) => !SETTING.test(word));
  if (unknown !== undefined) fail(`unknown setting \`${unknown}\` for a side; known: ${KNOWN}`);
  const { options: written, problem, unsupported } = readAttributes(["law", ...words], "law");
  if (problem || unsupported) fail(problem ?? `${unsupported} is not modelled`);
  const union = (key: "with" | "allow"): RunOptions | undefined =>
    written[key] && { [key]: [...new Set([...(shared[key] ?? []), ...written[key]])] };
  const own = { ...written, ...union("with"), ...union("allow") };
  const options = { ...shared, ...own };
  try {
    return { options, variants: variantsFor(options), own };
  } catch (error) {
    return fail(error instanceof Error ? error.message : String(error));
  }
}
