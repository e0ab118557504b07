/** Writes what a sketch adds as Rust. */
import {
  expanded,
  type Fields,
  fieldTypesOf,
  HOLE,
  type Sketch,
  STAND_IN,
  type StandInFunction,
  type StandInTrait,
  type StandInType,
  wordsOf,
} from "./sketch.ts";
import { ACCESSES, accessOf, implOf } from "./trait-impls.ts";
import { phantom } from "./text/gaps.ts";
import type { Owner } from "./text/outline.ts";
import { BREAK, type Edit, insertion } from "./text/patched.ts";

/** A hole without a type is written as a projection of this trait, which the survey looks for. */
export const HOLE_TRAIT = "Hole__";
const HOLE_ITEMS = `trait ${HOLE_TRAIT}<const N: usize> { type Type; }
impl<const N: usize> ${HOLE_TRAIT}<N> for () { type Type = (); }`;

const BODY = `{ ${STAND_IN}() }`;

const angled = (params: readonly string[]): string => (params[0] ? `<${params.join(", ")}>` : "");

/** The type with each lifetime still `'?`. */
export function withLifetimes(sketch: Sketch, type: string): string {
  return expanded(sketch, type).replace(/(?<![\w:])\w+\b(?!<'\?)/g, (word) =>
    sketch.types.get(word)?.borrows ? `${word}<'?>` : word,
  );
}

export function spelled(sketch: Sketch, type: string, lifetime = "'_"): string {
  return withLifetimes(sketch, type)
    .replaceAll("'?", lifetime)
    .replaceAll("&'_ ", "&")
    .replace(HOLE, `<() as ${HOLE_TRAIT}<$1>>::Type`);
}

/** With the lifetime that a stand-in may have been given. */
function current(sketch: Sketch, owner: Owner): Owner {
  const type = sketch.types.get(owner.name);
  return type?.borrows ? { name: type.name, params: ["'s"], declared: ["'s"] } : (type ?? owner);
}

function implHead(sketch: Sketch, owner: Owner): string {
  const { name, params, declared } = current(sketch, owner);
  return `impl${angled(declared)} ${name}${angled(params)}`;
}

export function signatureOf(sketch: Sketch, fn: StandInFunction): string {
  const output = withLifetimes(sketch, fn.output);
  const lends = output.includes("'?");
  const fromSelf = fn.receiver?.startsWith("&") === true && !fn.unborrowed.has(-1);
  const inputs = fn.inputs.map((input, index) => {
    let type = withLifetimes(sketch, input);
    if (lends && !fromSelf && !fn.unborrowed.has(-1) && !fn.unborrowed.has(index))
      type = type.replace("'?", "'r");
    if (fn.keeps && type.startsWith("impl Fn")) type += " + 'static";
    return `_: ${spelled(sketch, type)}`;
  });
  const result = output === "()" ? "" : ` -> ${spelled(sketch, output, fromSelf ? "'_" : "'r")}`;
  const generics = wordsOf([...inputs, result].join()).filter(
    (word) => sketch.generics.has(word) && !fn.owner?.params.includes(word),
  );
  const params = new Set([...(lends && !fromSelf ? ["'r"] : []), ...generics]);
  const all = [...(fn.receiver ? [fn.receiver] : []), ...inputs];
  return `fn ${fn.name}${angled([...params])}(${all.join(", ")})${result}`;
}

function fieldList(sketch: Sketch, { shape, fields }: Fields, lifetime: string): string[] {
  return [...fields].map(
    ([name, type]) => (shape === "named" ? `${name}: ` : "") + spelled(sketch, type, lifetime),
  );
}

function shaped(shape: Fields["shape"], list: readonly string[]): string {
  if (shape === "unit") return "";
  return shape === "tuple" ? `(${list.join(", ")})` : ` { ${list.join(", ")} }`.replace("  ", "");
}

function variantList(sketch: Sketch, variants: Map<string, Fields>, lifetime: string): string[] {
  return [...variants].map(
    ([name, variant]) => name + shaped(variant.shape, fieldList(sketch, variant, lifetime)),
  );
}

export function declarationOf(sketch: Sketch, type: StandInType): string {
  const { name, params } = current(sketch, type);
  const lifetime = params.find((param) => param.startsWith("'")) ?? "'static";
  const isEnum = type.variants.size > 0;
  const list = isEnum
    ? variantList(sketch, type.variants, lifetime)
    : fieldList(sketch, type, lifetime);
  const unused = params.filter((param) => !wordsOf(list.join()).includes(param));
  const isSettled = fieldTypesOf(type).every((field) => !expanded(sketch, field).includes("§"));
  if (unused.length > 0 && isSettled) {
    const marker = phantom(unused);
    list.push(isEnum ? `Other(${marker})` : type.shape === "named" ? `_rest: ${marker}` : marker);
  }
  const head = `${isEnum ? "enum" : "struct"} ${name}${angled(params)}`;
  if (isEnum || type.shape === "named") return head + shaped("named", list);
  return `${head}${shaped(type.shape, list)};`;
}

function typeItems(sketch: Sketch, type: StandInType): string[] {
  const { name, params } = current(sketch, type);
  return [
    declarationOf(sketch, type),
    ...[...type.traits].flatMap((trait) =>
      ACCESSES.includes(trait)
        ? accessOf(trait, name + angled(params), params, spelled(sketch, type.element!, "'static"))
        : implOf(trait, name + angled(params), params),
    ),
  ];
}

function traitItem(sketch: Sketch, { name, params, members }: StandInTrait): string {
  const provided = sketch.functions
    .filter(({ owner }) => owner?.name === name)
    .map((fn) => {
      const isDispatched = fn.receiver?.startsWith("&") && !fn.inputs.join().includes("impl ");
      return `${signatureOf(sketch, fn)}${isDispatched ? "" : " where Self: Sized"} ${BODY}`;
    });
  return `trait ${name}${angled(params)} { ${[...members.values(), ...provided].join(" ")} }`;
}

/** Constants must have a value, so a program with one is never run. */
function constantOf(sketch: Sketch, name: string, type: string, isAssociated: boolean): string {
  const written = spelled(sketch, type, "'static");
  if (/^([iu](\d+|size)|f32|f64)$/.test(written)) {
    return `const ${name}: ${written} = ${written.startsWith("f") ? "100.0" : "100"};`;
  }
  if (written === "bool") return `const ${name}: bool = true;`;
  if (written === "&'static str") return `const ${name}: &str = "";`;
  if (isAssociated || written.includes(HOLE_TRAIT))
    return `const ${name}: ${written} = ${STAND_IN}();`;
  return `static ${name}: std::sync::LazyLock<${written}> = std::sync::LazyLock::new(${STAND_IN});`;
}

function itemsOf(sketch: Sketch): string[] {
  const within = (owner: Owner | undefined, item: string): string =>
    owner ? `${implHead(sketch, owner)} { ${item} }` : item;
  return [
    ...sketch.items,
    ...[...sketch.types.values()].flatMap((type) => typeItems(sketch, type)),
    ...[...sketch.traits.values()].map((trait) => traitItem(sketch, trait)),
    ...sketch.functions
      .filter(({ owner }) => !sketch.traits.has(owner?.name ?? ""))
      .map((fn) => within(fn.owner, `${signatureOf(sketch, fn)} ${BODY}`)),
    ...sketch.values
      .filter(({ at }) => at === undefined)
      .map(({ name, type, owner }) => within(owner, constantOf(sketch, name, type, !!owner))),
  ];
}

/** The edits that make the fragment a program. */
export function editsOf(sketch: Sketch): Edit[] {
  const { text, start, frames } = sketch;
  const ownLine = (at: number, code: string): Edit => insertion(at, BREAK + code + BREAK);
  const edits = [
    ...sketch.imports.map((path) => ownLine(start, `use ${path};`)),
    ...sketch.macros.map((macro) => ownLine(start, macro)),
    ...frames.map(({ lo, owner }) => ownLine(lo, `${implHead(sketch, owner)} {`)),
    ...sketch.edits.map((edit) => ({ ...edit, text: spelled(sketch, edit.text) })),
    ...frames.map(({ hi }) => insertion(hi, `${hi === text.length ? "\n" : BREAK}}${BREAK}`)),
    ...sketch.values.flatMap(({ name, type, at }) =>
      at === undefined
        ? []
        : ownLine(at, `let mut ${name}: ${spelled(sketch, type)} = ${STAND_IN}();`),
    ),
    ...[...sketch.openTypes.values()].flatMap((type) =>
      [...fieldList(sketch, type, "'static"), ...variantList(sketch, type.variants, "'static")].map(
        (member) => ownLine(type.at, `${member},`),
      ),
    ),
  ];
  const items = itemsOf(sketch);
  const added = [...edits.map((edit) => edit.text), ...items].join();
  if (added.includes(HOLE_TRAIT)) items.push(HOLE_ITEMS);
  if (added.includes(STAND_IN)) items.push(`fn ${STAND_IN}<T>() -> T { unimplemented!() }`);
  return [...edits, insertion(text.length, `\n${items.join("\n")}`)];
}
