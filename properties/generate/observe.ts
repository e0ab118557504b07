/** Statements that use variables, so that loans stay live and differences reach the output. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { isBuildable } from "./api/makers.ts";
import type { Builder } from "./builder.ts";
import { callPlace, isCallable } from "./closures.ts";
import type { Place, Variable } from "./ownership.ts";
import { faultOf, pickPlace } from "./pick.ts";
import { debugPrint } from "./printing.ts";
import { readThroughPointer } from "./raw-pointers.ts";
import { assignTo } from "./statements.ts";
import { holdsLoans, isCustom, isPrintable, isSized } from "./types/facts.ts";

const MAX_PRINTED = 3;

function canPrint({ type }: Place): boolean {
  return isPrintable(type) && isSized(type);
}

/** Records the read. What it borrows stays pending until the `println!` ends. */
function printed(g: Builder, place: Place): ast.Expr {
  const { root, path, type } = place;
  g.access(place, "read");
  g.pending.push({ root, path, exclusive: false }, ...root.loans);
  // The helper type's number says as much as its `Debug`, at a fraction of the cost.
  if (type === g.draft.profile.support.noisy) return make.field(place.receiver, "0");
  if (isCustom(type)) g.draft.derives.add("Debug");
  return place.expr;
}

export function observe(g: Builder): boolean {
  const place = pickPlace(g, "read", (_, found) => canPrint(found));
  return place !== undefined && printStatement(g, place);
}

export function printStatement(g: Builder, place: Place): boolean {
  return g.emit(debugPrint([g.collect(() => printed(g, place))[0]]));
}

function mayRead(g: Builder, place: Place): boolean {
  const fault = faultOf(g, place, "read");
  return fault === undefined || (fault !== "barred" && g.draft.dares(fault, 80));
}

/** Deriving `Debug` costs more than the rest of a small program, so parts often stand in. */
function partsToShow(g: Builder, places: readonly Place[]): Place[] {
  const { noisy } = g.draft.profile.support;
  const isCheap = (place: Place): boolean =>
    canPrint(place) && !place.overloaded && (!isCustom(place.type) || place.type === noisy);
  const shown: Place[] = [];
  const avoidsDebug =
    !g.draft.derives.has("Debug") && places.some(isCheap) && g.choices.percent(85);
  // A part alone may be usable where the whole is not.
  const start = places.length > 2 && g.choices.percent(20) ? g.choices.below(places.length) : 0;
  for (const place of places.slice(start)) {
    if (shown.length === 2 || shown.some(({ path }) => place.path.startsWith(path))) continue;
    if ((avoidsDebug ? isCheap(place) : canPrint(place)) && mayRead(g, place)) shown.push(place);
  }
  return shown;
}

/** A write through an exclusive reference shows what a read of it cannot. */
function writeThrough(g: Builder, variable: Variable): void {
  const targets = g.placesOf(variable).filter((place) => {
    if (place.writable !== "yes" || !isBuildable(place.type)) return false;
    const fault = faultOf(g, place, "assign");
    return fault === undefined || (fault === "stale" && g.draft.dares(fault, 30));
  });
  if (targets.length > 0) g.collect(() => assignTo(g, g.choices.pick(targets)));
}

/** Uses each variable with the given chance, newest first, so that borrowers go before owners. */
export function useVariables(g: Builder, variables: readonly Variable[], chance: number): void {
  const mark = g.pending.length;
  let line: ast.Expr[] = [];
  const flush = (): void => {
    if (line.length > 0) g.emit(debugPrint(line));
    line = [];
    g.pending.length = mark;
  };
  for (const variable of variables.toReversed()) {
    if (variable.hidden || !g.choices.percent(chance)) continue;
    const places = g.placesOf(variable);
    const whole = g.whole(variable);
    if (line.length >= MAX_PRINTED || faultOf(g, whole, "read") === "conflict") flush();
    if (holdsLoans(variable.type) && isPrintable(variable.type) && g.choices.percent(20)) {
      flush();
      writeThrough(g, variable);
    }
    const shown = partsToShow(g, places);
    if (shown.length > 0) {
      line.push(...shown.map((place) => printed(g, place)));
    } else if (!isPrintable(variable.type)) {
      flush();
      useUnprintable(g, variable);
    }
  }
  flush();
}

function useUnprintable(g: Builder, variable: Variable): void {
  const places = g.placesOf(variable);
  const callable = places.find(({ type }) => isCallable(type));
  const pointer = places.find(({ type }) => type.kind === "ptr");
  g.collect(() => {
    if (callable) callPlace(g, callable);
    else if (pointer && g.draft.profile.unsafe) readThroughPointer(g, pointer);
    else if (mayRead(g, g.whole(variable))) {
      g.frame.stmts.push(make.let(make.wild(), make.borrow(g.access(g.whole(variable), "read"))));
    }
  });
}
