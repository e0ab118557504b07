/**
 * An estimate of what is moved and borrowed at the point being generated. It steers programs
 * towards the line between accepted and rejected; only the borrow checker says where they fall.
 */
import type * as ast from "../../semantics/syntax/ast.ts";
import { type BindingPattern, make } from "../../semantics/syntax/build.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { CALL_SPAN } from "./sketch.ts";
import { derefOf, isCopy, isSealed, isSized, isStruct, openVariantsOf } from "./types/facts.ts";
import { refKindOf } from "./types/reference-kinds.ts";
import { innerOf, isStd, lengthOf } from "./types/shapes.ts";

/** A block that is being generated. */
export interface Frame {
  readonly depth: number;
  readonly stmts: ast.Stmt[];
  readonly variables: Variable[];
  /** How many of this block and those around it may run repeatedly, and may not run at all. */
  readonly loops: number;
  readonly branches: number;
}

export interface Variable {
  readonly name: string;
  readonly type: Ty;
  /** Gains its `mut` when a statement first needs it, unless `mutability` forbids that. */
  readonly binding: BindingPattern;
  readonly frame: Frame;
  /** `assumed`: something other than its binding makes it writable here. */
  mutability: "open" | "fixed" | "assumed";
  /** The paths that hold no value. */
  moved: string[];
  uninitialized: boolean;
  loans: Loan[];
  /** One of its loans has ended, so that using it again is an error. */
  stale: boolean;
  hidden: boolean;
  /** Its type's lifetimes are the caller's, so it cannot take a local's loan. */
  parameter: boolean;
  /** Set by a law's conditions. */
  unmovable: boolean;
  unborrowable: boolean;
  /** How strongly statements are drawn to it. */
  weight: number;
  places?: readonly Place[];
}

export interface Loan {
  /** Absent for a temporary, which dies with its statement. */
  readonly root?: Variable;
  readonly path: string;
  readonly exclusive: boolean;
}

export interface Place {
  readonly root: Variable;
  /** Two places overlap if one path starts with the other. `&` stands for a reference's target. */
  readonly path: string;
  readonly type: Ty;
  readonly expr: ast.Expr;
  /** `expr` without the dereferences that `.` does by itself. */
  readonly receiver: ast.Expr;
  /** `binding`: if the variable is mutable. */
  readonly writable: "binding" | "yes" | "no";
  /** It lies behind a shared reference. */
  readonly shared: boolean;
  /** It lies behind a `&write`. */
  readonly writeOnly: boolean;
  readonly movable: boolean;
  /** Reached by a library's `Deref` or `Index`, which borrows the whole of `path`. */
  readonly overloaded: boolean;
  readonly steps: number;
}

/** `read` and `write` borrow for an instant; the value of a `lend` may be stored. */
export type Access = "read" | "write" | "assign" | "take" | "lend" | "lendMut" | "lendUnique";

/** The ways in which an access can break the rules. */
export type Fault =
  | "stale"
  | "moved"
  | "uninitialized"
  | "immutable"
  | "readOnly"
  | "moveOut"
  | "conflict"
  | "escape";

const MAX_STEPS = 3;

export function overlap(first: string, second: string): boolean {
  return first.startsWith(second) || second.startsWith(first);
}

export function isBehindRef(path: string): boolean {
  return path.includes("&");
}

export function isMutating(access: Access): boolean {
  return access === "write" || access === "assign" || access === "lendMut";
}

export function anyConflicts(loans: readonly Loan[], place: Place, access: Access): boolean {
  for (const loan of loans) if (conflicts(loan, place, access)) return true;
  return false;
}

export function isExclusive(access: Access, type: Ty): boolean {
  return access === "take" ? !isCopy(type) : access !== "read" && access !== "lend";
}

export function conflicts(loan: Loan, place: Place, access: Access): boolean {
  if (loan.root !== place.root || !overlap(loan.path, place.path)) return false;
  // Overwriting a reference leaves what was reborrowed through it alone.
  if (access === "assign" && isBehindRef(loan.path.slice(place.path.length))) return false;
  return loan.exclusive || isExclusive(access, place.type);
}

export interface PlaceRules {
  /** The fields of this struct are left alone. */
  readonly opaque: Ty;
  readonly writesThroughShared: boolean;
}

/** The variable itself, and then the places inside and behind it. */
export function placesOf(root: Variable, rules: PlaceRules): readonly Place[] {
  if (root.places) return root.places;
  const expr = make.pathExpr(root.name);
  const places: Place[] = [
    {
      root,
      path: "",
      type: root.type,
      expr,
      receiver: expr,
      writable: "binding",
      shared: false,
      writeOnly: false,
      movable: true,
      overloaded: false,
      steps: 0,
    },
  ];
  for (const place of places) if (place.steps < MAX_STEPS) places.push(...partsOf(place, rules));
  return (root.places = places);
}

/** What a part allows, where that differs from its base. */
type Limits = Partial<Pick<Place, "writable" | "shared" | "writeOnly" | "movable" | "overloaded">>;

function step(base: Place, suffix: string, type: Ty, expr: ast.Expr, more: Limits): Place {
  return {
    root: base.root,
    path: base.overloaded ? base.path : base.path + suffix,
    type,
    expr,
    receiver: expr.kind === "unary" ? base.receiver : expr,
    writable: more.writable ?? base.writable,
    shared: more.shared ?? base.shared,
    writeOnly: more.writeOnly ?? base.writeOnly,
    movable: isSized(type) && (more.movable ?? base.movable),
    overloaded: more.overloaded ?? base.overloaded,
    steps: base.steps + 1,
  };
}

function partsOf(base: Place, rules: PlaceRules): Place[] {
  const { type, receiver } = base;
  const element = (more: Limits): Place[] => {
    const expr = make.index(receiver, make.int(0));
    return [step(base, more.overloaded ? "" : "[]", innerOf(type), expr, more)];
  };
  const target = (suffix: string, more: Limits, inner = innerOf(type)): Place[] => [
    step(base, suffix, inner, make.deref(base.expr), more),
  ];
  const field = (name: string, part: Ty): Place => {
    const limits = isSealed(type) ? { movable: false } : {};
    return step(base, `.${name};`, part, make.field(receiver, name), limits);
  };
  if (base.writeOnly && type.kind !== "tuple" && (!isStruct(type) || derefOf(type))) return [];
  const kind = refKindOf(type);
  if (kind) {
    const open = kind.writes && (!base.shared || rules.writesThroughShared);
    // `IndexMut` and `DerefMut` need their own receiver to be mutable, whatever lies behind them.
    const writable = !open ? "no" : base.overloaded ? base.writable : "yes";
    const shared = base.shared || !kind.exclusive;
    return target("&", { writable, shared, writeOnly: kind.writeOnly, movable: false });
  }
  if (type.kind === "tuple") return type.items.slice(0, 4).map((item, at) => field(`${at}`, item));
  if (type.kind === "array" || type.kind === "slice") {
    return lengthOf(type) === 0 ? [] : element({ movable: false });
  }
  if (type.kind !== "adt" || type === rules.opaque) return [];
  if (isStd(type, "boxed::Box")) return target("*", {});
  if (isStd(type, "vec::Vec")) return element({ movable: false, overloaded: true });
  const fields = isStruct(type) ? openVariantsOf(type)[0]!.fields : [];
  const parts = fields.map(({ name, type: part }) => field(name, part));
  const deref = derefOf(type);
  if (!deref) return parts;
  const access = deref.mutable ? {} : ({ writable: "no", shared: true } as const);
  const limits = { movable: false, overloaded: true, ...access };
  if (type.def.crate.isLibrary) return [...parts, ...target("", limits, deref.target)];
  // The user's type may have members of the same names as its target's, so the `*` stays.
  const expr = { ...make.deref(base.expr), span: CALL_SPAN };
  return [...parts, { ...step(base, "", deref.target, expr, limits), receiver: expr }];
}
