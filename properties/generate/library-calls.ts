/** Calls of the library: methods that yield a value of a wanted type, and methods that mutate. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { INTS } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { isBuildable } from "./api/makers.ts";
import type { Builder } from "./builder.ts";
import type { Form } from "./draft.ts";
import type { Access, Place } from "./ownership.ts";
import { lifeOf, pickPlace, reserving, sameType, usePlace, type Wanted } from "./pick.ts";
import { lending } from "./references.ts";
import { holdsLoans, isClone, isCopy, isCustom } from "./types/facts.ts";
import { commonPathOf } from "./types/recipes.ts";
import { MUTABLE, refKindOf, SHARED } from "./types/reference-kinds.ts";
import { I32, innerOf, isStd, stdType, typesIn } from "./types/shapes.ts";
import { FRESH, value } from "./values.ts";

type Maybe = ast.Expr | undefined;

const OPTION = "option::Option";

/** Matches `path<item>`. */
function holding(path: string, item: Ty): Wanted {
  return (type) => isStd(type, path) && innerOf(type) === item;
}

function calling(g: Builder, access: Access, wanted: Wanted, name: string): Maybe {
  const place = usePlace(g, access, wanted);
  if (!place) return undefined;
  if (holdsLoans(place.type)) g.pending.push(...place.root.loans);
  // A smart pointer has an `as_ref` and an `as_mut` of its own.
  const isExact = access === "take" || name === "as_ref" || name === "as_mut";
  const expr = make.methodCall(isExact ? place.expr : place.receiver, name, []);
  return access === "write" ? mutating(g, expr) : expr;
}

/** Lets the variants mark an assignment or a mutating call in their own syntax. */
export function mutating(g: Builder, expr: ast.Expr): ast.Expr {
  for (const dialect of g.draft.profile.dialects) {
    const marked = dialect.markMutation?.(g, expr);
    if (marked) return marked;
  }
  return expr;
}

export function cloned(g: Builder, type: Ty): Maybe {
  const place = isClone(type) && !isCopy(type) ? usePlace(g, "read", sameType(type)) : undefined;
  if (!place) return undefined;
  if (isCustom(type)) g.draft.derives.add("Clone");
  g.pending.push(...place.root.loans);
  return make.methodCall(place.expr, "clone", []);
}

/** Calls a method that puts a new value into the place. */
function storing(g: Builder, place: Place, item: Ty, access: Access): ast.Expr {
  const [stored, loans] = reserving(g, place, () =>
    g.within({ outlives: lifeOf(g, place) }, () => value(g, item, g.choices.below(2))),
  );
  g.access(place, access);
  if (holdsLoans(item)) g.store({ ...place, path: `${place.path}[]` }, loans);
  return stored;
}

function replaced(g: Builder, type: Ty): Maybe {
  const place = pickPlace(g, "write", sameType(type));
  if (!place) return undefined;
  // The explicit `&mut` is not two-phase, so the new value may not even read the place.
  const [stored, loans] = g.collect(() => {
    g.access(place, "lendMut");
    return g.collect(() => g.within({ outlives: lifeOf(g, place) }, () => value(g, type, 0)));
  })[0];
  g.pending.push(...place.root.loans);
  g.store({ ...place, path: `${place.path}[]` }, loans);
  return make.call("std::mem::replace", [make.borrow(place.expr, true), stored]);
}

function fromCell(g: Builder, type: Ty): Maybe {
  if (!isCopy(type)) return calling(g, "take", holding("cell::RefCell", type), "into_inner");
  const borrowed =
    g.choices.percent(40) && calling(g, "read", holding("cell::RefCell", type), "borrow");
  return borrowed ? make.deref(borrowed) : calling(g, "read", holding("cell::Cell", type), "get");
}

function measured(g: Builder, type: Ty): Maybe {
  const hasLength: Wanted = (found) =>
    isStd(found, "vec::Vec") || isStd(found, "string::String") || found.kind === "slice";
  if (type.kind === "bool") {
    const isOption: Wanted = (found) => isStd(found, OPTION);
    return calling(g, "read", isOption, "is_some") ?? calling(g, "read", hasLength, "is_empty");
  }
  const length = type.kind === "int" ? calling(g, "read", hasLength, "len") : undefined;
  return length && type !== INTS.usize ? make.cast(length, g.spell.type(type)) : length;
}

function optional(g: Builder, type: Ty): Maybe {
  if (!isStd(type, OPTION)) return undefined;
  const item = innerOf(type);
  const taken = g.choices.percent(50) ? calling(g, "write", sameType(type), "take") : undefined;
  if (taken || (refKindOf(item) !== SHARED && refKindOf(item) !== MUTABLE)) {
    return taken ?? calling(g, "write", holding("vec::Vec", item), "pop");
  }
  const [target, mutable] = [innerOf(item), refKindOf(item) === MUTABLE];
  return (
    calling(g, lending(refKindOf(item)!), holding(OPTION, target), mutable ? "as_mut" : "as_ref") ??
    calling(
      g,
      lending(refKindOf(item)!),
      holding("vec::Vec", target),
      mutable ? "last_mut" : "first",
    )
  );
}

function viewed(g: Builder, type: Ty): Maybe {
  const target = innerOf(type);
  if (refKindOf(type) === MUTABLE) {
    const cell = g.choices.pick(["cell::Cell", "cell::RefCell"]);
    return calling(g, "lendMut", holding(cell, target), "get_mut");
  }
  if (refKindOf(type) !== SHARED || target.kind !== "str") return undefined;
  const view = calling(g, "lend", sameType(stdType("string::String")), "as_str");
  if (view || g.outlives !== Infinity) return view;
  g.pending.push({ path: "", exclusive: false });
  return make.methodCall(value(g, stdType("string::String"), FRESH), "as_str", []);
}

function unwrapped(g: Builder, type: Ty): Maybe {
  const place = usePlace(g, "take", holding(OPTION, type));
  return place && make.methodCall(place.expr, "unwrap_or", [value(g, type, 0)]);
}

const YIELDING: readonly Form<[Ty], ast.Expr>[] = [
  [3, cloned],
  [2, replaced],
  [3, fromCell],
  [2, measured],
  [3, optional],
  [3, viewed],
  [1, unwrapped],
];

export function libraryValue(g: Builder, type: Ty): Maybe {
  return g.draft.attempt(YIELDING, g, type);
}

/** The name of one of the `COMMON_TYPES`. */
function commonName(type: Ty): string {
  return type.kind === "adt" && commonPathOf(type.def) ? type.def.name : "";
}

const CELLS = ["Cell", "RefCell", "Mutex", "RwLock"];

function isCell(type: Ty): boolean {
  return CELLS.includes(commonName(type)) || commonName(type).startsWith("Atomic");
}

/** A write through a shared reference. */
export function writeCell(g: Builder): boolean {
  const exclusive = g.draft.profile.dialects.some(({ cellsNeedMut }) => cellsNeedMut);
  const place = pickPlace(g, "read", (type, { writable, shared }) => {
    if (!isCell(type) || !typesIn(type).every(isBuildable)) return false;
    return !exclusive || writable !== "no" || shared;
  });
  if (!place) return false;
  if (exclusive) g.needMutable(place, "write");
  const { receiver, type } = place;
  const [item] = typesIn(type);
  if (!item) {
    g.access(place, "read");
    const stored =
      commonName(type) === "AtomicBool" ? make.bool(true) : make.int(g.draft.freshNumber());
    const ordering = make.pathExpr("std::sync::atomic::Ordering::SeqCst");
    return g.emit(make.methodCall(receiver, "store", [stored, ordering]));
  }
  const stored = storing(g, place, item, "read");
  if (commonName(type) === "Cell") return g.emit(make.methodCall(receiver, "set", [stored]));
  // `replace` takes the cell only after its argument has been evaluated and has let go of it.
  if (commonName(type) === "RefCell" && stored.kind !== "literal") {
    return g.emit(make.methodCall(receiver, "replace", [stored]));
  }
  const acquire = { RefCell: "borrow_mut", Mutex: "lock" }[commonName(type)] ?? "write";
  const guard = make.methodCall(receiver, acquire, []);
  const unwrappedGuard =
    commonName(type) === "RefCell" ? guard : make.methodCall(guard, "unwrap", []);
  return g.emit(make.assign(make.deref(unwrappedGuard), stored));
}

const INSERTS: Readonly<Record<string, string>> = {
  Vec: "push",
  VecDeque: "push_back",
  BTreeSet: "insert",
  HashSet: "insert",
  BTreeMap: "insert",
  HashMap: "insert",
};

/** A call of a `&mut self` method. */
export function grow(g: Builder): boolean {
  const place = pickPlace(g, "write", (type) => {
    return (
      commonName(type) === "String" ||
      (commonName(type) in INSERTS && typesIn(type).every(isBuildable))
    );
  });
  if (!place) return false;
  const { receiver, type } = place;
  if (commonName(type) === "String") {
    g.access(place, "write");
    return g.emit(
      mutating(g, make.methodCall(receiver, "push", [make.literal({ kind: "char", value: 33 })])),
    );
  }
  const args = typesIn(type).map((item) => storing(g, place, item, "write"));
  return g.emit(mutating(g, make.methodCall(receiver, INSERTS[commonName(type)]!, args)));
}

export function swap(g: Builder): boolean {
  const first = pickPlace(g, "write", (type) => type === I32 || isBuildable(type));
  if (!first) return false;
  const [second] = g.collect(() => {
    g.pending.push({ root: first.root, path: first.path, exclusive: true }, ...first.root.loans);
    return pickPlace(g, "write", sameType(first.type));
  });
  if (!second) return false;
  const [ours, theirs] = [first.root.loans, second.root.loans];
  const operands = [first, second].map((place) => make.borrow(g.access(place, "write"), true));
  g.store({ ...first, path: `${first.path}[]` }, theirs);
  g.store({ ...second, path: `${second.path}[]` }, ours);
  return g.emit(make.call("std::mem::swap", operands));
}
