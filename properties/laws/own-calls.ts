/** Fillings that call the law's own functions and methods. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { allMayMatch } from "../../semantics/traits/match.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { callExpr, callOn, chooseInstance, emitCall } from "../generate/api-calls.ts";
import { apiOf } from "../generate/api/functions.ts";
import type { Builder } from "../generate/builder.ts";
import { pickPlace } from "../generate/pick.ts";

/** Emits a call, on something in scope if one takes it. */
export function ownCall(g: Builder): boolean {
  const api = apiOf(g.draft.profile.support.crate);
  if (api.length === 0) return false;
  const isOwn = (type: Ty): boolean => type.kind === "adt" && !type.def.crate.isLibrary;
  const place = g.choices.percent(80) ? pickPlace(g, "read", isOwn) : undefined;
  if (place && callOn(g, place, { consuming: g.choices.percent(15) })) return true;
  const call = chooseInstance(g, g.choices.pick(api));
  return call !== undefined && emitCall(g, call);
}

/** A call that yields a value of the type. */
export function ownValue(g: Builder, type: Ty): ast.Expr | undefined {
  const yielding = apiOf(g.draft.profile.support.crate).filter(({ output }) =>
    allMayMatch([output], [type]),
  );
  const fn = yielding.length > 0 ? g.choices.pick(yielding) : undefined;
  const call = fn && chooseInstance(g, fn, [fn.output, type]);
  return call && callExpr(g, call, 0);
}
