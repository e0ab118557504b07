/** The state of lowering one body. The lowering itself is in the files beside this one. */
import { Unsupported } from "../../diagnostics.ts";
import type { Binding, Def } from "../../names/def.ts";
import type { Span } from "../../span.ts";
import type { Expr, JumpTarget, Stmt, UserTy, Variable } from "../../thir/thir.ts";
import type { Env } from "../../traits/env.ts";
import { envOf } from "../../traits/env.ts";
import { isCopy, needsDrop } from "../../traits/properties.ts";
import { ERASED, NEVER, refTy, UNIT } from "../../types/make.ts";
import type { Ty } from "../../types/ty.ts";
import { Has } from "../../types/ty.ts";
import type { BlockId, Body, Local, LocalDecl, Operand, Place } from "../mir.ts";
import { localPlace, operandTy, placeTy, project } from "../places.ts";
import type { BindingPattern } from "./bindings.ts";
import { Cfg } from "./cfg.ts";
import type { Scope } from "./scopes.ts";
import { ENDLESS, Scopes } from "./scopes.ts";
import { Upvars } from "./upvars.ts";

/** A block to jump to, and how many scopes stay open there. */
export interface Label {
  readonly block: BlockId;
  readonly depth: number;
}

export interface Breakable {
  readonly exit: Label;
  readonly head?: Label;
  readonly destination: Place;
}

/** `forever` is for what a constant's value refers to; `promoted` is not made at run time at all. */
export type TempLifetime = Scope | "forever" | "promoted";

/** `constant` is the body of a `const` item or of a `static`. */
export type BodyKind = "function" | "constant" | "constBlock" | "promoted";

/** Only a named lifetime tells the borrow checker more than the inferred type does. */
export function constraining(userTy: UserTy | undefined): UserTy | undefined {
  return userTy && userTy.flags & Has.FreeRegion ? userTy : undefined;
}

export function mayHoldLoans(ty: Ty): boolean {
  return (ty.flags & (Has.ErasedRegion | Has.FreeRegion | Has.Opaque)) !== 0;
}

/** The name with the `mut` or `ref` before it. */
function declarationSpan({ variable: { binding }, span }: BindingPattern): Span {
  const isWider = span.lo < binding.span.lo && span.expansion === binding.span.expansion;
  return isWider ? { ...binding.span, lo: span.lo } : binding.span;
}

export class Builder {
  readonly env: Env;
  readonly cfg: Cfg;
  readonly scopes: Scopes;
  readonly upvars = new Upvars();
  readonly promoteds: Body[] = [];
  readonly breakables = new Map<JumpTarget, Breakable>();
  /** The temporaries and `super let`s that do not end with `tempScope`. */
  readonly lifetimes = new Map<Expr | Stmt, TempLifetime>();

  /** A guard is lowered once for each alternative of its pattern, into the same temporaries. */
  guardTemps: Map<Expr, Local> | undefined;
  tempScope: Scope | "forever" = "forever";
  returnLabel: Label | undefined;
  private readonly variables = new Map<Binding, Local>();
  private readonly guardRefs = new Map<Binding, Local>();
  private readonly inGuard = new Set<Binding>();
  private unitSink: Place | undefined;
  private neverSink: Place | undefined;

  constructor(
    readonly def: Def,
    readonly kind: BodyKind,
    readonly span: Span,
  ) {
    this.env = envOf(def);
    this.cfg = new Cfg(span);
    this.scopes = new Scopes(this.cfg, span);
  }

  /** The library's macros follow the newest edition wherever they are called. */
  isEdition2024(span: Span): boolean {
    return this.def.crate.edition >= 2024 || span.expansion?.external === true;
  }

  declareVariable(pattern: BindingPattern, userTy?: UserTy, role?: LocalDecl["role"]): Local {
    const { binding, ty, mutable } = pattern.variable;
    let local = this.variables.get(binding);
    if (local === undefined) {
      const { name } = binding;
      const span = declarationSpan(pattern);
      local = this.cfg.declare({ ty, mutable, name, span, userTy: constraining(userTy), role });
      this.variables.set(binding, local);
    }
    return local;
  }

  /** Until `leaveGuard`, the variable is reached through the reference in the returned local. */
  enterGuard({ binding, ty: target }: Variable): Local {
    let local = this.guardRefs.get(binding);
    if (local === undefined) {
      const { name, span } = this.cfg.locals[this.variables.get(binding)!]!;
      const ty = refTy(ERASED, target, false);
      const role = { kind: "guardRef" } as const;
      local = this.cfg.declare({ ty, mutable: false, name, span, userTy: undefined, role });
      this.guardRefs.set(binding, local);
    }
    this.inGuard.add(binding);
    return local;
  }

  leaveGuard({ binding }: Variable): void {
    this.inGuard.delete(binding);
  }

  /** For a variable of an enclosing body this is a stand-in, which `resolve` replaces. */
  variablePlace(variable: Variable): Place {
    if (this.inGuard.has(variable.binding)) {
      const guardRef = this.guardRefs.get(variable.binding)!;
      return project(localPlace(guardRef), { kind: "deref", ty: variable.ty });
    }
    const local = this.variables.get(variable.binding);
    return local === undefined ? this.upvars.standIn(variable) : localPlace(local);
  }

  resolve(place: Place): Place {
    const resolved = this.upvars.resolve(place);
    if (resolved) return resolved;
    throw new Unsupported("a closure's use of a place that it does not capture", this.span);
  }

  /** A place for a `()` or `!` that nobody reads. */
  sink(ty: Ty): Place {
    if (ty === NEVER) return (this.neverSink ??= localPlace(this.cfg.temp(NEVER, this.span)));
    return (this.unitSink ??= localPlace(this.cfg.temp(UNIT, this.span)));
  }

  assignUnit(destination: Place, span: Span): void {
    if (destination === this.unitSink || placeTy(this.cfg, destination) !== UNIT) return;
    const unit: Operand = { kind: "constant", value: { kind: "zeroSized" }, ty: UNIT, span };
    this.cfg.assignOperand(destination, unit, span);
  }

  consume(place: Place): Operand {
    return { kind: isCopy(this.env, placeTy(this.cfg, place)) ? "copy" : "move", place };
  }

  startStorage(local: Local, scope: Scope, span: Span): void {
    if (scope.depth === ENDLESS) return;
    this.cfg.push({ kind: "storageLive", local, span });
    scope.schedule(local, "storage");
  }

  scheduleDrop(local: Local, scope: Scope): void {
    if (needsDrop(this.env, this.cfg.locals[local]!.ty)) scope.schedule(local, "value");
  }

  /**
   * Call after a statement that has moved these operands. rustc still drops the temporaries that
   * held them. That does nothing, but its checker sees a panic that might leave from there.
   */
  dropMoved(operands: readonly Operand[], span: Span): void {
    const { cfg, env } = this;
    const hadTemporary = (one: Operand): boolean =>
      one.kind === "constant" || one.place.projection.length === 0;
    if (operands.some((one) => hadTemporary(one) && needsDrop(env, operandTy(cfg, one)))) {
      this.showPanicToChecker(span);
    }
  }

  /** A panic drops variables, which a loan may forbid even if it ends before they otherwise drop. */
  showPanicToChecker(span: Span): void {
    const { cfg } = this;
    if (this.kind !== "function" || this.def.crate.isLibrary) return;
    const target = cfg.newBlock();
    cfg.terminate({ kind: "falseEdge", target, imaginary: this.scopes.unwind(), span });
    cfg.current = target;
  }

  newLabel(): Label {
    return { block: this.cfg.newBlock(), depth: this.scopes.depth };
  }

  jump(label: Label, span: Span): void {
    this.scopes.exit(label.depth, label.block, span);
  }

  /** Runs `lower` in a scope at whose end the temporaries that it makes are dropped. */
  withTemps(span: Span, lower: (scope: Scope) => void): void {
    const outer = this.tempScope;
    lower((this.tempScope = this.scopes.push(span)));
    this.scopes.pop();
    this.tempScope = outer;
  }
}
