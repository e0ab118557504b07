/** Raw pointers, for the contexts of laws marked `unsafe`. */
import { make } from "../../semantics/syntax/build.ts";
import { ptrTy } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { isBuildable } from "./api/makers.ts";
import type { Builder } from "./builder.ts";
import type { Loan, Place } from "./ownership.ts";
import { faultOf, pickPlace } from "./pick.ts";
import { debugPrint } from "./printing.ts";
import { bind, type StatementForm } from "./statements.ts";
import { holdsLoans, isCustom, isPrintable } from "./types/facts.ts";
import { MUTABLE, refTo, SHARED } from "./types/reference-kinds.ts";
import { innerOf, isStd } from "./types/shapes.ts";
import { FRESH, value } from "./values.ts";

export function rawPointerForms(): StatementForm[] {
  return [
    [30, letPointer],
    [14, (g) => withPointer(g, writeThroughPointer)],
    [8, (g) => withPointer(g, readThroughPointer)],
    [6, (g) => withPointer(g, reborrowPointer)],
  ];
}

export function letPointer(g: Builder): boolean {
  const mutable = g.choices.percent(70);
  const access = mutable ? "lendMut" : "lend";
  const place = pickPlace(g, access, (type) => isBuildable(type) && isPrintable(type));
  if (!place) return false;
  const loans: Loan[] = g.collect(() => g.access(place, access))[1];
  if (isStd(place.type, "vec::Vec") && g.choices.percent(40)) {
    const buffer = make.methodCall(place.receiver, mutable ? "as_mut_ptr" : "as_ptr", []);
    bind(g, ptrTy(innerOf(place.type), mutable), [buffer, loans]);
    return true;
  }
  const type = ptrTy(place.type, mutable);
  const init = g.choices.percent(50)
    ? make.rawBorrow(place.expr, mutable)
    : make.cast(make.borrow(place.expr, mutable), g.spell.type(type));
  bind(g, type, [init, loans]);
  return true;
}

function isMutablePointer(type: Ty): boolean {
  return type.kind === "ptr" && type.mutable;
}

function withPointer(g: Builder, use: (g: Builder, pointer: Place) => boolean): boolean {
  const pointer = pickPlace(g, "read", (type) => type.kind === "ptr" && isBuildable(innerOf(type)));
  return pointer !== undefined && use(g, pointer);
}

/** A stale pointer is used now and then: the models allow more than the estimate does. */
export function readThroughPointer(g: Builder, pointer: Place): boolean {
  const target = innerOf(pointer.type);
  const fault = faultOf(g, pointer, "read");
  if (!isPrintable(target) || (fault && (fault !== "stale" || g.choices.percent(65)))) return false;
  if (isCustom(target)) g.draft.derives.add("Debug");
  const print = debugPrint([make.deref(g.access(pointer, "read"))]);
  return g.emit(make.braced(make.block([make.statement(print)]), "unsafe"));
}

function writeThroughPointer(g: Builder, pointer: Place): boolean {
  const target = innerOf(pointer.type);
  if (!isMutablePointer(pointer.type) || holdsLoans(target)) return false;
  const write = make.assign(make.deref(g.access(pointer, "read")), value(g, target, FRESH));
  return g.emit(make.braced(make.block([make.statement(write)]), "unsafe"));
}

function reborrowPointer(g: Builder, pointer: Place): boolean {
  const kind = isMutablePointer(pointer.type) && g.choices.percent(60) ? MUTABLE : SHARED;
  const borrow = make.borrow(make.deref(g.access(pointer, "read")), kind.writes);
  const init = make.braced(make.block([], borrow), "unsafe");
  bind(g, refTo(innerOf(pointer.type), kind), [init, pointer.root.loans]);
  return true;
}
