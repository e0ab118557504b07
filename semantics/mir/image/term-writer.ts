/** Encodes texts, definitions and types, at build time. */
import { DIGITS, LAST_DIGITS } from "../../library/image-format.ts";
import type { Def } from "../../names/def.ts";
import type { Definition } from "../../names/definition.ts";
import { closureKindOf } from "../../traits/closure-kind.ts";
import type { Arg, Args } from "../../types/ty.ts";
import { WORDS } from "./format.ts";

/** The body names something that only resolving its syntax finds, such as an item inside it. */
export class NotEncodable extends Error {}

function digits(value: number): string {
  if (value < LAST_DIGITS.count) return String.fromCharCode(LAST_DIGITS.first + value);
  const rest = digits(Math.floor(value / DIGITS.base));
  return String.fromCharCode(DIGITS.first + (value % DIGITS.base)) + rest;
}

export function list<T>(items: readonly T[], encode: (item: T) => number[]): number[] {
  return [items.length, ...items.flatMap(encode)];
}

export class TermWriter {
  /** No entry has the offset 0, which stands for none. */
  data = " ";
  private readonly entries = new Map<string, number>();
  private readonly terms = new Map<Arg, number>();

  entry(numbers: readonly number[]): number {
    const text = numbers.map(digits).join("");
    let offset = this.entries.get(text);
    if (offset === undefined) {
      this.entries.set(text, (offset = this.data.length));
      this.data += text;
    }
    return offset;
  }

  word(word: string): number {
    const position = (WORDS as readonly string[]).indexOf(word);
    if (position >= 0) return position;
    return WORDS.length + this.entry(list(word.split(""), (unit) => [unit.charCodeAt(0)]));
  }

  def(def: Def | undefined): number {
    if (!def?.parent) return 0;
    const { kind, parent, position } = def as Definition;
    if (kind === "closure") {
      return this.entry([this.def(parent), position, this.word(closureKindOf(def)!)]);
    }
    const isListed = ["mod", "impl", "trait", "enum"].includes(parent!.kind);
    if (!isListed || kind === "opaque" || kind === "anonConst") throw new NotEncodable();
    return this.entry([this.def(parent), position, this.word("")]);
  }

  args(args: Args): number[] {
    return list(args, (arg) => [this.term(arg)]);
  }

  term(term: Arg): number {
    let offset = this.terms.get(term);
    if (offset === undefined) {
      offset = this.entry([this.word(term.kind), ...this.parts(term)]);
      this.terms.set(term, offset);
    }
    return offset;
  }

  private parts(term: Arg): number[] {
    switch (term.kind) {
      case "bool":
      case "char":
      case "str":
      case "never":
      case "static":
      case "erased":
        return [];
      case "int":
      case "float":
        return [this.word(term.name)];
      case "adt":
      case "fnDef":
      case "projection":
        return [this.def(term.def), ...this.args(term.args)];
      case "ref":
        return [this.term(term.region), this.term(term.target), Number(term.mutable)];
      case "ptr":
        return [this.term(term.target), Number(term.mutable)];
      case "tuple":
        return this.args(term.items);
      case "array":
        return [this.term(term.item), this.term(term.length)];
      case "slice":
        return [this.term(term.item)];
      case "fnPtr":
        return [...this.args(term.inputs), this.term(term.output), Number(term.unsafe)];
      case "closure": {
        const { def, args, sig, upvars } = term;
        return [this.def(def), ...this.args(args), this.term(sig), this.term(upvars)];
      }
      case "dyn":
        return [
          this.def(term.principal),
          ...this.args(term.args),
          ...list(term.assoc, ({ def, ty }) => [this.def(def), this.term(ty)]),
          ...list(term.autoTraits, (trait) => [this.def(trait)]),
          this.term(term.region),
        ];
      case "param":
        return [term.index, this.word(term.name)];
      case "const":
        return [this.word(String(term.value))];
      case "bound":
        return [term.depth, term.index];
      default:
        throw new NotEncodable();
    }
  }
}
