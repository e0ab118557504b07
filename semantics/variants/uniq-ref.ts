/**
 * `&uniq` is exclusive like `&mut`, needs no `mut` binding and cannot assign its own target.
 * It wraps a `&mut`, so exclusiveness is the standard rule; only mutability is judged here.
 */
import type * as mir from "../mir/mir.ts";
import { placeTy } from "../mir/places.ts";
import { tyAt } from "../types/fold.ts";
import { isOfKind, type ReferenceKind, referenceSyntax } from "./reference-kind.ts";
import { hasMark } from "./support.ts";
import type { Mutation, Variant } from "./variant.ts";

export const UNIQ: ReferenceKind = {
  form: "uniq-ref",
  keyword: "uniq",
  struct: "Uniq",
  mutable: true,
};

/** Each `*r` that goes through a `&uniq`: the borrow of `r`, and the local that points to `*r`. */
interface Derefs {
  readonly borrowed: ReadonlySet<mir.Place>;
  readonly targets: ReadonlySet<mir.Local>;
}

const known = new WeakMap<mir.Body, Derefs>();

function findDerefs({ blocks }: mir.Body): Derefs {
  const receivers = new Set<mir.Local>();
  const targets = new Set<mir.Local>();
  for (const { terminator: call } of blocks) {
    if (call.kind !== "call" || call.origin !== "deref" || call.callee.kind !== "constant")
      continue;
    const { ty } = call.callee;
    if (ty.kind !== "fnDef" || !isOfKind(tyAt(ty.args, 0), UNIQ)) continue;
    targets.add(call.destination.local);
    for (const arg of call.args) if (arg.kind !== "constant") receivers.add(arg.place.local);
  }
  const borrowed = new Set<mir.Place>();
  for (const statement of blocks.flatMap(({ statements }) => statements)) {
    if (statement.kind !== "assign" || statement.value.kind !== "ref") continue;
    if (receivers.has(statement.place.local)) borrowed.add(statement.value.place);
  }
  return { borrowed, targets };
}

function permits({ body, place, kind, span }: Mutation): boolean | undefined {
  const derefs = known.get(body) ?? findDerefs(body);
  known.set(body, derefs);
  const pointers = place.projection
    .map((_, length) => placeTy(body, place, length))
    .filter((ty) => ty.kind === "ref" || ty.kind === "ptr");
  if (kind === "borrow" && (hasMark(span, UNIQ.form) || derefs.borrowed.has(place))) {
    return pointers.every(({ mutable }) => mutable) ? true : undefined;
  }
  return derefs.targets.has(place.local) && pointers.length === 1 ? false : undefined;
}

export const uniqRef: Variant = {
  name: UNIQ.form,
  summary: "`&uniq` is exclusive, needs no `mut` binding and cannot assign its own target",
  ...referenceSyntax(UNIQ),
  permits,
};
