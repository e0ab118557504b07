/** How people write values of the common library types. Others are made by `api/makers.ts`. */
import { isLang } from "../../../semantics/library/lang.ts";
import type { Def } from "../../../semantics/names/def.ts";
import { defQuery } from "../../../semantics/names/query.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { make } from "../../../semantics/syntax/build.ts";
import { BOOL, ERASED, INTS, refTy, STR } from "../../../semantics/types/make.ts";
import type { IntName, Ty, TyOf } from "../../../semantics/types/ty.ts";
import { isNameable } from "./facts.ts";
import { refTo } from "./reference-kinds.ts";
import { innerOf, isStd, stdType, typesIn } from "./shapes.ts";
import type { Spelling } from "./spelling.ts";

/** What a recipe may ask of the generator. */
export interface Parts {
  readonly spell: Spelling;
  of(type: Ty): ast.Expr;
  /** A sized type that can own this one. */
  ownerOf(unsized: Ty): Ty;
  /** A length for a collection. */
  length(): number;
}

export interface Recipe {
  /** Its values may be empty. */
  readonly collection?: boolean;
  /** It prints in hash order. */
  readonly unordered?: boolean;
  build(type: TyOf<"adt">, parts: Parts): ast.Expr;
}

function calling({ spell }: Parts, adt: Def, name: string, arg: ast.Expr): ast.Expr {
  return make.call(make.pathExpr(spell.member(adt, name)), [arg]);
}

const wrapper: Recipe = {
  build(type, parts) {
    const inner = innerOf(type);
    if (inner.kind === "str") return calling(parts, type.def, "from", parts.of(refTo(STR)));
    if (inner.kind === "slice")
      return calling(parts, type.def, "from", parts.of(parts.ownerOf(inner)));
    if (inner.kind !== "dyn") return calling(parts, type.def, "new", parts.of(inner));
    const sized = calling(parts, type.def, "new", parts.of(parts.ownerOf(inner)));
    return make.cast(sized, parts.spell.type(type));
  },
};

const collection: Recipe = {
  collection: true,
  build(type, parts) {
    const args = typesIn(type);
    const entries = Array.from({ length: parts.length() }, () =>
      args.length === 1 ? parts.of(args[0]!) : make.tuple(args.map((arg) => parts.of(arg))),
    );
    if (entries.length === 0 && isNameable(type)) {
      return make.call(make.pathExpr(parts.spell.member(type.def, "new", args)), []);
    }
    if (isStd(type, "vec::Vec")) return make.macro("vec", entries);
    return calling(parts, type.def, "from", make.array(entries));
  },
};

function guard(lock: string, ...methods: string[]): Recipe {
  return {
    build(type, parts) {
      const reference = parts.of(refTo(stdType(lock, innerOf(type))));
      // A receiver needs no `&` of its own.
      const receiver = reference.kind === "borrow" ? reference.operand : reference;
      return methods.reduce((base, name) => make.methodCall(base, name, []), receiver);
    },
  };
}

function from(name: string, source: Ty): Recipe {
  return { build: ({ def }, parts) => calling(parts, def, name, parts.of(source)) };
}

const ATOMIC_INTS = ["I8", "I16", "I32", "I64", "Isize", "U8", "U16", "U32", "U64", "Usize"];

/** By path below `std`. */
const RECIPES: ReadonlyMap<string, Recipe> = new Map<string, Recipe>([
  ["string::String", from("from", refTy(ERASED, STR, false))],
  ["boxed::Box", wrapper],
  ["vec::Vec", collection],
  ["rc::Rc", wrapper],
  ["sync::Arc", wrapper],
  ["cell::Cell", wrapper],
  ["cell::RefCell", wrapper],
  ["sync::Mutex", wrapper],
  ["sync::RwLock", wrapper],
  ["mem::ManuallyDrop", wrapper],
  ["collections::VecDeque", collection],
  ["collections::BTreeSet", collection],
  ["collections::BTreeMap", collection],
  ["collections::HashSet", { ...collection, unordered: true }],
  ["collections::HashMap", { ...collection, unordered: true }],
  [
    "ops::Range",
    { build: (type, parts) => make.range(parts.of(innerOf(type)), parts.of(innerOf(type))) },
  ],
  ["cell::Ref", guard("cell::RefCell", "borrow")],
  ["cell::RefMut", guard("cell::RefCell", "borrow_mut")],
  ["sync::MutexGuard", guard("sync::Mutex", "lock", "unwrap")],
  ["sync::atomic::AtomicBool", from("new", BOOL)],
  ...ATOMIC_INTS.map((int): [string, Recipe] => [
    `sync::atomic::Atomic${int}`,
    from("new", INTS[int.toLowerCase() as IntName]),
  ]),
]);

/** These types go by their bare names, in generated code and in laws: a program imports them. */
export const COMMON_TYPES: ReadonlyMap<string, string> = new Map(
  [...RECIPES.keys()].map((path) => [path.slice(path.lastIndexOf(":") + 1), path]),
);

/** The path below `std` of one of the `COMMON_TYPES`. */
export const commonPathOf = defQuery((def): string | undefined => {
  const path = COMMON_TYPES.get(def.name);
  return path && isLang(def, path) ? path : undefined;
});

export function recipeOf(type: Ty): Recipe | undefined {
  return type.kind === "adt" ? RECIPES.get(commonPathOf(type.def) ?? "") : undefined;
}
