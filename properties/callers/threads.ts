/** Sends and shares a caller's values across threads, as far as their types allow it. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { UNIT } from "../../semantics/types/make.ts";
import type { Builder } from "../generate/builder.ts";
import { closureExpr } from "../generate/closures.ts";
import type { Variable } from "../generate/ownership.ts";
import { faultOf } from "../generate/pick.ts";
import { bind } from "../generate/statements.ts";
import { implementsStd } from "../generate/types/facts.ts";
import { perType } from "../generate/types/per-type.ts";
import { refTo } from "../generate/types/reference-kinds.ts";
import { holdsApiType } from "./api-types.ts";
import { callSomething } from "./calls.ts";
import { plotOf, showingOnly } from "./plot.ts";
import { touch } from "./touch.ts";

const isSend = perType((type) => implementsStd(type, "marker::Send"));
const isSync = perType((type) => implementsStd(type, "marker::Sync"));

const NOTHING = { inputs: [], output: UNIT };

function work(g: Builder): void {
  const before = g.variables.filter(({ hidden }) => !hidden);
  for (let calls = g.choices.pick([0, 1, 1, 2, 3]); calls > 0; calls--) {
    callSomething(g, { isReentrant: true });
  }
  for (const variable of [...g.frame.variables.toReversed(), ...before]) {
    if (g.choices.percent(75)) touch(g, variable);
  }
}

/** The closure of a thread that takes `sent`, or else shares what it may. */
function thread(g: Builder, sent: Variable | undefined): ast.Expr {
  const isShown = (variable: Variable): boolean =>
    variable === sent || (!sent && isSync(variable.type) && holdsApiType(variable.type));
  const { crossed } = plotOf(g);
  const usable = g.variables.filter((one) => isShown(one) && !faultOf(g, g.whole(one), "read"));
  crossed.push(...usable.map(({ type }) => (sent ? type : refTo(type))));
  const body = (): undefined => {
    if (sent)
      bind(
        g,
        sent.type,
        g.collect(() => g.access(g.whole(sent), "take")),
        undefined,
      );
    work(g);
  };
  const limit = sent ? "FnOnce" : "Fn";
  // A copy is taken only by a `move` closure.
  const style = { move: sent !== undefined, body };
  return showingOnly(g, isShown, () => closureExpr(g, NOTHING, limit, style)[0]);
}

/** `thread::scope(|s| { s.spawn(…); … })`, where the rest of the scope races with the thread. */
export function race(g: Builder): boolean {
  if (g.closures.length > 0) return false;
  const subjects = g.variables.filter(
    (variable) => holdsApiType(variable.type) && !faultOf(g, g.whole(variable), "read"),
  );
  const sendable = subjects.filter((one) => isSend(one.type) && !faultOf(g, g.whole(one), "take"));
  const canShare = subjects.length === 0 || subjects.some(({ type }) => isSync(type));
  if (!canShare && sendable.length === 0) return false;
  const sends = sendable.length > 0 && (!canShare || g.choices.percent(40));
  const sent = sends ? g.choices.pick(sendable) : undefined;
  const scope = plotOf(g).target.unused("scope").toLowerCase();
  const body = (): undefined => {
    const spawned = thread(g, sent);
    g.emit(make.methodCall(make.pathExpr(scope), "spawn", [spawned]));
    work(g);
  };
  const [[closure]] = g.collect(() => closureExpr(g, NOTHING, "FnOnce", { move: false, body }));
  const params = [{ pattern: make.binding(scope), span }];
  return g.emit(make.call("std::thread::scope", [{ ...closure, params } as ast.Expr]));
}
