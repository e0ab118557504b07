/** Decodes texts, definitions and types, each when it is first referred to. */
import { bug, required } from "../../diagnostics.ts";
import { DIGITS, LAST_DIGITS } from "../../library/image-format.ts";
import { library } from "../../library/library.ts";
import type { Def } from "../../names/def.ts";
import { Definition, membersOf } from "../../names/definition.ts";
import { moduleOf } from "../../names/module.ts";
import { setClosureKind } from "../../traits/closure-kind.ts";
import * as make from "../../types/make.ts";
import type { Arg, ClosureKind, Region, Ty } from "../../types/ty.ts";
import { WORDS } from "./format.ts";

export class TermReader {
  private at = 0;
  private readonly texts = new Map<number, string>();
  private readonly defs = new Map<number, Def>();
  private readonly terms = new Map<number, Arg>();

  constructor(private readonly data: string) {}

  number(): number {
    for (let value = 0, scale = 1; ; scale *= DIGITS.base) {
      const code = this.data.charCodeAt(this.at++);
      if (code < DIGITS.first) return value + (code - LAST_DIGITS.first) * scale;
      value += (code - DIGITS.first) * scale;
    }
  }

  flag(): boolean {
    return this.number() === 1;
  }

  list<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let count = this.number(); count > 0; count--) items.push(read());
    return items;
  }

  readAt<T>(offset: number, read: () => T): T {
    const { at } = this;
    this.at = offset;
    const value = read();
    this.at = at;
    return value;
  }

  word(): string {
    const number = this.number();
    return WORDS[number] ?? this.entry(this.texts, number - WORDS.length, this.readText);
  }

  readonly def = (): Def => this.optionalDef() ?? library().root;

  readonly term = (): Arg => this.entry(this.terms, this.number(), this.readTerm);

  readonly ty = this.term as () => Ty;

  private optionalDef(): Def | undefined {
    const offset = this.number();
    return offset === 0 ? undefined : this.entry(this.defs, offset, this.readDef);
  }

  private entry<T>(known: Map<number, T>, offset: number, read: () => T): T {
    let value = known.get(offset);
    if (value === undefined) known.set(offset, (value = this.readAt(offset, read)));
    return value;
  }

  private readonly readText = (): string =>
    this.list(() => String.fromCharCode(this.number())).join("");

  private readonly readDef = (): Def => {
    const parent = this.def();
    const position = this.number();
    const closureKind = this.word();
    if (closureKind) {
      // Its function's syntax is never resolved, so nothing else defines it.
      const { crate, node } = parent;
      const def = new Definition("closure", "{closure}", crate, parent, node, position, undefined);
      setClosureKind(def, closureKind as ClosureKind);
      return def;
    }
    const def =
      parent.kind === "mod"
        ? moduleOf(parent).childAt(position)
        : membersOf(parent).find((member) => (member as Definition).position === position);
    return required(def, "definition in the library's MIR");
  };

  private readonly readTerm = (): Arg => {
    const { def, ty, term } = this;
    const kind = this.word();
    switch (kind) {
      case "never":
        return make.NEVER;
      case "static":
        return make.STATIC;
      case "erased":
        return make.ERASED;
      case "int":
      case "float":
        return make.PRIMITIVES.get(this.word())!;
      case "adt":
        return make.adtTy(def(), this.list(term));
      case "fnDef":
        return make.fnDefTy(def(), this.list(term));
      case "projection":
        return make.projectionTy(def(), this.list(term));
      case "ref":
        return make.refTy(term() as Region, ty(), this.flag());
      case "ptr":
        return make.ptrTy(ty(), this.flag());
      case "tuple":
        return make.tupleTy(this.list(ty));
      case "array":
        return make.arrayTy(ty(), ty());
      case "slice":
        return make.sliceTy(ty());
      case "fnPtr":
        return make.fnPtrTy(this.list(ty), ty(), this.flag());
      case "closure":
        return make.closureTy(def(), this.list(term), ty(), ty());
      case "dyn":
        return make.dynTy({
          principal: this.optionalDef(),
          args: this.list(term),
          assoc: this.list(() => ({ def: def(), ty: ty() })),
          autoTraits: this.list(def),
          region: term() as Region,
        });
      case "param":
        return make.paramTy(this.number(), this.word());
      case "const":
        return make.constTy(BigInt(this.word()));
      case "bound":
        return make.boundRegion(this.number(), this.number());
      default:
        return make.PRIMITIVES.get(kind) ?? bug(`a ${kind} in the library's MIR`);
    }
  };
}
