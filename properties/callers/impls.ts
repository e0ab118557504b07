/** Which `unsafe impl`s a caller relied on. They have no code of their own for a run to reach. */
import type { RunResult } from "../../machine/result.ts";
import { implTraitRef } from "../../semantics/items/queries.ts";
import { isLang } from "../../semantics/library/lang.ts";
import type { Def } from "../../semantics/names/def.ts";
import { fieldTypes } from "../../semantics/traits/builtin.ts";
import { elaborate } from "../../semantics/traits/elaborate.ts";
import { allMayMatch } from "../../semantics/traits/match.ts";
import { erase, subst, tyAt } from "../../semantics/types/fold.ts";
import type { TraitRef, Ty } from "../../semantics/types/ty.ts";
import { canBeNamed } from "../generate/api/visibility.ts";
import { typesIn } from "../generate/types/shapes.ts";
import { isApiType } from "./api-types.ts";
import type { Caller } from "./caller.ts";
import type { Target } from "./target.ts";

/** Whether the type is, or has somewhere inside it, one of this struct. */
function holds(type: Ty, adt: Def, seen = new Set<Def>()): boolean {
  const isNew = type.kind === "adt" && isApiType(type) && !seen.has(type.def);
  if (isNew && type.def === adt) return true;
  if (isNew) seen.add(type.def);
  return [...typesIn(type), ...(isNew ? fieldTypes(type) : [])].some((part) =>
    holds(part, adt, seen),
  );
}

function isExercised({ trait, args }: TraitRef, caller: Caller, result: RunResult): boolean {
  const self = tyAt(args, 0);
  const isSync = isLang(trait, "marker::Sync");
  if (self.kind === "adt" && (isSync || isLang(trait, "marker::Send"))) {
    if (result.executions === undefined) return false;
    // What callers cannot name crosses threads inside the API, or stands in one of its statics.
    if (!canBeNamed(self.def)) return true;
    const isDirect = (type: Ty): boolean => (type.kind === "ref") === isSync;
    const isOuter = (type: Ty): boolean => {
      const head = type.kind === "ref" ? type.target : type;
      return head.kind === "adt" && head.def === self.def;
    };
    return caller.crossed.some((type) => (isOuter(type) ? isDirect(type) : holds(type, self.def)));
  }
  return caller.calls.some((call) =>
    elaborate(call.fn.predicates).some(
      (bound) =>
        bound.kind === "trait" &&
        bound.trait === trait &&
        allMayMatch([self], [erase(subst(tyAt(bound.args, 0), call.args))]),
    ),
  );
}

/** By their places in the target's list of sites. */
export function exercisedImpls({ sites }: Target, caller: Caller, result: RunResult): number[] {
  return [...sites.keys()].filter((at) => {
    const { owner } = sites[at]!;
    return owner.kind === "impl" && isExercised(implTraitRef(owner)!, caller, result);
  });
}
