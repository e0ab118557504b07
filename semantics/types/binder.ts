/** Working with `for<'a>` binders. */
import type { Folder } from "./fold.ts";
import { foldArg, foldPredicate, foldTy, opening, substitution } from "./fold.ts";
import { boundRegion, ERASED } from "./make.ts";
import type { Arg, Args, Predicate, Region, Ty } from "./ty.ts";
import { Has } from "./ty.ts";

/** Opens one binder, making one region for each of its variables. */
export function binderOpener(make: (index: number) => Region): Folder {
  const made: Region[] = [];
  return opening((index) => (made[index] ??= make(index)));
}

const ESCAPING_ERASURE: Folder = {
  mask: Has.FreeRegion | Has.BoundRegion,
  region: (region, depth) => (region.kind === "bound" && region.depth < depth ? region : ERASED),
};

/** Erases every region that is not bound inside the type itself. */
export function eraseEscaping(ty: Ty): Ty {
  return ty.reach > 0 || ty.flags & Has.FreeRegion ? foldTy(ty, ESCAPING_ERASURE) : ty;
}

/** Whether a region is bound outside the term, and outside `binders` more around it. */
function escapes(arg: Arg, binders: number): boolean {
  if (arg.reach <= binders) return false;
  let found = false;
  foldArg(arg, {
    mask: Has.BoundRegion,
    region(region, depth) {
      found ||= region.kind === "bound" && region.depth >= depth + binders;
      return region;
    },
  });
  return found;
}

export function hasEscaping(arg: Arg): boolean {
  return escapes(arg, 0);
}

export function termsOf(predicate: Predicate): Args {
  if (predicate.kind === "outlives") return [predicate.longer, predicate.shorter];
  return predicate.kind === "trait" ? predicate.args : [...predicate.args, predicate.ty];
}

/** Whether the predicate needs no binder but its own. */
export function isClosed(predicate: Predicate): boolean {
  if (!(predicateFlags(predicate) & Has.BoundRegion)) return true;
  return !termsOf(predicate).some((term) => escapes(term, 1));
}

/** Whether the predicate's own binder binds anything. */
export function isHigherRanked(predicate: Predicate): boolean {
  return (
    (predicateFlags(predicate) & Has.BoundRegion) !== 0 && termsOf(predicate).some(hasEscaping)
  );
}

export function predicateFlags(predicate: Predicate): number {
  if (predicate.kind === "outlives") return predicate.longer.flags | predicate.shorter.flags;
  return argsFlags(predicate.args) | (predicate.kind === "projection" ? predicate.ty.flags : 0);
}

export function argsFlags(args: Args): number {
  let flags = 0;
  for (const arg of args) flags |= arg.flags;
  return flags;
}

export function openPredicate(predicate: Predicate, opener: Folder): Predicate {
  return foldPredicate(predicate, opener, 0);
}

/** Substitutes arguments that stand under another predicate's binder, merging the two binders. */
export function substUnderBinder(predicate: Predicate, args: Args): Predicate {
  let count = 0;
  const counting: Folder = {
    mask: Has.BoundRegion,
    region(region, depth) {
      if (region.kind === "bound" && region.depth === depth) {
        count = Math.max(count, region.index + 1);
      }
      return region;
    },
  };
  for (const arg of args) foldArg(arg, counting);
  const renaming: Folder = {
    mask: Has.BoundRegion,
    region: (region, depth) =>
      region.kind === "bound" && region.depth === depth
        ? boundRegion(depth, region.index + count)
        : region,
  };
  const renamed = count === 0 ? predicate : foldPredicate(predicate, renaming, 0);
  return foldPredicate(renamed, substitution(args), 0);
}
