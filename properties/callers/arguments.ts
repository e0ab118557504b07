/** The values that a caller passes: small and extreme numbers, odd text, and owners that can be dropped. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { STR } from "../../semantics/types/make.ts";
import type { Ty, TyOf } from "../../semantics/types/ty.ts";
import { canMake } from "../generate/api/makers.ts";
import type { Builder } from "../generate/builder.ts";
import { intLiteral } from "../generate/construct.ts";
import type { Access } from "../generate/ownership.ts";
import { faultOf, sameType, usePlace } from "../generate/pick.ts";
import { hoist, reference } from "../generate/references.ts";
import { isSized } from "../generate/types/facts.ts";
import { innerOf, isStd, stdType } from "../generate/types/shapes.ts";
import { FRESH, fromPlace, value } from "../generate/values.ts";
import { holdsApiType, isApiType } from "./api-types.ts";
import { callback, hook } from "./callbacks.ts";
import { plotOf } from "./plot.ts";
import type { Target } from "./target.ts";

const SMALL = [0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 8];
/** Letters, and the bytes that start and continue longer characters or none. */
const BYTES = [0x20, 0x41, 0x61, 0x61, 0x7f, 0x80, 0xa9, 0xc3, 0xe2, 0xf0, 0xff];
const TEXTS = ["", "a", "a", "b", "Ab", "a b", "é", "aé", "éa", "€", "1", " a. ", "a,b\nc", "🦀"];
const LENGTHS = [0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5];
const BYTE_LENGTHS = [...LENGTHS, 0, 4, 8, 8, 9, 16, 17];

/** Sizes between a few hundred and these would only make the run slow. */
function extreme(g: Builder, type: TyOf<"int">): ast.Expr {
  const most = make.pathExpr(`${type.name}::MAX`);
  const part = (divisor: number): ast.Expr =>
    make.binary("+", make.binary("/", most, make.int(divisor)), make.int(1));
  return g.choices.among<() => ast.Expr>([
    [5, () => most],
    [1, () => make.binary("-", most, make.int(1))],
    [2, () => part(2)],
    [2, () => part(g.choices.pick([4, 8]))],
    [type.signed ? 3 : 0, () => make.pathExpr(`${type.name}::MIN`)],
    [2, () => intLiteral(g.choices.pick([16, 64, 100]), type)],
    [type.bits > 8 ? 2 : 0, () => intLiteral(g.choices.pick([255, 256, 257]), type)],
    [type.name === "u32" ? 3 : 0, () => intLiteral(0xd800, type)],
  ])();
}

function isAboutText({ words }: Target): boolean {
  return ["from_utf8_unchecked", "as_bytes_mut", "as_mut_vec"].some((word) => words.has(word));
}

function number(g: Builder, type: TyOf<"int">): ast.Expr {
  const { choices } = g;
  const { wildness, target } = plotOf(g);
  if (choices.percent(wildness)) return extreme(g, type);
  const { numbers } = target.landmarks;
  if (numbers.length > 0 && choices.percent(12)) {
    const near = choices.pick(numbers) + choices.pick([-1, 0, 0, 1]);
    if (near < 2 ** (type.bits - Number(type.signed))) return intLiteral(near, type);
  }
  const isByte =
    type.name === "u8" && choices.percent(wildness > 0 || isAboutText(target) ? 60 : 15);
  if (isByte) return intLiteral(choices.pick(BYTES), type);
  return intLiteral(choices.pick(SMALL) * (type.signed && choices.percent(10) ? -1 : 1), type);
}

function text(g: Builder): string {
  const { texts } = plotOf(g).target.landmarks;
  const plain = (): string => g.choices.pick(TEXTS);
  if (texts.length === 0 || g.choices.percent(55)) return plain();
  const maybe = (): string => (g.choices.percent(50) ? plain() : "");
  return maybe() + g.choices.pick(texts) + maybe();
}

function vector(g: Builder, item: Ty, fuel: number): ast.Expr | undefined {
  // The generator's own recipe knows how to end a recursive type, and how to write an empty list.
  if (!canMake(item) || fuel < FRESH - 2) return undefined;
  const isByte = item.kind === "int" && item.bits === 8;
  const length = g.choices.pick(isByte ? BYTE_LENGTHS : LENGTHS);
  if (length === 0) {
    const { def } = stdType("vec::Vec", item) as TyOf<"adt">;
    return make.call(make.pathExpr(g.spell.member(def, "new", [item])), []);
  }
  const inner = holdsApiType(item) ? fuel - 1 : Math.min(fuel, FRESH);
  return make.macro(
    "vec",
    Array.from({ length }, () => value(g, item, inner)),
  );
}

/** Another owner of an `Rc` that stays behind, so that two threads can touch one count. */
function secondOwner(g: Builder, type: Ty, fuel: number): ast.Expr | undefined {
  if (fuel === OWN_VALUE) return undefined;
  const isLocal = (found: Ty, { steps }: { steps: number }): boolean =>
    found === type && steps === 0;
  const place = usePlace(g, "read", isLocal) ?? g.whole(hoist(g, type, OWN_VALUE));
  return make.methodCall(place.receiver, "clone", []);
}

/** A fuel by which `secondOwner` asks for a new `Rc`. */
const OWN_VALUE = -100;

function borrowed(g: Builder, type: TyOf<"ref">, fuel: number): ast.Expr | undefined {
  const { target, mutable } = type;
  const mustLast = g.outlives < 0;
  if (target === STR && !mutable) {
    const isOwned = !mustLast && fuel >= FRESH && g.choices.percent(50);
    return isOwned ? reference(g, type, fuel) : make.str(text(g));
  }
  if (mustLast && target.kind !== "dyn" && target !== STR) {
    const owned = isSized(target)
      ? make.call("Box::leak", [make.call("Box::new", [value(g, target, FRESH)])])
      : make.methodCall(value(g, stdType("vec::Vec", innerOf(target)), FRESH), "leak", []);
    return mutable ? owned : make.borrow(make.deref(owned));
  }
  if (target.kind !== "slice" || !g.choices.percent(15)) return undefined;
  // A part of a list starts at an odd address, and has live memory before it.
  const whole = reference(g, type, fuel);
  if (whole.kind !== "borrow" || whole.operand.kind !== "index") return whole;
  return { ...whole, operand: { ...whole.operand, index: make.range(make.int(1)) } };
}

function pointer(g: Builder, { mutable, target }: TyOf<"ptr">): ast.Expr | undefined {
  if (!isSized(target) || g.choices.percent(50)) return undefined;
  const name = mutable ? "std::ptr::null_mut" : "std::ptr::null";
  return make.call(make.pathExpr(name, g.spell.type(target)), []);
}

function ofLibrary(g: Builder, type: Ty, fuel: number): ast.Expr | undefined {
  if (isStd(type, "string::String")) return make.call("String::from", [make.str(text(g))]);
  if (isStd(type, "vec::Vec")) return vector(g, innerOf(type), fuel);
  if (isStd(type, "rc::Rc") && innerOf(type).kind === "int") return secondOwner(g, type, fuel);
  return undefined;
}

function accessTo(type: Ty): [Access, Ty] {
  return type.kind === "ref" ? [type.mutable ? "lendMut" : "lend", type.target] : ["take", type];
}

/** Some values come only from the API, as a closure's argument or inside another result. */
export function isAtHand(g: Builder, type: Ty): boolean {
  const [access, wanted] = accessTo(type);
  return g.variables.some((variable) =>
    g.placesOf(variable).some((place) => place.type === wanted && !faultOf(g, place, access)),
  );
}

function atHand(g: Builder, type: Ty): ast.Expr {
  const [access, wanted] = accessTo(type);
  const place = usePlace(g, access, sameType(wanted));
  // An earlier argument may have taken it.
  if (!place) return make.macro("unreachable", []);
  return access === "take" ? place.expr : make.borrow(place.expr, access === "lendMut");
}

/** Undefined where the generator's usual way will do. */
export function argument(g: Builder, type: Ty, fuel: number): ast.Expr | undefined {
  if (!canMake(type)) return atHand(g, type);
  switch (type.kind) {
    case "int":
      return number(g, type);
    case "bool":
      return make.bool(g.choices.percent(50));
    case "char":
      return make.literal({ kind: "char", value: text(g).codePointAt(0) ?? 0 });
    case "ref":
      return borrowed(g, type, fuel);
    case "ptr":
      return pointer(g, type);
    case "closure":
    case "fnPtr":
      return callback(g, type, fuel);
    case "adt":
      if (type === plotOf(g).cast.hook) return hook(g, type);
      if (!isApiType(type)) return ofLibrary(g, type, fuel);
      // A handle that the API gave out is worth more than a new one.
      return fuel >= FRESH && g.choices.percent(70) ? fromPlace(g, type) : undefined;
    default:
      return undefined;
  }
}
