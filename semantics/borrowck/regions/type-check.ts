/** Type-checks a body again, this time for its regions: the result is a set of constraints. */
import { predicatesOf, signatureOf, typeOf } from "../../items/queries.ts";
import { lang } from "../../library/lang.ts";
import type { Cfg, Point } from "../../mir/dataflow.ts";
import { reversePostorder } from "../../mir/dataflow.ts";
import type {
  BasicBlock,
  BlockId,
  Local,
  Operand,
  Place,
  Rvalue,
  Statement,
  Terminator,
} from "../../mir/mir.ts";
import { RETURN_PLACE } from "../../mir/mir.ts";
import { operandTy, placeTy } from "../../mir/places.ts";
import { arrayLength, isUnion } from "../../mir/shapes.ts";
import type { Def } from "../../names/def.ts";
import { defQuery } from "../../names/query.ts";
import type { Span } from "../../span.ts";
import { builtinTrait, callSignature, traitPredicate } from "../../traits/builtin.ts";
import { hidesBinders } from "../../traits/higher-ranked.ts";
import { argsFlags, binderOpener, predicateFlags } from "../../types/binder.ts";
import { foldArg, foldTy, subst, substitution, substPredicate } from "../../types/fold.ts";
import { adtTy, closureTy, ERASED, ptrTy, refTy, regionVar } from "../../types/make.ts";
import type { Args, Region, Signature, Ty } from "../../types/ty.ts";
import { Has } from "../../types/ty.ts";
import { upvarAt } from "../places.ts";
import { checkAnnotations } from "./annotations.ts";
import { checkCast } from "./casts.ts";
import type { Requirement } from "./closures.ts";
import { applyRequirements } from "./closures.ts";
import type { Category, Cause, RegionId } from "./constraints.ts";
import { EVERYWHERE, regionId } from "./constraints.ts";
import { boundsOfHeader, boundsOfSignature } from "./outlives.ts";
import type { Outlives } from "./outlives.ts";
import { ANY_REGION } from "./prover.ts";
import type { TypedBody } from "./typed-body.ts";
import { renumbering } from "./universal.ts";

type Call = Extract<Terminator, { kind: "call" }>;
type Aggregate = Extract<Rvalue, { kind: "aggregate" }>;

/** `Sized` never depends on a region. */
const regionPredicatesOf = defQuery((def) =>
  predicatesOf(def).filter(
    (bound) => bound.kind !== "trait" || builtinTrait(bound.trait) !== "Sized",
  ),
);

/** The blocks as the source has them, which decides between equally blameworthy constraints. */
function writtenOrder({ body, order, successors }: Cfg): readonly BlockId[] {
  const isCondition = ({ terminator }: BasicBlock): boolean =>
    terminator.kind === "switch" && operandTy(body, terminator.operand).kind === "bool";
  if (!body.blocks.some(isCondition)) return order;
  return reversePostorder(body.blocks.length, (block) =>
    isCondition(body.blocks[block]!) ? successors[block]!.toReversed() : successors[block]!.slice(),
  );
}

export class TypeChecker {
  /** By point: the region of the reference made there. */
  readonly borrowRegions = new Map<Point, RegionId>();
  /** The temporaries that are the fields of a struct expression. */
  readonly fieldTemporaries = new Set<Local>();
  private boring: Cause;
  private ascriptions: Map<Local, Span> | undefined;

  constructor(
    private readonly typed: TypedBody,
    private readonly requirementsOf: (closure: Def) => readonly Requirement[],
  ) {
    this.boring = { category: "boring", span: typed.body.span };
  }

  /** `output` is the declared type of the result, with its hidden types revealed. */
  check(cfg: Cfg, output: Ty): void {
    const { typed } = this;
    const { body, prover, localTys, constraints } = typed;
    body.locals.forEach(({ span, userTy }, local) => {
      if (local <= body.argCount && localTys[local]!.flags & ANY_REGION) {
        const cause: Cause = { category: "signature", span };
        const declared = local === RETURN_PLACE ? output : typed.universals.inputs[local - 1]!;
        prover.relate(prover.normalize(declared, cause), localTys[local]!, "invariant", cause);
      }
      if (!userTy) return;
      const at = this.annotationSpan(local) ?? span;
      // What a closure's signature needs, its callers show.
      if (local <= body.argCount) this.equate(localTys[local]!, userTy, true, "annotation", at);
      else this.annotate(localTys[local]!, userTy, true, "annotation", at);
    });
    for (const block of writtenOrder(cfg)) {
      const { statements, terminator } = body.blocks[block]!;
      constraints.point = cfg.starts[block]!;
      for (const statement of statements) {
        this.statement(statement);
        constraints.point++;
      }
      if (terminator.kind === "call") this.call(terminator);
    }
    constraints.point = EVERYWHERE;
    checkAnnotations(typed);
  }

  private annotationSpan(local: Local): Span | undefined {
    this.ascriptions ??= new Map(
      this.typed.body.blocks.flatMap(({ statements }) =>
        statements.flatMap((node) =>
          node.kind === "ascribe" ? [[node.place.local, node.span] as const] : [],
        ),
      ),
    );
    return this.ascriptions.get(local);
  }

  private because(category: Category): Cause {
    return { category, span: this.boring.span };
  }

  private annotate(ty: Ty, written: Ty, exact: boolean, category: Category, span: Span): void {
    if (!(written.flags & (Has.FreeRegion | Has.BoundRegion | Has.Param))) return;
    const annotation = this.equate(ty, written, exact, category, span);
    if (!(written.flags & Has.FreeRegion)) return;
    const { prover, constraints } = this.typed;
    constraints.everywhere(() => prover.wellFormed(annotation, { category, span }));
  }

  private equate(ty: Ty, written: Ty, exact: boolean, category: Category, span: Span): Ty {
    const { prover, constraints } = this.typed;
    const cause: Cause = { category, span };
    const annotation = constraints.everywhere(() =>
      prover.normalize(this.typed.instantiate(written), cause),
    );
    // rustc has this step between the two, and blame goes by the length of a chain.
    const inferred = foldTy(
      annotation,
      renumbering(() => prover.fresh()),
    );
    constraints.everywhere(() =>
      prover.relate(inferred, annotation, "invariant", { category: "boring", span }),
    );
    prover.relate(ty, inferred, exact ? "invariant" : "covariant", cause);
    return annotation;
  }

  private statement(statement: Statement): void {
    if (statement.kind !== "assign" && statement.kind !== "ascribe") return;
    const { typed } = this;
    const { place, span } = statement;
    this.boring = { category: "boring", span };
    if (statement.kind === "ascribe") {
      const ty = typed.placeTy(place, this.boring);
      return typed.constraints.everywhere(() =>
        this.annotate(ty, statement.userTy, statement.exact, "annotation", span),
      );
    }
    const value = this.rvalue(statement.value);
    if (!value) return;
    this.store(value, place, false);
    if (statement.value.kind === "aggregate" && statement.value.userTy) {
      this.annotate(value, statement.value.userTy, true, "genericArgument", span);
    }
  }

  private store(value: Ty, place: Place, desugared: boolean): void {
    if (!(value.flags & ANY_REGION)) return;
    const { body, prover } = this.typed;
    const { span } = this.boring;
    let cause: Cause;
    if (place.projection.length > 0 || body.locals[place.local]!.name !== undefined) {
      cause = { category: "assignment", span, desugared };
    } else if (place.local !== RETURN_PLACE) {
      cause = { category: "boring", span, temporary: place.local };
    } else {
      cause = this.because(body.def.kind === "fn" || body.closure ? "return" : "constant");
    }
    prover.subtype(value, this.typed.placeTy(place, this.boring), cause);
  }

  /** A literal's or promoted constant's regions stay erased: they can be anything. */
  private operand(operand: Operand): Ty {
    const { typed } = this;
    if (operand.kind !== "constant") {
      const ty = typed.placeTy(operand.place, this.boring);
      if (operand.kind === "copy") this.requireCopy(ty);
      return ty;
    }
    const { value, ty, span } = operand;
    if (ty.kind === "fnDef") {
      const instance = typed.renumber(ty) as typeof ty;
      if (value.kind === "zeroSized" && value.userTy) {
        this.annotate(instance, value.userTy, true, "genericArgument", span);
      }
      this.provePredicates(ty.def, instance.args);
      this.checkArguments(ty.def, instance.args);
      return instance;
    }
    if (value.kind === "item") {
      const args = typed.renumberArgs(value.args);
      if (value.userArgs) {
        const written = adtTy(value.def, value.userArgs);
        this.annotate(adtTy(value.def, args), written, true, "genericArgument", span);
      }
      this.provePredicates(value.def, args);
      this.checkArguments(value.def, args);
      if (!(ty.flags & ANY_REGION)) return ty;
      return typed.prover.normalize(subst(typeOf(value.def), args), this.boring);
    }
    if (value.kind === "static" && ty.flags & ANY_REGION) {
      const target = typed.prover.normalize(typeOf(value.def), this.boring);
      return ty.kind === "ptr" ? ptrTy(target, ty.mutable) : refTy(ERASED, target, false);
    }
    return ty;
  }

  /** A type may be `Copy` for some lifetimes only. */
  private requireCopy(ty: Ty): void {
    if (!(ty.flags & Has.FreeRegion) || ty.kind === "ref" || ty.kind === "ptr") return;
    this.typed.prover.prove(traitPredicate(lang("marker::Copy"), ty), this.because("copy"));
  }

  /** An impl may assume that its header is well formed. */
  private checkArguments(item: Def, args: Args): void {
    for (const arg of args) this.typed.prover.wellFormed(arg, this.boring);
    this.requireAll(boundsOfHeader(item), args, "boring");
  }

  private provePredicates(def: Def, args: Args): void {
    const plain =
      !(argsFlags(args) & (ANY_REGION | Has.Param)) && !hidesBinders(this.typed.body.def.crate);
    for (const predicate of regionPredicatesOf(def)) {
      if (plain && !(predicateFlags(predicate) & ANY_REGION)) continue;
      this.typed.prover.prove(substPredicate(predicate, args), this.because("predicate"));
    }
  }

  /** Undefined for a value that has no regions. */
  private rvalue(value: Rvalue): Ty | undefined {
    const { typed } = this;
    switch (value.kind) {
      case "use":
        return this.operand(value.operand);
      case "ref": {
        const region = regionVar(typed.constraints.newRegion(-1, true));
        this.borrowRegions.set(typed.constraints.point, regionId(region));
        this.reborrow(value.place, region);
        const mutable = value.borrow !== "shared" && value.borrow !== "fake";
        return refTy(region, typed.placeTy(value.place, this.boring), mutable);
      }
      case "rawPtr":
        return ptrTy(typed.placeTy(value.place, this.boring), value.mutable);
      case "cast": {
        const target = typed.renumber(value.ty);
        const source = this.operand(value.operand);
        checkCast(typed.prover, value.cast, source, target, this.boring.span);
        return target;
      }
      case "repeat": {
        const { ty, operand } = value;
        const array = this.aggregate({ kind: "aggregate", ty, variant: 0, operands: [operand] });
        if (operand.kind === "move" && (arrayLength(ty) ?? Infinity) > 1) {
          this.requireCopy(typed.placeTy(operand.place, this.boring));
        }
        return array;
      }
      case "aggregate":
        return this.aggregate(value);
      default:
        return undefined;
    }
  }

  /** A reborrow may last no longer than the references that it goes through. */
  private reborrow(place: Place, region: Region): void {
    const { body, prover } = this.typed;
    for (let length = place.projection.length - 1; length >= 0; length--) {
      if (place.projection[length]!.kind !== "deref") continue;
      if (placeTy(body, place, length).kind === "ptr") return;
      const base = this.typed.placeTy(place, this.boring, length);
      if (base.kind !== "ref") continue;
      const cause = upvarAt(body, place) === undefined ? this.boring : this.because("upvar");
      prover.require(base.region, region, cause);
      // What is behind a shared reference could as well be reached through a copy of it.
      if (!base.mutable) return;
    }
  }

  private aggregate(value: Aggregate): Ty {
    const { typed } = this;
    let ty = typed.renumber(value.ty);
    if (ty.kind === "closure") {
      ty = closureTy(ty.def, typed.universals.ownArgs(ty.args), ty.sig, ty.upvars);
      applyRequirements(typed, ty, this.requirementsOf(ty.def));
    } else if (ty.kind === "adt") {
      this.provePredicates(ty.def, ty.args);
    }
    const union = isUnion(ty);
    value.operands.forEach((operand, index) => {
      const given = this.operand(operand);
      if (!(given.flags & ANY_REGION)) return;
      if (ty.kind === "adt" && operand.kind === "move") {
        this.fieldTemporaries.add(operand.place.local);
      }
      const [variant, field] = union ? [0, value.variant] : [value.variant, index];
      typed.prover.subtype(given, typed.fieldTy(ty, variant, field, this.boring)!, this.boring);
    });
    return ty;
  }

  private requireAll(bounds: readonly Outlives[], args: Args, why: Category): void {
    if (bounds.length === 0) return;
    const { prover } = this.typed;
    const folder = substitution(args);
    const cause = this.because(why);
    for (const bound of bounds) {
      const longer = foldArg(bound.longer, folder);
      if (!(longer.flags & (Has.FreeRegion | Has.Param))) continue;
      const normal = longer.flags & Has.Projection ? prover.normalize(longer as Ty, cause) : longer;
      prover.require(normal, foldArg(bound.shorter, folder) as Region, cause);
    }
  }

  private signature(callee: Operand): Signature | undefined {
    const ty = this.operand(callee);
    // A function that is named at the call has fresh late lifetimes already.
    if (callee.kind === "constant" && ty.kind === "fnDef") {
      const { inputs, output, unsafe } = signatureOf(ty.def);
      this.requireAll(boundsOfSignature(ty.def), ty.args, "boring");
      if (ty.args.length === 0) return { inputs, output, unsafe };
      return {
        inputs: inputs.map((input) => subst(input, ty.args)),
        output: subst(output, ty.args),
        unsafe,
      };
    }
    const signature = callSignature(ty);
    if (!signature) return undefined;
    const opener = binderOpener(() => this.typed.prover.fresh());
    const inputs = signature.inputs.map((input) => foldTy(input, opener));
    const output = foldTy(signature.output, opener);
    for (const part of [...inputs, output]) this.typed.prover.wellFormed(part, this.boring);
    return { inputs, output, unsafe: signature.unsafe };
  }

  private call(call: Call): void {
    const { body, prover } = this.typed;
    const { span, origin } = call;
    this.boring = { category: "boring", span };
    const signature = this.signature(call.callee);
    if (!signature) return;
    for (const ty of [...signature.inputs, signature.output]) {
      // The callee may assume both forms of its signature to be well formed.
      if (ty.flags & Has.Projection)
        prover.wellFormed(prover.normalize(ty, this.boring), this.boring);
    }
    const desugared = origin === "for" || origin === "try";
    if (placeTy(body, call.destination).flags & ANY_REGION) {
      this.store(prover.normalize(signature.output, this.boring), call.destination, desugared);
    }
    const written = desugared || origin === "call" || origin === "method";
    const cause: Cause = written ? { category: "argument", span, desugared } : this.boring;
    call.args.forEach((arg, index) => {
      const given = this.operand(arg);
      const input = signature.inputs[index];
      if (!input || !(given.flags & ANY_REGION)) return;
      prover.subtype(given, prover.normalize(input, this.boring), cause);
    });
  }
}
