/** The generic arguments that one caller favours. They stay the same, so that its values fit together. */
import { fnTraitKind } from "../../semantics/traits/builtin.ts";
import { BOOL, CHAR, constTy, INTS, tupleTy, UNIT } from "../../semantics/types/make.ts";
import type { GenericParam, Ty } from "../../semantics/types/ty.ts";
import type { ApiFunction } from "../generate/api/functions.ts";
import type { OpenParam } from "../generate/api/instantiate.ts";
import type { Choices } from "../generate/choices.ts";
import { isSized } from "../generate/types/facts.ts";
import { MUTABLE, refTo } from "../generate/types/reference-kinds.ts";
import { arrayOf, I32, stdType, typesIn } from "../generate/types/shapes.ts";
import { type Adversary, CALLS_BACK, honestTypesFor } from "./adversaries.ts";
import { isApiType } from "./api-types.ts";
import type { Target } from "./target.ts";

type Weighted<T> = readonly [weight: number, value: T];

const RANKED = 5;

function elementsFor(target: Target, usesThreads: boolean): Weighted<Ty>[] {
  const string = stdType("string::String");
  const cell = stdType("cell::Cell", I32);
  const { words } = target;
  const countsBytes = ["size_of", "align_of", "Layout", "cast", "transmute", "u8", "zeroed"];
  const layout = countsBytes.some((word) => words.has(word)) ? 3 : 1;
  const dropsByHand = ["drop_in_place", "assume_init_drop", "set_len", "read", "from_raw"];
  const dropping = dropsByHand.some((word) => words.has(word)) ? 2 : 1;
  const adversaries = target.adversaries.filter(({ isElement }) => isElement);
  const weightOf = ({ name, traits, panics }: Adversary): number => {
    if (name === CALLS_BACK) return words.has("UnsafeCell") || words.has("Cell") ? 24 : 4;
    return traits.length > 0 ? 16 : panics ? 10 * dropping : 3 * layout;
  };
  return [
    [24, stdType("boxed::Box", I32)],
    [8, string],
    [4, I32],
    [2 * layout, INTS.u8],
    [2 * layout, INTS.u64],
    [5 * layout, UNIT],
    [layout, BOOL],
    [layout, CHAR],
    [layout, tupleTy([INTS.u8, INTS.u32])],
    [layout, arrayOf(INTS.u8, 3)],
    [layout, arrayOf(INTS.u64, 9)],
    [words.has("PhantomData") || words.has("NonNull") ? 24 : 12, refTo(stdType("boxed::Box", I32))],
    [2, refTo(I32, MUTABLE)],
    [usesThreads ? 40 : 1, stdType("rc::Rc", I32)],
    [usesThreads ? 25 : 1, cell],
    [usesThreads ? 15 : 0, refTo(cell)],
    ...adversaries.map((one): Weighted<Ty> => [weightOf(one), target.typeOf(one, UNIT)]),
  ];
}

function shuffled<T>(choices: Choices, options: readonly Weighted<T>[], most: number): T[] {
  const left = options.filter(([weight]) => weight > 0);
  const order: T[] = [];
  while (order.length < most && left.length > 0) {
    const next = choices.weighted(left, ([weight]) => weight)!;
    left.splice(left.indexOf(next), 1);
    order.push(next[1]);
  }
  return order;
}

/** It is what a closure returns, and the function only hands that back. */
function isPassedThrough(
  { output, inputs, predicates }: ApiFunction,
  { index }: GenericParam,
): boolean {
  const isIt = (type: Ty): boolean => type.kind === "param" && type.index === index;
  const has = (type: Ty): boolean => isIt(type) || typesIn(type).some(has);
  const isReturned = predicates.some(
    (bound) => bound.kind === "projection" && fnTraitKind(bound.def.parent!) && isIt(bound.ty),
  );
  return (
    isReturned && !inputs.some(has) && [output, ...typesIn(output)].some(isIt) && !isApiType(output)
  );
}

export class Cast {
  /** The first that meets a parameter's bounds is taken. */
  private readonly elements: readonly Ty[];
  private readonly adversaries: readonly Adversary[];
  private readonly length: Ty;
  /** Two parameters of one function get different types. */
  private readonly isMixed: boolean;
  /** Some call may end in a panic that is worth catching. */
  readonly mayPanic: boolean;
  /** The element whose impls call the API, if this caller favours it. */
  readonly hook: Ty | undefined;

  constructor(
    private readonly choices: Choices,
    private readonly target: Target,
    usesThreads: boolean,
  ) {
    this.elements = shuffled(choices, elementsFor(target, usesThreads), RANKED);
    const others = target.adversaries.filter(({ isElement }) => !isElement);
    const isHonest = choices.percent(20);
    const weighted = others.map((one): Weighted<Adversary> => [isHonest ? 0 : 1, one]);
    this.adversaries = shuffled(choices, weighted, Infinity);
    this.length = constTy(BigInt(choices.pick([0, 1, 2, 2, 2, 3, 3, 4])));
    this.isMixed = choices.percent(60);
    const calling = target.adversaries.find(({ name }) => name === CALLS_BACK);
    const hook = calling && target.typeOf(calling, UNIT);
    this.hook = hook === this.elements[0] ? hook : undefined;
    // Without its closure it is only a slow kind of box.
    if (!this.hook) this.elements = this.elements.filter((type) => type !== hook);
    this.mayPanic = target.adversaries.some((one) => {
      const isCast = one.isElement
        ? target.typeOf(one, UNIT) === this.elements[0]
        : this.adversaries[0] === one;
      return one.panics && isCast;
    });
  }

  *argumentsFor({ fn, param, bounds, known }: OpenParam): Generator<Ty> {
    if (param.kind === "const") return yield this.length;
    if (isPassedThrough(fn, param) && this.choices.percent(70)) yield UNIT;
    const asked = bounds.flatMap((bound) => (bound.kind === "trait" ? [bound] : []));
    const names = asked.map(({ trait }) => trait.name);
    const about = asked.flatMap(({ args }) => args.slice(1) as Ty[]);
    const items = [...known, ...about.flatMap((type) => [type, ...typesIn(type)])].filter(
      (type) => type.flags === 0 && isSized(type),
    );
    for (const adversary of this.adversaries) {
      if (!adversary.traits.some((name) => names.includes(name))) continue;
      for (const item of new Set([...known.slice(0, 1), this.elements[0]!, ...items])) {
        yield this.target.typeOf(adversary, item);
      }
    }
    const honest = names.flatMap(honestTypesFor);
    if (honest.length > 0) yield this.choices.pick(honest);
    const fresh = this.elements.filter((type) => !this.isMixed || !known.includes(type));
    yield* [...fresh, ...this.elements];
    // What holds elements, such as an iterator or an owner, holds the favoured ones too.
    for (const item of this.elements.slice(0, 2)) {
      const owners = [stdType("vec::Vec", item), stdType("vec::IntoIter", item)];
      yield* this.choices.percent(25) ? [arrayOf(item, 2), ...owners] : owners;
    }
    if (this.choices.percent(40)) yield arrayOf(INTS.u8, 4);
  }
}
