/**
 * What is being added to a fragment. It is plain data, so that a search can copy it. Its types are
 * Rust text, in which `§3§` is a hole and `'?` a lifetime that depends on where the type stands.
 */
import type { Shape } from "../../semantics/syntax/ast.ts";
import type { Owner } from "./text/outline.ts";
import type { Edit } from "./text/patched.ts";

/** A type that the fragment does not give. */
export interface Hole {
  /** The name of what has this type. */
  readonly subject: string;
  readonly role: "value" | "field" | "parameter";
  /** What it is if no use says more. */
  fallback?: string;
  type?: string;
  /** Other types would fit its uses too. */
  guessed?: boolean;
}

export interface Fields {
  shape: Shape;
  readonly fields: Map<string, string>;
}

export interface StandInType extends Fields, Owner {
  /** An enum has some. */
  readonly variants: Map<string, Fields>;
  readonly traits: Set<string>;
  /** What indexing it, or a loop over it, gives. */
  element?: string;
  /** It has a lifetime that the fragment does not write. */
  borrows?: boolean;
  /** The fragment does not name it. */
  readonly anonymous?: boolean;
}

export interface StandInTrait extends Owner {
  /** The declarations of what the fragment's impls define, by name. */
  readonly members: Map<string, string>;
}

export type Receiver = "&self" | "&mut self" | "self";

export interface StandInFunction {
  readonly name: string;
  readonly owner?: Owner;
  receiver?: Receiver;
  readonly inputs: string[];
  readonly output: string;
  /** The inputs that the result does not borrow from. The receiver is -1. */
  readonly unborrowed: Set<number>;
  /** It keeps the closures that it is given. */
  keeps?: boolean;
}

export interface StandInValue {
  readonly name: string;
  readonly type: string;
  /** Where a variable is declared. A constant has no such place. */
  readonly at?: number;
  readonly owner?: Owner;
}

/** A struct or enum of the fragment that leaves out some of its fields or variants. */
export interface OpenType extends Fields {
  readonly at: number;
  readonly variants: Map<string, Fields>;
}

export interface Gap extends Edit {
  text: string;
  /** It stands for any number of a call's arguments. */
  readonly isArguments?: boolean;
}

/** Code that needs an `impl` around it. */
export interface MethodFrame {
  readonly lo: number;
  readonly hi: number;
  readonly owner: Owner;
}

export interface Sketch {
  /** The fragment, to which all offsets refer. */
  readonly text: string;
  readonly holes: Hole[];
  readonly edits: Gap[];
  readonly frames: MethodFrame[];
  readonly imports: string[];
  /** Unlike other items, these must come before the fragment. */
  readonly macros: string[];
  /** Items as text: a `main`, an alias, those of earlier snippets. */
  readonly items: string[];
  readonly types: Map<string, StandInType>;
  readonly openTypes: Map<string, OpenType>;
  readonly traits: Map<string, StandInTrait>;
  readonly functions: StandInFunction[];
  readonly values: StandInValue[];
  /** The fragment's type parameters that some hole mentions. */
  readonly generics: Set<string>;
  readonly assumptions: string[];
  /** Where the imports go. */
  start: number;
  /** Code is missing, or a value is made up, in a way that a run would not notice. */
  cannotRun?: boolean;
  /** Statements are left out, which may be the ones that give a variable its value. */
  skipsStatements?: boolean;
}

export function emptySketch(text: string): Sketch {
  return {
    text,
    holes: [],
    edits: [],
    frames: [],
    imports: [],
    macros: [],
    items: [],
    types: new Map(),
    openTypes: new Map(),
    traits: new Map(),
    functions: [],
    values: [],
    generics: new Set(),
    assumptions: [],
    start: 0,
  };
}

/** The function that every stand-in calls for its value. It does not diverge, as `todo!()` does. */
export const STAND_IN = "stand_in";

export const holeText = (id: number): string => `§${id}§`;

export const HOLE = /§(\d+)§/g;

export function newHole(
  sketch: Sketch,
  subject: string,
  role: Hole["role"],
  fallback?: string,
): string {
  return holeText(sketch.holes.push({ subject, role, fallback }) - 1);
}

export function anyValue(sketch: Sketch, subject: string, fallback?: string): string {
  return `${STAND_IN}::<${newHole(sketch, subject, "value", fallback)}>()`;
}

/** With each hole that has a type replaced by it. */
export function expanded(sketch: Sketch, text: string): string {
  return text.replace(HOLE, (hole, id: string) => {
    const { type } = sketch.holes[Number(id)]!;
    if (type === undefined) return hole;
    // The lifetimes in a callback's signature are its own.
    const isCallback = /^(fn|Box<dyn Fn\w*)\(/.test(type);
    return isCallback ? expanded(sketch, type).replaceAll("&'? ", "&") : expanded(sketch, type);
  });
}

/** Outermost first. */
export function holesIn(sketch: Sketch, text: string): Hole[] {
  return Array.from(text.matchAll(HOLE)).flatMap(([, id]) => {
    const hole = sketch.holes[Number(id)]!;
    return [hole, ...holesIn(sketch, hole.type ?? "")];
  });
}

export const wordsOf = (text: string): string[] => text.match(/(?<![\w:'])'?\w+/g) ?? [];

export function standInsIn(sketch: Sketch, type: string): StandInType[] {
  return wordsOf(expanded(sketch, type)).flatMap((word) => sketch.types.get(word) ?? []);
}

export function fieldTypesOf(type: StandInType): string[] {
  return [type, ...type.variants.values()].flatMap(({ fields }) => [...fields.values()]);
}

export function declareType(
  sketch: Sketch,
  name: string,
  params: string[] = [],
  anonymous = false,
): StandInType {
  const type: StandInType = {
    name,
    params,
    declared: params,
    shape: "named",
    fields: new Map(),
    variants: new Map(),
    // Without it, `clone` would silently copy a reference.
    traits: new Set(/\b(clone|cloned|to_owned|to_vec)\(/.test(sketch.text) ? ["Clone"] : []),
    anonymous,
  };
  sketch.types.set(name, type);
  return type;
}

/** A type that the fragment has no name for. */
export function declareAnonymous(sketch: Sketch, subject: string): string {
  const pascal = subject.replace(/(?:^|_+)(.?)/g, (_, first: string) => first.toUpperCase());
  return declareType(sketch, unusedName(sketch, `${pascal}Type`), [], true).name;
}

export function unusedName(sketch: Sketch, wanted: string): string {
  const taken = new Set([...wordsOf(sketch.text), ...sketch.types.keys()]);
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}${number}`;
  return name;
}

export function assume(sketch: Sketch, assumption: string): void {
  if (!sketch.assumptions.includes(assumption)) sketch.assumptions.push(assumption);
}

export const lineAt = ({ text }: Sketch, offset: number): number =>
  text.slice(0, offset).split("\n").length;
