/** A generic associated type must declare the outlives bounds that all its uses in the trait imply. */
import type { Outlives } from "../../borrowck/regions/outlives.ts";
import { boundsOfSignature } from "../../borrowck/regions/outlives.ts";
import type { Def } from "../../names/def.ts";
import { membersOf } from "../../names/definition.ts";
import { report } from "../../names/report.ts";
import { elaborate } from "../../traits/elaborate.ts";
import { walk } from "../../types/fold.ts";
import type { Arg, Args, Region } from "../../types/ty.ts";
import { Has, isRegion } from "../../types/ty.ts";
import { identityArgs, ownParams } from "../generics.ts";
import { predicatesOf } from "../predicates.ts";
import { signatureOf } from "../type-of.ts";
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

/** The pairs of argument positions between which the method knows an outlives relation. */
function impliedPairs(method: Def, args: Args): string[] {
  const known = [...declared(method), ...boundsOfSignature(method)];
  return args.flatMap((shorter, to) => {
    if (shorter.kind !== "regionParam") return [];
    return args.flatMap((longer, from) => {
      const relevant = longer !== shorter && longer.kind !== "static" && longer.kind !== "bound";
      return relevant && follows(known, longer, shorter) ? [`${from} ${to}`] : [];
    });
  });
}

export function checkRequiredGatBounds(trait: Def): void {
  const members = membersOf(trait);
  for (const gat of members) {
    if (gat.kind !== "assocType" || !ownParams(gat).some(({ kind }) => kind === "lifetime"))
      continue;
    let required: string[] | undefined;
    for (const method of members.filter(({ kind }) => kind === "fn")) {
      const { inputs, output } = signatureOf(method);
      const visit = (term: Arg): void => {
        if (term.kind !== "projection" || term.def !== gat) return;
        const pairs = impliedPairs(method, term.args);
        required = required?.filter((pair) => pairs.includes(pair)) ?? pairs;
      };
      for (const ty of [...inputs, output]) walk(ty, Has.Projection, visit);
    }
    const missing = required?.some((pair) => {
      const [longer, shorter] = pair.split(" ").map((index) => identityArgs(gat)[Number(index)]!);
      return isRegion(shorter!) && !follows(declared(gat), longer!, shorter);
    });
    if (missing) report(trait.crate, null, gat.span, `missing required bound on \`${gat.name}\``);
  }
}
