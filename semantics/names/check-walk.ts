/** The errors of a path whose segments were found: privacy and ambiguity. */
import { library } from "../library/library.ts";
import type * as ast from "../syntax/ast.ts";
import type { Def } from "./def.ts";
import { describeResolved } from "./describe.ts";
import { refuseInternal, refuseMissingMember } from "./gaps.ts";
import type { NameBinding } from "./module.ts";
import { isVisible } from "./privacy.ts";
import { report } from "./report.ts";
import { containerOf } from "./walk-path.ts";

/** One model stands for three crates. These are the paths of std that the smaller two lack. */
const ONLY_IN_STD: Record<string, RegExp | undefined> = {
  core: /^(boxed|collections|env|fs|io|path|process|rc|string|thread|vec|sync::(?!atomic)\w+|borrow::(Cow|ToOwned)|fmt::format|alloc::(re|de)?alloc\w*|time::Instant)\b/,
  alloc:
    /^(?!(alloc|borrow|boxed|collections|ffi|fmt|rc|slice|str|string|sync|vec)\b).|^(collections::(Hash|hash_)|sync::(?!Arc|Weak))/,
};

function checkCrateHas(
  root: NameBinding,
  idents: readonly ast.Ident[],
  from: Def,
  code: string,
): void {
  const { name, span } = idents[0]!;
  if ((name !== "core" && name !== "alloc") || containerOf(root) !== library().root) return;
  const rest = idents
    .slice(1)
    .map((ident) => ident.name)
    .join("::");
  if (!from.crate.isLibrary && !span.expansion?.external && ONLY_IN_STD[name]?.test(rest)) {
    report(from.crate, code, span, `cannot find \`${rest}\` in \`${name}\``);
  }
}

/** `missingCode` is the code for a segment that turns out not to exist. */
export function checkSteps(
  steps: readonly NameBinding[],
  idents: readonly ast.Ident[],
  from: Def,
  missingCode: string,
): void {
  const { crate } = from;
  if (steps[0] && steps.length > 1) checkCrateHas(steps[0], idents, from, missingCode);
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index]!;
    const ident = idents[index]!;
    refuseInternal(crate, step, ident);
    if (step.ambiguous) report(crate, "E0659", ident.span, `\`${ident.name}\` is ambiguous`);
    if (index === 0 || isVisible(step.visibleIn, from)) continue;
    const container = containerOf(steps[index - 1]);
    const isConstructor = step.resolved.kind === "def" && step.resolved.def.kind === "struct";
    if (container?.crate.isLibrary && !isConstructor) refuseMissingMember(crate, container, ident);
    const message = `${describeResolved(step.resolved)} \`${ident.name}\` is private`;
    report(crate, "E0603", ident.span, message);
    return;
  }
}
