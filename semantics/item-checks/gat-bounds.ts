/** A generic associated type must declare the outlives bounds that all its uses in the trait imply. */
import type { Outlives } from "../borrowck/regions/outlives.ts";
import { boundsOfSignature } from "../borrowck/regions/outlives.ts";
import type { Def } from "../names/def.ts";
import { membersOf } from "../names/definition.ts";
import { report } from "../names/report.ts";
import { elaborate } from "../traits/elaborate.ts";
import { termsOf } from "../types/binder.ts";
import { walk } from "../types/fold.ts";
import type { Arg, Args, Region } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { identityArgs, ownParams } from "../items/generics.ts";
import { boundsOf, predicatesOf } from "../items/predicates.ts";
import { opaquesOf } from "../items/trait-opaque.ts";
import { signatureOf } from "../items/type-of.ts";
import { ItemRegions } from "./item-regions.ts";

function follows(known: readonly Outlives[], longer: Arg, shorter: Region): boolean {
  const regions = new ItemRegions(undefined);
  for (const bound of known) regions.assume(bound);
  regions.outlives(longer, shorter);
  return regions.failures().length === 0;
}

function declared(def: Def): Outlives[] {
  return elaborate(predicatesOf(def)).filter((one) => one.kind === "outlives");
}

/** The bounds on the parameters of `gat` that hold for its arguments at one use. */
function boundsAtUse(gat: Def, args: Args, known: readonly Outlives[]): Outlives[] {
  const params = identityArgs(gat);
  return args.flatMap((shorter, to) => {
    if (shorter.kind !== "regionParam") return [];
    return args.flatMap((longer, from) => {
      const relevant = longer !== shorter && longer.kind !== "static" && longer.kind !== "bound";
      if (!relevant || !follows(known, longer, shorter)) return [];
      return [{ longer: params[from]!, shorter: params[to] as Region }];
    });
  });
}

/** What all uses of `gat` in the trait's other items know, given what those must declare. */
function requiredBounds(gat: Def, others: ReadonlyMap<Def, Outlives[]>): Outlives[] {
  let required: Outlives[] | undefined;
  for (const user of membersOf(gat.parent!)) {
    if (user === gat || user.kind === "const") continue;
    const signature = user.kind === "fn" ? signatureOf(user) : undefined;
    const aliases = signature ? opaquesOf(user) : [user];
    const terms = aliases.flatMap((alias) => boundsOf(alias)).flatMap(termsOf);
    if (signature) terms.push(...signature.inputs, signature.output);
    const known = [...declared(user), ...(others.get(user) ?? [])];
    if (signature) known.push(...boundsOfSignature(user));
    const visit = (term: Arg): void => {
      if (term.kind !== "projection" || term.def !== gat) return;
      const found = boundsAtUse(gat, term.args, known);
      const isFound = ({ longer, shorter }: Outlives): boolean =>
        found.some((one) => one.longer === longer && one.shorter === shorter);
      required = required?.filter(isFound) ?? found;
    };
    for (const term of terms) walk(term, Has.Projection, visit);
  }
  return required ?? [];
}

export function checkRequiredGatBounds(trait: Def): void {
  const gats = membersOf(trait).filter(
    (member) =>
      member.kind === "assocType" && ownParams(member).some(({ kind }) => kind === "lifetime"),
  );
  // A bound can pass through each of the others on its way.
  const required = new Map<Def, Outlives[]>();
  for (let round = 0; round < gats.length; round++) {
    for (const gat of gats) required.set(gat, requiredBounds(gat, required));
  }
  for (const [gat, bounds] of required) {
    if (bounds.every(({ longer, shorter }) => follows(declared(gat), longer, shorter))) continue;
    report(trait.crate, null, gat.span, `missing required bound on \`${gat.name}\``);
  }
}
