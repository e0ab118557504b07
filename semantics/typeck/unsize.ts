/** Coercions that make a pointer wide: to a slice or a trait object. */
import { traitImpls } from "../items/impls.ts";
import { implTraitRef, isDynCompatible, predicatesOf } from "../items/queries.ts";
import { lang } from "../library/lang.ts";
import { subst, substArgs, tyAt } from "../types/fold.ts";
import type { Predicate, Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { declaredLastField, isTyVar } from "./classify.ts";
import type { Adjustment } from "./coerce.ts";
import type { Checker } from "./context.ts";
import { autorefPlace } from "./mutable-place.ts";
import { derefOf, implicitCast, rawAutoref } from "./nodes.ts";

export function planUnsizing(cx: Checker, source: Ty, target: Ty): Adjustment | undefined {
  if (target.kind !== "ref" && target.kind !== "ptr" && target.kind !== "adt") return undefined;
  if (!mentionsUnsized(target)) return undefined;
  const needed: Predicate[] = [];
  if (!cx.infer.attempt(() => widensPointer(cx, source, target, needed))) return undefined;
  return (expr) => {
    for (const predicate of needed) cx.register(predicate, expr.span);
    if (source.kind === "ref" && target.kind !== "adt") {
      const place = derefOf(expr, source.target);
      expr =
        target.kind === "ref"
          ? autorefPlace(cx, place, target.mutable)
          : rawAutoref(place, target.mutable);
    }
    return implicitCast("unsize", expr, target);
  };
}

/** A quick test that most targets fail. */
function mentionsUnsized(ty: Ty): boolean {
  switch (ty.kind) {
    case "slice":
    case "dyn":
      return true;
    case "ref":
    case "ptr":
      return mentionsUnsized(ty.target);
    case "adt":
      return ty.args.some((arg) => !isRegion(arg) && mentionsUnsized(arg));
    default:
      return false;
  }
}

/** `source: CoerceUnsized<target>`. */
function widensPointer(cx: Checker, from: Ty, to: Ty, needed: Predicate[]): boolean {
  const source = cx.infer.shallow(from);
  const target = cx.infer.shallow(to);
  if (source.kind === "ref" || source.kind === "ptr") {
    if (target.kind !== "ptr" && !(target.kind === "ref" && source.kind === "ref")) return false;
    if (target.mutable && !source.mutable) return false;
    return widensPointee(cx, source.target, target.target, needed);
  }
  if (source.kind !== "adt" || target.kind !== "adt" || source.def !== target.def) return false;
  if (!source.def.crate.isLibrary) return false;
  const coerceUnsized = lang("ops::CoerceUnsized");
  const [impl] = traitImpls(cx.crate, coerceUnsized, source);
  const traitRef = impl && implTraitRef(impl);
  if (!impl || !traitRef) return false;
  const implArgs = cx.infer.freshArgs(impl);
  const args = substArgs(traitRef.args, implArgs);
  if (!cx.infer.unify(tyAt(args, 0), source) || !cx.infer.unify(tyAt(args, 1), target)) {
    return false;
  }
  return predicatesOf(impl).every((predicate) => {
    if (predicate.kind !== "trait" || predicate.args.length !== 2) return true;
    const inner = substArgs(predicate.args, implArgs);
    const widens = predicate.trait === coerceUnsized ? widensPointer : widensPointee;
    return widens(cx, tyAt(inner, 0), tyAt(inner, 1), needed);
  });
}

/** `source: Unsize<target>`. Whether the source implements a `dyn`'s traits is found out later. */
function widensPointee(cx: Checker, from: Ty, to: Ty, needed: Predicate[]): boolean {
  const source = cx.infer.shallow(from);
  const target = cx.infer.shallow(to);
  if (target.kind === "slice") {
    return source.kind === "array" && cx.infer.unify(source.item, target.item);
  }
  if (target.kind === "dyn") {
    const trait = lang("marker::Unsize");
    if (isTyVar(source) && !isKnownSized(cx, source)) return false;
    if (source.kind === "dyn" && !cx.mayImplement(trait, [source, target])) return false;
    // A trait that cannot be an object is reported where the type is written.
    if (target.principal && !isDynCompatible(target.principal)) cx.tainted = true;
    else needed.push({ kind: "trait", trait, args: [source, target] });
    return true;
  }
  if (source.kind !== "adt" || target.kind !== "adt" || source.def !== target.def) return false;
  const last = declaredLastField(source);
  if (!last || !(last.flags & Has.Param)) return false;
  if (!widensPointee(cx, subst(last, source.args), subst(last, target.args), needed)) return false;
  const trait = lang("marker::Unsize");
  needed.push({ kind: "trait", trait, args: [source, target] });
  return cx.mayImplement(trait, [source, target]) || needed.length > 1;
}

function isKnownSized(cx: Checker, variable: Ty): boolean {
  const sized = lang("marker::Sized");
  return cx.fulfillment
    .pendingOn(variable)
    .some(
      ({ predicate }) =>
        predicate.kind === "trait" &&
        predicate.trait === sized &&
        cx.infer.shallow(tyAt(predicate.args, 0)) === variable,
    );
}
