import { declareRelaxedMutable, immutableOwner, relax } from "./bindings.ts";
import type { Variant } from "./variant.ts";

const LINT = "missing_mut";

export const mutLint: Variant = {
  name: "mut-lint",
  lint: LINT,
  summary: "a missing `mut` on a binding is only a warning",
  permits(mutation) {
    const owner = immutableOwner(mutation);
    if (!owner) return undefined;
    const { crate } = mutation.body.def;
    if (relax(crate, owner)) {
      crate.diagnostics.push({
        level: "warning",
        code: LINT,
        rule: "missing-mut",
        message: `\`${owner.name}\` is mutated, but not declared \`mut\``,
        span: mutation.span,
        labels: [{ span: owner.span, text: "declared here", role: "declaration" }],
      });
    }
    return true;
  },
  toStandard: (file, crate) => [declareRelaxedMutable(file, crate)],
};
