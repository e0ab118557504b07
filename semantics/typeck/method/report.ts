/** Why a look-up failed: the user's mistake, or a gap in the library model. */
import { Unsupported } from "../../diagnostics.ts";
import { inherentImpls, traitsWithItem } from "../../items/impls.ts";
import { assocItem } from "../../items/queries.ts";
import { stdHasStableMethod, stdMayHaveMember, stdMayImplement } from "../../library/coverage.ts";
import type { Def } from "../../names/def.ts";
import { FLOATS, INTS } from "../../types/make.ts";
import type { Ty } from "../../types/ty.ts";
import { parentArgsFor } from "./candidates.ts";
import type { Probe } from "./probe.ts";

function unmodelled({ cx, name }: Probe, ty: Ty): Unsupported {
  return new Unsupported(`\`${name.name}\` of \`${cx.show(ty)}\``, name.span);
}

/** Real std may have a method of this name that look-up would have met first. */
export function refuseIfShadowed(probe: Probe, depth: number, picked: Def): void {
  const { cx, name, types } = probe;
  if (cx.crate.isLibrary) return;
  const isUsersTrait = picked.parent?.kind === "trait" && !picked.crate.isLibrary;
  for (let index = 0; index < depth + Number(isUsersTrait); index++) {
    const ty = types[index]!;
    const isUsers = ty.kind === "param" || (ty.kind === "adt" && !ty.def.crate.isLibrary);
    if (ty.kind === "ref" || ty.kind === "dyn" || isUsers) continue;
    if (stdHasStableMethod(ty, name.name)) throw unmodelled(probe, ty);
  }
}

function refuseIfUnmodelled(probe: Probe): void {
  const { cx, name, types } = probe;
  if (cx.crate.isLibrary) return;
  if (probe.hidden.some(({ item }) => item.crate.isLibrary && !item.visibleIn)) {
    throw unmodelled(probe, types[0]!);
  }
  for (const ty of types) {
    if (stdMayHaveMember(ty, name.name)) throw unmodelled(probe, ty);
    for (const candidate of probe.extension) {
      const trait = candidate.item.parent!;
      if (stdMayImplement(trait, parentArgsFor(cx, candidate, ty))) throw unmodelled(probe, ty);
    }
  }
}

/** `2.0.sqrt()`: every float has the method, but which float is this? */
function isNumericMethod({ cx, name }: Probe, ty: Ty): boolean {
  if (ty.kind !== "infer" || ty.sort === "any") return false;
  if (traitsWithItem(cx.crate, name.name).length > 0) return true;
  return [INTS.i32, INTS.u32, FLOATS.f64].some(
    (number) =>
      stdMayHaveMember(number, name.name) ||
      inherentImpls(cx.crate, number).some((impl) => assocItem(impl, name.name, "value")),
  );
}

export function reportNotFound(probe: Probe): undefined {
  const { cx, types, isMethod } = probe;
  const { name, span } = probe.name;
  const self = types[0]!;
  if (cx.hasError(self)) return;
  const shown = `\`${cx.show(self)}\``;
  const hidden = probe.hidden.find(({ item }) => item.crate === cx.crate);
  if (probe.ambiguous) {
    cx.error("E0034", "multiple applicable items in scope", span);
  } else if (hidden) {
    cx.error("E0624", `${isMethod ? "method" : "associated item"} \`${name}\` is private`, span);
  } else if (isMethod && isNumericMethod(probe, self)) {
    cx.error("E0689", `can't call method \`${name}\` on ambiguous numeric type ${shown}`, span);
  } else {
    refuseIfUnmodelled(probe);
    const what = isMethod ? "method" : "function or associated item";
    const message = probe.unsatisfied
      ? `the ${what} \`${name}\` exists for ${shown}, but its trait bounds were not satisfied`
      : `no ${what} named \`${name}\` found for ${shown} in the current scope`;
    cx.error("E0599", message, span);
  }
}
