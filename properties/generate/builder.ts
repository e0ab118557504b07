/** The state of one function body while it is generated: its blocks, variables and loans. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { ClosureKind, Ty } from "../../semantics/types/ty.ts";
import type { Choices } from "./choices.ts";
import type { Draft } from "./draft.ts";
import {
  type Access,
  anyConflicts,
  type Frame,
  isBehindRef,
  isExclusive,
  isMutating,
  type Loan,
  type Place,
  placesOf,
  type Variable,
} from "./ownership.ts";
import { holdsLoans, isCopy } from "./types/facts.ts";
import type { Spelling } from "./types/spelling.ts";

/** A closure whose body is being generated. */
export interface Capturing {
  /** Variables of frames below this depth are captured. */
  readonly depth: number;
  readonly loans: Loan[];
  kind: ClosureKind;
  /** The strongest way in which it may use what it captures. */
  readonly limit: ClosureKind | "fn";
}

export interface LoopTarget {
  label?: ast.Lifetime;
  /** A law's template provides the loop, so no label can be put on it. */
  readonly foreign?: boolean;
}

export type BlockKind = "plain" | "branch" | "loop";

export class Builder {
  readonly choices: Choices;
  readonly spell: Spelling;
  readonly frames: Frame[] = [];
  /** Every variable in scope, oldest first. */
  variables: Variable[] = [];
  /** The loans of the operands that have been evaluated and not yet consumed. */
  readonly pending: Loan[] = [];
  /** What is borrowed now must live in a frame of at most this depth. */
  outlives = Infinity;
  /** The expression being generated will stand in a frame of at most this depth. */
  standsAt = Infinity;
  /** Numbers and texts are often extreme ones. */
  extremes = false;
  closures: Capturing[] = [];
  loops: LoopTarget[] = [];
  /** What `return` takes here. Undefined where nothing may jump. */
  returns: Ty | undefined;
  /** The next place to be chosen must end a loan, or have the fault that is being dared. */
  insistence: "contested" | "faulty" | undefined;

  constructor(
    readonly draft: Draft,
    returns: Ty,
  ) {
    this.choices = draft.choices;
    this.spell = draft.profile.support.spell;
    this.returns = returns;
  }

  get frame(): Frame {
    return this.frames.at(-1)!;
  }

  emit(expr: ast.Expr, semicolon?: boolean): true {
    this.frame.stmts.push(semicolon ? make.stmt(expr) : make.statement(expr));
    return true;
  }

  /** `fill` emits the statements and may return a tail. */
  block(kind: BlockKind, fill: () => ast.Expr | undefined): ast.Block {
    const outer = this.frames.at(-1);
    const frame: Frame = {
      depth: this.frames.length,
      stmts: [],
      variables: [],
      loops: (outer?.loops ?? 0) + (kind === "loop" ? 1 : 0),
      branches: (outer?.branches ?? 0) + (kind === "plain" ? 0 : 1),
    };
    const shown = this.variables.filter(({ hidden }) => !hidden);
    this.frames.push(frame);
    const tail = fill();
    this.frames.pop();
    this.variables = this.variables.filter((variable) => variable.frame !== frame);
    for (const variable of shown) variable.hidden = false;
    for (const variable of this.variables) {
      variable.stale ||= variable.loans.some((loan) => this.hasEnded(loan));
    }
    return make.block(frame.stmts, tail);
  }

  hasEnded({ root, path }: Loan): boolean {
    return !root || (this.frames[root.frame.depth] !== root.frame && !isBehindRef(path));
  }

  /** Runs `action` with some fields changed. */
  within<T>(changes: Partial<Pick<Builder, Scoped>>, action: () => T): T {
    const { outlives, standsAt, extremes, closures, loops, returns } = this;
    Object.assign(this, changes);
    const result = action();
    this.outlives = outlives;
    this.standsAt = standsAt;
    this.extremes = extremes;
    this.closures = closures;
    this.loops = loops;
    this.returns = returns;
    return result;
  }

  insisting(insistence: Builder["insistence"], action: () => boolean): boolean {
    this.insistence = insistence;
    const done = action();
    this.insistence = undefined;
    return done;
  }

  /** Runs `action`, and takes the loans that its value holds. */
  collect<T>(action: () => T): [T, Loan[]] {
    const mark = this.pending.length;
    const result = action();
    return [result, this.pending.splice(mark)];
  }

  declare(type: Ty, loans: Loan[] = [], frame = this.frame, name?: string): Variable {
    const binding = make.binding(name ?? this.draft.freshName());
    const held = holdsLoans(type) ? loans : [];
    const variable: Variable = {
      name: binding.ident.name,
      type,
      binding,
      frame,
      mutability: "open",
      moved: [],
      uninitialized: false,
      loans: held,
      stale: held.some((loan) => this.hasEnded(loan)),
      hidden: false,
      parameter: false,
      unmovable: false,
      unborrowable: false,
      // What is made from a variable in focus is in focus too.
      weight: Math.max(holdsLoans(type) ? 3 : 2, ...held.map(({ root }) => root?.weight ?? 0)),
      places: undefined,
    };
    frame.variables.push(variable);
    this.variables.push(variable);
    return variable;
  }

  placesOf(variable: Variable): readonly Place[] {
    return placesOf(variable, this.draft.placeRules);
  }

  whole(variable: Variable): Place {
    return this.placesOf(variable)[0]!;
  }

  /** Records an access. The loans that its value holds become pending. */
  access(place: Place, access: Access): ast.Expr {
    const { root, path, type } = place;
    for (const holder of this.variables) {
      holder.stale ||= anyConflicts(holder.loans, place, access);
    }
    if (isMutating(access)) this.needMutable(place, access);
    if (access === "take" && !isCopy(type) && place.movable) root.moved.push(path);
    for (const closure of this.closures) capture(closure, place, access);
    if (access.startsWith("lend")) {
      if (!place.shared || !isBehindRef(path)) {
        this.pending.push({ root, path, exclusive: access !== "lend" });
      }
      this.pending.push(...root.loans);
    } else if (access === "take" && holdsLoans(type)) {
      this.pending.push(...root.loans);
    }
    return place.expr;
  }

  needMutable({ root, writable, path }: Place, access: Access): void {
    if (writable !== "binding" || root.mutability !== "open") return;
    const first = root.uninitialized && root.frame.loops === this.frame.loops;
    if (first && access === "assign" && path === "") return;
    if (this.draft.dares("immutable") || this.draft.mayOmitMut()) root.mutability = "assumed";
    else root.binding.mutable = true;
  }

  /** Records that a value with these loans was stored in the place. */
  store(place: Place, loans: readonly Loan[]): void {
    const { root, path } = place;
    const certain = root.frame.branches === this.frame.branches && !place.overloaded;
    root.uninitialized = false;
    if (certain) root.moved = root.moved.filter((moved) => !moved.startsWith(path));
    if (certain && path === "") {
      root.loans = [];
      root.stale = false;
    }
    if (!holdsLoans(place.type)) return;
    const owners = isBehindRef(path) ? root.loans.flatMap((loan) => loan.root ?? []) : [];
    for (const holder of [root, ...owners.filter(({ type }) => holdsLoans(type))]) {
      holder.loans = [...new Set([...holder.loans, ...loans])].filter((l) => l.root !== holder);
      holder.stale ||= loans.some((loan) => this.hasEnded(loan));
    }
  }
}

type Scoped = "outlives" | "standsAt" | "extremes" | "closures" | "loops" | "returns";

function capture(closure: Capturing, place: Place, access: Access): void {
  const { root, path, type } = place;
  if (root.frame.depth >= closure.depth) return;
  const exclusive = isExclusive(access, type);
  closure.loans.push(...root.loans);
  if (access === "take" && exclusive) {
    closure.kind = "FnOnce";
    return;
  }
  closure.loans.push({ root, path, exclusive });
  if (exclusive && closure.kind === "Fn") closure.kind = "FnMut";
}
