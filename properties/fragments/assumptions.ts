/** Says what a sketch takes for granted. */
import { holesIn, type Sketch, type StandInType } from "./sketch.ts";
import { declarationOf, signatureOf, spelled } from "./write.ts";

/** Without the paths that only the compiler needs. */
const quoted = (code: string): string => `\`${code.replace(/\bstd::(?:[a-z_]+::)+/g, "")}\``;

function describeType(sketch: Sketch, type: StandInType): string {
  const isOpaque = type.fields.size + type.variants.size === 0;
  const kind = type.borrows ? "some type that holds a borrow" : "some type";
  const what = isOpaque ? kind : quoted(declarationOf(sketch, type));
  const copy = type.traits.has("Copy") ? "is" : "is not";
  return `\`${type.name}\` is ${what}, and ${copy} \`Copy\`.`;
}

export function assumptionsOf(sketch: Sketch): string[] {
  const typed = (type: string): string => quoted(spelled(sketch, type));
  const guessedGaps = sketch.edits.flatMap(({ text }) => holesIn(sketch, text).slice(0, 1));
  return [
    ...sketch.assumptions,
    ...sketch.imports.map((path) => `\`${path}\` is imported.`),
    ...guessedGaps
      .filter(({ guessed, type }) => guessed && type !== "()")
      .map(
        ({ subject, type }) => `What is left out as \`${subject}\` has the type ${typed(type!)}.`,
      ),
    ...sketch.values.map(({ name, type, at }) => {
      const kind = at === undefined ? "a constant" : "a `mut` variable";
      return `\`${name}\` is ${kind} of the type ${typed(type)}.`;
    }),
    ...[...sketch.openTypes].flatMap(([name, { fields, variants }]) => [
      ...[...fields]
        .filter(([field]) => field !== "_rest")
        .map(([field, type]) => `\`${name}\` has a field \`${field}\` of the type ${typed(type)}.`),
      ...[...variants.keys()].map((variant) => `\`${name}\` has a variant \`${variant}\`.`),
    ]),
    ...[...sketch.types.values()].map((type) => describeType(sketch, type)),
    ...[...sketch.traits.keys()].map(
      (name) => `\`${name}\` is a trait with the members used here.`,
    ),
    ...sketch.functions.map(
      (fn) =>
        `${fn.owner ? `\`${fn.owner.name}\` has` : "There is"} ${quoted(signatureOf(sketch, fn))}.`,
    ),
  ];
}
