/** Gives each hole of a case its type. */
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { tupleTy } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { OpenParam } from "../generate/api/instantiate.ts";
import type { Builder } from "../generate/builder.ts";
import { randomType } from "../generate/random-type.ts";
import { isCopy, isSized, needsDrop } from "../generate/types/facts.ts";
import { MUTABLE, refTo } from "../generate/types/reference-kinds.ts";
import { I32 } from "../generate/types/shapes.ts";
import { demanded, holeNamed, isFree } from "./law.ts";
import type { Plan } from "./plan.ts";

/** For every hole but those for statements. */
export type Typing = Map<LawHole, Ty>;

const ATTEMPTS = 30;
const MOST_REMEMBERED = 2000;

/** Remembers an answer about some types. */
export function remembered<T>(memory: Map<string, T>, key: string, compute: () => T): T {
  if (memory.size > MOST_REMEMBERED) memory.clear();
  if (!memory.has(key)) memory.set(key, compute());
  return memory.get(key)!;
}

export const keyOf = (types: Iterable<Ty>): string => [...types].map(({ id }) => id).join();

/** The types with values that a hole's written type can be, given those of the holes inside it. */
export function instancesFor(plan: Plan, hole: LawHole, inner: readonly Ty[]): readonly Ty[] {
  const { support } = plan.profile;
  const index = plan.law.holes.filter(({ type }) => type).indexOf(hole);
  const given = new Map(hole.inner.map((name, at) => [name, inner[at]!]));
  const preferred = ({ known }: OpenParam): Ty[] => [
    ...known.filter(isSized).map((item) => support.helper("Steps", [item])),
    support.noisy,
  ];
  return remembered(plan.instances, `${index} ${keyOf(inner)}`, () =>
    support.writtenTypes(index, given, preferred),
  );
}

/** `free` chooses for a hole without a type. Undefined if a written type then has no values. */
export function typingBy(
  plan: Plan,
  free: (hole: LawHole, earlier: Typing) => Ty,
  pick = (instances: readonly Ty[]): Ty => instances[0]!,
): Typing | undefined {
  const types: Typing = new Map();
  const typeOf = (hole: LawHole): Ty | undefined => {
    const type = types.get(hole) ?? choose(hole);
    if (type) types.set(hole, type);
    return type;
  };
  const choose = (hole: LawHole): Ty | undefined => {
    if (isFree(hole)) return free(hole, types);
    const inner = hole.inner.flatMap((name) => typeOf(holeNamed(plan.law, name)!) ?? []);
    if (inner.length < hole.inner.length) return undefined;
    if (!hole.type) return inner[0];
    const instances = instancesFor(plan, hole, inner);
    return instances.length > 0 ? pick(instances) : undefined;
  };
  return plan.law.holes.every((hole) => hole.kind === "stmts" || typeOf(hole)) ? types : undefined;
}

/** Whether the types meet the law's conditions on them. */
export function suits({ law }: Plan, types: Typing): boolean {
  return [...types].every(
    ([{ name }, type]) =>
      demanded(law, "copy", name) !== !isCopy(type) &&
      demanded(law, "needs_drop", name) !== !needsDrop(type),
  );
}

/** Most rewrites go wrong at a destructor or at a reference, so those get more than their share. */
export function holeType(g: Builder, plan: Plan): Ty {
  const { choices } = g;
  const { noisy } = plan.profile.support;
  const references = [refTo(noisy), refTo(noisy, MUTABLE), refTo(I32, MUTABLE)];
  return choices.among<() => Ty>([
    [25, () => choices.pick([noisy, noisy, tupleTy([noisy, noisy]), ...references])],
    [25, () => choices.pick(choices.pick(Object.values(plan.telling)))],
    [50, () => randomType(g)],
  ])();
}

export function chooseTypes(g: Builder, plan: Plan): Typing {
  const { choices } = g;
  const { fitting } = plan;
  const free = (_: LawHole, earlier: Typing): Ty => {
    // A template may need two untyped holes to agree.
    const agrees = earlier.size > 0 && choices.percent(fitting.length > 0 ? 60 : 35);
    if (agrees) return choices.pick([...earlier.values()].map((ty) => (isSized(ty) ? ty : I32)));
    return fitting.length > 0 && choices.percent(80) ? choices.pick(fitting) : holeType(g, plan);
  };
  for (let tries = 0; tries < ATTEMPTS; tries++) {
    const types = typingBy(plan, free, (instances) => choices.pick(instances));
    if (types && suits(plan, types)) return types;
  }
  return typingBy(plan, () => I32)!;
}

/** The kinds of type that the untyped holes have, as `Sketch.notes`. */
export function typeNotes({ telling }: Plan, types: Typing): string[] {
  return [...types]
    .filter(([hole]) => isFree(hole))
    .flatMap(([{ name }, type]) =>
      Object.keys(telling)
        .filter((kind) => telling[kind]!.includes(type))
        .map((kind) => `${name} ${kind}`),
    );
}
