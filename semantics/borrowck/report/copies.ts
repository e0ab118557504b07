/**
 * rustc copies a shared reference, instead of reborrowing it, where the type that is wanted has
 * the reference's own region: in `*r = x` and `replace(r, x)`, if `r` is `&mut x`.
 */
import { signatureOf } from "../../items/queries.ts";
import type { Body, Local, Place, Terminator } from "../../mir/mir.ts";
import { placeTy, prefixOf } from "../../mir/places.ts";
import type { Access } from "../accesses.ts";
import type { Analysis } from "../analysis.ts";
import { regionId } from "../regions/constraints.ts";

/** The very region passes between variables only by a `&mut`. */
function isInvariant(body: Body, place: Place): boolean {
  return place.projection.some(({ kind }, index) => {
    const base = placeTy(body, place, index);
    return kind === "deref" && (base.kind === "ref" || base.kind === "ptr") && base.mutable;
  });
}

/** A callee's regions are fresh, but an inferred type parameter takes those of an argument. */
function takesInferredType({ callee, args }: Terminator & { kind: "call" }, arg: Local): boolean {
  if (callee.kind !== "constant" || callee.ty.kind !== "fnDef") return false;
  if (callee.value.kind !== "zeroSized" || callee.value.userTy) return false;
  const position = args.findIndex((each) => each.kind !== "constant" && each.place.local === arg);
  return signatureOf(callee.ty.def).inputs[position]?.kind === "param";
}

/** The copy that rustc makes in place of this reborrow, if it does. */
export function asCopy(analysis: Analysis, access: Access): Access | undefined {
  const { body, cfg, typed, uses, borrowRegions } = analysis;
  const node = cfg.at(access.point);
  if (node.kind !== "assign" || node.value.kind !== "ref" || !node.value.implicit) return undefined;
  const length = access.place.projection.length - 1;
  if (access.kind !== "shared" || access.place.projection[length]?.kind !== "deref")
    return undefined;
  const reference = prefixOf(access.place, length);
  const isTemporary =
    body.locals[node.place.local]!.name === undefined && node.place.projection.length === 0;
  const use = isTemporary
    ? uses.of(node.place.local).uses.find((point) => point > access.point)
    : undefined;
  const user = use === undefined ? node : cfg.at(use);
  const target = user.kind === "assign" ? user.place.local : undefined;
  const mayShareRegion =
    user.kind === "assign"
      ? isInvariant(body, user.place.local < reference.local ? reference : user.place)
      : user.kind === "call" && takesInferredType(user, node.place.local);
  if (!mayShareRegion) return undefined;

  const source = typed.placeTy(access.place, { category: "boring", span: access.span }, length);
  if (source.kind !== "ref" || source.mutable) return undefined;
  const own = regionId(source.region);
  const cycle = typed.constraints.pathTo(borrowRegions.get(access.point)!, (id) => id === own);
  // A variable has the very regions of its first value, but not those of a later one.
  const isReassigned = (local: Local): boolean =>
    local >= 0 &&
    local !== reference.local &&
    local !== target &&
    uses.of(local).definitions.filter((point) => cfg.at(point).kind === "assign").length > 1;
  if (!cycle || cycle.path.some(({ shorter }) => isReassigned(typed.constraints.owner[shorter]!)))
    return undefined;
  return { ...access, kind: "copy", place: reference };
}
