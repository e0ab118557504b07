/** From a written type to a `Ty`. */
import { bug, required, Unsupported } from "../diagnostics.ts";
import type { Binder, Def, LifetimeResolution } from "../names/def.ts";
import { report } from "../names/report.ts";
import type { Resolutions } from "../names/resolve.ts";
import { signatureResolutions } from "../names/resolve.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { hasEscaping } from "../types/binder.ts";
import type { Folder } from "../types/fold.ts";
import { foldArg, shift } from "../types/fold.ts";
import * as make from "../types/make.ts";
import type { Arg, Region, Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { lifetimeParam, syntheticParam } from "./generics.ts";
import { lowerConstArg } from "./lower-const.ts";
import { lowerDyn } from "./lower-dyn.ts";
import { lowerPathTy } from "./lower-path.ts";
import { returnedTy } from "./opaque.ts";

export interface TypeScope {
  /** The definition in whose signature or body the type is written. */
  readonly owner: Def;
  /** Makes the type for `_` or an omitted argument. Only a body has this. */
  infer?(span: Span): Ty;

  /** Sees each written type that does not depend on a binder around it, innermost first. */
  written?(ty: Ty, span: Span): void;
}

/** One binder of the type being built. Its lifetimes are numbered as they first occur. */
interface Frame {
  readonly binders: Binder[];
  readonly lifetimes: LifetimeResolution[];
}

/** The bound of a `dyn` that has none of its own, as the type around it decides. */
export type ObjectDefault = Region | "ambiguous" | undefined;

export class Lowering {
  private readonly frames: Frame[] = [];

  constructor(
    readonly scope: TypeScope,
    readonly names: Resolutions,
  ) {}

  error(code: string | null, span: Span, message: string): Ty {
    report(this.scope.owner.crate, code, span, message);
    return make.ERROR;
  }

  infer(span: Span): Ty {
    const message = "the placeholder `_` is not allowed within types on item signatures";
    return this.scope.infer?.(span) ?? this.error("E0121", span, message);
  }

  /** Runs `inside` under one more binder, which stands for all of `binders`. */
  under<T>(binders: Binder[], inside: () => T): T {
    this.frames.push({ binders, lifetimes: [] });
    const result = inside();
    this.frames.pop();
    return result;
  }

  /** Lets the innermost binder stand for one more. */
  widen(binder: Binder): void {
    this.frames.at(-1)?.binders.push(binder);
  }

  region(lifetime: LifetimeResolution): Region {
    switch (lifetime.kind) {
      case "static":
      case "error":
        return make.STATIC;
      case "infer":
        return make.ERASED;
      case "param":
        return lifetimeParam(lifetime.owner, lifetime.position);
      case "bound": {
        const level = this.frames.findLastIndex(({ binders }) => binders.includes(lifetime.binder));
        const lifetimes = this.frames[level]?.lifetimes;
        if (!lifetimes) {
          const message = "`impl Trait` cannot capture a higher-ranked lifetime from outside it";
          this.error("E0657", lifetime.binder.span, message);
          return make.STATIC;
        }
        if (!lifetimes.includes(lifetime)) lifetimes.push(lifetime);
        return make.boundRegion(this.frames.length - 1 - level, lifetimes.indexOf(lifetime));
      }
    }
  }

  /** A lifetime in error makes its type an error, except in a header, which method calls need. */
  spoils(lifetime: LifetimeResolution): boolean {
    return lifetime.kind === "error" && this.names.item.kind !== "impl";
  }

  lifetime(written: ast.Lifetime | ast.Type): Region {
    return this.region(this.names.lifetime(written));
  }
}

export function signatureLowering(owner: Def): Lowering {
  return new Lowering({ owner }, signatureResolutions(owner));
}

export function lowerTy(cx: Lowering, type: ast.Type, objectDefault?: ObjectDefault): Ty {
  const ty = lowerKind(cx, type, objectDefault);
  if (cx.scope.written && !hasEscaping(ty)) cx.scope.written(ty, type.span);
  return ty;
}

function lowerKind(cx: Lowering, type: ast.Type, objectDefault: ObjectDefault): Ty {
  switch (type.kind) {
    case "path":
      return lowerPathTy(cx, type.path, type.path.segments.length, false, objectDefault);
    case "ref": {
      const lifetime = cx.names.lifetime(type.lifetime ?? type);
      const region = cx.region(lifetime);
      const target = lowerTy(cx, type.target, region);
      return cx.spoils(lifetime) ? make.ERROR : make.refTy(region, target, type.mutable);
    }
    case "ptr":
      return make.ptrTy(lowerTy(cx, type.target, objectDefault), type.mutable);
    case "tuple":
      return make.tupleTy(type.items.map((item) => lowerTy(cx, item, objectDefault)));
    case "array": {
      const item = lowerTy(cx, type.item, objectDefault);
      return make.arrayTy(item, lowerConstArg(cx, type.length, make.INTS.usize));
    }
    case "slice":
      return make.sliceTy(lowerTy(cx, type.item, objectDefault));
    case "fn":
      return lowerFnPointer(cx, type, objectDefault);
    case "dyn":
      return lowerDyn(cx, type, objectDefault);
    case "impl": {
      const opaque = cx.names.maybeDefOf(type);
      return opaque ? returnedTy(opaque) : (syntheticParam(cx.names.item, type) ?? make.ERROR);
    }
    case "never":
      return make.NEVER;
    case "infer":
      return cx.infer(type.span);
    default:
      return bug("an unexpanded type");
  }
}

function lowerFnPointer(
  cx: Lowering,
  type: Extract<ast.Type, { kind: "fn" }>,
  outer: ObjectDefault,
): Ty {
  if ((type.abi ?? "Rust") !== "Rust")
    throw new Unsupported("a pointer to an `extern` function", type.span);
  const objectDefault = typeof outer === "object" ? shift(outer, 1) : outer;
  return cx.under([type], () => {
    const inputs = type.params.map((param) => lowerTy(cx, param, objectDefault));
    const output = type.output ? lowerTy(cx, type.output, objectDefault) : make.UNIT;
    if (bindsOnlyInOutput(inputs, output)) {
      const message = "return type references a lifetime that the fn input types do not constrain";
      cx.error("E0581", required(type.output, "output").span, message);
    }
    return make.fnPtrTy(inputs, output, type.unsafe);
  });
}

/** Whether `output` has a lifetime of the innermost binder that no input determines. */
export function bindsOnlyInOutput(inputs: readonly Arg[], output: Ty): boolean {
  if (!(output.flags & Has.BoundRegion)) return false;
  const determined = new Set<number>();
  const skipProjections = (ty: Ty): Ty | undefined => (ty.kind === "projection" ? ty : undefined);
  for (const input of inputs) boundIndices(input, determined, skipProjections);
  return [...boundIndices(output, new Set())].some((index) => !determined.has(index));
}

function boundIndices(arg: Arg, into: Set<number>, ty?: Folder["ty"]): Set<number> {
  foldArg(arg, {
    mask: Has.BoundRegion,
    ty,
    region(region, depth) {
      if (region.kind === "bound" && region.depth === depth) into.add(region.index);
      return region;
    },
  });
  return into;
}
