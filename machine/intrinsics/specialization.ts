/** What the library model asks about a type to behave as std does, or to say that it may not. */
import { implsForAdt, traitImpls } from "../../semantics/items/impls.ts";
import { hasAttr } from "../../semantics/items/queries.ts";
import { lang } from "../../semantics/library/lang.ts";
import type { Def } from "../../semantics/names/def.ts";
import { defPath } from "../../semantics/names/describe.ts";
import { fieldTypes } from "../../semantics/traits/builtin.ts";
import { monoEnv } from "../../semantics/traits/env.ts";
import { implementsTrait, isFreeze } from "../../semantics/traits/properties.ts";
import { isRegion, type Ty } from "../../semantics/types/ty.ts";
import { layoutOf } from "../layout/layout-of.ts";
import type { Layout } from "../layout/layout.ts";
import { crateOf } from "../layout/mono.ts";
import { ZERO_SIZED } from "../memory/value.ts";
import type { Intrinsic, IntrinsicTable } from "../state/intrinsic.ts";

function asking(question: (ty: Ty) => boolean): Intrinsic {
  return ({ types }) => {
    const answer = question(types[0]!) ? 1 : 0;
    return () => answer;
  };
}

function implementing(trait: string): Intrinsic {
  return asking((ty) => implementsTrait(monoEnv(crateOf(ty)), ty, lang(trait)));
}

/** The types that an impl of the library, or a derived one, passes the work on to. */
function partsOf(ty: Ty): readonly Ty[] {
  switch (ty.kind) {
    case "ref":
      return [ty.target];
    case "array":
    case "slice":
      return [ty.item];
    case "tuple":
      return ty.items;
    case "adt":
      return ty.def.crate.isLibrary ? ty.args.filter((arg) => !isRegion(arg)) : fieldTypes(ty);
    default:
      return [];
  }
}

/** Whether `ty` or a part of it has one of these traits by an impl that the program wrote out. */
function hasOwnImpl(ty: Ty, traits: readonly string[], seen = new Set<Def>()): boolean {
  const isWritten = (impl: Def): boolean =>
    !impl.crate.isLibrary && !hasAttr(impl, "automatically_derived");
  if (ty.kind === "dyn") {
    return traits.some((trait) => traitImpls(crateOf(ty), lang(trait)).some(isWritten));
  }
  if (ty.kind !== "adt" || ty.def.crate.isLibrary) {
    return partsOf(ty).some((part) => hasOwnImpl(part, traits, seen));
  }
  if (seen.has(ty.def)) return false;
  seen.add(ty.def);
  const impls = traits.flatMap((trait) => implsForAdt(lang(trait), ty.def));
  if (impls.some(isWritten)) return true;
  return partsOf(ty).some((part) => hasOwnImpl(part, traits, seen));
}

/** Whether a closure can keep count of its calls in what it captures. */
function changesCaptures(closure: Ty): boolean {
  if (closure.kind !== "closure") return false;
  const env = monoEnv(crateOf(closure));
  return partsOf(closure.upvars).some(
    (capture) => capture.kind !== "ref" || capture.mutable || !isFreeze(env, capture.target),
  );
}

const COMPARING = ["cmp::PartialEq", "cmp::PartialOrd", "cmp::Ord", "hash::Hash", "hash::Hasher"];

/** The first type in this layout whose size in the model is not its size in std. */
export function ownLayoutIn(layout: Layout): Def | undefined {
  const { ty, fields, variants, item } = layout;
  if (ty.kind === "adt" && ty.def.crate.isLibrary && hasAttr(ty.def, "own_layout")) return ty.def;
  const parts = [...fields, ...variants.flatMap((variant) => variant.fields)];
  const layouts = item ? [item] : parts.map((part) => part.layout);
  return layouts.map(ownLayoutIn).find((def) => def);
}

export const SPECIALIZATION: IntrinsicTable = {
  is_eq: implementing("cmp::Eq"),
  is_copy: implementing("marker::Copy"),
  is_fused: implementing("iter::FusedIterator"),
  has_exact_hint: implementing("iter::markers::ExactHint"),
  is_indexed: implementing("iter::markers::Indexed"),
  is_single: implementing("iter::markers::Single"),
  compares_by_hand: asking(
    (ty) => [ty, ...partsOf(ty)].some(changesCaptures) || hasOwnImpl(ty, COMPARING),
  ),
  clones_by_hand: asking((ty) => hasOwnImpl(ty, ["clone::Clone"])),
  drops_by_hand: asking((ty) => hasOwnImpl(ty, ["ops::Drop"])),
  writes_by_hand: asking((ty) => hasOwnImpl(ty, ["fmt::Write", "io::Write"])),
  show_layout({ types }) {
    const def = ownLayoutIn(layoutOf(types[0]!));
    const what = def && `the layout of \`${defPath(def)}\``;
    return ({ unspecified }) => {
      if (what) unspecified.add(what);
      return ZERO_SIZED;
    };
  },
};
