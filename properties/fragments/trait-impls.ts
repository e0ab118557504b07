/** The traits of std that a stand-in can be given. */
import { STAND_IN } from "./sketch.ts";

interface Recipe {
  readonly path: string;
  readonly needs?: readonly string[];
  /** The signature of its required method. */
  readonly method?: string;
  readonly output?: boolean;
}

const FORMAT = "fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result";

function operator(name: string): [string, Recipe][] {
  const method = name.toLowerCase();
  const assign = `fn ${method}_assign(&mut self, _: Rhs)`;
  return [
    [
      name,
      {
        path: `std::ops::${name}<Rhs>`,
        method: `fn ${method}(self, _: Rhs) -> Self`,
        output: true,
      },
    ],
    [`${name}Assign`, { path: `std::ops::${name}Assign<Rhs>`, method: assign }],
  ];
}

export const OPERATORS: Readonly<Record<string, string | undefined>> = {
  "+": "Add",
  "-": "Sub",
  "*": "Mul",
  "/": "Div",
  "%": "Rem",
};

const RECIPES = new Map<string, Recipe>([
  ["Clone", { path: "Clone", method: "fn clone(&self) -> Self" }],
  ["Copy", { path: "Copy", needs: ["Clone"] }],
  ["Debug", { path: "std::fmt::Debug", method: FORMAT }],
  ["Display", { path: "std::fmt::Display", method: FORMAT }],
  ["Error", { path: "std::error::Error", needs: ["Debug", "Display"] }],
  ["Default", { path: "Default", method: "fn default() -> Self" }],
  ["PartialEq", { path: "PartialEq", method: "fn eq(&self, _: &Self) -> bool" }],
  ["Eq", { path: "Eq", needs: ["PartialEq"] }],
  [
    "PartialOrd",
    {
      path: "PartialOrd",
      needs: ["PartialEq"],
      method: "fn partial_cmp(&self, _: &Self) -> Option<std::cmp::Ordering>",
    },
  ],
  [
    "Ord",
    {
      path: "Ord",
      needs: ["Eq", "PartialOrd"],
      method: "fn cmp(&self, _: &Self) -> std::cmp::Ordering",
    },
  ],
  ["Hash", { path: "std::hash::Hash", method: "fn hash<H: std::hash::Hasher>(&self, _: &mut H)" }],
  ...Object.values(OPERATORS).flatMap((name) => operator(name!)),
]);

/** Traits that only the fragment's own impls have. */
const OTHER_METHODS = new Map([
  ["Drop", "fn drop(&mut self)"],
  ["Iterator", "fn next(&mut self) -> Option<Self::Item>"],
  ["Deref", "fn deref(&self) -> &Self::Target"],
  ["DerefMut", "fn deref_mut(&mut self) -> &mut Self::Target"],
]);

export function requiredMethodsOf(trait: string): string[] {
  const method = RECIPES.get(trait)?.method ?? OTHER_METHODS.get(trait);
  return method && !method.includes("Rhs") ? [method] : [];
}

export const canImplement = (trait: string): boolean => RECIPES.has(trait);

/** Adds the trait and its supertraits. False if it was there. */
export function implement(traits: Set<string>, trait: string): boolean {
  if (traits.has(trait)) return false;
  traits.add(trait);
  for (const needed of RECIPES.get(trait)?.needs ?? []) implement(traits, needed);
  return true;
}

/** The ways to reach a collection's elements. Each stands among a type's traits. */
export const ACCESSES = ["[]", "for", "for &", "for &mut"];

export function accessOf(
  access: string,
  type: string,
  params: string[],
  element: string,
): string[] {
  const generics = (...all: string[]): string => (all[0] ? `<${all.join(", ")}>` : "");
  const body = `{ ${STAND_IN}() }`;
  if (access === "[]") {
    const head = (trait: string): string =>
      `impl${generics(...params, "I")} std::ops::${trait}<I> for ${type}`;
    return [
      `${head("Index")} { type Output = ${element}; fn index(&self, _: I) -> &Self::Output ${body} }`,
      `${head("IndexMut")} { fn index_mut(&mut self, _: I) -> &mut Self::Output ${body} }`,
    ];
  }
  const reference = { "for &": "&'r ", "for &mut": "&'r mut " }[access] ?? "";
  const head = `impl${generics(...(reference ? ["'r"] : []), ...params)} IntoIterator for ${reference}${type}`;
  const iterator = "type IntoIter = std::vec::IntoIter<Self::Item>;";
  return [
    `${head} { type Item = ${reference}${element}; ${iterator} fn into_iter(self) -> Self::IntoIter ${body} }`,
  ];
}

/** A trait without a recipe is one that the fragment names, and has no required member. */
export function implOf(trait: string, type: string, params: readonly string[]): string {
  const { path, method, output } = RECIPES.get(trait) ?? { path: trait };
  const generics = [...params, ...(path.endsWith("<Rhs>") ? ["Rhs"] : [])];
  const members = method
    ? ` ${output ? "type Output = Self; " : ""}${method} { ${STAND_IN}() } `
    : "";
  return `impl${generics[0] ? `<${generics.join(", ")}>` : ""} ${path} for ${type} {${members}}`;
}
