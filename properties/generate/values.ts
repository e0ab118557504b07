/** Expressions of a given type. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { BOOL } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Builder } from "./builder.ts";
import { callVariable } from "./closures.ts";
import { construct, noisy } from "./construct.ts";
import type { Form } from "./draft.ts";
import { callFunction } from "./functions.ts";
import { libraryValue } from "./library-calls.ts";
import { matchValue } from "./patterns.ts";
import { sameType, usePlace } from "./pick.ts";
import { marker, someStatements } from "./statements.ts";
import { holdsLoans, isCopy } from "./types/facts.ts";
import { I32 } from "./types/shapes.ts";

/** With this much fuel or less, a value uses no variable that is already there. */
export const FRESH = -1;

type ValueForm = Form<[type: Ty, fuel: number], ast.Expr>;

const COMPOUND: readonly ValueForm[] = [
  [20, fromPlace],
  [22, construct],
  [14, libraryValue],
  [8, operation],
  [3, blockValue],
  [3, ifValue],
  [2, matchValue],
  [4, callFunction],
  [3, callVariable],
  [2, partOfTemporary],
];

/** `fuel` bounds the nesting of forms other than constructors. */
export function value(g: Builder, type: Ty, fuel = 1): ast.Expr {
  const mark = g.pending.length;
  const expr = g.within({ outlives: holdsLoans(type) ? g.outlives : Infinity }, () => {
    if (fuel > 0) return dialectValue(g, type) ?? g.draft.attempt(COMPOUND, g, type, fuel - 1);
    return fuel === 0 && g.choices.percent(isCopy(type) ? 40 : 25) ? fromPlace(g, type) : undefined;
  });
  const result = expr ?? construct(g, type, fuel > 0 ? 0 : fuel);
  if (!holdsLoans(type)) g.pending.length = mark;
  return result;
}

function dialectValue(g: Builder, type: Ty): ast.Expr | undefined {
  for (const dialect of g.draft.profile.dialects) {
    const expr = dialect.value?.(g, type);
    if (expr) return expr;
  }
  return undefined;
}

export function fromPlace(g: Builder, type: Ty): ast.Expr | undefined {
  return usePlace(g, "take", sameType(type))?.expr;
}

function operation(g: Builder, type: Ty, fuel: number): ast.Expr | undefined {
  if (type.kind === "int") {
    const op = type.signed && g.choices.percent(25) ? "-" : "+";
    return make.binary(op, value(g, type, fuel), value(g, type, fuel));
  }
  if (type.kind !== "bool") return undefined;
  if (g.choices.percent(20)) {
    const left = value(g, BOOL, fuel);
    const right = g.block("branch", () => value(g, BOOL, fuel));
    return make.binary(g.choices.pick(["&&", "||"]), left, unbraced(right));
  }
  const left = value(g, I32, fuel);
  return make.binary(g.choices.pick(["<", ">", "!="]), left, value(g, I32, fuel));
}

export function unbraced(block: ast.Block): ast.Expr {
  return block.stmts.length === 0 && block.tail ? block.tail : make.braced(block);
}

export function condition(g: Builder): ast.Expr {
  if (g.choices.percent(55)) return make.bool(g.choices.percent(70));
  return (g.choices.percent(50) && operation(g, BOOL, 0)) || value(g, BOOL, 1);
}

/** The tail of a block that has just been entered: it must not borrow from that block. */
export function tailValue(g: Builder, type: Ty, fuel: number): ast.Expr {
  const outlives = Math.min(g.outlives, g.frame.depth - 1);
  return g.within({ outlives }, () => value(g, type, fuel));
}

/** A block whose statements show when it is evaluated. */
export function blockValue(g: Builder, type: Ty, fuel: number): ast.Expr {
  const block = g.block("plain", () => {
    if (g.choices.percent(35)) marker(g);
    else someStatements(g, g.choices.between(1, 2));
    return tailValue(g, type, fuel);
  });
  return make.braced(block);
}

function ifValue(g: Builder, type: Ty, fuel: number): ast.Expr {
  const arm = (): ast.Block => g.block("branch", () => tailValue(g, type, fuel));
  return make.if(condition(g), arm(), arm());
}

/** Leaves behind a temporary that prints when it is dropped. */
export function partOfTemporary(g: Builder, type: Ty, fuel: number): ast.Expr {
  const number = (): ast.Expr => make.field(noisy(g), "0");
  if (type === I32) return number();
  if (type.kind === "bool") return make.binary(g.choices.pick([">", "<"]), number(), make.int(0));
  return make.field(make.tuple([value(g, type, fuel), noisy(g)]), "0");
}
