/** `defer { … }` over the variables in scope, often with a way out of the block after it. */
import { make } from "../../../semantics/syntax/build.ts";
import { namesIn } from "../../../semantics/syntax/names-in.ts";
import { deferOf } from "../../../semantics/variants/defer.ts";
import type { Builder } from "../builder.ts";
import { filled, jump } from "../control.ts";
import { useVariables } from "../observe.ts";
import { marker, nested, someStatements } from "../statements.ts";
import type { Dialect } from "./dialect.ts";

function deferStatement(g: Builder): boolean {
  const body = g.within({ returns: undefined, loops: [] }, () =>
    filled(g, "branch", () => {
      if (g.choices.percent(60)) someStatements(g, 2);
      else marker(g);
      useVariables(g, g.variables, 40);
    }),
  );
  g.emit(deferOf(body));
  // What it uses must last to the end of the block, unless the program dares to lose it.
  const names = namesIn(make.braced(body));
  if (!g.draft.dares("moved", 50) && !g.draft.dares("stale", 50)) {
    for (const variable of g.variables) variable.unmovable ||= names.has(variable.name);
  }
  if (g.choices.percent(40)) someStatements(g, 1);
  if (g.draft.profile.mishaps && g.returns && g.choices.percent(15)) {
    g.emit(make.if(make.bool(true), make.block([make.stmt(make.macro("panic", []))])));
  } else if (g.choices.percent(25)) jump(g);
  return true;
}

export const defer: Dialect = { statements: [[20, nested(deferStatement)]] };
