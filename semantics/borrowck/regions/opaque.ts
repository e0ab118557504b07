/** The hidden types of a function's `impl Trait`, which may mention only captured lifetimes. */
import type { Diagnostic } from "../../diagnostics.ts";
import { boundsOf } from "../../items/queries.ts";
import { RETURN_PLACE } from "../../mir/mir.ts";
import type { Def } from "../../names/def.ts";
import type { Span } from "../../span.ts";
import { hiddenTypeOf } from "../../traits/hidden-types.ts";
import type { Folder } from "../../types/fold.ts";
import { childrenOf, foldPredicate, foldTy, substPredicate } from "../../types/fold.ts";
import { showTy } from "../../types/print.ts";
import type { Arg, Ty, TyOf } from "../../types/ty.ts";
import { Has, isRegion } from "../../types/ty.ts";
import { violation } from "../rules.ts";
import type { Cause, RegionId } from "./constraints.ts";
import { regionId, STATIC_ID } from "./constraints.ts";
import type { Solution } from "./solution.ts";
import { solve } from "./solution.ts";
import type { TypedBody } from "./typed-body.ts";

export interface Hidden {
  readonly opaque: TyOf<"opaque">;
  readonly ty: Ty;
}

function definer(opaque: Def): Def | undefined {
  let owner = opaque.parent;
  while (owner?.kind === "opaque") owner = owner.parent;
  return owner;
}

/** The return type with hidden types in place of the function's opaque ones, proving their bounds. */
export function revealOutput(typed: TypedBody, found: Hidden[]): Ty {
  const { universals, prover, body } = typed;
  const revealing: Folder = {
    mask: Has.Opaque,
    ty(opaque) {
      if (opaque.kind !== "opaque" || definer(opaque.def) !== body.def) return undefined;
      const known = found.find((hidden) => hidden.opaque.def === opaque.def);
      if (known) return known.ty;
      const ty = typed.renumber(hiddenTypeOf(opaque.def));
      found.push({ opaque, ty });
      const cause: Cause = { category: "return", span: returnSpan(typed) };
      prover.wellFormed(ty, { category: "boring", span: cause.span });
      for (const bound of boundsOf(opaque.def)) {
        prover.prove(foldPredicate(substPredicate(bound, opaque.args), revealing), cause);
      }
      return ty;
    },
  };
  // In a trait's default method, the opaque types stand behind associated ones.
  const output = prover.normalize(universals.output, { category: "signature", span: body.span });
  return foldTy(output, revealing);
}

/** The first expression that gives the function its result. */
function returnSpan({ body }: TypedBody): Span {
  const spans: Span[] = [];
  for (const { statements, terminator } of body.blocks) {
    for (const statement of statements) {
      if (statement.kind === "assign" && statement.place.local === RETURN_PLACE) {
        spans.push(statement.span);
      }
    }
    if (terminator.kind === "call" && terminator.destination.local === RETURN_PLACE) {
      spans.push(terminator.span);
    }
  }
  return spans.sort((a, b) => a.lo - b.lo)[0] ?? body.span;
}

function memberRegions(arg: Arg): RegionId[] {
  if (!(arg.flags & Has.FreeRegion)) return [];
  if (isRegion(arg)) return [regionId(arg)];
  if (arg.kind === "fnDef") return [];
  return (arg.kind === "closure" ? [arg.upvars, arg.sig] : childrenOf(arg)).flatMap(memberRegions);
}

/** Makes each region of a hidden type the shortest captured lifetime that it can be. */
export function chooseHiddenRegions(
  typed: TypedBody,
  hidden: readonly Hidden[],
  initial: Solution,
  errors: Diagnostic[],
): Solution {
  const { constraints, universals } = typed;
  let solution = initial;
  const members = hidden
    .flatMap(({ opaque, ty }) => memberRegions(ty).map((region) => ({ opaque, region })))
    .sort((a, b) => initial.component[a.region]! - initial.component[b.region]!);
  const reported = new Set<Ty>();
  for (const { opaque, region } of members) {
    const upper: RegionId[] = [];
    for (let id = 1; id < universals.call; id++) {
      if (constraints.pathTo(id, (reached) => reached === region)) upper.push(id);
    }
    const captured = [...opaque.args.filter(isRegion).map(regionId), STATIC_ID];
    const choices = captured.filter(
      (choice) =>
        solution.isOutlivedBy(region, choice) &&
        upper.every((id) => universals.outlives(id, choice)),
    );
    const comparable = choices.filter((a) =>
      choices.every((b) => universals.outlives(a, b) || universals.outlives(b, a)),
    );
    const least = comparable.find((a) => comparable.every((b) => universals.outlives(b, a)));
    if (least !== undefined) {
      const cause: Cause = { category: "opaque", span: returnSpan(typed) };
      constraints.add(region, least, cause);
      constraints.add(least, region, cause);
      solution = solve(constraints, universals);
      continue;
    }
    // A region that is already forced to be a captured one is some other rule's error.
    const forced = solution.representative(region);
    if ((forced !== undefined && captured.includes(forced)) || reported.has(opaque)) continue;
    reported.add(opaque);
    const message = `hidden type for \`${showTy(opaque)}\` captures lifetime that does not appear in bounds`;
    const label = { span: opaque.def.span, text: "opaque type defined here" };
    errors.push(violation("hidden-lifetime", returnSpan(typed), message, [label]));
  }
  return solution;
}
