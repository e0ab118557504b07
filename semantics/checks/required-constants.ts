/**
 * The errors that rustc finds by evaluating constants (E0080). It evaluates every constant that a
 * compiled function mentions, whether or not the code runs, so this follows the instances too.
 */
import { type Diagnostic, Unsupported } from "../diagnostics.ts";
import { genericsOf, identityArgs, implTraitRef, predicatesOf, typeOf } from "../items/queries.ts";
import { LIMITS } from "../limits.ts";
import type { Body, Operand } from "../mir/mir.ts";
import { operandsOf, terminatorOperands } from "../mir/places.ts";
import { builtBodiesOf } from "../mir/queries.ts";
import type { Crate, Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import { monoEnv } from "../traits/env.ts";
import { Inference } from "../traits/infer.ts";
import { tryResolveInstance } from "../traits/instance.ts";
import { evaluate } from "../traits/solve.ts";
import {
  childrenOf,
  erase,
  ERASURE,
  foldArgs,
  subst,
  substArgs,
  substPredicate,
} from "../types/fold.ts";
import { fnDefTy } from "../types/make.ts";
import type { Arg, Args, Ty } from "../types/ty.ts";
import { COST, spendWork } from "../work.ts";
import { Has, isRegion } from "../types/ty.ts";

type ConstantOperand = Extract<Operand, { kind: "constant" }>;

function constantsIn(body: Body): ConstantOperand[] {
  const found: ConstantOperand[] = [];
  const add = (operand: Operand): void => {
    if (operand.kind === "constant") found.push(operand);
  };
  for (const { statements, terminator } of body.blocks) {
    for (const each of statements) if (each.kind === "assign") operandsOf(each.value).forEach(add);
    terminatorOperands(terminator).forEach(add);
  }
  return [...found, ...body.promoteds.flatMap(constantsIn)];
}

function hasConstBlock(body: Body): boolean {
  return body.constBlock === true || body.promoteds.some(hasConstBlock);
}

function isGeneric(def: Def): boolean {
  return genericsOf(def).params.some(({ kind }) => kind !== "lifetime");
}

/** Whether it has a constant whose value may differ between its instances. */
function hasGenericConstant(def: Def): boolean {
  if (!isGeneric(def)) return false;
  return def.kind === "const" || builtBodiesOf(def).some(hasConstBlock);
}

/** The instance of a method of an impl for `self`, if that type alone decides it. */
function methodArgsFor(method: Def, self: Ty): Args | undefined {
  const impl = method.parent!;
  const inference = new Inference(monoEnv(method.crate));
  const open = inference.freshArgs(method);
  if (!inference.unify(erase(subst(typeOf(impl), open)), self)) return undefined;
  const args = inference.resolveArgs(open);
  if (args.some((arg) => arg.flags & Has.Infer)) return undefined;
  const applies = predicatesOf(method).every(
    (bound) => evaluate(inference, substPredicate(bound, args)) === "yes",
  );
  return applies ? args : undefined;
}

class ConstantEvaluation {
  readonly errors: Diagnostic[] = [];
  private readonly seen = new Set<Ty>();
  private readonly visited: { body: Body; args: Args }[] = [];
  private depth = 0;
  private cycleReported = false;

  constructor(
    private readonly crate: Crate,
    /** Without generic functions, each instance is a root already. */
    private readonly followCalls: boolean,
  ) {}

  visit(def: Def, args: Args, usedAt: Span): void {
    const key = fnDefTy(def, args);
    if (def.crate.isLibrary || this.seen.has(key) || this.depth === Infinity) return;
    this.seen.add(key);
    spendWork(COST.instance);
    if (def.kind === "const" || def.kind === "static") this.evaluate(def, args);
    if (def.kind !== "fn") return;
    if (++this.depth > LIMITS.traitDepth && isGeneric(def)) {
      const message = `reached the recursion limit while instantiating \`${def.name}\``;
      this.errors.push({ level: "error", code: null, message, span: usedAt });
      this.depth = Infinity;
      return;
    }
    for (const body of builtBodiesOf(def)) this.visitBody(body, args);
    this.depth--;
  }

  /** The program's own types, in the instances so far. */
  ownTypes(): Ty[] {
    const types = new Set<Ty>();
    const add = (arg: Arg): void => {
      if (isRegion(arg) || !arg.owner || types.has(arg)) return;
      types.add(arg);
      childrenOf(arg).forEach(add);
    };
    for (const { body, args } of this.visited) {
      for (const { ty } of body.locals) add(erase(subst(ty, args)));
    }
    return [...types];
  }

  private visitBody(body: Body, args: Args): void {
    this.visited.push({ body, args });
    body.promoteds.forEach((inner, index) => {
      if (hasConstBlock(inner)) this.evaluate(body.def, args, index, inner.span);
    });
    for (const { value, ty, span } of constantsIn(body)) {
      const named = value.kind === "item" ? value : this.followCalls && ty.kind === "fnDef" && ty;
      if (!named) continue;
      const item = fnDefTy(named.def, substArgs(named.args, args));
      if (!item.owner || item.flags & Has.Param) continue;
      const instance = tryResolveInstance(monoEnv(this.crate), item.def, item.args);
      // Other functions are roots, which keeps the depth that of generic recursion alone.
      if (instance?.kind !== "item" || (value.kind !== "item" && !isGeneric(instance.def)))
        continue;
      this.visit(instance.def, instance.args, span);
    }
  }

  private evaluate(def: Def, args: Args, promoted?: number, blockSpan?: Span): void {
    const result = this.crate.evaluate(def, args, promoted);
    if (!("error" in result) || (result.cycle && this.cycleReported)) return;
    const what = blockSpan ? "a `const` block" : `\`${def.name}\``;
    const message = `evaluation of ${what} failed: ${result.error}`;
    const written = "value" in def.node && def.node.value ? def.node.value.span : def.span;
    const span = result.span ?? blockSpan ?? written;
    this.cycleReported ||= result.cycle === true;
    if (this.errors.some((known) => known.span === span)) return;
    this.errors.push({ level: "error", code: result.cycle ? "E0391" : "E0080", message, span });
  }
}

/** `defs` are the bodies of a crate that has no other errors. */
export function evaluateConstants(defs: readonly Def[]): Diagnostic[] {
  if (!defs[0]) return [];
  const followCalls = defs.some((def) => def.kind === "fn" && isGeneric(def));
  const evaluation = new ConstantEvaluation(defs[0].crate, followCalls);
  for (const def of defs) {
    // An associated constant is evaluated only where it is used.
    if (isGeneric(def) || (def.kind === "const" && def.parent?.kind === "impl")) continue;
    evaluation.visit(def, foldArgs(identityArgs(def), ERASURE), def.span);
  }
  if (evaluation.errors.length === 0 && defs.some(hasGenericConstant)) {
    refuseFailuresForLibrary(evaluation, defs);
  }
  return evaluation.errors;
}

/** Which of the program's methods real std instantiates depends on its code, not on the model's. */
function refuseFailuresForLibrary(evaluation: ConstantEvaluation, defs: readonly Def[]): void {
  const types = evaluation.ownTypes();
  for (const def of defs) {
    const trait = def.parent?.kind === "impl" ? implTraitRef(def.parent)?.trait : undefined;
    if (def.kind !== "fn" || !trait?.crate.isLibrary) continue;
    for (const self of types) {
      const args = methodArgsFor(def, self);
      if (args) evaluation.visit(def, args, def.span);
    }
  }
  const [failure] = evaluation.errors;
  if (failure)
    throw new Unsupported("a constant that fails only if std calls its method", failure.span);
}
