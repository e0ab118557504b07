/** Raw pointers, for the contexts of laws marked `unsafe`. */
import { make } from "../../semantics/syntax/build.ts";
import type { Builder } from "./builder.ts";
import { type GenType, isStd, MUTABLE, ptrTo, refTo, SHARED, typeNode } from "./gen-type.ts";
import type { Loan, Place } from "./ownership.ts";
import { faultOf, pickPlace } from "./pick.ts";
import { debugPrint } from "./printing.ts";
import { isBuildable } from "./random-type.ts";
import { bind, type StatementForm } from "./statements.ts";
import { FRESH, value } from "./values.ts";

export function rawPointerForms(): StatementForm[] {
  return [
    [30, letPointer],
    [14, (g) => withPointer(g, writeThroughPointer)],
    [8, (g) => withPointer(g, readThroughPointer)],
    [6, (g) => withPointer(g, reborrowPointer)],
  ];
}

/** A pointer keeps the estimate's loan, so that most contexts stay free of UB by themselves. */
function pointerType(target: GenType, mutable: boolean): GenType {
  return { ...ptrTo(target, mutable), borrows: true };
}

export function letPointer(g: Builder): boolean {
  const mutable = g.choices.percent(70);
  const access = mutable ? "lendMut" : "lend";
  const place = pickPlace(g, access, (type) => isBuildable(type) && type.debug);
  if (!place) return false;
  const loans: Loan[] = g.collect(() => g.access(place, access))[1];
  if (isStd(place.type, "Vec") && g.choices.percent(40)) {
    const buffer = make.methodCall(place.receiver, mutable ? "as_mut_ptr" : "as_ptr", []);
    bind(g, pointerType(place.type.args[0]!, mutable), [buffer, loans]);
    return true;
  }
  const type = pointerType(place.type, mutable);
  const init = g.choices.percent(50)
    ? make.rawBorrow(place.expr, mutable)
    : make.cast(make.borrow(place.expr, mutable), typeNode(type));
  bind(g, type, [init, loans]);
  return true;
}

function withPointer(g: Builder, use: (g: Builder, pointer: Place) => boolean): boolean {
  const pointer = pickPlace(g, "read", (type) => type.kind === "ptr" && isBuildable(type.args[0]!));
  return pointer !== undefined && use(g, pointer);
}

/** A stale pointer is used now and then: the models allow more than the estimate does. */
export function readThroughPointer(g: Builder, pointer: Place): boolean {
  const target = pointer.type.args[0]!;
  const fault = faultOf(g, pointer, "read");
  if (!target.debug || (fault && (fault !== "stale" || g.choices.percent(65)))) return false;
  if (target.custom) g.draft.derives.add("Debug");
  const print = debugPrint([make.deref(g.access(pointer, "read"))]);
  return g.emit(make.braced(make.block([make.statement(print)]), "unsafe"));
}

function writeThroughPointer(g: Builder, pointer: Place): boolean {
  const target = pointer.type.args[0]!;
  if (pointer.type.name !== "*mut" || target.borrows) return false;
  const write = make.assign(make.deref(g.access(pointer, "read")), value(g, target, FRESH));
  return g.emit(make.braced(make.block([make.statement(write)]), "unsafe"));
}

function reborrowPointer(g: Builder, pointer: Place): boolean {
  const kind = pointer.type.name === "*mut" && g.choices.percent(60) ? MUTABLE : SHARED;
  const borrow = make.borrow(make.deref(g.access(pointer, "read")), kind.writes);
  const init = make.braced(make.block([], borrow), "unsafe");
  bind(g, refTo(pointer.type.args[0]!, kind), [init, pointer.root.loans]);
  return true;
}
