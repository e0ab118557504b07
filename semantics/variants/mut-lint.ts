import { declareRelaxedMutable, immutableOwner, relax } from "./bindings.ts";
import type { Variant } from "./variant.ts";

export const mutLint: Variant = {
  name: "mut-lint",
  summary: "a missing `mut` on a binding is only a warning",
  permits(mutation) {
    const owner = immutableOwner(mutation);
    if (!owner) return undefined;
    const { crate } = mutation.body.def;
    if (relax(crate, owner)) {
      crate.diagnostics.push({
        level: "warning",
        code: "missing_mut",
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
