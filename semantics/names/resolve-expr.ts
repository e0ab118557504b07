/** The walk over expressions and blocks. */
import { bug } from "../diagnostics.ts";
import { registerLocalImpls } from "../items/impls.ts";
import type * as ast from "../syntax/ast.ts";
import { checkAttributesOn } from "./attributes.ts";
import type { ConstRole } from "./definition.ts";
import { Module } from "./module.ts";
import { enterJumpable, leaveJumpable, resolveJump } from "./resolve-jump.ts";
import { INFERRED } from "./resolve-lifetime.ts";
import { resolveParams, resolvePattern } from "./resolve-pattern.ts";
import { resolveConstArg, resolveGenericArgs, resolveOutput } from "./resolve-type.ts";
import { resolvePath, resolveType } from "./resolve-type.ts";
import type { Resolver } from "./resolver.ts";

function resolveAll(r: Resolver, exprs: readonly (ast.Expr | undefined)[]): void {
  for (const expr of exprs) if (expr) resolveExpr(r, expr);
}

export function resolveExpr(r: Resolver, expr: ast.Expr, isCalled = false): void {
  if (expr.attrs)
    checkAttributesOn(r.crate, expr.attrs, expr.kind === "closure" ? "closure" : "statement");
  switch (expr.kind) {
    case "literal":
    case "underscore":
      return;
    case "path":
      resolvePath(r, expr.path, isCalled ? "callee" : "expr");
      return;
    case "unary":
    case "borrow":
    case "try":
      resolveExpr(r, expr.operand);
      return;
    case "binary":
      resolveExpr(r, expr.left);
      resolveExpr(r, expr.right);
      return;
    case "assign":
    case "assignOp":
      resolveExpr(r, expr.target);
      resolveExpr(r, expr.value);
      return;
    case "cast":
      resolveExpr(r, expr.operand);
      resolveType(r, expr.type);
      return;
    case "call":
      resolveExpr(r, expr.callee, true);
      resolveAll(r, expr.args);
      return;
    case "methodCall":
      resolveExpr(r, expr.receiver);
      r.recordScope(expr);
      if (expr.method.args) resolveGenericArgs(r, expr.method.args);
      resolveAll(r, expr.args);
      return;
    case "field":
      resolveExpr(r, expr.base);
      return;
    case "index":
      resolveAll(r, [expr.base, expr.index]);
      return;
    case "range":
      resolveAll(r, [expr.start, expr.end]);
      return;
    case "tuple":
    case "array":
      resolveAll(r, expr.items);
      return;
    case "repeat":
      resolveExpr(r, expr.item);
      resolveConstArg(r, expr.length, "repeat");
      return;
    case "struct":
      resolvePath(r, expr.path, "struct");
      for (const field of expr.fields) resolveExpr(r, field.value);
      if (typeof expr.base === "object") resolveExpr(r, expr.base);
      return;
    case "let":
      resolveExpr(r, expr.value);
      resolvePattern(r, expr.pattern);
      return;
    case "break":
    case "continue":
    case "return":
      if (expr.kind !== "return") resolveJump(r, expr);
      if (expr.kind !== "continue" && expr.value) resolveExpr(r, expr.value);
      return;
    default: {
      const { height } = r.variables;
      resolveScoped(r, expr, height);
      r.variables.truncate(height);
    }
  }
}

/** The expressions that may declare variables or labels. */
function resolveScoped(r: Resolver, expr: ast.Expr, height: number): void {
  switch (expr.kind) {
    case "block":
      if (expr.mode === "const" && r.owner.node !== expr) resolveAnonConst(r, expr, "block");
      else if (expr.label) resolveJumpable(r, "block", expr, expr.label, expr.block);
      else resolveBlock(r, expr.block);
      return;
    case "if":
      resolveExpr(r, expr.condition);
      resolveBlock(r, expr.then);
      r.variables.truncate(height);
      if (expr.else) resolveExpr(r, expr.else);
      return;
    case "match":
      resolveExpr(r, expr.scrutinee);
      for (const arm of expr.arms) {
        resolvePattern(r, arm.pattern);
        resolveAll(r, [arm.guard, arm.body]);
        r.variables.truncate(height);
      }
      return;
    case "while":
      enterJumpable(r, "condition", expr, expr.label);
      resolveExpr(r, expr.condition);
      leaveJumpable(r);
      resolveJumpable(r, "loop", expr, expr.label, expr.body);
      return;
    case "for":
    case "loop":
      if (expr.kind === "for") {
        resolveExpr(r, expr.iterable);
        resolvePattern(r, expr.pattern);
      }
      resolveJumpable(r, "loop", expr, expr.label, expr.body);
      return;
    case "closure":
      resolveClosure(r, expr);
      return;
    default:
      bug("an unexpanded expression");
  }
}

function resolveJumpable(
  r: Resolver,
  kind: "loop" | "block",
  expr: ast.Expr,
  label: ast.Lifetime | undefined,
  body: ast.Block,
): void {
  enterJumpable(r, kind, expr, label);
  resolveBlock(r, body);
  leaveJumpable(r);
}

function resolveClosure(r: Resolver, expr: Extract<ast.Expr, { kind: "closure" }>): void {
  const { owner } = r;
  r.owner = r.define("closure", "{closure}", expr);
  for (const { type } of expr.params) if (type) resolveType(r, type);
  resolveOutput(r, expr.output);
  resolveParams(r, expr.params);
  enterJumpable(r, "barrier", expr);
  resolveExpr(r, expr.body);
  leaveJumpable(r);
  r.owner = owner;
}

export function resolveAnonConst(r: Resolver, expr: ast.Expr, role: ConstRole): void {
  const { owner, elision, genericsBan, implTrait, candidates, constrained } = r;
  const { height } = r.variables;
  const def = (r.owner = r.define("anonConst", `{${role}}`, expr));
  r.elision = INFERRED;
  if (role !== "block") r.genericsBan ??= role;
  r.implTrait = { forbiddenIn: "constants" };
  r.candidates = r.constrained = undefined;
  r.variables.pushRib({ kind: "constant" });
  enterJumpable(r, "barrier", expr);
  resolveExpr(r, expr);
  leaveJumpable(r);
  r.variables.truncate(height);
  r.out.answers.set(expr, def);
  Object.assign(r, { owner, elision, genericsBan, implTrait, candidates, constrained });
}

export function resolveBlock(r: Resolver, block: ast.Block): void {
  const { scope, variables } = r;
  const { height } = variables;
  if (block.stmts.some((stmt) => stmt.kind === "item")) enterBlockModule(r, block);
  for (const stmt of block.stmts) {
    if (stmt.kind === "expr") resolveExpr(r, stmt.expr);
    else if (stmt.kind === "let") {
      if (stmt.attrs) checkAttributesOn(r.crate, stmt.attrs, "statement");
      if (stmt.type) resolveType(r, stmt.type);
      if (stmt.init) resolveExpr(r, stmt.init);
      if (stmt.else) resolveBlock(r, stmt.else);
      resolvePattern(r, stmt.pattern);
    } else if (stmt.kind === "hole") bug("an unfilled hole");
    else if (stmt.item.kind === "macroRules" && stmt.item.id !== undefined) {
      variables.pushRib({ kind: "macro", id: stmt.item.id });
    } else variables.pass(stmt.item);
  }
  if (block.tail) resolveExpr(r, block.tail);
  variables.truncate(height);
  r.scope = scope;
}

function enterBlockModule(r: Resolver, block: ast.Block): void {
  const items = block.stmts.flatMap((stmt) => (stmt.kind === "item" ? [stmt.item] : []));
  const module = new Module(r.owner, items, r.scope, r.reservePositions(items.length));
  const defs = module.defs();
  r.out.blocks.push(module);
  r.out.nested.push(...defs);
  if (r.crate.isLibrary) registerLocalImpls(defs);
  r.scope = module;
  r.variables.pushRib({ kind: "block", module });
}
