/** `name.mut { … }` around statements that write the variable. */
import { make } from "../../../semantics/syntax/build.ts";
import { mutBlockOf } from "../../../semantics/variants/mut-block.ts";
import { isBuildable } from "../api/makers.ts";
import type { Builder } from "../builder.ts";
import { filled } from "../control.ts";
import { pickPlace } from "../pick.ts";
import { assignment, nested, someStatements } from "../statements.ts";
import type { Dialect } from "./dialect.ts";

function mutBlockStatement(g: Builder): boolean {
  const place = pickPlace(g, "read", (_, { path }) => path === "");
  if (!place) return false;
  const { root } = place;
  const { mutability } = root;
  root.mutability = "assumed";
  const body = filled(g, "plain", () => {
    assignment(g, (type, found) => found.root === root && isBuildable(type));
    if (g.choices.percent(50)) someStatements(g, 2);
  });
  root.mutability = mutability;
  return g.emit(mutBlockOf(g.whole(root).expr, make.braced(body)));
}

export const mutBlock: Dialect = { statements: [[12, (g) => nested(mutBlockStatement)(g)]] };
