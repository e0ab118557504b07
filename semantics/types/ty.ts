/**
 * Types, constants and regions. All are interned, so `===` is structural equality.
 * Type checking and the machine see erased regions; signatures and the borrow checker see real ones.
 */
import type { Crate, Def } from "../names/def.ts";

export type IntName = `${"i" | "u"}${"8" | "16" | "32" | "64" | "128" | "size"}`;
export type FloatName = "f32" | "f64";

/** What occurs somewhere inside a term, so that folds can skip the rest. */
export const Has = {
  Param: 1,
  Infer: 2,
  Projection: 4,
  Opaque: 8,
  Error: 16,
  /** A region that is neither erased nor bound. */
  FreeRegion: 32,
  ErasedRegion: 64,
  BoundRegion: 128,
} as const;

export interface Interned {
  readonly id: number;
  readonly flags: number;
  /** The user's crate, if the term mentions it. */
  readonly owner: Crate | undefined;
  /** The number of nodes in the term, counting only the largest part of a closure. */
  readonly size: number;
  /** At least the number of binders that its bound regions need around it. */
  readonly reach: number;
}

export type RegionData =
  | { kind: "static" }
  | { kind: "erased" }
  /** A lifetime parameter of the enclosing item, early or late. */
  | { kind: "regionParam"; index: number; name: string }
  /** Bound by the `depth`-th enclosing binder: a `fnPtr`, a `dyn` or a predicate. */
  | { kind: "bound"; depth: number; index: number }
  /** One of the borrow checker's variables or placeholders. */
  | { kind: "regionVar"; index: number };

export type TyData =
  | { kind: "bool" }
  | { kind: "char" }
  | { kind: "str" }
  | { kind: "never" }
  | { kind: "int"; name: IntName; bits: number; signed: boolean }
  | { kind: "float"; name: FloatName }
  | { kind: "adt"; def: Def; args: Args }
  | { kind: "ref"; region: Region; mutable: boolean; target: Ty }
  | { kind: "ptr"; mutable: boolean; target: Ty }
  | { kind: "tuple"; items: readonly Ty[] }
  | { kind: "array"; item: Ty; length: Ty }
  | { kind: "slice"; item: Ty }
  /** A function, or the constructor of a tuple struct or variant. */
  | { kind: "fnDef"; def: Def; args: Args }
  /** A binder over its inputs and output. */
  | { kind: "fnPtr"; inputs: readonly Ty[]; output: Ty; unsafe: boolean }
  /** `args` are those of the enclosing item, `sig` is a `fnPtr` and `upvars` a tuple. */
  | { kind: "closure"; def: Def; args: Args; sig: Ty; upvars: Ty }
  /**
   * A binder over `args` (the principal's, without `Self`) and `assoc`, but not over `region`.
   * `assoc` and `autoTraits` are sorted by id.
   */
  | {
      kind: "dyn";
      principal: Def | undefined;
      args: Args;
      assoc: readonly AssocBinding[];
      autoTraits: readonly Def[];
      region: Region;
    }
  /** `<args[0] as Trait<args[1..]>>::def`, followed by the associated type's own arguments. */
  | { kind: "projection"; def: Def; args: Args }
  /** `args` are those of the function; the lifetimes that it does not capture are `'static`. */
  | { kind: "opaque"; def: Def; args: Args }
  /** A type or const parameter. */
  | { kind: "param"; index: number; name: string }
  /** The value of a const argument: an integer, `bool` or `char`. */
  | { kind: "const"; value: bigint }
  | { kind: "infer"; index: number; sort: InferSort }
  /** Stands for a type whose error was already reported. */
  | { kind: "error" };

export type InferSort = "any" | "int" | "float";

export interface AssocBinding {
  readonly def: Def;
  readonly ty: Ty;
}

export type Region = Interned & Readonly<RegionData>;
export type Ty = Interned & Readonly<TyData>;
export type TyOf<K extends Ty["kind"]> = Extract<Ty, { kind: K }>;
export type Arg = Ty | Region;
/** One argument for each of `genericsOf(def).params`, the parent's first. */
export type Args = readonly Arg[];

export function isRegion(arg: Arg): arg is Region {
  switch (arg.kind) {
    case "static":
    case "erased":
    case "regionParam":
    case "bound":
    case "regionVar":
      return true;
    default:
      return false;
  }
}

/** `args[0]` is `Self`. */
export interface TraitRef {
  readonly trait: Def;
  readonly args: Args;
}

/** Each predicate is a binder, whether or not it binds anything. */
export type Predicate =
  | { kind: "trait"; trait: Def; args: Args }
  | { kind: "projection"; def: Def; args: Args; ty: Ty }
  | { kind: "outlives"; longer: Arg; shorter: Region };

export interface GenericParam {
  readonly kind: "lifetime" | "type" | "const";
  readonly index: number;
  readonly name: string;
  /** A function's lifetime that each call chooses afresh. Elided ones are listed too. */
  readonly late?: boolean;
  /** An `impl Trait` in argument position. */
  readonly synthetic?: boolean;
  /** `#[may_dangle]` on a `Drop` impl's parameter. */
  readonly mayDangle?: boolean;
  /** In terms of the parameters before it. */
  readonly default?: () => Ty;
  readonly constType?: () => Ty;
}

export interface Generics {
  /** The parent's parameters, then the item's own. A trait's first is `Self`. */
  readonly params: readonly GenericParam[];
  readonly parentCount: number;
}

/** Not a binder: late lifetimes are parameters like any other. */
export interface Signature {
  readonly inputs: readonly Ty[];
  readonly output: Ty;
  readonly unsafe: boolean;
}

export interface AdtField {
  readonly name: string;
  readonly ty: Ty;
  readonly visibleIn: Def | undefined;
}

export interface AdtVariant {
  /** The enum's variant, or the struct or union itself. */
  readonly def: Def;
  readonly name: string;
  readonly index: number;
  readonly shape: "named" | "tuple" | "unit";
  readonly fields: readonly AdtField[];
}

export interface Repr {
  readonly c?: boolean;
  readonly transparent?: boolean;
  readonly int?: IntName;
  readonly packed?: number;
  readonly align?: number;
}

export type Variance = "covariant" | "contravariant" | "invariant" | "bivariant";
export type ClosureKind = "Fn" | "FnMut" | "FnOnce";
