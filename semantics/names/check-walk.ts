/** The errors of a path whose segments were found: privacy and ambiguity. */
import type * as ast from "../syntax/ast.ts";
import type { Def } from "./def.ts";
import { describeResolved } from "./describe.ts";
import { refuseInternal, refuseMissingMember } from "./gaps.ts";
import type { NameBinding } from "./module.ts";
import { isVisible } from "./privacy.ts";
import { report } from "./report.ts";
import { containerOf } from "./walk-path.ts";

export function checkSteps(
  steps: readonly NameBinding[],
  idents: readonly ast.Ident[],
  from: Def,
): void {
  const { crate } = from;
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
