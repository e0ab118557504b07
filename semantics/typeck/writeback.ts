/** Replaces the variables in a body's types by what was inferred, and finishes deferred nodes. */
import type { Span } from "../span.ts";
import type { Body, Expr, Pattern, Scalar, Stmt } from "../thir/thir.ts";
import { isSized, normalizeErased } from "../traits/properties.ts";
import { erase } from "../types/fold.ts";
import type { Args, Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { firstVariable, reportUnknownType } from "./ambiguity.ts";
import { isTriviallySized, isUnsizedKind } from "./classify.ts";
import type { Checker } from "./context.ts";
import { revealOwnOpaques } from "./opaques.ts";

/** A closure's body gets a pass of its own first, while the types of closures are still open. */
export class Writeback {
  constructor(
    private readonly cx: Checker,
    private readonly isFinal: boolean,
  ) {}

  body(body: Body): void {
    const { span } = body;
    for (const param of body.params) {
      param.pattern = this.pattern(param.pattern);
      param.ty = this.ty(param.ty, param.pattern.span);
      param.userTy &&= this.userTy(param.userTy, span);
    }
    body.value = this.expr(body.value);
    body.returnTy = this.ty(body.returnTy, span);
    body.userReturnTy &&= this.userTy(body.userReturnTy, span);
    body.closureTy &&= this.ty(body.closureTy, span);
  }

  ty(ty: Ty, span: Span): Ty {
    let resolved = erase(this.userTy(ty, span));
    // A projection under a binder may have waited for a variable.
    if (
      resolved.flags & Has.Projection &&
      resolved.flags & Has.BoundRegion &&
      !(resolved.flags & Has.Infer)
    ) {
      resolved = normalizeErased(this.cx.env, resolved);
    }
    if (!(resolved.flags & Has.Opaque) || !this.isFinal) return resolved;
    return erase(this.userTy(revealOwnOpaques(this.cx, resolved), span));
  }

  private userTy(ty: Ty, span: Span): Ty {
    if (!(ty.flags & (Has.Infer | Has.Error))) return ty;
    const resolved = this.cx.infer.resolve(ty);
    if (resolved.flags & Has.Error) this.cx.tainted = true;
    if (this.isFinal && resolved.flags & Has.Infer) {
      reportUnknownType(this.cx, firstVariable([resolved])!, span);
    }
    return resolved;
  }

  private args(args: Args, span: Span): Args {
    return args.map((arg) => (arg.flags & Has.Infer ? this.userTy(arg as Ty, span) : arg));
  }

  private all(exprs: Expr[]): void {
    for (let index = 0; index < exprs.length; index++) exprs[index] = this.expr(exprs[index]!);
  }

  private expr(draft: Expr): Expr {
    const rewrite = this.cx.rewrites.get(draft);
    if (rewrite) {
      this.cx.rewrites.delete(draft);
      const rewritten = this.expr(rewrite());
      if (draft.attrs) rewritten.attrs = draft.attrs;
      return rewritten;
    }
    this.children(draft);
    draft.ty = this.ty(draft.ty, draft.span);
    if (draft.kind === "call" && this.isFinal) this.requireMovable(draft);
    if (draft.kind === "literal") draft.value = rounded(draft.value, draft.ty);
    return draft.kind === "neverToAny" && draft.ty.kind === "never" ? draft.operand : draft;
  }

  private requireMovable({ ty, span }: Expr): void {
    if (isTriviallySized(ty) || ty.flags & Has.Infer || isSized(this.cx.env, ty)) return;
    if (isUnsizedKind(ty)) return this.cx.requireSized(ty, span);
    const message = `cannot move a value of type \`${this.cx.show(ty)}\``;
    this.cx.lateErrors.push({ level: "error", code: "E0161", message, span });
  }

  private children(expr: Expr): void {
    switch (expr.kind) {
      case "literal":
      case "variable":
      case "static":
      case "constParam":
      case "continue":
        return;
      case "const":
        expr.args = this.args(expr.args, expr.span);
        expr.userArgs &&= this.args(expr.userArgs, expr.span);
        return;
      case "function":
        expr.userTy &&= this.userTy(expr.userTy, expr.span);
        return;
      case "use":
        expr.operand = this.expr(expr.operand);
        expr.userTy &&= this.userTy(expr.userTy, expr.span);
        return;
      case "deref":
      case "borrow":
      case "rawBorrow":
      case "unary":
      case "cast":
      case "neverToAny":
      case "dropTemps":
        expr.operand = this.expr(expr.operand);
        return;
      case "constBlock":
      case "loop":
        expr.body = this.expr(expr.body);
        return;
      case "field":
        expr.base = this.expr(expr.base);
        return;
      case "index":
        expr.base = this.expr(expr.base);
        expr.index = this.expr(expr.index);
        return;
      case "binary":
      case "logical":
        expr.left = this.expr(expr.left);
        expr.right = this.expr(expr.right);
        return;
      case "assign":
      case "assignOp":
        expr.target = this.expr(expr.target);
        expr.value = this.expr(expr.value);
        return;
      case "call":
        expr.callee = this.expr(expr.callee);
        return this.all(expr.args);
      case "tuple":
      case "array":
        return this.all(expr.items);
      case "repeat":
        expr.item = this.expr(expr.item);
        return;
      case "adt":
        for (const field of expr.fields) field.value = this.expr(field.value);
        expr.base &&= this.expr(expr.base);
        expr.userTy &&= this.userTy(expr.userTy, expr.span);
        return;
      case "closure":
        if (!this.isFinal) return;
        for (const capture of expr.closure.captures) this.expr(capture.place);
        this.all(expr.closure.fakeReads ?? []);
        return this.body(expr.closure.body);
      case "block":
        for (const stmt of expr.block.stmts) this.stmt(stmt);
        expr.block.tail &&= this.expr(expr.block.tail);
        return;
      case "if":
        expr.condition = this.expr(expr.condition);
        expr.then = this.expr(expr.then);
        expr.else &&= this.expr(expr.else);
        return;
      case "let":
        expr.value = this.expr(expr.value);
        expr.pattern = this.pattern(expr.pattern);
        return;
      case "match":
        expr.scrutinee = this.expr(expr.scrutinee);
        for (const arm of expr.arms) {
          arm.pattern = this.pattern(arm.pattern);
          arm.guard &&= this.expr(arm.guard);
          arm.body = this.expr(arm.body);
        }
        return;
      case "break":
      case "return":
        expr.value &&= this.expr(expr.value);
        return;
    }
  }

  private stmt(stmt: Stmt): void {
    if (stmt.kind === "expr") {
      stmt.expr = this.expr(stmt.expr);
      return;
    }
    stmt.init &&= this.expr(stmt.init);
    stmt.pattern = this.pattern(stmt.pattern);
    stmt.userTy &&= this.userTy(stmt.userTy, stmt.span);
    stmt.else &&= this.expr(stmt.else);
  }

  private pattern(draft: Pattern): Pattern {
    const pattern = this.cx.patternRewrites.get(draft)?.() ?? draft;
    this.cx.patternRewrites.delete(draft);
    pattern.ty = this.ty(pattern.ty, pattern.span);
    switch (pattern.kind) {
      case "wild":
        break;
      case "binding":
        pattern.variable.ty = this.ty(pattern.variable.ty, pattern.span);
        pattern.sub &&= this.pattern(pattern.sub);
        break;
      case "constant":
        pattern.value = rounded(pattern.value, pattern.ty);
        break;
      case "range":
        pattern.start &&= rounded(pattern.start, pattern.ty);
        pattern.end &&= rounded(pattern.end, pattern.ty);
        break;
      case "deref":
        pattern.target = this.pattern(pattern.target);
        break;
      case "fields":
        pattern.userTy &&= this.userTy(pattern.userTy, pattern.span);
        for (const field of pattern.fields) field.pattern = this.pattern(field.pattern);
        break;
      case "slice":
        pattern.prefix = pattern.prefix.map((item) => this.pattern(item));
        pattern.rest &&= this.pattern(pattern.rest);
        pattern.suffix = pattern.suffix.map((item) => this.pattern(item));
        break;
      case "or":
        pattern.alternatives = pattern.alternatives.map((item) => this.pattern(item));
        break;
    }
    return pattern;
  }
}

function rounded(value: Scalar, ty: Ty): Scalar {
  const isSingle = value.kind === "float" && ty.kind === "float" && ty.name === "f32";
  return isSingle ? { kind: "float", value: Math.fround(value.value) } : value;
}
