/** Lowering an expression to the place that it denotes, or to a temporary that holds it. */
import type { Span } from "../../span.ts";
import type { Expr, ExprOf } from "../../thir/thir.ts";
import { ERASED, INTS, ptrTy, refTy } from "../../types/make.ts";
import { isMutableStatic } from "../items.ts";
import type { Local, LocalDecl, Operand, Place } from "../mir.ts";
import { localPlace, placeTy, prefixOf, project } from "../places.ts";
import { promote } from "./body.ts";
import type { Builder } from "./builder.ts";
import { lowerInto } from "./into.ts";
import { intConstant } from "./operand.ts";

export function isPlaceExpr(expr: Expr): boolean {
  const { kind } = expr;
  return (
    kind === "variable" ||
    kind === "field" ||
    kind === "deref" ||
    kind === "index" ||
    kind === "static"
  );
}

export function lowerPlace(b: Builder, expr: Expr): Place {
  return b.resolve(lowerUnresolvedPlace(b, expr));
}

/** `fakeBorrows` collects those of an enclosing index expression. */
export function lowerUnresolvedPlace(b: Builder, expr: Expr, fakeBorrows?: Local[]): Place {
  const { ty } = expr;
  switch (expr.kind) {
    case "variable":
      return b.variablePlace(expr.variable);
    case "field": {
      let base = lowerUnresolvedPlace(b, expr.base, fakeBorrows);
      const owner = expr.base.ty;
      // A closure may capture a field of an enum that has one variant.
      if (owner.kind === "adt" && owner.def.kind === "enum") {
        base = project(base, { kind: "downcast", variant: 0, ty: owner });
      }
      return project(base, { kind: "field", index: expr.index, ty });
    }
    case "deref":
      return project(lowerPointer(b, expr.operand, fakeBorrows), { kind: "deref", ty });
    case "index":
      return lowerIndex(b, expr, fakeBorrows);
    case "static":
      return project(staticAddress(b, expr), { kind: "deref", ty });
    default:
      return lowerTemporary(b, expr);
  }
}

/** A reference that is dereferenced at once is never borrowed itself, so it needs no storage. */
function lowerPointer(b: Builder, expr: Expr, fakeBorrows?: Local[]): Place {
  if (isPlaceExpr(expr) || expr.ty.kind === "adt") {
    return lowerUnresolvedPlace(b, expr, fakeBorrows);
  }
  let role: LocalDecl["role"];
  if (expr.kind === "call" && (expr.origin === "deref" || expr.origin === "index")) {
    role = { kind: "overloaded", origin: expr.origin };
  }
  const pointer = localPlace(b.cfg.temp(expr.ty, expr.span, role));
  lowerInto(b, pointer, expr);
  return pointer;
}

function staticAddress(b: Builder, { def, ty: target, span }: ExprOf<"static">): Place {
  const mutable = isMutableStatic(def);
  const ty = mutable ? ptrTy(target, true) : refTy(ERASED, target, false);
  const address = localPlace(b.cfg.temp(ty, span, { kind: "staticRef", def }));
  b.cfg.assignOperand(
    address,
    { kind: "constant", value: { kind: "static", def }, ty, span },
    span,
  );
  return address;
}

function lowerTemporary(b: Builder, expr: Expr): Place {
  const { ty, span } = expr;
  const lifetime = b.lifetimes.get(expr) ?? b.tempScope;
  if (lifetime === "promoted") {
    const reference = refTy(ERASED, ty, false);
    const address = localPlace(b.cfg.temp(reference, span));
    b.cfg.assignOperand(address, promote(b, expr, reference, span), span);
    return project(address, { kind: "deref", ty });
  }
  const local = b.guardTemps?.get(expr) ?? b.cfg.temp(ty, span);
  b.guardTemps?.set(expr, local);
  const place = localPlace(local);
  if (lifetime !== "forever") b.startStorage(local, lifetime, span);
  lowerInto(b, place, expr);
  if (lifetime !== "forever") b.scheduleDrop(local, lifetime);
  return place;
}

function lowerIndex(b: Builder, expr: ExprOf<"index">, enclosing: Local[] | undefined): Place {
  const { cfg } = b;
  const { span } = expr;
  const fakeBorrows = enclosing ?? [];
  const base = b.resolve(lowerUnresolvedPlace(b, expr.base, fakeBorrows));
  // A fresh temporary, so that nothing changes the index after its check.
  const index = localPlace(cfg.temp(INTS.usize, expr.index.span));
  lowerInto(b, index, expr.index);

  const length = lowerLength(b, base, span);
  const target = cfg.newBlock();
  const unwind = b.scopes.unwind();
  cfg.terminate({
    kind: "boundsCheck",
    index: { kind: "copy", place: index },
    length,
    target,
    unwind,
    span,
  });
  cfg.current = target;

  if (enclosing) {
    pinSlice(b, base, enclosing, span);
  } else {
    for (const local of fakeBorrows) {
      cfg.push({ kind: "fakeRead", place: localPlace(local), cause: "index", span });
    }
  }
  return project(base, { kind: "index", local: index.local, ty: expr.ty });
}

export function lowerLength(b: Builder, place: Place, span: Span): Operand {
  const ty = placeTy(b.cfg, place);
  if (ty.kind === "array") {
    b.cfg.push({ kind: "fakeRead", place, cause: "index", span });
    if (ty.length.kind === "const") return intConstant(ty.length.value, INTS.usize, span);
    return { kind: "constant", value: { kind: "param", param: ty.length }, ty: INTS.usize, span };
  }
  const length = localPlace(b.cfg.temp(INTS.usize, span));
  b.cfg.assign(length, { kind: "length", place }, span);
  return { kind: "move", place: length };
}

export function fakeBorrow(b: Builder, place: Place, span: Span): Local {
  const local = b.cfg.temp(refTy(ERASED, placeTy(b.cfg, place), false), span);
  b.cfg.assign(localPlace(local), { kind: "ref", borrow: "fake", place }, span);
  return local;
}

/** In `x[i][{ x = y; j }]`, the second index must not change the slice that was just checked. */
function pinSlice(b: Builder, slice: Place, fakeBorrows: Local[], span: Span): void {
  if (placeTy(b.cfg, slice).kind !== "slice") return;
  for (let length = slice.projection.length - 1; length >= 0; length--) {
    const { kind } = slice.projection[length]!;
    if (kind === "deref") fakeBorrows.push(fakeBorrow(b, prefixOf(slice, length), span));
    if (kind === "index" && placeTy(b.cfg, slice, length).kind === "slice") return;
  }
}
