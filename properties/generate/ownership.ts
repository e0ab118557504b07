/**
 * An estimate of what is moved and borrowed at the point being generated. It steers programs
 * towards the line between accepted and rejected; only the borrow checker says where they fall.
 */
import type * as ast from "../../semantics/syntax/ast.ts";
import { type BindingPattern, make } from "../../semantics/syntax/build.ts";
import { type GenType, isSized, isStd } from "./gen-type.ts";
import { STD_TYPES } from "./std-types.ts";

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
  readonly type: GenType;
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
  readonly type: GenType;
  readonly expr: ast.Expr;
  /** `expr` without the dereferences that `.` does by itself. */
  readonly receiver: ast.Expr;
  /** `binding`: if the variable is mutable. */
  readonly writable: "binding" | "yes" | "no";
  /** It lies behind a shared reference. */
  readonly shared: boolean;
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

export function isExclusive(access: Access, type: GenType): boolean {
  return access === "take" ? !type.copy : access !== "read" && access !== "lend";
}

export function conflicts(loan: Loan, place: Place, access: Access): boolean {
  if (loan.root !== place.root || !overlap(loan.path, place.path)) return false;
  // Overwriting a reference leaves what was reborrowed through it alone.
  if (access === "assign" && isBehindRef(loan.path.slice(place.path.length))) return false;
  return loan.exclusive || isExclusive(access, place.type);
}

export interface PlaceRules {
  /** The fields of this struct are left alone. */
  readonly opaque: string;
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
      movable: true,
      overloaded: false,
      steps: 0,
    },
  ];
  for (const place of places) if (place.steps < MAX_STEPS) places.push(...partsOf(place, rules));
  return (root.places = places);
}

/** What a part allows, where that differs from its base. */
type Limits = Partial<Pick<Place, "writable" | "shared" | "movable" | "overloaded">>;

function step(base: Place, suffix: string, type: GenType, expr: ast.Expr, more: Limits): Place {
  return {
    root: base.root,
    path: base.overloaded ? base.path : base.path + suffix,
    type,
    expr,
    receiver: expr.kind === "unary" ? base.receiver : expr,
    writable: more.writable ?? base.writable,
    shared: more.shared ?? base.shared,
    movable: isSized(type) && (more.movable ?? base.movable),
    overloaded: more.overloaded ?? base.overloaded,
    steps: base.steps + 1,
  };
}

function partsOf(base: Place, rules: PlaceRules): Place[] {
  const { type, receiver } = base;
  const inner = type.args[0]!;
  const element = (more: Limits): Place[] => [
    step(base, more.overloaded ? "" : "[]", inner, make.index(receiver, make.int(0)), more),
  ];
  const target = (suffix: string, more: Limits): Place[] => [
    step(base, suffix, inner, make.deref(base.expr), more),
  ];
  const field = (name: string, part: GenType): Place =>
    step(
      base,
      `.${name};`,
      part,
      make.field(receiver, name),
      type.sealed ? { movable: false } : {},
    );
  switch (type.kind) {
    case "tuple":
      return type.args.slice(0, 4).map((item, at) => field(String(at), item));
    case "struct":
      if (type.name === rules.opaque) return [];
      return type.variants![0]!.fields.map(({ name, type: part }) => field(name, part));
    case "array":
    case "slice":
      return type.length === 0 ? [] : element({ movable: false });
    case "ref": {
      const { exclusive, writes } = type.ref!;
      const open = writes && (!base.shared || rules.writesThroughShared);
      // `IndexMut` and `DerefMut` need their own receiver to be mutable, whatever lies behind them.
      const writable = !open ? "no" : base.overloaded ? base.writable : "yes";
      return target("&", { writable, shared: base.shared || !exclusive, movable: false });
    }
    case "std": {
      if (isStd(type, "Box")) return target("*", {});
      if (isStd(type, "Vec")) return element({ movable: false, overloaded: true });
      const deref = STD_TYPES.get(type.name)?.deref;
      const access = deref === "shared" ? ({ writable: "no", shared: true } as const) : {};
      return deref ? target("", { movable: false, overloaded: true, ...access }) : [];
    }
    default:
      return [];
  }
}
