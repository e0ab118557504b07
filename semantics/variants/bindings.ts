/** For the variants that let a binding without `mut` be mutated. */
import { upvarAt } from "../borrowck/places.ts";
import { placeTy } from "../mir/places.ts";
import type { Crate } from "../names/def.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { rewriting } from "../syntax/walk.ts";
import type { Mutation } from "./variant.ts";

export interface Declaration {
  readonly name: string;
  readonly span: Span;
}

/** The variable whose missing `mut` is all that forbids the mutation, if there is one. */
export function immutableOwner({ body, place }: Mutation): Declaration | undefined {
  for (let length = place.projection.length; length > 0; length--) {
    const index = upvarAt(body, place, length);
    const upvar = index === undefined ? undefined : body.closure?.upvars[index];
    if (upvar) {
      const owned = !upvar.mutable && upvar.mode !== "shared" && body.closure?.kind !== "Fn";
      const name = /[\p{ID_Continue}]+/u.exec(upvar.name)?.[0] ?? upvar.name;
      return owned ? { name, span: upvar.declared } : undefined;
    }
    const { kind } = placeTy(body, place, length - 1);
    if (kind === "ref" || kind === "ptr") return undefined;
  }
  const { name, mutable, span } = body.locals[place.local]!;
  return name !== undefined && !mutable ? { name, span } : undefined;
}

const relaxed = new WeakMap<Crate, Set<number>>();

/** Notes that standard Rust would need `mut` here. Returns whether that is news. */
export function relax(crate: Crate, { span }: Declaration): boolean {
  const offsets = relaxed.get(crate) ?? new Set();
  relaxed.set(crate, offsets);
  return !offsets.has(span.lo) && Boolean(offsets.add(span.lo));
}

export function declareRelaxedMutable(file: ast.SourceFile, crate: Crate): ast.SourceFile {
  const pattern = (found: ast.Pattern): ast.Pattern =>
    found.kind === "ident" && relaxed.get(crate)?.has(found.span.lo)
      ? { ...found, mutable: true }
      : found;
  return rewriting({ pattern }).file(file);
}
