/** Puts the checker's types together and takes them apart. The generator's have erased regions. */
import { genericsOf } from "../../../semantics/items/queries.ts";
import { isLang, lang } from "../../../semantics/library/lang.ts";
import { library } from "../../../semantics/library/library.ts";
import type { Def } from "../../../semantics/names/def.ts";
import { emptyMemo } from "../../../semantics/names/query.ts";
import { NO_SPAN } from "../../../semantics/span.ts";
import { fnTraitKind } from "../../../semantics/traits/builtin.ts";
import { closureKindOf, setClosureKind } from "../../../semantics/traits/closure-kind.ts";
import { eraseEscaping } from "../../../semantics/types/binder.ts";
import { childrenOf, erase, subst } from "../../../semantics/types/fold.ts";
import {
  adtTy,
  arrayTy,
  closureTy,
  constTy,
  ERASED,
  fnPtrTy,
  INTS,
  refTy,
  tupleTy,
  UNIT,
} from "../../../semantics/types/make.ts";
import {
  type Arg,
  type ClosureKind,
  isRegion,
  type Ty,
  type TyOf,
} from "../../../semantics/types/ty.ts";
import { perType } from "./per-type.ts";

export const I32: Ty = INTS.i32;

export function arrayOf(item: Ty, length: number): Ty {
  return arrayTy(item, constTy(BigInt(length)));
}

export function lengthOf(type: Ty): number | undefined {
  const isKnown = type.kind === "array" && type.length.kind === "const";
  return isKnown ? Number(type.length.value) : undefined;
}

/** Lifetimes are left out of `types`, and so may parameters that have a default. */
export function applied(adt: Def, types: readonly Ty[] = []): TyOf<"adt"> {
  const args: Arg[] = [];
  let next = 0;
  for (const param of genericsOf(adt).params) {
    if (param.kind === "lifetime") args.push(ERASED);
    else args.push(types[next++] ?? erase(subst(param.default!(), args)));
  }
  return adtTy(adt, args);
}

/** `path` lies below `std`, as in `rc::Rc`. */
export function stdType(path: string, ...types: Ty[]): Ty {
  return applied(lang(path), types);
}

export function isStd(type: Ty, path: string): boolean {
  return type.kind === "adt" && isLang(type.def, path);
}

/** The arguments that a person would write: no lifetimes, and no trailing defaults. */
export function writtenArgs({ def, args }: TyOf<"adt">): Ty[] {
  const { params } = genericsOf(def);
  const last = params.findLastIndex(
    (param, at) => !param.default || erase(subst(param.default(), args)) !== args[at],
  );
  return args.slice(0, last + 1).filter((arg): arg is Ty => !isRegion(arg));
}

/** The types directly inside this one: its arguments, items or target, or its signature's. */
export const typesIn = perType((type): readonly Ty[] => {
  const signature = callableOf(type);
  if (signature) return [...signature.inputs, signature.output];
  const parts = type.kind === "adt" ? writtenArgs(type) : childrenOf(type);
  return parts.filter((part): part is Ty => !isRegion(part) && part.kind !== "const");
});

/** What a reference, pointer, array, slice or container is of. */
export function innerOf(type: Ty): Ty {
  return type.kind === "ref" ? type.target : typesIn(type)[0]!;
}

export interface Callable {
  /** `fn` for a function pointer. */
  readonly kind: ClosureKind | "fn";
  readonly inputs: readonly Ty[];
  readonly output: Ty;
}

/** How a closure, a function pointer or a `dyn Fn` is called. */
export function callableOf(type: Ty): Callable | undefined {
  const opened = (kind: Callable["kind"], inputs: readonly Ty[], output: Ty): Callable => ({
    kind,
    inputs: inputs.map(eraseEscaping),
    output: eraseEscaping(output),
  });
  if (type.kind === "fnPtr") return opened("fn", type.inputs, type.output);
  if (type.kind === "closure") return { ...callableOf(type.sig)!, kind: closureKindOf(type.def)! };
  const kind = type.kind === "dyn" && type.principal && fnTraitKind(type.principal);
  if (!kind) return undefined;
  return opened(kind, (type.args[0] as TyOf<"tuple">).items, type.assoc[0]!.ty);
}

export function isFunction({ kind }: Ty): boolean {
  return kind === "closure" || kind === "fnPtr";
}

const standIns = new Map<ClosureKind, Def>();

/** A closure that is yet to be generated has no definition, so one of its kind stands in. */
function standIn(kind: ClosureKind): Def {
  let def = standIns.get(kind);
  if (!def) {
    const { root } = library();
    def = {
      id: -1 - standIns.size,
      kind: "closure",
      name: "{closure}",
      crate: root.crate,
      parent: root,
      span: NO_SPAN,
      attrs: [],
      node: root.node,
      visibleIn: undefined,
      memo: emptyMemo(),
    };
    setClosureKind(def, kind);
    standIns.set(kind, def);
  }
  return def;
}

/** The type of a value that is called so. A closure may hold a `&mut`; `serial` tells two apart. */
export function callableType({ kind, inputs, output }: Callable, serial = 0): Ty {
  const signature = fnPtrTy(inputs, output);
  if (kind === "fn") return signature;
  const captures = tupleTy([refTy(ERASED, arrayOf(UNIT, serial), true)]);
  return closureTy(standIn(kind), [], signature, captures);
}
