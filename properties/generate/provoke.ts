/**
 * Commits the fault that a program dares, where chance alone has not: first a statement that makes
 * the fault possible, then one that can only be completed by committing it.
 */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { isBuildable } from "./api/makers.ts";
import type { Builder } from "./builder.ts";
import { callStatement, letClosure } from "./closures.ts";
import { innerBlock, lateInit, loopStatement } from "./control.ts";
import { letCall } from "./functions.ts";
import { grow, swap } from "./library-calls.ts";
import { observe } from "./observe.ts";
import type { Fault } from "./ownership.ts";
import { destructure, matchStatement } from "./patterns.ts";
import { pickPlace } from "./pick.ts";
import { likelyType, randomRefKind } from "./random-type.ts";
import { borrowPlace, borrowTemporary, lending } from "./references.ts";
import {
  assignment,
  discard,
  increment,
  letBorrow,
  letMove,
  letOfType,
  letWrappedBorrow,
  someStatements,
} from "./statements.ts";
import { isCopy, isSized } from "./types/facts.ts";
import { refKindOf, refTo, SHARED } from "./types/reference-kinds.ts";
import { innerOf } from "./types/shapes.ts";

type Step = (g: Builder) => boolean;

const ATTEMPTS = 8;

/** Tries steps, by weight, until one applies. */
function anyOf(g: Builder, steps: readonly (readonly [number, Step])[]): boolean {
  for (let tries = 0; tries < ATTEMPTS; tries++) {
    if (g.collect(() => g.choices.among(steps)(g))[0]) return true;
  }
  return false;
}

function lend(g: Builder): boolean {
  return anyOf(g, [
    [10, letBorrow],
    [3, letWrappedBorrow],
    [3, letClosure],
    [2, letCall],
    [2, destructure],
  ]);
}

export function useSomehow(g: Builder): boolean {
  return anyOf(g, [
    [6, assignment],
    [3, increment],
    [6, letMove],
    [7, letBorrow],
    [4, discard],
    [3, observe],
    [2, grow],
    [1, swap],
    [2, callStatement],
    [1, destructure],
    [1, matchStatement],
  ]);
}

function declareOwner(g: Builder): boolean {
  const type = likelyType(g);
  if (!isCopy(type)) letOfType(g, type, 0);
  return !isCopy(type);
}

function moveAway(g: Builder): boolean {
  const move: Step = (g) => letMove(g, (type) => isSized(type) && !isCopy(type)) || discard(g);
  return move(g) || (anyOf(g, [[1, declareOwner]]) && move(g));
}

/** Points a reference at something that dies first: a temporary, or a variable of an inner block. */
function dangle(g: Builder): boolean {
  const type = refTo(likelyType(g), randomRefKind(g));
  const holder =
    pickPlace(
      g,
      "assign",
      (found) => refKindOf(found) !== undefined && isBuildable(innerOf(found)),
    ) ?? g.whole(letOfType(g, type, 0));
  const ref = refKindOf(holder.type);
  const point = (borrow: () => ast.Expr): void => {
    const [value, loans] = g.collect(borrow);
    g.emit(make.assign(g.access(holder, "assign"), value));
    g.store(holder, loans);
  };
  if (g.choices.percent(45)) {
    point(() => borrowTemporary(g, holder.type, 0));
    return true;
  }
  return innerBlock(g, () => {
    const target = g.whole(letOfType(g, innerOf(holder.type), 0));
    if (holder.root.hidden) return;
    point(() => {
      g.access(target, lending(ref!));
      return borrowPlace(g, target, ref!);
    });
  });
}

function endLoan(g: Builder): boolean {
  if (g.choices.percent(18)) return dangle(g);
  const held = g.variables.some(({ loans, stale }) => loans.length > 0 && !stale);
  if (!held || g.choices.percent(30)) lend(g);
  return g.insisting("contested", () => useSomehow(g));
}

const PREPARATIONS: Readonly<Record<Fault, Step>> = {
  stale: endLoan,
  moved: moveAway,
  uninitialized: lateInit,
  immutable: () => true,
  readOnly: (g) => letBorrow(g, isBuildable, SHARED),
  moveOut: (g) => anyOf(g, [[1, declareOwner]]) && letBorrow(g, (type) => !isCopy(type)),
  conflict: letWrappedBorrow,
  escape: letCall,
};

export function provoke(g: Builder): void {
  const { dare } = g.draft;
  if (dare === undefined || g.variables.length === 0) return;
  g.draft.budget = Math.max(g.draft.budget, 1);
  const attempt = (): void => {
    g.collect(() => PREPARATIONS[dare](g));
    if (g.choices.percent(20)) someStatements(g, 1);
    if (g.draft.dare) g.insisting("faulty", () => useSomehow(g));
  };
  if (g.choices.percent(8)) loopStatement(g, attempt);
  else attempt();
}
