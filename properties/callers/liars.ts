/** For each safe trait of an API, a type whose impl answers whatever its fields say. */
import {
  genericsOf,
  hasSelf,
  ownParams,
  signatureOf,
  typeOf,
} from "../../semantics/items/queries.ts";
import { allDefs } from "../../semantics/names/crate.ts";
import type { Crate, Def } from "../../semantics/names/def.ts";
import { membersOf } from "../../semantics/names/definition.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { printType } from "../../semantics/syntax/print.ts";
import { erase, type Folder, foldTy } from "../../semantics/types/fold.ts";
import { INTS, UNIT } from "../../semantics/types/make.ts";
import { Has, type Ty } from "../../semantics/types/ty.ts";
import { canBeNamed } from "../generate/api/visibility.ts";
import { isClone, isSized } from "../generate/types/facts.ts";
import { innerOf, stdType } from "../generate/types/shapes.ts";
import { Spelling } from "../generate/types/spelling.ts";
import type { Adversary } from "./adversaries.ts";

/** What each associated type and each parameter of the trait becomes. */
const FILLER = INTS.u8;
/** A member without `self` has no field to ask, so there is one type for each of these. */
const FIXED_ANSWERS = ["0", "100"];

const FILLING: Folder = {
  mask: Has.Param | Has.Projection,
  ty: (type) => {
    const isOpen = type.kind === "projection" || (type.kind === "param" && type.index > 0);
    return isOpen ? FILLER : undefined;
  },
};

class Liar {
  readonly fields: string[] = [];
  usesFixedAnswer = false;

  constructor(
    private readonly spell: Spelling,
    private readonly fixedAnswer: string,
  ) {}

  /** `Self` is the only parameter left, and is spelled as a type that cannot be written. */
  written(declared: Ty): string {
    const type = this.spell.type(erase(foldTy(declared, FILLING)));
    return printType(type).replace(/\b_\b/g, "Self");
  }

  private field(type: Ty): string {
    return `self.${this.fields.push(this.written(type)) - 1}`;
  }

  private fixed(type: Ty): string {
    this.usesFixedAnswer ||= type.kind === "int" || type.kind === "bool";
    if (type.kind === "int") return this.fixedAnswer;
    if (type.kind === "bool") return String(this.fixedAnswer !== "0");
    return type.kind === "param" ? "Default::default()" : "panic!()";
  }

  private answer(declared: Ty, isMethod: boolean): string {
    const type = erase(foldTy(declared, FILLING));
    if (type === UNIT) return "";
    if (!isMethod || type.flags & Has.Param) return this.fixed(type);
    if (type.kind === "ptr") return `${this.field(stdType("vec::Vec", type.target))}.as_ptr() as _`;
    if (type.kind === "ref" && declared.kind === "ref" && declared.region.kind !== "static") {
      const { target } = type;
      const unsized =
        target.kind === "slice" ? stdType("vec::Vec", innerOf(target)) : stdType("string::String");
      return `&${type.mutable ? "mut " : ""}${this.field(isSized(target) ? target : unsized)}`;
    }
    const canBeKept = isClone(type) && !(type.flags & Has.ErasedRegion);
    return canBeKept ? `${this.field(type)}.clone()` : "panic!()";
  }

  member(def: Def): string {
    const { name, kind, node } = def;
    if (kind === "assocType") return `type ${name} = ${this.written(FILLER)};`;
    if (kind === "const") {
      return `const ${name}: ${this.written(typeOf(def))} = ${this.fixed(typeOf(def))};`;
    }
    const { inputs, output } = signatureOf(def);
    const isProvided = (node as ast.FnItem).body !== undefined;
    const isGeneric = ownParams(def).some((param) => param.kind !== "lifetime");
    if (isProvided && (isGeneric || (output.kind !== "int" && output.kind !== "bool"))) return "";
    const params = inputs.map((input, at) => {
      const type = this.written(input);
      if (at > 0 || !hasSelf(def)) return `_: ${type}`;
      return /^(&(mut )?)?Self$/.test(type) ? type.replace("Self", "self") : `self: ${type}`;
    });
    const arrow = output === UNIT ? "" : ` -> ${this.written(output)}`;
    return `fn ${name}(${params.join(", ")})${arrow} { ${this.answer(output, hasSelf(def))} }`;
  }
}

function liarsOf(trait: Def, spell: Spelling): Adversary[] {
  const fillers = genericsOf(trait).params.filter(
    ({ kind, index }) => kind === "type" && index > 0,
  );
  const path = spell.path(
    trait,
    fillers.map(() => FILLER),
  );
  const bound = printType({ kind: "path", path, span: path.span });
  const liars: Adversary[] = [];
  for (const answer of FIXED_ANSWERS) {
    const liar = new Liar(spell, answer);
    const members = membersOf(trait).map((member) => liar.member(member));
    const name = `Lying${trait.name}${liars.length > 0 ? liars.length + 1 : ""}`;
    const fields = liar.fields.length > 0 ? `(${liar.fields.join(", ")})` : "";
    const isCopy = liar.fields.every((type) => /^([iu](\d+|size)|bool)$/.test(type));
    liars.push({
      name,
      traits: [trait.name],
      derives: [...(isCopy ? ["Copy"] : []), "Clone", "Default"],
      text: `struct ${name}${fields};\nimpl ${bound} for ${name} { ${members.join("\n")} }`,
    });
    if (!liar.usesFixedAnswer) break;
  }
  return liars;
}

/** Some of them do not compile, such as those of a sealed trait: the checker sorts them out. */
export function liarsFor(crate: Crate): Adversary[] {
  const spell = new Spelling(crate);
  return allDefs(crate)
    .filter((def) => def.kind === "trait" && canBeNamed(def))
    .filter((trait) => !(trait.node as ast.TraitItem).unsafe)
    .flatMap((trait) => liarsOf(trait, spell));
}
