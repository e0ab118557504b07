/** The types that a hole may have, where its uses demand none. */
import { MEMBERS, TRAIT_MEMBERS } from "../../../semantics/library/std-facts.ts";
import { applyFallback } from "../../../semantics/typeck/fallback.ts";
import { Has, isRegion, type Ty } from "../../../semantics/types/ty.ts";
import {
  declareAnonymous,
  expanded,
  type Hole,
  holeText,
  newHole,
  type Sketch,
} from "../sketch.ts";
import { lists } from "../std-names.ts";
import { type Draft, sameSpan } from "./draft.ts";
import { sized, spell, UNNAMEABLE } from "./spell.ts";
import type { Survey } from "./survey.ts";

/** What the code does with a value of the hole's type. */
export interface Clues {
  readonly methods: Set<string>;
  readonly fields: Set<string>;
  /** Types that some other use suggests, with how strongly: 0 is the surest. `_` is a new hole. */
  readonly hints: { readonly strength: number; readonly types: readonly string[] }[];
}

export type AllClues = Map<number, Clues>;

/** A type of its own, with whatever members it needs. */
const OWN = "own";

const MAP = "std::collections::HashMap<_, _>";
const ITERATOR = "std::vec::IntoIter<_>";
const NUMBERS = ["i32", "usize", "f64"];

/** The types that people most often mean, each with where its methods are listed. */
const COMMON: readonly (readonly [type: string, ...keys: string[]])[] = [
  ["Vec<_>", "vec::Vec", "slice"],
  ["String", "string::String", "str"],
  [MAP, "collections::HashMap"],
  ["Option<_>", "option::Option"],
  ["std::result::Result<_, _>", "result::Result"],
  ["std::collections::HashSet<_>", "collections::HashSet"],
  ["std::collections::VecDeque<_>", "collections::VecDeque"],
  ["std::cell::RefCell<_>", "cell::RefCell"],
  ["std::sync::Mutex<_>", "sync::Mutex"],
  ["std::sync::RwLock<_>", "sync::RwLock"],
  ["std::cell::Cell<_>", "cell::Cell"],
  [ITERATOR, "iter::Iterator"],
  ["std::rc::Weak<_>", "rc::Weak"],
  ["std::sync::mpsc::Sender<_>", "sync::mpsc::Sender"],
  ["std::sync::mpsc::Receiver<_>", "sync::mpsc::Receiver"],
  ["std::thread::JoinHandle<_>", "thread::JoinHandle"],
  ["std::collections::BTreeMap<_, _>", "collections::BTreeMap"],
  ["std::sync::atomic::AtomicUsize", "sync::AtomicUsize"],
  ["&'? str", "str"],
  ["&'? [_]", "slice"],
  ["usize", "usize"],
  ["f64", "f64"],
  ["char", "char"],
];

/** Most types have these, so they tell nothing. */
const EVERYWHERE = "clone to_owned to_string into eq cmp partial_cmp";

/** Where the first type that has the method is not the one that people mean. */
const FIRST_CHOICE = new Map([
  ["insert", MAP],
  ["take", "Option<_>"],
  ["as_ref", "Option<_>"],
  ["as_mut", "Option<_>"],
  ["as_str", "String"],
  ["starts_with", "String"],
  ["ends_with", "String"],
  ["split", "String"],
]);

function cluesOf(all: AllClues, id: number): Clues {
  if (!all.has(id)) all.set(id, { methods: new Set(), fields: new Set(), hints: [] });
  return all.get(id)!;
}

function noteUse(draft: Draft, clues: Clues, span: Survey["needed"][number]["span"]): void {
  const hint = (...types: string[]): unknown => clues.hints.push({ strength: 0, types });
  for (const expr of draft.exprs) {
    if (expr.kind === "methodCall") {
      const { ident } = expr.method;
      if (sameSpan(expr.receiver.span, span) || sameSpan(ident.span, span)) {
        clues.methods.add(ident.name);
      }
    } else if (expr.kind === "field" && sameSpan(expr.base.span, span)) {
      clues.fields.add(expr.field.name);
    } else if (expr.kind === "index" && sameSpan(expr.base.span, span)) {
      hint("Vec<_>", MAP, "String");
    } else if (expr.kind === "call" && sameSpan(expr.callee.span, span)) {
      hint(`fn(${expr.args.map(() => "_").join(", ")}) -> _`);
    } else if (expr.kind === "cast" && sameSpan(expr.operand.span, span)) {
      clues.hints.push({ strength: 3, types: NUMBERS });
    } else if (expr.kind === "unary" && sameSpan(expr.operand.span, span)) {
      if (expr.op === "*") hint("&'? _");
      else clues.hints.push({ strength: 3, types: expr.op === "!" ? ["bool"] : NUMBERS });
    }
  }
  if (draft.patterns.some((one) => one.kind === "slice" && sameSpan(one.span, span)))
    hint("&'? [_]");
}

const OPERATOR = /^(Add|Sub|Mul|Div|Rem|Bit\w+|Sh[lr])(Assign)?$|^Partial(Eq|Ord)$|^Sum$|^Product$/;

/** What a bound that waits for the hole suggests. `other` is the bound's other type, if known. */
function hintOfBound(trait: string, isSelf: boolean, other?: string): [number, ...string[]] | [] {
  const known = other ? [other] : [];
  if (OPERATOR.test(trait)) {
    if (other && /\bstr$/.test(other)) return [1, "String"];
    if (!other && trait === "PartialEq") return [];
    return [
      other ? 1 : 3,
      ...known,
      ...known.map((type) => type.replace(/^&'\? /, "")),
      ...NUMBERS,
    ];
  }
  if (!isSelf) {
    if (trait === "Index" || trait === "IndexMut") return [1, "usize"];
    if (trait === "Borrow") return other ? [1, other] : [];
    return trait === "From" ? [2, "String", ...known] : [];
  }
  switch (trait) {
    case "IntoIterator":
      return [0, "Vec<_>", MAP];
    case "Iterator":
      return [0, ITERATOR];
    case "Try":
    case "FromResidual":
      return [0, "std::result::Result<_, _>", "Option<_>"];
    case "Fn":
    case "FnMut":
    case "FnOnce":
      return [0, `fn${other?.replace(/,\)$/, ")").replaceAll("&'? ", "&") ?? "()"} -> _`];
    case "SliceIndex":
    case "Step":
      return [1, "usize"];
    case "Borrow":
    case "AsRef":
    case "Into":
      return other && other !== "std::path::Path" ? [1, sized(other)] : [2, "String"];
    case "From":
      return [2, ...known, "Box<dyn std::error::Error>"];
    case "Pattern":
      return [1, "&'? str"];
    case "FromIterator":
    case "Extend":
      return [1, "Vec<_>"];
    case "Read":
    case "Write":
      return [1, "std::fs::File"];
    default:
      return [];
  }
}

/** The other operand is a literal, or has a hole for its type too. */
function hintOfOperand(cx: Survey, id: number, operand: Ty): [number, ...string[]] | undefined {
  if (operand.kind !== "infer") return undefined;
  if (operand.sort !== "any") return operand.sort === "int" ? [2.5, ...NUMBERS] : [2, "f64"];
  const other = cx.holeOf(operand);
  return other === undefined || other >= id ? undefined : [3.5, holeText(other)];
}

function noteBounds(sketch: Sketch, cx: Survey, all: AllClues): void {
  for (const obligation of cx.fulfillment.pending) {
    const predicate = cx.infer.resolvePredicate(obligation.predicate);
    if (predicate.kind !== "trait") continue;
    const types = predicate.args.filter((arg): arg is Ty => !isRegion(arg));
    for (const [index, ty] of types.entries()) {
      let inner = ty;
      while (inner.kind === "ref") inner = inner.target;
      const id = cx.holeOf(inner);
      if (id === undefined) continue;
      const partner = types[1 - index];
      const isWritable = partner && !(partner.flags & (Has.Infer | Has.Error));
      let other = isWritable ? spell(sketch, cx, sketch.holes[id]!, partner) : undefined;
      if (other?.includes(UNNAMEABLE)) other = undefined;
      const { name } = predicate.trait;
      const [strength, ...hinted] =
        (partner && OPERATOR.test(name) && hintOfOperand(cx, id, partner)) ||
        hintOfBound(name, index === 0, other);
      if (strength !== undefined) cluesOf(all, id).hints.push({ strength, types: hinted });
    }
  }
}

export function gatherClues(draft: Draft, cx: Survey, all: AllClues): void {
  noteBounds(draft.sketch, cx, all);
  for (const [id, variable] of cx.holes) {
    const ty = cx.infer.shallow(variable);
    if (ty.kind !== "infer" || ty.sort === "any") continue;
    const types = ty.sort === "int" ? ["i32", "usize"] : ["f64"];
    cluesOf(all, id).hints.push({ strength: ty.sort === "int" ? 2.5 : 2, types });
  }
  // Casts are checked last.
  applyFallback(cx);
  for (const check of cx.afterFallback) check();
  for (const { ty, span, hole } of cx.needed) {
    const id = cx.holeOf(ty) ?? hole;
    if (id !== undefined) noteUse(draft, cluesOf(all, id), span);
  }
}

function candidatesFor(sketch: Sketch, hole: Hole, { methods, fields, hints }: Clues): string[] {
  const telling = [...methods].filter((name) => !lists(EVERYWHERE, name));
  const hinted = hints.toSorted((a, b) => a.strength - b.strength).flatMap(({ types }) => types);
  const own = hole.fallback && /^[A-Z]/.test(hole.fallback) ? hole.fallback : OWN;
  if (fields.size > 0) {
    const positions = [...fields].map(Number);
    const length = Math.min(Math.max(...positions, 1) + 1, 16);
    return positions.some(Number.isNaN) ? [own] : [`(${Array(length).fill("_").join(", ")})`];
  }
  if (telling.length === 0 && own === OWN) return [...hinted, ...(methods.size > 0 ? [own] : [])];
  const has = (keys: readonly string[], name: string): boolean =>
    name === "into_iter" || keys.some((key) => lists(MEMBERS[key] ?? TRAIT_MEMBERS[key], name));
  const fitting = COMMON.filter(([, ...keys]) => telling.every((name) => has(keys, name))).map(
    ([type]) => type,
  );
  const preferred = [...hinted, ...telling.flatMap((name) => FIRST_CHOICE.get(name) ?? [])];
  const std = [...preferred.filter((type) => fitting.includes(type)), ...fitting];
  if (own === OWN) return [...new Set(std)].slice(0, 5).concat(own);
  // A constructor gives its type, perhaps inside a `Result` or an `Option`.
  const wrapped = (telling.length > 0 ? std : hinted).filter((type) => /Result|Option/.test(type));
  const type = expanded(sketch, own);
  return [...wrapped.map((wrapper) => wrapper.replace("_", type)), own, ...hinted];
}

function strengthOf({ methods, fields, hints }: Clues): number {
  const isTelling = fields.size > 0 || [...methods].some((name) => !lists(EVERYWHERE, name));
  const strengths = hints.map(({ strength }) => strength);
  return Math.min(isTelling ? 0 : methods.size > 0 ? 2.2 : Infinity, ...strengths);
}

function give(sketch: Sketch, id: number, type: string): void {
  const hole = sketch.holes[id]!;
  hole.guessed = true;
  hole.type =
    type === OWN
      ? declareAnonymous(sketch, hole.subject)
      : type.replace(/\b_\b/g, () => newHole(sketch, `${hole.subject}_item`, "field"));
}

/** One sketch for each type that the hole with the surest clues may have. */
export function* guesses(sketch: Sketch, all: AllClues): Generator<Sketch> {
  const [surest] = [...all]
    .filter(([, clues]) => strengthOf(clues) < Infinity)
    .sort(([, a], [, b]) => strengthOf(a) - strengthOf(b));
  if (surest) {
    const [id, clues] = surest;
    for (const type of new Set(candidatesFor(sketch, sketch.holes[id]!, clues))) {
      const copy = structuredClone(sketch);
      give(copy, id, type);
      yield copy;
    }
    return;
  }
  const open = [...sketch.holes.entries()].filter(([, hole]) => hole.type === undefined);
  // A constructor's result may be what other holes wait for.
  const named = open.filter(([, { fallback }]) => fallback && fallback !== "()");
  for (const [id, hole] of named[0] ? named : open) give(sketch, id, hole.fallback ?? OWN);
  if (open.length > 0) yield sketch;
}
