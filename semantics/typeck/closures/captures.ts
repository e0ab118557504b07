/** From a closure's uses to its captures and kind: https://doc.rust-lang.org/reference/types/closure.html */
import { dropImplOf, reprOf } from "../../items/queries.ts";
import type { Capture, Closure, Expr, ExprOf, Variable } from "../../thir/thir.ts";
import { closureKindOf, setClosureKind } from "../../traits/closure-kind.ts";
import { ERASED, refTy, tupleTy } from "../../types/make.ts";
import type { ClosureKind, Ty } from "../../types/ty.ts";
import type { Checker } from "../context.ts";
import { variableExpr } from "../nodes.ts";
import type { Projection, Use } from "./uses.ts";
import { copies, typeBefore, usesIn } from "./uses.ts";

const STRENGTH: Record<Capture["mode"], number> = { shared: 0, unique: 1, mut: 2, value: 3 };

export function inferCaptures(cx: Checker, expr: ExprOf<"closure">): void {
  const { closure } = expr;
  const found = usesIn(cx, closure);
  const uses = found.uses.map(restrictPrecision);
  const { kind, span } = weakestKind(uses);
  closure.kind = closureKindOf(closure.def) ?? kind;
  if (closure.kind === kind) closure.kindSpan = span;
  setClosureKind(closure.def, closure.kind);

  const wanted = uses.map((use) => forCaptureClause(cx, closure, use));
  if (cx.crate.edition < 2021) {
    for (const [variable, span] of cx.mentions.get(closure.def) ?? []) {
      wanted.push({ variable, projections: [], mode: closure.move ? "value" : "shared", span });
    }
  }
  const cover = minimalCover(wanted);
  closure.captures = cover.map(toCapture);
  closure.fakeReads = found.matched
    .map(restrictPrecision)
    .filter((read) => !cover.some((use) => use.variable === read.variable && isPrefix(use, read)))
    .map((read) => toCapture(read).place);

  const upvars = closure.captures.map(({ mode, place }) =>
    mode === "value" ? place.ty : refTy(ERASED, place.ty, mode !== "shared"),
  );
  for (const { mode, place, span } of closure.captures) {
    if (mode === "value") cx.requireSized(place.ty, span);
  }
  if (expr.ty.kind === "closure" && !cx.infer.unify(expr.ty.upvars, tupleTy(upvars))) {
    cx.error("E0644", "closure type that references itself", closure.head);
  }
}

function weakestKind(uses: readonly Use[]): { kind: ClosureKind; span?: Use["span"] } {
  const moved = uses.find(({ mode }) => mode === "value");
  if (moved) return { kind: "FnOnce", span: moved.span };
  const written = uses.find(({ mode }) => mode !== "shared");
  return { kind: written ? "FnMut" : "Fn", span: written?.span };
}

/** A write through a `&mut` that is cut off needs that reference to be unique, not mutable. */
function truncate(use: Use, length: number): Use {
  if (length < 0 || length >= use.projections.length) return use;
  const throughMutRef = use.projections.some(({ kind }, position) => {
    const pointer = typeBefore(use, position);
    return position >= length && kind === "deref" && pointer.kind === "ref" && pointer.mutable;
  });
  const indexed = use.projections[length]?.kind === "index";
  const mode = use.mode === "mut" && throughMutRef && !indexed ? "unique" : use.mode;
  return { ...use, mode, projections: use.projections.slice(0, length) };
}

function truncateAt(use: Use, stops: (projection: Projection, base: Ty) => boolean): Use {
  const at = use.projections.findIndex((step, position) => stops(step, typeBefore(use, position)));
  return truncate(use, at);
}

/** Making the closure must need no `unsafe` and no index, nor borrow a misaligned field. */
function restrictPrecision(written: Use): Use {
  let use = written;
  if (use.mode !== "value") {
    const throughRaw = use.projections.some((_, at) => typeBefore(written, at).kind === "ptr");
    if (throughRaw) use = { ...use, mode: "shared" };
    use = truncateAt(
      use,
      (_, base) => base.kind === "adt" && reprOf(base.def).packed !== undefined,
    );
  }
  use = truncateAt(use, ({ kind }, base) => {
    if (kind === "index" || kind === "element" || base.kind === "ptr") return true;
    return base.kind === "adt" && base.def.kind === "union";
  });
  // Borrowing all that a shared reference points to costs nothing more than borrowing a part.
  const lastDeref = use.projections.findLastIndex(({ kind }) => kind === "deref");
  const pointer = lastDeref < 0 ? undefined : typeBefore(use, lastDeref);
  return pointer?.kind === "ref" && !pointer.mutable ? truncate(use, lastDeref + 1) : use;
}

/** Nothing is moved out from behind a pointer, or out of a value with a destructor. */
function forCaptureClause(cx: Checker, closure: Closure, use: Use): Use {
  if (!closure.move && use.mode !== "value") return use;
  const moved: Use = { ...truncateAt(use, ({ kind }) => kind === "deref"), mode: "value" };
  if (copies(cx, typeBefore(moved, moved.projections.length))) return moved;
  return truncateAt(moved, (_, base) => base.kind === "adt" && dropImplOf(base.def) !== undefined);
}

function isPrefix(outer: Use, inner: Use): boolean {
  return outer.projections.every(({ kind, index }, position) => {
    const other = inner.projections[position];
    return other?.kind === kind && other.index === index;
  });
}

/** `inner` is a part of `outer`, which takes on its mode if that is stronger. */
function absorb(outer: Use, inner: Use, innerCameFirst: boolean): Use {
  const { mode, span } = truncate(inner, outer.projections.length);
  const stronger = STRENGTH[mode] - STRENGTH[outer.mode];
  const takesOver = stronger > 0 || (stronger === 0 && innerCameFirst);
  if (!takesOver) return outer;
  const isSamePlace = inner.projections.length === outer.projections.length;
  return { ...outer, mode, span, pathSpan: isSamePlace ? span : (outer.pathSpan ?? outer.span) };
}

/** Variables in the order of their first use; the parts of each in the order of its fields. */
function minimalCover(uses: readonly Use[]): Use[] {
  const byVariable = new Map<Variable, Use[]>();
  for (const use of uses) {
    const known = byVariable.get(use.variable) ?? [];
    const outer = known.find((other) => isPrefix(other, use));
    const merged = outer
      ? absorb(outer, use, false)
      : known.filter((other) => isPrefix(use, other)).reduce((a, b) => absorb(a, b, true), use);
    byVariable.set(use.variable, [...known.filter((other) => !isPrefix(merged, other)), merged]);
  }
  return [...byVariable.values()].flatMap((parts) => parts.sort(byFieldOrder));
}

function byFieldOrder(a: Use, b: Use): number {
  for (const [position, { index }] of a.projections.entries()) {
    const other = b.projections[position]?.index ?? index;
    if (index !== other) return index - other;
  }
  return 0;
}

function toCapture({ variable, projections, mode, span, pathSpan = span }: Use): Capture {
  const place = projections.reduce(
    (base: Expr, { kind, index, ty }): Expr =>
      kind === "deref"
        ? { kind, operand: base, ty, span }
        : { kind: "field", base, index, ty, span },
    variableExpr(variable, span),
  );
  return { place, mode, span, pathSpan };
}
