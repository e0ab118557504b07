/** How a closure's body uses the places around it. Its types are resolved by now. */
import { hasVariantChoice, variantsOf } from "../../items/queries.ts";
import { lang } from "../../library/lang.ts";
import type { Span } from "../../span.ts";
import type { Capture, Closure, Expr, Pattern, Variable } from "../../thir/thir.ts";
import { forEachChild } from "../../thir/visit.ts";
import { isCopy } from "../../traits/properties.ts";
import type { Ty } from "../../types/ty.ts";
import { Has } from "../../types/ty.ts";
import type { Checker } from "../context.ts";
import { fieldType } from "../instantiate.ts";

/** `ty` is the type after the projection. `element` is a part that a slice pattern names. */
export interface Projection {
  readonly kind: "deref" | "field" | "index" | "element";
  readonly index: number;
  readonly ty: Ty;
}

export interface Place {
  readonly variable: Variable;
  readonly projections: readonly Projection[];
}

export interface Use extends Place {
  readonly mode: Capture["mode"];
  readonly span: Span;
  /** Where the place itself is used, if another use decided the mode. */
  readonly pathSpan?: Span;
}

export function typeBefore({ variable, projections }: Place, position: number): Ty {
  return projections[position - 1]?.ty ?? variable.ty;
}

export function copies(cx: Checker, ty: Ty): boolean {
  return ty.flags & Has.Infer ? cx.mayImplement(lang("marker::Copy"), [ty]) : isCopy(cx.env, ty);
}

function project(
  place: Place | undefined,
  kind: Projection["kind"],
  ty: Ty,
  index = 0,
): Place | undefined {
  return place && { ...place, projections: [...place.projections, { kind, index, ty }] };
}

/** In the order of evaluation. `matched` are the scrutinees of `let` and `match`. */
export function usesIn(cx: Checker, closure: Closure): { uses: Use[]; matched: Use[] } {
  const collector = new UseCollector(cx, closure);
  collector.consume(closure.body.value);
  return collector;
}

class UseCollector {
  readonly uses: Use[] = [];
  readonly matched: Use[] = [];

  constructor(
    private readonly cx: Checker,
    private readonly closure: Closure,
  ) {}

  private record(place: Place | undefined, mode: Use["mode"], span: Span): void {
    if (place) this.uses.push({ ...place, mode, span });
  }

  /** Copying a value needs only a shared borrow of it. */
  private take(place: Place | undefined, ty: Ty, span: Span): void {
    if (!place || place.projections.some(({ kind }) => kind === "index")) return;
    this.record(place, copies(this.cx, ty) ? "shared" : "value", span);
  }

  /** The outer place that `expr` names, if any. Whatever else it evaluates is recorded. */
  private placeOf(expr: Expr): Place | undefined {
    switch (expr.kind) {
      case "variable": {
        const { variable } = expr;
        return variable.owner === this.closure.def ? undefined : { variable, projections: [] };
      }
      case "deref":
        return project(this.placeOf(expr.operand), "deref", expr.ty);
      case "field":
        return project(this.placeOf(expr.base), "field", expr.ty, expr.index);
      case "index": {
        const base = this.placeOf(expr.base);
        this.consume(expr.index);
        // Indexing counts as a call of `Index`, which borrows the whole base.
        this.record(base, "shared", expr.base.span);
        return project(base, "index", expr.ty);
      }
      default:
        this.evaluate(expr);
        return undefined;
    }
  }

  private scrutinee(expr: Expr): Place | undefined {
    const place = this.placeOf(expr);
    if (place) this.matched.push({ ...place, mode: "shared", span: expr.span });
    return place;
  }

  readonly consume = (expr: Expr): void => this.take(this.placeOf(expr), expr.ty, expr.span);

  private evaluate(expr: Expr): void {
    switch (expr.kind) {
      case "borrow":
      case "rawBorrow":
        return this.record(
          this.placeOf(expr.operand),
          expr.mutable ? "mut" : "shared",
          expr.operand.span,
        );
      case "assign":
      case "assignOp":
        this.record(this.placeOf(expr.target), "mut", expr.target.span);
        return this.consume(expr.value);
      case "let":
        return this.match(expr.pattern, this.scrutinee(expr.value), expr.value.span);
      case "match": {
        const place = this.scrutinee(expr.scrutinee);
        if (expr.arms.length === 0) this.record(place, "shared", expr.scrutinee.span);
        for (const arm of expr.arms) {
          this.match(arm.pattern, place, expr.scrutinee.span);
          if (arm.guard) this.consume(arm.guard);
          this.consume(arm.body);
        }
        return;
      }
      case "block":
        for (const stmt of expr.block.stmts) {
          if (stmt.kind === "expr") this.consume(stmt.expr);
          else if (stmt.init) this.match(stmt.pattern, this.scrutinee(stmt.init), stmt.init.span);
          if (stmt.kind === "let" && stmt.else) this.consume(stmt.else);
        }
        return expr.block.tail && this.consume(expr.block.tail);
      case "adt":
        for (const field of expr.fields) this.consume(field.value);
        return expr.base && this.takeRemainingFields(expr, expr.base);
      case "closure":
        for (const place of expr.closure.fakeReads ?? []) this.scrutinee(place);
        for (const { place, mode, pathSpan: span } of expr.closure.captures) {
          if (mode === "value") this.take(this.placeOf(place), place.ty, span);
          else this.record(this.placeOf(place), mode, span);
        }
        return;
      default:
        return forEachChild(expr, this.consume);
    }
  }

  private takeRemainingFields({ fields, ty }: Expr & { kind: "adt" }, base: Expr): void {
    const place = this.placeOf(base);
    if (!place || ty.kind !== "adt") return;
    for (const [index, field] of variantsOf(ty.def)[0]!.fields.entries()) {
      if (fields.some((given) => given.index === index)) continue;
      const fieldTy = this.cx.known(fieldType(this.cx, field, ty.args, base.span));
      this.take(project(place, "field", fieldTy, index), fieldTy, base.span);
    }
  }

  /** A pattern uses what it binds, and reads what it has to test. */
  private match(pattern: Pattern, place: Place | undefined, span: Span): void {
    if (!place) return;
    switch (pattern.kind) {
      case "wild":
        return;
      case "binding":
        if (pattern.mode === "value") this.take(place, pattern.ty, span);
        else this.record(place, pattern.mode === "ref" ? "shared" : "mut", span);
        return pattern.sub && this.match(pattern.sub, place, span);
      case "constant":
      case "range":
        return this.record(place, "shared", span);
      case "deref":
        return this.match(pattern.target, project(place, "deref", pattern.target.ty), span);
      case "fields":
        if (pattern.ty.kind === "adt" && hasVariantChoice(pattern.ty.def)) {
          this.record(place, "shared", span);
        }
        for (const { index, pattern: field } of pattern.fields) {
          this.match(field, project(place, "field", field.ty, index), span);
        }
        return;
      case "slice": {
        const { prefix, rest, suffix } = pattern;
        const testsLength = !rest || prefix.length + suffix.length > 0;
        if (pattern.ty.kind === "slice" && testsLength) this.record(place, "shared", span);
        for (const item of [...prefix, ...(rest ? [rest] : []), ...suffix]) {
          this.match(item, project(place, "element", item.ty), span);
        }
        return;
      }
      case "or":
        for (const alternative of pattern.alternatives) this.match(alternative, place, span);
        return;
    }
  }
}
