/** Adds to a sketch what one body's survey shows: the types of holes, members and impls. */
import type { Diagnostic } from "../../../semantics/diagnostics.ts";
import { predicatesOf } from "../../../semantics/items/queries.ts";
import type { Def } from "../../../semantics/names/def.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { firstStep, nextStep, type Step } from "../../../semantics/typeck/autoderef.ts";
import { Has, type Ty } from "../../../semantics/types/ty.ts";
import {
  anyValue,
  expanded,
  holesIn,
  holeText,
  newHole,
  type Sketch,
  STAND_IN,
  standInsIn,
} from "../sketch.ts";
import { stdTraitsWith } from "../std-names.ts";
import { type Owner, ownerOf, partsOf, tokensOf } from "../text/outline.ts";
import { insertion, originOf } from "../text/patched.ts";
import { canImplement, implement, OPERATORS } from "../trait-impls.ts";
import { addFields, declareFunction, isConstantName, isVariantName } from "./declare.ts";
import { contains, type Draft, sameSpan } from "./draft.ts";
import { anyLike, asParameter, sized, spell, UNNAMEABLE } from "./spell.ts";
import type { Survey } from "./survey.ts";

const RANKS = ["value", "field", "parameter"];

/** Whether any hole got a type. */
export function fillHoles(sketch: Sketch, cx: Survey): boolean {
  // Of the holes that share a type, the first stands for all: a variable rather than a parameter.
  const rank = (id: number): number => RANKS.indexOf(sketch.holes[id]!.role);
  const holes = [...cx.holes].sort(([a], [b]) => rank(a) - rank(b) || a - b);
  cx.holes.clear();
  for (const [id, variable] of holes) cx.holes.set(id, variable);

  let learnt = false;
  for (const [id, variable] of holes) {
    const hole = sketch.holes[id]!;
    const ty = cx.infer.resolve(variable);
    if (ty.flags & Has.Error) continue;
    const type = spell(sketch, cx, hole, ty);
    if (type === holeText(id)) continue;
    const same = ty.kind === "infer" ? sketch.holes[cx.holeOf(ty)!]! : undefined;
    if (same && hole.fallback !== "()") same.fallback ??= hole.fallback;
    if (hole.role === "parameter") hole.type = asParameter(sized(type));
    else hole.type = type.includes(UNNAMEABLE) ? "_" : sized(type);
    learnt = true;
  }
  return learnt;
}

const TRAIT_OF_METHOD: Readonly<Record<string, string | undefined>> = {
  clone: "Clone",
  to_owned: "Clone",
  to_string: "Display",
  default: "Default",
  eq: "PartialEq",
  cmp: "Ord",
  partial_cmp: "PartialOrd",
};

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
  const trait = TRAIT_OF_METHOD[name];
  if (trait) return !!standIn && implement(standIn.traits, trait);
  const isOfTrait = draft.items.some(
    (item) =>
      item.kind === "trait" && item.items.some((one) => "ident" in one && one.ident.name === name),
  );
  const isWhole = !standIn && /\bfn main\b/.test(draft.sketch.text);
  if (isWhole && (isOfTrait || stdTraitsWith(name).length > 0)) return false;
  return declare();
}

function addMethod(draft: Draft, cx: Survey, { span, message }: Diagnostic): boolean {
  const { sketch } = draft;
  const call = draft.all("methodCall").find(({ method }) => sameSpan(method.ident.span, span));
  const receiver = call && cx.typeAt(call.receiver.span);
  if (!receiver) return false;
  const { name } = call.method.ident;
  if (message.includes("trait bounds")) {
    const traits = [TRAIT_OF_METHOD[name] ?? "Eq", ...(name in TRAIT_OF_METHOD ? [] : ["Hash"])];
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

function addAssociated(draft: Draft, { span, message }: Diagnostic): boolean {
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

function addField(draft: Draft, cx: Survey, { span, message }: Diagnostic): boolean {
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

/** A literal or a pattern need not name the fields that only other code showed. */
function addOtherFields(draft: Draft, { span, message, code }: Diagnostic): boolean {
  const { sketch } = draft;
  const nodes = code === "E0063" ? draft.all("struct") : draft.patterns;
  const node = nodes.find((one) => one.kind === "struct" && contains(one.span, span));
  const names = Array.from(message.matchAll(/`(\w+)/g), ([, word]) => word!);
  if (node?.kind !== "struct") return false;
  names.push(node.path.segments[0]!.ident.name);
  if (!names.some((name) => sketch.types.has(name) || sketch.openTypes.has(name))) return false;
  const last = node.fields.at(-1);
  const at = originOf(draft.code, node.span.hi - 1);
  const tail = last ? draft.code.text.slice(last.span.hi, node.span.hi).trim() : ",";
  const rest = code === "E0063" ? `..${STAND_IN}()` : "..";
  if (sketch.edits.some(({ lo }) => lo === at)) return false;
  sketch.edits.push(insertion(at, `${tail.startsWith(",") ? "" : ", "}${rest} `));
  return true;
}

function addOperator(draft: Draft, { span, message, code }: Diagnostic): boolean {
  const use = [...draft.all("binary"), ...draft.all("assignOp")].find(
    (one) => sameSpan(one.opSpan, span) || sameSpan(one.span, span),
  );
  const arithmetic = OPERATORS[use?.op ?? ""];
  const comparison = /^[<>]/.test(use?.op ?? "") ? "PartialOrd" : "PartialEq";
  const trait = arithmetic ? arithmetic + (code === "E0368" ? "Assign" : "") : comparison;
  return (
    standInsIn(draft.sketch, message).filter((type) => implement(type.traits, trait)).length > 0
  );
}

/** `f(...)` has as many arguments as `f` takes. */
function fitArguments(draft: Draft, { span, message }: Diagnostic): boolean {
  const { sketch, code } = draft;
  const call = [...draft.all("call"), ...draft.all("methodCall")].find((one) =>
    sameSpan(one.kind === "call" ? one.callee.span : one.method.ident.span, span),
  );
  const starts = call?.args.map((argument) => originOf(code, argument.span.lo)) ?? [];
  const gap = sketch.edits.find(({ lo, isArguments }) => isArguments && starts.includes(lo));
  const wanted = Number(/takes (\d+)/.exec(message)?.[1]);
  const count = wanted - starts.filter((start) => start !== gap?.lo).length;
  if (!gap || !(count >= 0)) return false;
  gap.text = Array.from({ length: count }, () => anyValue(sketch, "argument")).join(", ");
  return true;
}

/** A stand-in that is given arguments of two types is generic. */
function widenParameter(draft: Draft, { span }: Diagnostic): boolean {
  const { sketch } = draft;
  for (const call of [...draft.all("call"), ...draft.all("methodCall")]) {
    const index = call.args.findIndex((argument) => sameSpan(argument.span, span));
    const callee = draft.textAt(call.kind === "call" ? call.callee.span : call.method.ident.span);
    const fn = sketch.functions.find(({ name }) => name === callee.split("::").at(-1));
    const input = fn?.inputs[index];
    if (!fn || !input || holesIn(sketch, input).some((hole) => hole.type === undefined)) continue;
    const wider = anyLike(expanded(sketch, input));
    fn.inputs[index] = wider === input ? "impl Sized" : wider;
    return fn.inputs[index] !== input;
  }
  return false;
}

/** Whether the error was one of the sketch's, and is now mended. */
export function mend(draft: Draft, cx: Survey, error: Diagnostic): boolean {
  switch (error.code) {
    case "E0599":
      return addMethod(draft, cx, error) || addAssociated(draft, error);
    case "E0026":
    case "E0560":
    case "E0609":
    case "E0615":
      return addField(draft, cx, error);
    case "E0027":
    case "E0063":
      return addOtherFields(draft, error);
    case "E0368":
    case "E0369":
      return addOperator(draft, error);
    case "E0061":
      return fitArguments(draft, error);
    case "E0308":
      return widenParameter(draft, error);
    default:
      return false;
  }
}

export function addImpls(sketch: Sketch, cx: Survey): boolean {
  const gained = cx.unmet.filter(({ predicate }) => {
    if (predicate.kind !== "trait" || predicate.args[0]?.kind !== "adt") return false;
    const { trait } = predicate;
    const type = sketch.types.get(predicate.args[0].def.name);
    const isPossible = trait.crate.isLibrary
      ? canImplement(trait.name)
      : sketch.traits.get(trait.name)?.members.size === 0;
    return type && isPossible && implement(type.traits, trait.name);
  });
  return gained.length > 0;
}
