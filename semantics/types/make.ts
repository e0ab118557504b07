/** Constructors of interned terms. The arrays passed in must not be changed afterwards. */
import type { Def } from "../names/def.ts";
import { intern, leaf } from "./intern.ts";
import type { Arg, Args, FloatName, InferSort, IntName, Region, Ty, TyData, TyOf } from "./ty.ts";
import { Has } from "./ty.ts";

const Head = {
  Ref: 0,
  RefMut: 1,
  Ptr: 2,
  PtrMut: 3,
  Tuple: 4,
  Array: 5,
  Slice: 6,
  FnPtr: 7,
  UnsafeFnPtr: 8,
  Dyn: 9,
  Adt: 10,
  FnDef: 11,
  Closure: 12,
  Projection: 13,
  Opaque: 14,
} as const;
const HEADS = 16;

function cached<K, V>(table: Map<K, V>, key: K, make: () => V): V {
  let value = table.get(key);
  if (value === undefined) table.set(key, (value = make()));
  return value;
}

function int(name: IntName, bits: number): TyOf<"int"> {
  return leaf({ kind: "int", name, bits, signed: name.startsWith("i") });
}

export const INTS: Readonly<Record<IntName, TyOf<"int">>> = {
  i8: int("i8", 8),
  i16: int("i16", 16),
  i32: int("i32", 32),
  i64: int("i64", 64),
  i128: int("i128", 128),
  isize: int("isize", 64),
  u8: int("u8", 8),
  u16: int("u16", 16),
  u32: int("u32", 32),
  u64: int("u64", 64),
  u128: int("u128", 128),
  usize: int("usize", 64),
};
export const FLOATS: Readonly<Record<FloatName, TyOf<"float">>> = {
  f32: leaf({ kind: "float", name: "f32" }),
  f64: leaf({ kind: "float", name: "f64" }),
};
export const BOOL: Ty = leaf({ kind: "bool" });
export const CHAR: Ty = leaf({ kind: "char" });
export const STR: Ty = leaf({ kind: "str" });
export const NEVER: Ty = leaf({ kind: "never" });
export const ERROR: Ty = leaf({ kind: "error" }, Has.Error);
export const UNIT: Ty = tupleTy([]);
export const STATIC: Region = leaf({ kind: "static" }, Has.FreeRegion);
export const ERASED: Region = leaf({ kind: "erased" }, Has.ErasedRegion);

export const PRIMITIVES: ReadonlyMap<string, Ty> = new Map<string, Ty>([
  ...Object.entries(INTS),
  ...Object.entries(FLOATS),
  ["bool", BOOL],
  ["char", CHAR],
  ["str", STR],
]);

export function refTy(region: Region, target: Ty, mutable: boolean): TyOf<"ref"> {
  const head = mutable ? Head.RefMut : Head.Ref;
  const ty = intern("ref", head, [region, target]);
  ty.region ??= region;
  ty.mutable ??= mutable;
  ty.target ??= target;
  return ty;
}

export function ptrTy(target: Ty, mutable: boolean): TyOf<"ptr"> {
  const ty = intern("ptr", mutable ? Head.PtrMut : Head.Ptr, [target]);
  ty.mutable ??= mutable;
  ty.target ??= target;
  return ty;
}

export function tupleTy(items: readonly Ty[]): TyOf<"tuple"> {
  const ty = intern("tuple", Head.Tuple, items);
  ty.items ??= items;
  return ty;
}

export function arrayTy(item: Ty, length: Ty): TyOf<"array"> {
  const ty = intern("array", Head.Array, [item, length]);
  ty.item ??= item;
  ty.length ??= length;
  return ty;
}

export function sliceTy(item: Ty): TyOf<"slice"> {
  const ty = intern("slice", Head.Slice, [item]);
  ty.item ??= item;
  return ty;
}

export function fnPtrTy(inputs: readonly Ty[], output: Ty, unsafe = false): TyOf<"fnPtr"> {
  const head = unsafe ? Head.UnsafeFnPtr : Head.FnPtr;
  const ty = intern("fnPtr", head, [...inputs, output]);
  ty.inputs ??= inputs;
  ty.output ??= output;
  ty.unsafe ??= unsafe;
  return ty;
}

export function adtTy(def: Def, args: Args): TyOf<"adt"> {
  const ty = intern("adt", def.id * HEADS + Head.Adt, args, def);
  ty.def ??= def;
  ty.args ??= args;
  return ty;
}

export function fnDefTy(def: Def, args: Args): TyOf<"fnDef"> {
  const ty = intern("fnDef", def.id * HEADS + Head.FnDef, args, def);
  ty.def ??= def;
  ty.args ??= args;
  return ty;
}

export function projectionTy(def: Def, args: Args): TyOf<"projection"> {
  const ty = intern("projection", def.id * HEADS + Head.Projection, args, def);
  ty.def ??= def;
  ty.args ??= args;
  return ty;
}

export function opaqueTy(def: Def, args: Args): TyOf<"opaque"> {
  const ty = intern("opaque", def.id * HEADS + Head.Opaque, args, def);
  ty.def ??= def;
  ty.args ??= args;
  return ty;
}

export function closureTy(def: Def, args: Args, sig: Ty, upvars: Ty): TyOf<"closure"> {
  const head = def.id * HEADS + Head.Closure;
  const ty = intern("closure", head, [...args, sig, upvars], def);
  ty.def ??= def;
  ty.args ??= args;
  ty.sig ??= sig;
  ty.upvars ??= upvars;
  return ty;
}

export function dynTy(shape: Omit<Extract<TyData, { kind: "dyn" }>, "kind">): TyOf<"dyn"> {
  const { principal, args, region } = shape;
  const assoc = [...shape.assoc].sort((a, b) => a.def.id - b.def.id);
  const autoTraits = [...new Set(shape.autoTraits)].sort((a, b) => a.id - b.id);
  // Definitions enter the key as argument-less types.
  const parts: Arg[] = [region, ...args];
  for (const binding of assoc) parts.push(adtTy(binding.def, []), binding.ty);
  for (const trait of autoTraits) parts.push(adtTy(trait, []));
  const head = (principal ? principal.id + 1 : 0) * HEADS + Head.Dyn;
  const ty = intern("dyn", head, parts, principal);
  ty.principal = principal;
  ty.args ??= args;
  ty.assoc ??= assoc;
  ty.autoTraits ??= autoTraits;
  ty.region ??= region;
  return ty;
}

const params = new Map<string, Ty>();
export function paramTy(index: number, name: string): Ty {
  return cached(params, `${index} ${name}`, () => leaf({ kind: "param", index, name }, Has.Param));
}

const consts = new Map<bigint, Ty>();
export function constTy(value: bigint): Ty {
  return cached(consts, value, () => leaf({ kind: "const", value }));
}

const inferVars: Record<InferSort, TyOf<"infer">[]> = { any: [], int: [], float: [] };
export function inferTy(index: number, sort: InferSort): TyOf<"infer"> {
  return (inferVars[sort][index] ??= leaf({ kind: "infer", index, sort }, Has.Infer));
}

const regionParams = new Map<string, Region>();
export function regionParam(index: number, name: string): Region {
  return cached(regionParams, `${index} ${name}`, () =>
    leaf({ kind: "regionParam", index, name }, Has.Param | Has.FreeRegion),
  );
}

const boundRegions: Region[][] = [];
export function boundRegion(depth: number, index: number): Region {
  const atDepth = (boundRegions[depth] ??= []);
  return (atDepth[index] ??= leaf({ kind: "bound", depth, index }, Has.BoundRegion));
}

const regionVars: Region[] = [];
export function regionVar(index: number): Region {
  return (regionVars[index] ??= leaf({ kind: "regionVar", index }, Has.FreeRegion));
}
