/** Functions that the language provides without source: constructors, calls of closures, clones. */
import { bug } from "../../semantics/diagnostics.ts";
import { genericsOf, signatureOf, variantsOf } from "../../semantics/items/queries.ts";
import { lang } from "../../semantics/library/lang.ts";
import type * as mir from "../../semantics/mir/mir.ts";
import type { Def } from "../../semantics/names/def.ts";
import { foldTy, OPEN_ERASED } from "../../semantics/types/fold.ts";
import { ERASED, fnDefTy, refTy, tupleTy } from "../../semantics/types/make.ts";
import type { ClosureKind, Ty, TyOf } from "../../semantics/types/ty.ts";
import { layoutOf } from "../layout/layout-of.ts";
import { mono } from "../layout/mono.ts";
import type { Instance } from "./instance.ts";
import { assign, local, project, read, Sketch, zeroSized } from "./sketch.ts";

const RESULT = local(0);
const SELF = local(1);

/** A function item, from its type arguments alone. */
export function itemOf(def: Def, types: readonly Ty[]): TyOf<"fnDef"> {
  let next = 0;
  const { params } = genericsOf(def);
  return fnDefTy(
    def,
    params.map(({ kind }) => (kind === "lifetime" ? ERASED : types[next++]!)),
  );
}

function signature(ty: Ty): { inputs: Ty[]; output: Ty } {
  if (ty.kind === "fnDef") {
    const { inputs, output } = signatureOf(ty.def);
    return { inputs: inputs.map((input) => mono(input, ty.args)), output: mono(output, ty.args) };
  }
  if (ty.kind !== "fnPtr") return bug("no function");
  const open = (part: Ty): Ty => mono(foldTy(part, OPEN_ERASED), []);
  return { inputs: ty.inputs.map(open), output: open(ty.output) };
}

const argumentsOf = (inputs: readonly Ty[]): mir.Operand[] =>
  inputs.map((_, index) => read(local(index + 1)));

export function constructorShim(item: TyOf<"fnDef">): Instance {
  const { def } = item;
  const { inputs, output } = signature(item);
  const variant =
    def.kind === "variant" ? variantsOf(def.parent!).findIndex((each) => each.def === def) : 0;
  const sketch = new Sketch(def, inputs, output);
  const built = assign(RESULT, {
    kind: "aggregate",
    ty: output,
    variant,
    operands: argumentsOf(inputs),
  });
  return sketch.finish(sketch.jump([built], sketch.returning));
}

/** Gives an intrinsic or a method of a `dyn` type an address. */
export function forwardingShim(item: TyOf<"fnDef">): Instance {
  const { inputs, output } = signature(item);
  const sketch = new Sketch(item.def, inputs, output);
  const exits = { target: sketch.returning };
  return sketch.finish(sketch.call(zeroSized(item), argumentsOf(inputs), RESULT, exits));
}

/** `Fn::call` and its kin, of a function item or pointer. */
export function callThroughShim(method: Def, callee: Ty, via: ClosureKind, tuple: Ty): Instance {
  const self = via === "FnOnce" ? callee : refTy(ERASED, callee, via === "FnMut");
  const { inputs, output } = signature(callee);
  const sketch = new Sketch(method, [self, tuple], output);
  const place = via === "FnOnce" ? SELF : project(SELF, { kind: "deref", ty: callee });
  const args = inputs.map((ty, index) => read(project(local(2), { kind: "field", index, ty })));
  const operand = callee.kind === "fnDef" ? zeroSized(callee) : read(place);
  return sketch.finish(sketch.call(operand, args, RESULT, { target: sketch.returning }));
}

/** `call_once` of a closure whose body only borrows it. */
export function callOnceShim(body: Instance, closure: Ty, tuple: Ty): Instance {
  const sketch = new Sketch(body.body.def, [closure, tuple], body.output);
  const borrowed = sketch.temporary(refTy(ERASED, closure, true));
  const callMut = zeroSized(itemOf(lang("ops::FnMut::call_mut"), [closure, tuple]));
  const call = sketch.call(callMut, [read(borrowed), read(local(2))], RESULT, {
    target: sketch.drop(SELF, { target: sketch.returning, unwind: sketch.resuming }),
    unwind: sketch.drop(SELF, { target: sketch.resuming }),
  });
  return sketch.finish(
    sketch.jump([assign(borrowed, { kind: "ref", borrow: "mut", place: SELF })], call),
  );
}

/** A closure without captures, as a function. */
export function closurePointerShim(body: Instance, closure: Ty): Instance {
  const inputs = body.inputs.slice(1);
  const sketch = new Sketch(body.body.def, inputs, body.output);
  const ty = tupleTy(inputs);
  const tuple = sketch.temporary(ty);
  const callOnce = zeroSized(itemOf(lang("ops::FnOnce::call_once"), [closure, ty]));
  const call = sketch.call(callOnce, [zeroSized(closure), read(tuple)], RESULT, {
    target: sketch.returning,
  });
  const gather = assign(tuple, {
    kind: "aggregate",
    ty,
    variant: 0,
    operands: argumentsOf(inputs),
  });
  return sketch.finish(sketch.jump([gather], call));
}

function isBitwise(ty: Ty): boolean {
  if (ty.kind === "tuple") return ty.items.every(isBitwise);
  if (ty.kind === "closure") return isBitwise(ty.upvars);
  return ty.kind === "array" ? isBitwise(ty.item) : ty.kind !== "adt";
}

/** Clones a tuple, array or closure part by part, and anything else by a copy. */
export function cloneShim(method: TyOf<"fnDef">, ty: Ty): Instance {
  const sketch = new Sketch(method.def, [refTy(ERASED, ty, false)], ty);
  const whole = project(SELF, { kind: "deref", ty });
  if (isBitwise(ty)) {
    return sketch.finish(
      sketch.jump([assign(RESULT, { kind: "use", operand: read(whole) })], sketch.returning),
    );
  }
  const { item, length, fields } = layoutOf(ty);
  const steps: mir.Projection[] = item
    ? Array.from({ length }, (_, offset) => ({
        kind: "constantIndex",
        offset,
        minLength: length,
        fromEnd: false,
        ty: item.ty,
      }))
    : fields.map((field, index) => ({ kind: "field", index, ty: field.layout.ty }));
  const clones = steps.map((step) => sketch.temporary(step.ty));
  // If a clone panics, those before it are dropped.
  const cleanups = [sketch.resuming];
  for (const clone of clones) cleanups.push(sketch.drop(clone, { target: cleanups.at(-1)! }));
  const gather = assign(RESULT, { kind: "aggregate", ty, variant: 0, operands: clones.map(read) });
  const first = steps.reduceRight(
    (target, step, index) => {
      const part = sketch.temporary(refTy(ERASED, step.ty, false));
      const clone = zeroSized(itemOf(method.def, [step.ty]));
      const call = sketch.call(clone, [read(part)], clones[index]!, {
        target,
        unwind: cleanups[index]!,
      });
      return sketch.jump(
        [assign(part, { kind: "ref", borrow: "shared", place: project(whole, step) })],
        call,
      );
    },
    sketch.jump([gather], sketch.returning),
  );
  return sketch.finish(first);
}
