/** The state of checking one body, with the closures inside it. */
import type { Diagnostic, Label } from "../diagnostics.ts";
import { lang } from "../library/lang.ts";
import type { Binding, Crate, Def } from "../names/def.ts";
import { isVisible } from "../names/privacy.ts";
import type { Resolutions } from "../names/resolve.ts";
import { resolutionsOf } from "../names/resolve.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr, ExprOf, JumpTarget, Pattern, Variable } from "../thir/thir.ts";
import type { Env } from "../traits/env.ts";
import { envOf } from "../traits/env.ts";
import type { Obligation } from "../traits/fulfill.ts";
import { Fulfillment } from "../traits/fulfill.ts";
import { Inference } from "../traits/infer.ts";
import { evaluate } from "../traits/solve.ts";
import { ERROR } from "../types/make.ts";
import { showTy } from "../types/print.ts";
import type { Args, Predicate, Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import type { InferSource } from "./ambiguity.ts";
import { reportUnknownType } from "./ambiguity.ts";
import { isTriviallySized, isTyVar } from "./classify.ts";
import type { CoerceMany } from "./coerce-many.ts";
import { reportCyclicType } from "./cyclic.ts";
import type { Cause } from "./unmet.ts";
import { reportUnmet } from "./unmet.ts";
import type { Annotation } from "./written.ts";

/** A loop or labelled block that is being checked. */
export interface Breakable {
  readonly target: JumpTarget;
  /** Absent for `while` and `for`, whose `break` takes no value. */
  readonly values: CoerceMany | undefined;
  mayBreak: boolean;
}

export class Checker {
  readonly crate: Crate;
  readonly env: Env;
  readonly infer: Inference;
  readonly fulfillment: Fulfillment;
  readonly resolutions: Resolutions;

  /** The item or closure whose body is being checked. */
  owner: Def;
  returns: CoerceMany | undefined;

  /** Control cannot reach the current point. */
  diverges = false;
  /** An error was reported, so the body yields no THIR. */
  tainted = false;

  /** The second argument of the latest `assert_eq!`, which is blamed if the two differ in type. */
  assertedRight: Span | undefined;

  readonly variables = new Map<Binding, Variable>();
  readonly breakables = new Map<ast.Expr, Breakable>();
  /** The hidden type of each `impl Trait` that this body defines. */
  readonly hiddenTypes = new Map<Def, Ty>();
  /** Inner closures come before the ones around them. */
  readonly closures: ExprOf<"closure">[] = [];
  /** For each closure, the variables around it that it names, with the first mention. */
  readonly mentions = new Map<Def, Map<Variable, Span>>();
  /** Obligations that were reported, so that what they imply is not. */
  readonly unmet: Obligation[] = [];
  /** The variables of literals and of coerced `!`, which fall back if nothing decides them. */
  readonly numericVars: Ty[] = [];
  readonly divergingVars: Ty[] = [];
  readonly inferSources: InferSource[] = [];
  readonly annotations: Annotation[] = [];
  /** rustc finds these after type checking, so a type error hides them. */
  readonly lateErrors: Diagnostic[] = [];
  readonly unsafeFunctions: Expr[] = [];
  readonly afterFallback: (() => void)[] = [];
  /** Nodes whose final form depends on types that were not known when they were built. */
  readonly rewrites = new Map<Expr, () => Expr>();
  readonly patternRewrites = new Map<Pattern, () => Pattern>();

  constructor(readonly def: Def) {
    this.crate = def.crate;
    this.owner = def;
    this.env = envOf(def);
    this.infer = new Inference(this.env);
    this.fulfillment = new Fulfillment(this.infer);
    this.resolutions = resolutionsOf(def);
  }

  error(code: string | null, message: string, span: Span, labels?: readonly Label[]): void {
    this.tainted = true;
    this.crate.diagnostics.push({ level: "error", code, message, span, labels });
  }

  /** Stands for an expression whose error is already reported. */
  failed(span: Span, ty: Ty = ERROR): Expr {
    this.tainted = true;
    return { kind: "tuple", items: [], ty, span };
  }

  mismatch(expected: Ty, found: Ty, span: Span, message = "mismatched types"): void {
    if (this.hasError(expected) || this.hasError(found)) return;
    if (reportCyclicType(this, expected, found, span)) return;
    const { expansion } = span;
    if (expansion?.external && expansion.macro.includes("assert_"))
      span = this.assertedRight ?? span;
    const text = `expected \`${this.show(expected)}\`, found \`${this.show(found)}\``;
    this.error("E0308", message, span, [{ span, text }]);
  }

  /** Also taints the body: the error may come from an item's signature. */
  hasError(ty: Ty): boolean {
    const found = (this.infer.resolve(ty).flags & Has.Error) !== 0;
    if (found) this.tainted = true;
    return found;
  }

  show(ty: Ty): string {
    return showTy(this.infer.resolve(ty));
  }

  demandEqual(expected: Ty, found: Ty, span: Span): boolean {
    if (this.infer.unify(expected, found)) return true;
    this.mismatch(expected, found, span);
    return false;
  }

  register(predicate: Predicate, span: Span, cause?: Cause): void {
    this.fulfillment.register({ predicate, span, cause });
  }

  requireTrait(trait: Def, args: Args, span: Span): void {
    this.register({ kind: "trait", trait, args }, span);
  }

  requireSized(ty: Ty, span: Span): void {
    if (isTriviallySized(this.infer.shallow(ty))) return;
    this.requireTrait(lang("marker::Sized"), [ty], span);
  }

  mayImplement(trait: Def, args: Args): boolean {
    return evaluate(this.infer, { kind: "trait", trait, args }) !== "no";
  }

  normalize(ty: Ty, span: Span): Ty {
    return ty.flags & Has.Projection ? this.fulfillment.normalize(ty, span) : ty;
  }

  solve(): void {
    for (const failure of this.fulfillment.solvePending()) reportUnmet(this, failure);
  }

  /** The type as far as the obligations so far decide it. */
  known(ty: Ty): Ty {
    if (!(ty.flags & Has.Infer)) return ty;
    const resolved = this.infer.resolve(ty);
    if (!(resolved.flags & Has.Infer)) return resolved;
    this.solve();
    return this.infer.resolve(resolved);
  }

  /** For places where checking cannot go on without the type's outermost constructor. */
  structural(ty: Ty, span: Span): Ty {
    const resolved = this.known(ty);
    if (!isTyVar(resolved)) return resolved;
    reportUnknownType(this, resolved, span);
    this.infer.unify(resolved, ERROR);
    return ERROR;
  }

  /** The library's macros expand to code that may use its private parts. */
  canSee(visibleIn: Def | undefined, span: Span): boolean {
    if (!visibleIn || isVisible(visibleIn, this.def)) return true;
    return visibleIn.crate.isLibrary && span.expansion?.external === true;
  }

  /** Replaces `expr` in its parent when the body's types are known. */
  rewriteLater(expr: Expr, rewrite: (expr: Expr) => Expr): void {
    const earlier = this.rewrites.get(expr);
    this.rewrites.set(expr, () => rewrite(earlier ? earlier() : expr));
  }
}
