/** The kinds of reference: Rust's two, and those that variants add. */
import { ERASED, refTy } from "../../../semantics/types/make.ts";
import type { Ty } from "../../../semantics/types/ty.ts";
import { FROZEN as FROZEN_SYNTAX } from "../../../semantics/variants/frozen-ref.ts";
import { MUT_SHR as MUT_SHR_SYNTAX } from "../../../semantics/variants/mut-shr.ts";
import { isOfKind, type ReferenceKind } from "../../../semantics/variants/reference-kind.ts";
import { UNIQ as UNIQ_SYNTAX } from "../../../semantics/variants/uniq-ref.ts";
import { WRITE_ONLY as WRITE_SYNTAX } from "../../../semantics/variants/write-only-ref.ts";
import { stdType } from "./shapes.ts";

export interface RefKind {
  readonly exclusive: boolean;
  /** The borrowed place must be mutable. */
  readonly needsMutable: boolean;
  /** Its target can be assigned. */
  readonly writes: boolean;
  /** Nothing else can be done to its target. */
  readonly writeOnly?: boolean;
  /** A variant's syntax, for both the expression and the type, and the struct that it stands for. */
  readonly syntax?: ReferenceKind;
}

export const SHARED: RefKind = { exclusive: false, needsMutable: false, writes: false };
export const MUTABLE: RefKind = { exclusive: true, needsMutable: true, writes: true };
export const UNIQ: RefKind = { ...SHARED, exclusive: true, syntax: UNIQ_SYNTAX };
export const MUT_SHR: RefKind = { ...SHARED, needsMutable: true, syntax: MUT_SHR_SYNTAX };
export const WRITE_ONLY: RefKind = { ...MUTABLE, writeOnly: true, syntax: WRITE_SYNTAX };
export const FROZEN: RefKind = { ...SHARED, syntax: FROZEN_SYNTAX };

const ADDED = [UNIQ, MUT_SHR, WRITE_ONLY, FROZEN];

/** Undefined for a type that is no reference. */
export function refKindOf(type: Ty): RefKind | undefined {
  if (type.kind === "ref") return type.mutable ? MUTABLE : SHARED;
  return type.kind === "adt" ? ADDED.find(({ syntax }) => isOfKind(type, syntax!)) : undefined;
}

export function refTo(target: Ty, { syntax, writes }: RefKind = SHARED): Ty {
  return syntax ? stdType(`variants::${syntax.struct}`, target) : refTy(ERASED, target, writes);
}
