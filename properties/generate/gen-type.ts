/** The generator's view of a type: enough to build its values and to find the places inside one. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";

export interface Traits {
  copy: boolean;
  clone: boolean;
  /** It prints with `{:?}`, and no address or hash order shows. */
  debug: boolean;
  drops: boolean;
  /** A value can hold a loan. */
  borrows: boolean;
  /** Its destructor may use what it borrows, so its loans last to the end of its scope. */
  pinned: boolean;
  /** It can be written in a `let`. */
  nameable: boolean;
  /** It has a struct or enum of the program's own in it. */
  custom: boolean;
}

/** A kind of reference. Variants add to `SHARED` and `MUTABLE`. */
export interface RefKind {
  readonly key: string;
  readonly exclusive: boolean;
  /** The borrowed place must be mutable. */
  readonly needsMutable: boolean;
  /** Its target can be assigned. */
  readonly writes: boolean;
  /** The form of a variant's syntax, for both the expression and the type. */
  readonly form?: string;
}

export const SHARED: RefKind = { key: "&", exclusive: false, needsMutable: false, writes: false };
export const MUTABLE: RefKind = { key: "&mut ", exclusive: true, needsMutable: true, writes: true };

export type CallKind = "Fn" | "FnMut" | "FnOnce";

export interface GenVariant {
  /** The path of its constructor. */
  readonly path: string;
  readonly shape: ast.Shape;
  readonly fields: readonly { readonly name: string; readonly type: GenType }[];
}

export interface GenType extends Traits {
  readonly kind:
    | "int"
    | "float"
    | "bool"
    | "char"
    | "str"
    | "ref"
    | "ptr"
    | "tuple"
    | "array"
    | "slice"
    /** A library type with private fields. */
    | "std"
    | "struct"
    | "enum"
    /** `args` are the parameters and then the result; `name` is `fn` or a `CallKind`. */
    | "callable"
    | "dyn";
  readonly name: string;
  readonly args: readonly GenType[];
  /** Equal for equal types. */
  readonly key: string;
  readonly depth: number;
  readonly ref?: RefKind;
  readonly length?: number;
  /** The number of lifetime parameters of a struct, enum or library type. */
  lifetimes?: number;
  variants?: readonly GenVariant[];
  /** It has a `Drop` impl, so its fields cannot be moved out. */
  sealed?: boolean;
}

type Extra = Partial<Omit<GenType, "kind" | "name" | "args" | "depth">>;

/** A type has the traits that all its arguments have, unless `extra` says otherwise. */
export function makeType(
  kind: GenType["kind"],
  name: string,
  args: readonly GenType[] = [],
  extra?: Extra,
): GenType {
  const type = {
    kind,
    name,
    args,
    key: args.length === 0 ? name : `${name}<${args.map((arg) => arg.key).join(", ")}>`,
    depth: args.reduce((depth, arg) => Math.max(depth, arg.depth + 1), 0),
    copy: args.every((arg) => arg.copy),
    clone: args.every((arg) => arg.clone),
    debug: args.every((arg) => arg.debug),
    drops: args.some((arg) => arg.drops),
    borrows: args.some((arg) => arg.borrows),
    pinned: args.some((arg) => arg.pinned),
    nameable: args.every((arg) => arg.nameable),
    custom: args.some((arg) => arg.custom),
    ref: undefined,
    length: undefined,
    lifetimes: undefined,
    variants: undefined,
    sealed: undefined,
  };
  return Object.assign(type, extra);
}

export const I32 = makeType("int", "i32");
export const USIZE = makeType("int", "usize");
export const BOOL = makeType("bool", "bool");
export const STR = makeType("str", "str", [], { copy: false, clone: false });
export const UNIT = tupleOf([]);

export function tupleOf(items: readonly GenType[]): GenType {
  return makeType("tuple", "()", items);
}

export function arrayOf(item: GenType, length: number): GenType {
  return makeType("array", `[${length}]`, [item], { length, drops: item.drops && length > 0 });
}

export function sliceOf(item: GenType): GenType {
  return makeType("slice", "[]", [item], { copy: false, clone: false });
}

export function refTo(target: GenType, ref: RefKind = SHARED): GenType {
  const copy = !ref.exclusive;
  const traits = { copy, clone: copy, drops: false, borrows: true, pinned: false };
  return makeType("ref", ref.key, [target], { ref, ...traits });
}

export function ptrTo(target: GenType, mutable: boolean): GenType {
  const traits = { copy: true, clone: true, debug: false, drops: false, pinned: false };
  return makeType("ptr", mutable ? "*mut" : "*const", [target], traits);
}

function libraryEnum(name: string, cases: Record<string, GenType[]>): GenType {
  const variants = Object.entries(cases).map(([path, types]): GenVariant => ({
    path,
    shape: types.length > 0 ? "tuple" : "unit",
    fields: types.map((type, at) => ({ name: String(at), type })),
  }));
  return makeType("enum", name, Object.values(cases).flat(), { variants });
}

export function optionOf(item: GenType): GenType {
  return libraryEnum("Option", { Some: [item], None: [] });
}

export function resultOf(ok: GenType, error: GenType): GenType {
  return libraryEnum("Result", { Ok: [ok], Err: [error] });
}

export function isSized({ kind }: GenType): boolean {
  return kind !== "str" && kind !== "slice" && kind !== "dyn";
}

export function isStd(type: GenType, name: string): boolean {
  return type.kind === "std" && type.name === name;
}

/** The type as written, with `lifetime` on every reference. */
export function typeNode(type: GenType, lifetime?: string): ast.Type {
  const args = type.args.map((arg) => typeNode(arg, lifetime));
  const first = args[0]!;
  switch (type.kind) {
    case "ref": {
      const { form, writes } = type.ref!;
      if (form) return make.variant(form, [], args);
      const named = lifetime === undefined ? undefined : make.ident(lifetime);
      return { span, kind: "ref", lifetime: named, mutable: writes, target: first };
    }
    case "ptr":
      return { span, kind: "ptr", mutable: type.name === "*mut", target: first };
    case "tuple":
      return { span, kind: "tuple", items: args };
    case "array":
      return { span, kind: "array", item: first, length: make.int(type.length!) };
    case "slice":
      return { span, kind: "slice", item: first };
    case "callable": {
      const [params, output] = [args.slice(0, -1), args.at(-1)];
      return { span, kind: "fn", binder: [], unsafe: false, params, output };
    }
    case "dyn":
      return dynNode(type.args[0]!);
    default: {
      const lifetimes = Array.from(
        { length: lifetime === undefined ? 0 : (type.lifetimes ?? 0) },
        (): ast.GenericArg => ({ kind: "lifetime", lifetime: make.ident(lifetime!) }),
      );
      return {
        span,
        kind: "path",
        path: pathWith(type.name, [...lifetimes, ...args.map(typeArg)]),
      };
    }
  }
}

export const typeArg = (type: ast.Type): ast.GenericArg => ({ kind: "type", type });

/** `args` go on the first segment: `Vec::<T>::new`. */
export function pathWith(text: string, args: ast.GenericArg[]): ast.Path {
  const path = make.path(text);
  if (args.length > 0) path.segments[0]!.args = { span, args, constraints: [] };
  return path;
}

function dynNode(callable: GenType): ast.Type {
  const inputs = typeNode(tupleOf(callable.args.slice(0, -1)));
  const output = { span, ident: make.ident("Output"), equals: typeNode(callable.args.at(-1)!) };
  const args = { span, args: [typeArg(inputs)], constraints: [output], parenthesized: true };
  const path = { span, segments: [{ ident: make.ident(callable.name), args }] };
  return { span, kind: "dyn", bounds: [{ span, kind: "trait", path, binder: [] }] };
}
