/** Brings the branches of an `if`, a `match`, an array or a function's returns to one type. */
import type { Span } from "../span.ts";
import type { Expr, Pattern, Variable } from "../thir/thir.ts";
import { ERROR, NEVER, UNIT } from "../types/make.ts";
import type { Ty } from "../types/ty.ts";
import { IDENTITY, innermostTail, planCoercion, signatureAsPointer, tryCoerce } from "./coerce.ts";
import type { Checker } from "./context.ts";

export class CoerceMany {
  private merged: Ty | undefined;
  private readonly exprs: Expr[] = [];
  private ofDeclaredType: Variable[] | undefined;

  constructor(
    private readonly cx: Checker,
    readonly expected: Ty,
    /** `expected` with its lifetimes, for as long as the branches keep exactly that type. */
    private declared?: Ty,
  ) {}

  /** Learns the type, with its lifetimes, that was written for a parameter or a `let`. */
  noteWritten(pattern: Pattern, ty: Ty | undefined): void {
    if (!ty || ty !== this.declared || pattern.kind !== "binding") return;
    if (pattern.mode === "value") (this.ofDeclaredType ??= []).push(pattern.variable);
  }

  /** `!` if nothing was added. */
  get result(): Ty {
    return this.merged ?? NEVER;
  }

  add(expr: Expr, message?: string): Expr {
    const { cx } = this;
    const target = this.merged ?? this.expected;
    const coerced = this.merged ? this.join(expr, this.merged) : tryCoerce(cx, expr, target);
    if (!coerced) {
      cx.mismatch(target, expr.ty, valueSpan(expr), message);
      this.merged = ERROR;
      return cx.failed(expr.span);
    }
    this.merged = coerced.ty === ERROR ? ERROR : (this.merged ?? cx.infer.shallow(target));
    this.exprs.push(coerced);
    return coerced;
  }

  /** Adds the `()` of a missing `else`, tail or value. `report` words a mismatch. */
  addUnit(span: Span, report?: (expected: Ty) => void): void {
    const target = this.merged ?? this.expected;
    if (this.cx.infer.unify(target, UNIT)) {
      this.merged = this.cx.infer.shallow(target);
      return;
    }
    if (report && !this.cx.hasError(target)) report(target);
    else this.cx.mismatch(target, UNIT, span);
    this.merged = ERROR;
  }

  /** The least upper bound: coerces the new branch to the earlier ones, or those to it. */
  private join(expr: Expr, merged: Ty): Expr | undefined {
    const { cx } = this;
    const earlier = cx.known(merged);
    const next = cx.known(expr.ty);
    if (earlier === next && earlier.kind !== "ref") return expr;
    // rustc coerces nothing to its own type, so a `&mut` is moved, until some join makes a new type.
    if (expr.kind === "variable" && this.ofDeclaredType?.includes(expr.variable)) return expr;
    if (next !== NEVER) this.declared = this.ofDeclaredType = undefined;
    if (isFunctionItem(earlier) && isFunctionItem(next)) {
      if (cx.infer.unify(earlier, next)) return expr;
      const [first, second] = [earlier, next].map((ty) => signatureAsPointer(cx, ty, expr.span));
      const pointer = second?.unsafe ? second : first;
      const coerced = pointer && tryCoerce(cx, expr, pointer);
      return coerced && this.retarget(earlier, coerced.ty, expr.span) ? coerced : undefined;
    }
    const coerced = tryCoerce(cx, expr, earlier);
    if (coerced) return coerced;
    return this.retarget(earlier, next, expr.span) ? expr : undefined;
  }

  private retarget(earlier: Ty, target: Ty, span: Span): boolean {
    const adjust = planCoercion(this.cx, earlier, target, span);
    if (!adjust) return false;
    this.merged = target;
    if (adjust === IDENTITY) return true;
    for (const expr of this.exprs) {
      // The adjustment's obligations must be registered now; only its operand can wait.
      const slot: Expr = { kind: "use", operand: expr, ty: earlier, span: expr.span };
      const adjusted = adjust(slot);
      this.cx.rewriteLater(expr, (operand) => {
        this.cx.rewrites.set(slot, () => operand);
        return adjusted;
      });
    }
    return true;
  }
}

function isFunctionItem(ty: Ty): boolean {
  return ty.kind === "fnDef" || ty.kind === "closure";
}

/** A block that ends in a statement is blamed at that statement. */
function valueSpan(expr: Expr): Span {
  const tail = innermostTail(expr);
  return (tail.kind === "block" && tail.block.stmts.at(-1)?.span) || tail.span;
}
