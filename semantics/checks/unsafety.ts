/** Operations that need an `unsafe` block (E0133), and references into packed structs (E0793). */
import type { Diagnostic } from "../diagnostics.ts";
import { signatureOf } from "../items/queries.ts";
import { isMutableStatic } from "../mir/items.ts";
import { subpatterns } from "../mir/patterns.ts";
import { isUnion } from "../mir/shapes.ts";
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type { Body, Expr, ExprOf, Pattern } from "../thir/thir.ts";
import { forEachChild } from "../thir/visit.ts";
import type { Env } from "../traits/env.ts";
import { envOf } from "../traits/env.ts";
import type { Ty } from "../types/ty.ts";
import { alignmentOf, packing } from "./extent.ts";

/** The alignment that packed structs around the place leave it with. */
function placePacking(place: Expr): number {
  if (place.kind === "index") return placePacking(place.base);
  if (place.kind !== "field") return Infinity;
  return Math.min(packing(place.base.ty), placePacking(place.base));
}

function isUnsafeCallee({ ty }: Expr): boolean {
  if (ty.kind === "fnPtr") return ty.unsafe;
  return ty.kind === "fnDef" && signatureOf(ty.def).unsafe;
}

interface UnsafeBlock {
  used: boolean;
}

class UnsafetyChecker {
  readonly found: Diagnostic[] = [];
  private block: UnsafeBlock | undefined;
  private readonly env: Env;
  private readonly inUnsafeFn: boolean;

  constructor(private readonly def: Def) {
    this.env = envOf(def);
    this.inUnsafeFn = def.kind === "fn" && signatureOf(def).unsafe;
  }

  checkBody(body: Body): void {
    for (const { pattern } of body.params) this.visitPattern(pattern);
    this.visit(body.value);
  }

  private require(operation: string, span: Span): void {
    const { crate } = this.def;
    crate.usesUnsafe ||= !crate.isLibrary && !span.expansion?.external;
    if (this.block) {
      this.block.used = true;
      return;
    }
    const message = `${operation} is unsafe and requires an unsafe block`;
    const level = this.inUnsafeFn ? "warning" : "error";
    const rule = this.inUnsafeFn ? "unsafe_op_in_unsafe_fn" : "needs-unsafe";
    this.found.push({ level, code: "E0133", message, span, rule });
  }

  private checkAligned(ty: Ty, packed: number, span: Span): void {
    if (packed === Infinity || alignmentOf(this.env, ty) <= packed) return;
    const message = "reference to a field of a packed struct is unaligned";
    this.found.push({ level: "error", code: "E0793", message, span, rule: "packed-reference" });
  }

  private readonly visitPattern = (pattern: Pattern, packed = Infinity): void => {
    if (pattern.kind === "binding" && pattern.mode !== "value") {
      this.checkAligned(pattern.ty, packed, pattern.span);
    }
    const inner = pattern.kind === "fields" ? Math.min(packed, packing(pattern.ty)) : packed;
    for (const part of subpatterns(pattern)) {
      if (pattern.kind === "fields" && isUnion(pattern.ty) && part.kind !== "wild") {
        this.require("access to union field", part.span);
      }
      this.visitPattern(part, pattern.kind === "deref" ? Infinity : inner);
    }
  };

  /** Writing to a union's field, or taking its address, reads nothing. */
  private visitUnread(place: Expr): void {
    if (place.kind === "field") this.visitUnread(place.base);
    else this.visit(place);
  }

  private visitUnsafeBlock(expr: ExprOf<"block">): void {
    const outer = this.block;
    const own = { used: false };
    this.block = own;
    forEachChild(expr, this.visit, this.visitPattern);
    this.block = outer;
    if (expr.span.expansion?.external || (own.used && !outer)) return;
    if (own.used && outer) outer.used = true;
    const message = "unnecessary `unsafe` block";
    this.found.push({ level: "warning", code: "unused_unsafe", message, span: expr.span });
  }

  private readonly visit = (expr: Expr): void => {
    switch (expr.kind) {
      case "block":
        if (expr.unsafe) return this.visitUnsafeBlock(expr);
        break;
      case "closure":
        for (const { place, mode, span } of expr.closure.captures) {
          if (mode !== "value") this.checkAligned(place.ty, placePacking(place), span);
        }
        return this.checkBody(expr.closure.body);
      case "call":
        if (isUnsafeCallee(expr.callee)) {
          const { ty } = expr.callee;
          const name = ty.kind === "fnDef" ? ` \`${ty.def.name}\`` : "";
          this.require(`call to unsafe function${name}`, expr.span);
        }
        break;
      case "deref":
        if (expr.operand.ty.kind === "ptr") this.require("dereference of raw pointer", expr.span);
        break;
      case "static":
        if (isMutableStatic(expr.def)) this.require("use of mutable static", expr.span);
        break;
      case "field":
        if (isUnion(expr.base.ty)) this.require("access to union field", expr.span);
        break;
      case "borrow":
        this.checkAligned(expr.operand.ty, placePacking(expr.operand), expr.span);
        break;
      case "rawBorrow":
        if (expr.operand.kind === "deref") this.visit(expr.operand.operand);
        else if (expr.operand.kind !== "static") this.visitUnread(expr.operand);
        return;
      case "assign":
        this.visitUnread(expr.target);
        return this.visit(expr.value);
    }
    forEachChild(expr, this.visit, this.visitPattern);
  };
}

export function checkUnsafety(body: Body): Diagnostic[] {
  const checker = new UnsafetyChecker(body.def);
  checker.checkBody(body);
  return checker.found;
}
