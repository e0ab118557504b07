/** Types that contain themselves without a pointer between. */
import { Unsupported } from "../diagnostics.ts";
import { allDefs } from "../names/crate.ts";
import type { Def } from "../names/def.ts";
import { fixpointQuery } from "../names/query.ts";
import { report } from "../names/report.ts";
import type * as ast from "../syntax/ast.ts";
import type * as thir from "../thir/thir.ts";
import { forEachChild } from "../thir/visit.ts";
import { emptyEnv } from "../traits/env.ts";
import { needsDrop } from "../traits/properties.ts";
import { thirOf } from "../typeck/typeck.ts";
import { childrenOf } from "../types/fold.ts";
import type { Arg, Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { fieldsOf } from "../items/adt.ts";
import { genericsOf } from "../items/generics.ts";
import { typeOf } from "../items/type-of.ts";

/** Visits the parameters and ADTs that a value of the type holds without indirection. */
function forEachInline(term: Arg, inline: (adt: Def) => boolean[], visit: (ty: Ty) => void): void {
  if (term.kind === "tuple") for (const item of term.items) forEachInline(item, inline, visit);
  else if (term.kind === "array") forEachInline(term.item, inline, visit);
  else if (term.kind === "param") visit(term);
  else if (term.kind === "adt") {
    visit(term);
    for (const [index, arg] of term.args.entries()) {
      const mayMatter = arg.owner !== undefined || arg.flags & Has.Param;
      if (mayMatter && inline(term.def)[index]) forEachInline(arg, inline, visit);
    }
  }
}

const inlineParams = fixpointQuery<boolean>(
  (adt) => genericsOf(adt).params.map(() => false),
  (adt, current) => {
    const inline = [...current(adt)];
    for (const field of fieldsOf(adt)) {
      forEachInline(field, current, (ty) => {
        if (ty.kind === "param") inline[ty.index] = true;
      });
    }
    return inline;
  },
  (a, b) => a === b,
);

function heldInline(adt: Def): Set<Def> {
  const held = new Set<Def>();
  const expand = (def: Def): void => {
    for (const field of fieldsOf(def)) {
      forEachInline(field, inlineParams, (ty) => {
        if (ty.kind === "adt" && ty.def.crate === adt.crate) held.add(ty.def);
      });
    }
  };
  expand(adt);
  for (const def of held) expand(def);
  return held;
}

/** A cycle of types is reported once, at the first of them. */
export function hasInfiniteSize(adt: Def): boolean {
  if (!fieldsOf(adt).some(({ owner }) => owner) && !adt.crate.isLibrary) return false;
  const held = heldInline(adt);
  if (!held.has(adt)) return false;
  if (![...held].some((other) => other.id < adt.id && heldInline(other).has(adt))) {
    report(adt.crate, "E0072", adt.span, `recursive type \`${adt.name}\` has infinite size`);
    if (!needsDrop(emptyEnv(adt.crate), typeOf(adt)) && isVariableType(adt)) {
      report(
        adt.crate,
        "E0391",
        adt.span,
        `cycle detected when computing when \`${adt.name}\` needs drop`,
      );
    }
  }
  return true;
}

/** rustc meets the cycle a second time when it asks whether a variable must be dropped. */
function isVariableType(adt: Def): boolean {
  let found = false;
  const note = ({ ty }: thir.Pattern): void => {
    found ||= ty.kind === "adt" && ty.def === adt;
  };
  const visit = (expr: thir.Expr): void => forEachChild(expr, visit, note);
  for (const def of allDefs(adt.crate)) {
    const body = def.kind === "fn" && (def.node as ast.FnItem).body ? thirOf(def) : undefined;
    for (const { pattern } of body?.params ?? []) note(pattern);
    if (body) visit(body.value);
  }
  return found;
}

/** Dropping a `Nest<T>` that owns a `Nest<(T, T)>` overflows rustc, which is not modelled. */
export function refuseGrowingRecursion(adt: Def): void {
  const grows = (arg: Arg): boolean =>
    arg.size > 1 && (arg.flags & Has.Param) !== 0 && arg.kind !== "projection";
  const visit = (term: Arg): void => {
    if (!term.owner || isRegion(term) || !["adt", "tuple", "array", "slice"].includes(term.kind))
      return;
    if (term.kind === "adt" && term.def === adt && term.args.some(grows)) {
      throw new Unsupported("a type that owns itself with ever larger arguments", adt.span);
    }
    childrenOf(term).forEach(visit);
  };
  if (genericsOf(adt).params.some(({ kind }) => kind === "type")) fieldsOf(adt).forEach(visit);
}
