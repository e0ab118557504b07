/** The built-in impls of `Unsize`. */
import { isDynCompatible, variantsOf } from "../items/queries.ts";
import type { Def } from "../names/def.ts";
import { subst, walk } from "../types/fold.ts";
import { adtTy, dynTy } from "../types/make.ts";
import type { Args, Predicate, Ty, TyOf } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { sizedPredicate, traitPredicate } from "./builtin.ts";
import { carriedBounds, objectPredicates } from "./elaborate.ts";
import type { Inference } from "./infer.ts";
import { normalizeTy } from "./project.ts";

/** Unifies what `source: Unsize<target>` equates, and returns what else it needs. */
export function confirmUnsize(
  inference: Inference,
  trait: Def,
  source: Ty,
  target: Ty,
): Predicate[] | undefined {
  if (target.kind === "dyn") {
    if (source.kind === "dyn") return upcast(inference, source, target);
    if (target.principal && !isDynCompatible(target.principal)) return undefined;
    return [
      ...objectPredicates(target, source),
      sizedPredicate(source),
      { kind: "outlives", longer: source, shorter: target.region },
    ];
  }
  if (source.kind === "array" && target.kind === "slice") {
    return inference.unify(source.item, target.item) ? [] : undefined;
  }
  if (source.kind !== "adt" || target.kind !== "adt" || source.def !== target.def) return undefined;
  const fields = source.def.kind === "struct" ? variantsOf(source.def)[0]!.fields : [];
  const tail = fields.at(-1)?.ty;
  if (!tail) return undefined;
  const changing = paramsIn(tail);
  for (const field of fields.slice(0, -1)) {
    for (const index of paramsIn(field.ty)) changing.delete(index);
  }
  if (changing.size === 0) return undefined;
  const args = source.args.map((arg, index) => (changing.has(index) ? target.args[index]! : arg));
  if (!inference.unify(adtTy(source.def, args), target)) return undefined;
  return [traitPredicate(trait, subst(tail, source.args), subst(tail, target.args))];
}

function paramsIn(ty: Ty): Set<number> {
  const indices = new Set<number>();
  walk(ty, Has.Param, (term) => {
    if (term.kind === "param") indices.add(term.index);
  });
  return indices;
}

function upcast(
  inference: Inference,
  source: TyOf<"dyn">,
  target: TyOf<"dyn">,
): Predicate[] | undefined {
  if (source.principal === target.principal && source.assoc.length !== target.assoc.length)
    return undefined;
  const bounds = carriedBounds(source);
  const traits = bounds.filter((bound) => bound.kind === "trait");
  if (!target.autoTraits.every((auto) => traits.some(({ trait }) => trait === auto))) {
    return undefined;
  }
  const assoc = target.assoc.flatMap(({ def }) => {
    const bound = bounds.find((known) => known.kind === "projection" && known.def === def);
    return bound?.kind === "projection" ? [{ def, ty: bound.ty }] : [];
  });
  const { principal, autoTraits, region } = target;
  const choices = principal
    ? traits.filter(({ trait }) => trait === principal).map(({ args }) => args.slice(1))
    : [[]];
  const nested: Predicate[] = [];
  const relate = (args: Args): boolean => {
    const supertype = normalizeTy(
      inference,
      dynTy({ principal, args, assoc, autoTraits, region }),
      nested,
    );
    return inference.relate(supertype, target, "covariant");
  };
  const viable =
    choices.length > 1 ? choices.filter((args) => inference.probe(() => relate(args))) : choices;
  if (viable.length > 1 && target.flags & Has.Infer) return undefined;
  nested.length = 0;
  const fits = viable.some(relate);
  return fits
    ? [...nested, { kind: "outlives", longer: source.region, shorter: region }]
    : undefined;
}
