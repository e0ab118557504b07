/** `{ super let x = …; &x }`, where a `let` extends it and where it lasts only for a statement. */
import type * as ast from "../../../semantics/syntax/ast.ts";
import { make } from "../../../semantics/syntax/build.ts";
import type { Ty } from "../../../semantics/types/ty.ts";
import type { Builder } from "../builder.ts";
import type { Variable } from "../ownership.ts";
import { likelyType } from "../random-type.ts";
import { bind, letOfType, marker, nested } from "../statements.ts";
import { isSized } from "../types/facts.ts";
import { MUTABLE, refKindOf, refTo, SHARED } from "../types/reference-kinds.ts";
import { innerOf } from "../types/shapes.ts";
import { tailValue } from "../values.ts";
import type { Dialect } from "./dialect.ts";

function declareOutside(g: Builder, type: Ty): Variable {
  const outlives = Math.min(g.outlives, g.frame.depth - 1);
  const variable = g.within({ outlives }, () => letOfType(g, type, g.choices.below(2)));
  const stmt = g.frame.stmts.pop()!;
  g.frame.stmts.push(stmt.kind === "let" ? { ...stmt, super: true } : stmt);
  if (g.choices.percent(30)) marker(g);
  return variable;
}

/** For a standard reference to a sized type. */
function borrowingBlock(g: Builder, type: Ty): ast.Expr {
  const isMutable = refKindOf(type) === MUTABLE;
  const block = g.block("plain", () => {
    const { binding, name, loans } = declareOutside(g, innerOf(type));
    binding.mutable = isMutable;
    g.pending.push(...loans);
    return make.borrow(make.pathExpr(name), isMutable);
  });
  return make.braced(block);
}

function letExtending(g: Builder): boolean {
  const type = refTo(likelyType(g), g.choices.pick([SHARED, MUTABLE]));
  const built = g.collect(() => borrowingBlock(g, type));
  bind(g, type, built);
  return true;
}

export const superLet: Dialect = {
  statements: [[14, nested(letExtending)]],
  value(g, type) {
    if (g.draft.budget < 0 || g.choices.percent(70)) return undefined;
    g.draft.budget--;
    if (type.kind === "ref" && isSized(type.target) && g.outlives === Infinity) {
      return borrowingBlock(g, type);
    }
    const block = g.block("plain", () => {
      declareOutside(g, g.draft.profile.support.noisy);
      return tailValue(g, type, 0);
    });
    return make.braced(block);
  },
};
