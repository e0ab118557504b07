/** Rewriting and walking terms: substitution, erasure and binders. */
import { bug } from "../diagnostics.ts";
import { spendWork } from "../work.ts";
import * as make from "./make.ts";
import type { Arg, Args, Predicate, Region, Ty } from "./ty.ts";
import { Has, isRegion } from "./ty.ts";

/** `depth` counts the binders entered since the fold began. */
export interface Folder {
  /** Terms with none of these flags are left as they are. */
  readonly mask: number;
  /** Returns undefined to fold the type's children instead. */
  ty?(ty: Ty, depth: number): Ty | undefined;
  region?(region: Region, depth: number): Region;
}

export function foldTy(ty: Ty, folder: Folder, depth = 0): Ty {
  if (!(ty.flags & folder.mask)) return ty;
  return folder.ty?.(ty, depth) ?? foldChildren(ty, folder, depth);
}

function foldRegion(region: Region, folder: Folder, depth: number): Region {
  return folder.region && region.flags & folder.mask ? folder.region(region, depth) : region;
}

export function foldArg(arg: Arg, folder: Folder, depth = 0): Arg {
  return isRegion(arg) ? foldRegion(arg, folder, depth) : foldTy(arg, folder, depth);
}

/** Returns `args` itself if nothing changes. */
export function foldArgs(args: Args, folder: Folder, depth = 0): Args {
  let folded: Arg[] | undefined;
  for (let index = 0; index < args.length; index++) {
    const arg = args[index]!;
    const result = arg.flags & folder.mask ? foldArg(arg, folder, depth) : arg;
    if (result !== arg) (folded ??= args.slice())[index] = result;
  }
  return folded ?? args;
}

export function foldChildren(ty: Ty, folder: Folder, depth: number): Ty {
  spendWork(1);
  switch (ty.kind) {
    case "adt": {
      const args = foldArgs(ty.args, folder, depth);
      return args === ty.args ? ty : make.adtTy(ty.def, args);
    }
    case "ref": {
      const region = foldRegion(ty.region, folder, depth);
      const target = foldTy(ty.target, folder, depth);
      const isSame = region === ty.region && target === ty.target;
      return isSame ? ty : make.refTy(region, target, ty.mutable);
    }
    case "ptr":
      return make.ptrTy(foldTy(ty.target, folder, depth), ty.mutable);
    case "tuple":
      return make.tupleTy(ty.items.map((item) => foldTy(item, folder, depth)));
    case "array":
      return make.arrayTy(foldTy(ty.item, folder, depth), foldTy(ty.length, folder, depth));
    case "slice":
      return make.sliceTy(foldTy(ty.item, folder, depth));
    case "fnDef":
      return make.fnDefTy(ty.def, foldArgs(ty.args, folder, depth));
    case "projection":
      return make.projectionTy(ty.def, foldArgs(ty.args, folder, depth));
    case "opaque":
      return make.opaqueTy(ty.def, foldArgs(ty.args, folder, depth));
    case "fnPtr": {
      const inputs = ty.inputs.map((input) => foldTy(input, folder, depth + 1));
      return make.fnPtrTy(inputs, foldTy(ty.output, folder, depth + 1), ty.unsafe);
    }
    case "closure":
      return make.closureTy(
        ty.def,
        foldArgs(ty.args, folder, depth),
        foldTy(ty.sig, folder, depth),
        foldTy(ty.upvars, folder, depth),
      );
    case "dyn":
      return make.dynTy({
        principal: ty.principal,
        args: foldArgs(ty.args, folder, depth + 1),
        assoc: ty.assoc.map(({ def, ty }) => ({ def, ty: foldTy(ty, folder, depth + 1) })),
        autoTraits: ty.autoTraits,
        region: foldRegion(ty.region, folder, depth),
      });
    default:
      return ty;
  }
}

/** Folds inside the predicate's binder. Pass a depth of 0 to treat the binder as opened. */
export function foldPredicate(predicate: Predicate, folder: Folder, depth = 1): Predicate {
  switch (predicate.kind) {
    case "trait":
      return {
        kind: "trait",
        trait: predicate.trait,
        args: foldArgs(predicate.args, folder, depth),
      };
    case "projection": {
      const args = foldArgs(predicate.args, folder, depth);
      return {
        kind: "projection",
        def: predicate.def,
        args,
        ty: foldTy(predicate.ty, folder, depth),
      };
    }
    case "outlives": {
      const longer = foldArg(predicate.longer, folder, depth);
      return { kind: "outlives", longer, shorter: foldRegion(predicate.shorter, folder, depth) };
    }
  }
}

export function childrenOf(ty: Ty): Args {
  spendWork(1);
  switch (ty.kind) {
    case "adt":
    case "fnDef":
    case "projection":
    case "opaque":
      return ty.args;
    case "ref":
      return [ty.region, ty.target];
    case "ptr":
      return [ty.target];
    case "tuple":
      return ty.items;
    case "array":
      return [ty.item, ty.length];
    case "slice":
      return [ty.item];
    case "fnPtr":
      return [...ty.inputs, ty.output];
    case "closure":
      return [...ty.args, ty.sig, ty.upvars];
    case "dyn":
      return [...ty.args, ...ty.assoc.map((binding) => binding.ty), ty.region];
    default:
      return [];
  }
}

/** Visits every subterm that has one of the flags in `mask`, outermost first. */
export function walk(arg: Arg, mask: number, visit: (term: Arg) => void): void {
  if (!(arg.flags & mask)) return;
  visit(arg);
  if (isRegion(arg)) return;
  for (const child of childrenOf(arg)) walk(child, mask, visit);
}

/** Adjusts the regions that are bound outside a term, for moving it under `amount` binders. */
export function shift<T extends Arg>(arg: T, amount: number): T {
  if (amount === 0 || arg.reach === 0) return arg;
  return foldArg(arg, {
    mask: Has.BoundRegion,
    region: (region, depth) =>
      region.kind === "bound" && region.depth >= depth
        ? make.boundRegion(region.depth + amount, region.index)
        : region,
  }) as T;
}

class Substitution implements Folder {
  readonly mask = Has.Param;

  constructor(private readonly args: Args) {}

  ty(ty: Ty, depth: number): Ty | undefined {
    return ty.kind === "param" ? shift(tyAt(this.args, ty.index), depth) : undefined;
  }

  region(region: Region, depth: number): Region {
    if (region.kind !== "regionParam") return region;
    const arg = this.args[region.index];
    return arg && isRegion(arg) ? shift(arg, depth) : bug(`no argument for ${region.name}`);
  }
}

export function substitution(args: Args): Folder {
  return new Substitution(args);
}

export function subst(ty: Ty, args: Args): Ty {
  return ty.flags & Has.Param ? foldTy(ty, substitution(args)) : ty;
}

export function substArgs(inner: Args, args: Args): Args {
  return foldArgs(inner, substitution(args));
}

export function substPredicate(predicate: Predicate, args: Args): Predicate {
  return foldPredicate(predicate, substitution(args));
}

export function tyAt(args: Args, index: number): Ty {
  const arg = args[index];
  return arg && !isRegion(arg) ? arg : bug(`no type argument at ${index}`);
}

/** Erases free regions. Bound ones stay: they are part of a function pointer's type. */
export const ERASURE: Folder = { mask: Has.FreeRegion, region: () => make.ERASED };

export function erase(ty: Ty): Ty {
  return foldTy(ty, ERASURE);
}

function keepClosed(ty: Ty, depth: number): Ty | undefined {
  return ty.reach <= depth ? ty : undefined;
}

/** Opens a binder: fold its direct contents from depth 0 with this. */
export function opening(replace: (index: number) => Region): Folder {
  return {
    mask: Has.BoundRegion,
    ty: keepClosed,
    region(region, depth) {
      if (region.kind !== "bound" || region.depth < depth) return region;
      if (region.depth > depth) return make.boundRegion(region.depth - 1, region.index);
      return shift(replace(region.index), depth);
    },
  };
}

export const OPEN_ERASED: Folder = opening(() => make.ERASED);
