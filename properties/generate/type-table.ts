/** Reads written types, and the structs and enums that they name, into the generator's types. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { printType } from "../../semantics/syntax/print.ts";
import {
  arrayOf,
  BOOL,
  type GenType,
  makeType,
  MUTABLE,
  optionOf,
  ptrTo,
  type RefKind,
  refTo,
  resultOf,
  SHARED,
  sliceOf,
  STR,
  tupleOf,
  UNIT,
} from "./gen-type.ts";
import { STD_TYPES, stdType } from "./std-types.ts";

/** The message names the type whose values the generator cannot build. */
export class UnknownType extends Error {}

type Adt = ast.StructItem | ast.EnumItem;
type Substitution = ReadonlyMap<string, GenType>;

const MAX_DEPTH = 12;
const MAX_ARRAY_LENGTH = 64;
const NO_PARAMS: Substitution = new Map();

function lastName(path: ast.Path): string {
  return path.segments.at(-1)?.ident.name ?? "";
}

export function callableType(name: string, args: readonly GenType[]): GenType {
  const pointer = name === "fn";
  const traits = { copy: pointer, clone: pointer, nameable: pointer, borrows: !pointer };
  return makeType("callable", name, args, { ...traits, debug: false, drops: false, pinned: false });
}

export class TypeTable {
  private readonly declared = new Map<string, Adt | ast.TypeItem>();
  /** `Trait for Type`, derived or written. */
  private readonly impls = new Set<string>();
  private readonly adts = new Map<string, GenType>();

  constructor(
    items: readonly ast.Item[],
    private readonly references: readonly RefKind[] = [],
  ) {
    for (const item of items) {
      if (item.kind === "struct" || item.kind === "enum" || item.kind === "type") {
        this.declared.set(item.ident.name, item);
        const derives = item.attrs.filter(({ name }) => name === "derive");
        for (const { name } of derives.flatMap(({ args }) => args ?? [])) {
          this.impls.add(`${name} for ${item.ident.name}`);
        }
      } else if (item.kind === "impl" && item.trait && item.selfType.kind === "path") {
        this.impls.add(`${lastName(item.trait)} for ${lastName(item.selfType.path)}`);
      }
    }
  }

  declares(name: string): boolean {
    return this.declared.has(name);
  }

  /** Throws `UnknownType`. */
  read(type: ast.Type, params = NO_PARAMS, depth = 0): GenType {
    const read = (part: ast.Type): GenType => this.read(part, params, depth + 1);
    const found = depth > MAX_DEPTH ? undefined : this.readKnown(type, params, read, depth);
    if (found) return found;
    const written = type.kind === "variant" ? type.form : printType(type);
    throw new UnknownType(`the generator cannot build values of type \`${written}\``);
  }

  private readKnown(
    type: ast.Type,
    params: Substitution,
    read: (part: ast.Type) => GenType,
    depth: number,
  ): GenType | undefined {
    switch (type.kind) {
      case "ref":
        return refTo(read(type.target), type.mutable ? MUTABLE : SHARED);
      case "variant": {
        const kind = this.references.find(({ form }) => form === type.form);
        return kind && refTo(read(type.types[0]!), kind);
      }
      case "ptr":
        return ptrTo(read(type.target), type.mutable);
      case "tuple":
        return tupleOf(type.items.map(read));
      case "slice":
        return sliceOf(read(type.item));
      case "array": {
        const { length } = type;
        if (length.kind !== "literal" || length.literal.kind !== "int") return undefined;
        const count = Number(length.literal.digits);
        return count <= MAX_ARRAY_LENGTH ? arrayOf(read(type.item), count) : undefined;
      }
      case "fn":
        return callableType("fn", [
          ...type.params.map(read),
          type.output ? read(type.output) : UNIT,
        ]);
      case "impl":
        return readCallable(type.bounds, read);
      case "dyn": {
        const callable = readCallable(type.bounds, read);
        return callable && makeType("dyn", "dyn", [callable], { nameable: true, pinned: true });
      }
      case "path": {
        if (type.path.qualifier) return undefined;
        const written = type.path.segments.at(-1)?.args?.args ?? [];
        const args = written.flatMap((arg) => (arg.kind === "type" ? [read(arg.type)] : []));
        const name = lastName(type.path);
        return params.get(name) ?? this.named(name, args, depth);
      }
      default:
        return undefined;
    }
  }

  named(name: string, args: GenType[] = [], depth = 0): GenType | undefined {
    const item = this.declared.get(name);
    if (item) return this.instantiate(item, args, depth);
    if (STD_TYPES.get(name)?.arity === args.length) return stdType(name, ...args);
    if (name === "Option" && args.length === 1) return optionOf(args[0]!);
    if (name === "Result" && args.length === 2) return resultOf(args[0]!, args[1]!);
    if (args.length > 0) return undefined;
    if (/^[iu](8|16|32|64|128|size)$/.test(name)) return makeType("int", name);
    if (name === "f32" || name === "f64") return makeType("float", name);
    if (name === "char") return makeType("char", name);
    return name === "bool" ? BOOL : name === "str" ? STR : undefined;
  }

  private instantiate(
    item: Adt | ast.TypeItem,
    args: GenType[],
    depth: number,
  ): GenType | undefined {
    const generics = item.generics.params.filter(({ kind }) => kind !== "lifetime");
    if (generics.length !== args.length || generics.some(({ kind }) => kind === "const")) {
      return undefined;
    }
    const params = new Map(generics.map(({ ident }, at) => [ident.name, args[at]!]));
    if (item.kind === "type") return item.type && this.read(item.type, params, depth + 1);
    const type = this.outline(item, args);
    const known = this.adts.get(type.key);
    if (known) return known;
    // A recursive type finds its own outline while its fields are read.
    this.adts.set(type.key, type);
    try {
      this.fillIn(type, item, params.set("Self", type), depth);
    } catch (error) {
      this.adts.clear();
      throw error;
    }
    if (args.length > 0) this.adts.delete(type.key);
    return type;
  }

  private outline(item: Adt, args: readonly GenType[]): GenType {
    const { name } = item.ident;
    const type = makeType(item.kind === "enum" ? "enum" : "struct", name, args, { custom: true });
    type.copy &&= this.impls.has(`Copy for ${name}`);
    type.clone &&= this.impls.has(`Clone for ${name}`);
    type.debug &&= this.impls.has(`Debug for ${name}`);
    type.sealed = this.impls.has(`Drop for ${name}`);
    type.lifetimes = item.generics.params.length - args.length;
    type.borrows ||= type.lifetimes > 0;
    return type;
  }

  private fillIn(type: GenType, item: Adt, params: Substitution, depth: number): void {
    const cases = item.kind === "enum" ? item.variants : [item];
    if (cases.length === 0) throw new UnknownType(`\`${type.name}\` has no values`);
    type.variants = cases.map(({ ident, shape, fields }) => ({
      path: item.kind === "enum" ? `${type.name}::${ident.name}` : type.name,
      shape,
      fields: fields.map((field) => ({
        name: field.ident.name,
        type: this.read(field.type, params, depth + 1),
      })),
    }));
    const parts = type.variants.flatMap(({ fields }) => fields.map((field) => field.type));
    type.drops = type.sealed || parts.some((part) => part.drops);
    type.pinned = (type.sealed && type.borrows) || parts.some((part) => part.pinned);
  }
}

function readCallable(
  bounds: readonly ast.Bound[],
  read: (part: ast.Type) => GenType,
): GenType | undefined {
  const [bound] = bounds;
  if (bounds.length !== 1 || bound?.kind !== "trait") return undefined;
  const name = lastName(bound.path);
  const signature = bound.path.segments.at(-1)?.args;
  const [inputs] = signature?.args ?? [];
  if (!/^Fn(Mut|Once)?$/.test(name) || inputs?.kind !== "type") return undefined;
  const output = signature?.constraints[0]?.equals;
  return callableType(name, [...read(inputs.type).args, output ? read(output) : UNIT]);
}
