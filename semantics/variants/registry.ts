import { defer } from "./defer.ts";
import { frozenRef } from "./frozen-ref.ts";
import { mutAssign } from "./mut-assign.ts";
import { mutBlockShadow } from "./mut-block-shadow.ts";
import { mutBlock } from "./mut-block.ts";
import { mutLint } from "./mut-lint.ts";
import { mutShr } from "./mut-shr.ts";
import { polonius } from "./polonius.ts";
import { superLet } from "./super-let.ts";
import { tilde } from "./tilde.ts";
import { uniqRef } from "./uniq-ref.ts";
import { updateBlock } from "./update-block.ts";
import type { Variant } from "./variant.ts";
import { writeOnlyRef } from "./write-only-ref.ts";
import { writeThroughShared } from "./write-through-shared.ts";

export const VARIANTS: readonly Variant[] = [
  mutBlock,
  mutBlockShadow,
  mutLint,
  writeThroughShared,
  mutAssign,
  tilde,
  updateBlock,
  uniqRef,
  mutShr,
  polonius,
  superLet,
  defer,
  writeOnlyRef,
  frozenRef,
];

/** What switches on those of the variants that a nightly rustc has. */
export function rustcFlagsFor(names: readonly string[] = []): string[] {
  return VARIANTS.flatMap(({ name, rustcFlag }) => (names.includes(name) && rustcFlag) || []);
}

function sharesSyntax(first: Variant, second: Variant): boolean {
  return first.productions?.some((production) => second.productions?.includes(production)) ?? false;
}

/**
 * Throws an error, fit to show, for an unknown name or two readings of one syntax. `proposed` are
 * the names that would have been right too.
 */
export function variantsNamed(
  names: readonly string[],
  proposed: readonly string[] = [],
): Variant[] {
  const unknown = names.find((name) => !VARIANTS.some((variant) => variant.name === name));
  if (unknown !== undefined) {
    const known = [...VARIANTS.map(({ name }) => name), ...proposed].join(", ");
    throw new Error(`unknown variant \`${unknown}\`; the variants are ${known}`);
  }
  const variants = VARIANTS.filter(({ name }) => names.includes(name));
  for (const [index, variant] of variants.entries()) {
    const rival = variants.slice(0, index).find((other) => sharesSyntax(other, variant));
    if (rival) {
      throw new Error(
        `\`${rival.name}\` and \`${variant.name}\` are two readings of one syntax; choose one`,
      );
    }
  }
  return variants;
}
