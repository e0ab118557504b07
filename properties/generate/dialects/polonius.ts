/** Loans that only one path keeps, so that NLL and Polonius often differ. */
import { NO_SPAN as span } from "../../../semantics/span.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { make } from "../../../semantics/syntax/build.ts";
import type { Ty } from "../../../semantics/types/ty.ts";
import { isBuildable } from "../api/makers.ts";
import type { Builder } from "../builder.ts";
import { filled } from "../control.ts";
import { useVariables } from "../observe.ts";
import { anyConflicts, type Place, type Variable } from "../ownership.ts";
import { faultOf, pickPlace, type Wanted } from "../pick.ts";
import { useSomehow } from "../provoke.ts";
import {
  assignment,
  bind,
  letBorrow,
  letWrappedBorrow,
  nested,
  someStatements,
} from "../statements.ts";
import { holdsLoans, isCopy } from "../types/facts.ts";
import { MUTABLE } from "../types/reference-kinds.ts";
import { condition, FRESH, value } from "../values.ts";
import { cursorFunction } from "./cursors.ts";
import type { Dialect } from "./dialect.ts";

/** Ends a loan of the offer, if possible one that `spared` does not share. */
function endLoanOf(g: Builder, offer: Place, spared?: Variable): void {
  const isLent: Wanted = (type, place) =>
    isBuildable(type) &&
    anyConflicts(offer.root.loans, place, "assign") &&
    !anyConflicts(spared?.loans ?? [], place, "assign");
  const ended = g.choices.percent(70) ? assignment(g, isLent) : letBorrow(g, isLent, MUTABLE);
  if (!ended) g.insisting("contested", () => useSomehow(g));
}

function letOffer(g: Builder, type: Ty, outlives: number): Place {
  // A new variable to borrow is not one that the holder has borrowed already.
  const fuel = outlives >= 0 && g.choices.percent(60) ? FRESH : 0;
  const offer = g.within({ outlives }, () => g.collect(() => value(g, type, fuel)));
  return g.whole(bind(g, type, offer));
}

function pickHolder(g: Builder): Place | undefined {
  const pick = (): Place | undefined =>
    pickPlace(
      g,
      "assign",
      (type, { root }) => holdsLoans(type) && isBuildable(type) && !root.stale,
    );
  return pick() ?? (g.choices.pick([letBorrow, letWrappedBorrow])(g) ? pick() : undefined);
}

/** Generated after the code that ends the loan, though it may stand before it. */
function keeping(g: Builder, offer: Place, keep: (value: ast.Expr) => ast.Expr): ast.Block {
  return filled(g, "branch", () => g.emit(keep(g.collect(() => g.access(offer, "take"))[0])));
}

/** `if … { holder = offer; } else { end the offer's loan }` */
function handOver(g: Builder): boolean {
  const holder = pickHolder(g);
  if (!holder) return false;
  const offer = letOffer(g, holder.type, holder.root.frame.depth);
  if (holder.root.hidden) return true;
  const test = condition(g);
  const kept = keeping(g, offer, (taken) => make.assign(g.access(holder, "assign"), taken));
  const { stale } = holder.root;
  const other = filled(g, "branch", () => endLoanOf(g, offer, holder.root));
  g.store(holder, offer.root.loans);
  holder.root.stale = stale;
  g.emit(make.if(test, kept, other));
  useVariables(g, [holder.root], 90);
  return true;
}

/** `let copy = holder; holder = offer;`, then the offer's loan ends while the copy lives. */
function pointElsewhere(g: Builder): boolean {
  const holder = pickHolder(g);
  if (!holder || faultOf(g, holder, "take") || !(holder.movable || isCopy(holder.type)))
    return false;
  const copy = bind(
    g,
    holder.type,
    g.collect(() => g.access(holder, "take")),
  );
  const offer = letOffer(g, holder.type, holder.root.frame.depth);
  if (holder.root.hidden) return true;
  const [taken, loans] = g.collect(() => g.access(offer, "take"));
  g.emit(make.assign(g.access(holder, "assign"), taken));
  g.store(holder, loans);
  endLoanOf(g, offer, copy);
  useVariables(g, [copy], 90);
  return true;
}

/** `let offer = …; if … { return offer; }`, then its loan ends. */
function returnEarly(g: Builder): boolean {
  const { returns } = g;
  if (!returns || !holdsLoans(returns) || g.closures.length > 0) return false;
  const offer = letOffer(g, returns, -1);
  const test = condition(g);
  g.emit(
    make.if(
      test,
      keeping(g, offer, (taken) => ({ span, kind: "return", value: taken })),
    ),
  );
  offer.root.moved = [];
  if (g.choices.percent(20)) someStatements(g, 1);
  endLoanOf(g, offer);
  return true;
}

function walkLists(g: Builder): boolean {
  const { draft } = g;
  if (draft.main !== g || draft.functions.length > 0) return false;
  const name = draft.freshFunctionName();
  draft.functions.push(cursorFunction(g.choices, name));
  return g.emit(make.call(name, []));
}

export const polonius: Dialect = {
  statements: [
    [24, nested(handOver)],
    [16, nested(pointElsewhere)],
    [150, returnEarly],
    [20, walkLists],
  ],
};
