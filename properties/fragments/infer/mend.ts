/** Mends the type errors that come from what a sketch still lacks. */
import type { Diagnostic } from "../../../semantics/diagnostics.ts";
import { tyAt } from "../../../semantics/types/fold.ts";
import type { Ty } from "../../../semantics/types/ty.ts";
import {
  anyValue,
  declareAnonymous,
  expanded,
  holesIn,
  newHole,
  type Sketch,
  STAND_IN,
  standInsIn,
} from "../sketch.ts";
import { insertion, originOf } from "../text/patched.ts";
import { canImplement, implement, OPERATORS } from "../trait-impls.ts";
import { contains, type Draft, sameSpan } from "./draft.ts";
import { addAssociated, addField, addMethod } from "./members.ts";
import { anyLike } from "./spell.ts";
import type { Survey } from "./survey.ts";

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

function addIndexing(sketch: Sketch, { message }: Diagnostic): boolean {
  const [type] = standInsIn(sketch, message);
  if (!type) return false;
  type.element ??= newHole(sketch, `${type.name}_item`, "field");
  return implement(type.traits, "[]");
}

function addIteration(sketch: Sketch, iterable: Ty): boolean {
  const target = iterable.kind === "ref" ? iterable.target : iterable;
  const type = target.kind === "adt" ? sketch.types.get(target.def.name) : undefined;
  if (!type) return false;
  type.element ??= declareAnonymous(sketch, `${type.name}_item`);
  if (iterable.kind !== "ref") return implement(type.traits, "for");
  return implement(type.traits, iterable.mutable ? "for &mut" : "for &");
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
    case "E0608":
      return addIndexing(draft.sketch, error);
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
    if (predicate.kind !== "trait") return false;
    const { trait } = predicate;
    if (trait.name === "IntoIterator") return addIteration(sketch, tyAt(predicate.args, 0));
    if (predicate.args[0]?.kind !== "adt") return false;
    const type = sketch.types.get(predicate.args[0].def.name);
    const isPossible = trait.crate.isLibrary
      ? canImplement(trait.name)
      : sketch.traits.get(trait.name)?.members.size === 0;
    return type && isPossible && implement(type.traits, trait.name);
  });
  return gained.length > 0;
}
