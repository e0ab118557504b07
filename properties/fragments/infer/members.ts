/** Declares the methods, fields and variants that a survey found missing. */
import type { Diagnostic } from "../../../semantics/diagnostics.ts";
import { predicatesOf } from "../../../semantics/items/queries.ts";
import type { Def } from "../../../semantics/names/def.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { firstStep, nextStep, type Step } from "../../../semantics/typeck/autoderef.ts";
import type { Ty } from "../../../semantics/types/ty.ts";
import { newHole, standInsIn } from "../sketch.ts";
import { stdTraitsWith } from "../std-names.ts";
import { type Owner, ownerOf, partsOf, tokensOf } from "../text/outline.ts";
import { implement } from "../trait-impls.ts";
import { addFields, declareFunction, isConstantName, isVariantName } from "./declare.ts";
import { type Draft, sameSpan } from "./draft.ts";
import type { Survey } from "./survey.ts";

const TRAIT_OF_METHOD = new Map([
  ["clone", "Clone"],
  ["to_owned", "Clone"],
  ["to_string", "Display"],
  ["default", "Default"],
  ["eq", "PartialEq"],
  ["cmp", "Ord"],
  ["partial_cmp", "PartialOrd"],
]);

function derefsOf(cx: Survey, ty: Ty): Ty[] {
  const types: Ty[] = [];
  let step: Step | undefined = firstStep(cx.infer.resolve(ty));
  for (; step; step = nextStep(cx, step, cx.def.span)) types.push(step.ty);
  return types;
}

const ownAdt = (ty: Ty): Def[] => (ty.kind === "adt" && !ty.def.crate.isLibrary ? [ty.def] : []);

function ownerNamed(draft: Draft, name: string): Owner | undefined {
  const { sketch } = draft;
  const standIn = sketch.types.get(name) ?? sketch.traits.get(name);
  if (standIn) return standIn;
  const item = draft.items.find((one) => "ident" in one && one.ident.name === name);
  if (item?.kind !== "struct" && item?.kind !== "enum") return undefined;
  const text = draft.textAt(item.span);
  return ownerOf(partsOf(tokensOf(text, draft.language))[0]!, text);
}

/** The stand-in traits that a parameter or a trait object has. */
function traitsOf(cx: Survey, ty: Ty): string[] {
  if (ty.kind === "dyn") return ty.principal ? [ty.principal.name] : [];
  if (ty.kind !== "param") return [];
  return predicatesOf(cx.def).flatMap((bound) =>
    bound.kind === "trait" && bound.args[0] === ty ? bound.trait.name : [],
  );
}

/** A method that some trait has is missing for want of an impl, which is an answer in itself. */
function addMember(draft: Draft, owner: Owner, name: string, declare: () => boolean): boolean {
  const standIn = draft.sketch.types.get(owner.name);
  const trait = TRAIT_OF_METHOD.get(name);
  if (trait && standIn) return implement(standIn.traits, trait);
  if (trait && trait !== "Default") return false;
  const isOfTrait = draft.items.some(
    (item) =>
      item.kind === "trait" && item.items.some((one) => "ident" in one && one.ident.name === name),
  );
  const isWhole = !standIn && /\bfn main\b/.test(draft.sketch.text);
  if (isWhole && (isOfTrait || stdTraitsWith(name).length > 0)) return false;
  return declare();
}

export function addMethod(draft: Draft, cx: Survey, { span, message }: Diagnostic): boolean {
  const { sketch } = draft;
  const call = draft.all("methodCall").find(({ method }) => sameSpan(method.ident.span, span));
  const receiver = call && cx.typeAt(call.receiver.span);
  if (!receiver) return false;
  const { name } = call.method.ident;
  if (message.includes("trait bounds")) {
    const traits = [
      TRAIT_OF_METHOD.get(name) ?? "Eq",
      ...(TRAIT_OF_METHOD.has(name) ? [] : ["Hash"]),
    ];
    const gained = standInsIn(sketch, cx.show(receiver)).flatMap((type) =>
      traits.filter((trait) => implement(type.traits, trait)),
    );
    if (gained.length > 0) return true;
  }
  const [target] = derefsOf(cx, receiver).flatMap((ty) => [
    ...ownAdt(ty).map((def) => def.name),
    ...traitsOf(cx, ty).filter((trait) => sketch.traits.has(trait)),
  ]);
  const owner = target === undefined ? undefined : ownerNamed(draft, target);
  return !!owner && addMember(draft, owner, name, () => declareFunction(draft, name, call, owner));
}

export function addAssociated(draft: Draft, { span, message }: Diagnostic): boolean {
  const { sketch } = draft;
  const isNamed = ({ segments }: ast.Path): boolean =>
    segments.length > 1 && sameSpan(segments.at(-1)!.ident.span, span);
  const path = draft.paths.find(isNamed);
  const name = draft.textAt(span);
  const quoted = Array.from(message.matchAll(/`(\w+)/g), ([, word]) => word!);
  const owner = ownerNamed(draft, quoted.findLast((word) => word !== name) ?? "");
  if (!path || !owner) return false;
  if (isVariantName(name)) {
    const variants = (sketch.types.get(owner.name) ?? sketch.openTypes.get(owner.name))?.variants;
    if (!variants || variants.has(name)) return false;
    variants.set(name, { shape: "unit", fields: new Map() });
    for (const use of draft.paths.filter((one) => one.segments[1]?.ident.name === name)) {
      addFields(draft, use, variants.get(name)!);
    }
    return true;
  }
  if (!isConstantName(name)) {
    return addMember(draft, owner, name, () =>
      declareFunction(draft, name, draft.callOf(path), owner),
    );
  }
  if (sketch.values.some((value) => value.name === name)) return false;
  sketch.values.push({ name, owner, type: newHole(sketch, name.toLowerCase(), "field", "usize") });
  return (sketch.cannotRun = true);
}

export function addField(draft: Draft, cx: Survey, { span, message }: Diagnostic): boolean {
  const { sketch } = draft;
  const access = draft.all("field").find(({ field }) => sameSpan(field.span, span));
  const base = access && cx.typeAt(access.base.span);
  const name = access?.field.name ?? draft.textAt(span);
  const owners = base
    ? derefsOf(cx, base).flatMap((ty) => ownAdt(ty).map((def) => def.name))
    : Array.from(message.matchAll(/`(\w+)/g), ([, word]) => word!);
  const [type] = owners.flatMap((one) => sketch.types.get(one) ?? sketch.openTypes.get(one) ?? []);
  if (!type || type.fields.has(name) || type.variants.size > 0) return false;
  const isPosition = /^\d/.test(name);
  const names = isPosition ? Array.from({ length: Number(name) + 1 }, (_, at) => `${at}`) : [name];
  if (names.length > 16) return false;
  type.shape = isPosition ? "tuple" : "named";
  for (const one of names.filter((other) => !type.fields.has(other))) {
    type.fields.set(one, newHole(sketch, isPosition ? "field" : one, "field"));
  }
  return true;
}
