/** The library types that the generator can build values of. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import {
  BOOL,
  type GenType,
  isSized,
  makeType,
  pathWith,
  refTo,
  STR,
  type Traits,
  typeArg,
  typeNode,
} from "./gen-type.ts";

/** What a recipe may ask of the generator. */
export interface Parts {
  of(type: GenType): ast.Expr;
  /** A length for a collection. */
  length(): number;
}

interface StdType {
  /** The module that it is imported from, if the prelude lacks it. */
  readonly module?: string;
  readonly arity: number;
  readonly lifetimes?: number;
  readonly traits?: (args: readonly GenType[]) => Partial<Traits>;
  /** It dereferences to its argument. */
  readonly deref?: "shared" | "mut";
  build(type: GenType, parts: Parts): ast.Expr;
}

function wrap(type: GenType, parts: Parts): ast.Expr {
  const { name } = type;
  const [inner] = type.args;
  if (inner!.kind === "slice") {
    return make.call(`${name}::from`, [parts.of(stdType("Vec", inner!.args[0]!))]);
  }
  if (inner!.kind === "str") return make.call(`${name}::from`, [parts.of(refTo(STR))]);
  if (inner!.kind !== "dyn") return make.call(`${name}::new`, [parts.of(inner!)]);
  return make.cast(make.call(`${name}::new`, [parts.of(inner!.args[0]!)]), typeNode(type));
}

function collect(type: GenType, parts: Parts): ast.Expr {
  const { name, args } = type;
  const entries = Array.from({ length: parts.length() }, () =>
    args.length === 1 ? parts.of(args[0]!) : make.tuple(args.map((arg) => parts.of(arg))),
  );
  if (entries.length > 0 || !type.nameable) {
    return name === "Vec"
      ? make.macro("vec", entries)
      : make.call(`${name}::from`, [make.array(entries)]);
  }
  const types = args.map((arg) => typeNode(arg));
  return make.call(make.pathExpr(pathWith(`${name}::new`, types.map(typeArg))), []);
}

const owner = (): Partial<Traits> => ({ drops: true });
const counted = (): Partial<Traits> => ({ drops: true, clone: true });
const hashed = (): Partial<Traits> => ({ drops: true, debug: false });
const unique = (): Partial<Traits> => ({ clone: false });

function guard(module: string, lock: string, acquire: (lock: ast.Expr) => ast.Expr): StdType {
  return {
    module,
    arity: 1,
    lifetimes: 1,
    deref: "mut",
    traits: () => ({ drops: true, clone: false, borrows: true, pinned: true }),
    build: ({ args }, parts) => acquire(dereferenced(parts.of(refTo(stdType(lock, ...args))))),
  };
}

/** A receiver needs no `&` of its own. */
function dereferenced(reference: ast.Expr): ast.Expr {
  return reference.kind === "borrow" ? reference.operand : reference;
}

function atomic(value: GenType): StdType {
  const build = ({ name }: GenType, parts: Parts): ast.Expr =>
    make.call(`${name}::new`, [parts.of(value)]);
  return { module: "sync::atomic", arity: 0, traits: unique, build };
}

const ATOMIC_INTS = ["I8", "I16", "I32", "I64", "Isize", "U8", "U16", "U32", "U64", "Usize"];

export const STD_TYPES: ReadonlyMap<string, StdType> = new Map<string, StdType>([
  [
    "String",
    {
      arity: 0,
      traits: owner,
      build: (_, parts) => make.call("String::from", [parts.of(refTo(STR))]),
    },
  ],
  [
    "Box",
    {
      arity: 1,
      deref: "mut",
      traits: ([inner]) => ({ drops: true, clone: inner!.clone && isSized(inner!) }),
      build: wrap,
    },
  ],
  ["Vec", { arity: 1, traits: owner, build: collect }],
  ["Rc", { module: "rc", arity: 1, deref: "shared", traits: counted, build: wrap }],
  ["Arc", { module: "sync", arity: 1, deref: "shared", traits: counted, build: wrap }],
  [
    "Cell",
    {
      module: "cell",
      arity: 1,
      traits: ([inner]) => ({ clone: inner!.copy, debug: inner!.copy && inner!.debug }),
      build: wrap,
    },
  ],
  ["RefCell", { module: "cell", arity: 1, build: wrap }],
  ["Mutex", { module: "sync", arity: 1, traits: unique, build: wrap }],
  ["RwLock", { module: "sync", arity: 1, traits: unique, build: wrap }],
  [
    "ManuallyDrop",
    {
      module: "mem",
      arity: 1,
      deref: "mut",
      traits: ([inner]) => ({ copy: inner!.copy, drops: false, pinned: false }),
      build: wrap,
    },
  ],
  ["VecDeque", { module: "collections", arity: 1, traits: owner, build: collect }],
  ["BTreeSet", { module: "collections", arity: 1, traits: owner, build: collect }],
  ["BTreeMap", { module: "collections", arity: 2, traits: owner, build: collect }],
  ["HashSet", { module: "collections", arity: 1, traits: hashed, build: collect }],
  ["HashMap", { module: "collections", arity: 2, traits: hashed, build: collect }],
  [
    "Range",
    {
      module: "ops",
      arity: 1,
      build: ({ args: [item] }, parts) => make.range(parts.of(item!), parts.of(item!)),
    },
  ],
  [
    "Ref",
    { ...guard("cell", "RefCell", (cell) => make.methodCall(cell, "borrow", [])), deref: "shared" },
  ],
  ["RefMut", guard("cell", "RefCell", (cell) => make.methodCall(cell, "borrow_mut", []))],
  [
    "MutexGuard",
    guard("sync", "Mutex", (lock) =>
      make.methodCall(make.methodCall(lock, "lock", []), "unwrap", []),
    ),
  ],
  ["AtomicBool", atomic(BOOL)],
  ...ATOMIC_INTS.map((int): [string, StdType] => [
    `Atomic${int}`,
    atomic(makeType("int", int.toLowerCase())),
  ]),
]);

export function stdType(name: string, ...args: GenType[]): GenType {
  const { traits, lifetimes } = STD_TYPES.get(name)!;
  return makeType("std", name, args, { copy: false, lifetimes, ...traits?.(args) });
}

export const STRING = stdType("String");
