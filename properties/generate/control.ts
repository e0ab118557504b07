/** Blocks, branches, loops and jumps. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { UNIT } from "../../semantics/types/make.ts";
import type { BlockKind, Builder, LoopTarget } from "./builder.ts";
import { useVariables } from "./observe.ts";
import { pickPlace } from "./pick.ts";
import { likelyType } from "./random-type.ts";
import { lending } from "./references.ts";
import { assignTo, bind, someStatements } from "./statements.ts";
import { MUTABLE, refTo, SHARED } from "./types/reference-kinds.ts";
import { I32, innerOf, isStd } from "./types/shapes.ts";
import { condition, value } from "./values.ts";

/** Emits the statements of a block. */
export type Fill = () => void;

export function usualFill(g: Builder): Fill {
  return () => {
    someStatements(g, g.choices.between(1, 3));
    useVariables(g, g.frame.variables, 60);
  };
}

export function filled(g: Builder, kind: BlockKind, fill = usualFill(g)): ast.Block {
  return g.block(kind, () => void fill());
}

export function innerBlock(g: Builder, fill?: Fill): boolean {
  return g.emit(make.braced(filled(g, "plain", fill)));
}

export function ifStatement(g: Builder): boolean {
  const test = condition(g);
  const then = filled(g, "branch");
  return g.emit(make.if(test, then, g.choices.percent(35) ? filled(g, "branch") : undefined));
}

/** A branch that is usually taken. */
export function branchAround(g: Builder, fill: Fill): void {
  const taken = g.choices.percent(88);
  const other = (): ast.Block => filled(g, "branch", () => someStatements(g, 1));
  if (g.choices.percent(80)) {
    const then = filled(g, "branch", fill);
    g.emit(make.if(make.bool(taken), then, g.choices.percent(20) ? other() : undefined));
  } else {
    g.emit(make.if(make.bool(!taken), other(), filled(g, "branch", fill)));
  }
}

function loopBody(g: Builder, fill: Fill): { label?: ast.Lifetime; body: ast.Block } {
  const target: LoopTarget = {};
  const body = g.within({ loops: [...g.loops, target] }, () => filled(g, "loop", fill));
  return { label: target.label, body };
}

function countedFor(g: Builder, fill: Fill): ast.Expr {
  let pattern = make.wild();
  const rounds = g.choices.pick([2, 2, 2, 2, 3, 1, 0]);
  const loop = loopBody(g, () => {
    if (g.choices.percent(30)) pattern = g.declare(I32).binding;
    fill();
  });
  return {
    span,
    kind: "for",
    pattern,
    iterable: make.range(make.int(0), make.int(rounds)),
    ...loop,
  };
}

/** No other statement sees the counter, and it moves first, so the loop ends. */
function countedLoop(g: Builder, fill: Fill): ast.Expr {
  const name = g.draft.freshName();
  const counter = make.pathExpr(name);
  g.frame.stmts.push(make.let(make.binding(name, true), make.int(0)));
  const isWhile = g.choices.percent(60);
  const loop = loopBody(g, () => {
    g.emit(make.assignOp("+", counter, make.int(1)));
    const leave = make.block([make.statement({ span, kind: "break" })]);
    if (!isWhile) g.emit(make.if(make.binary(">", counter, make.int(2)), leave));
    fill();
  });
  if (!isWhile) return { span, kind: "loop", ...loop };
  return { span, kind: "while", condition: make.binary("<", counter, make.int(2)), ...loop };
}

function forEach(g: Builder, fill: Fill): ast.Expr | undefined {
  const kind = g.choices.pick([SHARED, MUTABLE, undefined]);
  const access = kind ? lending(kind) : "take";
  const place = pickPlace(g, access, (type) => isStd(type, "vec::Vec") || type.kind === "array");
  if (!place) return undefined;
  const [, loans] = g.collect(() => g.access(place, access));
  const item = innerOf(place.type);
  let pattern = make.wild();
  g.pending.push(...loans);
  const loop = loopBody(g, () => {
    pattern = g.declare(kind ? refTo(item, kind) : item, loans).binding;
    fill();
  });
  const iterable = kind ? make.borrow(place.expr, kind.writes) : place.expr;
  return { span, kind: "for", pattern, iterable, ...loop };
}

export function loopStatement(g: Builder, fill = usualFill(g)): boolean {
  const form = g.choices.among([
    [5, countedFor],
    [3, countedLoop],
    [3, forEach],
  ]);
  return g.emit(g.collect(() => form(g, fill) ?? countedFor(g, fill))[0]);
}

function loopJump(g: Builder): ast.Expr {
  const kind = g.choices.percent(60) ? "break" : "continue";
  const target = g.choices.pick(g.loops);
  if (target === g.loops.at(-1) || target.foreign) return { span, kind };
  target.label ??= make.ident(`'${g.draft.freshName()}`);
  return { span, kind, label: target.label };
}

/** An expression that leaves the loop or the function, if one may be left here. */
export function jumpExpr(g: Builder): ast.Expr | undefined {
  const { returns } = g;
  if (!returns) return undefined;
  if (g.draft.profile.mishaps && g.choices.percent(15)) return make.macro("panic", []);
  if (g.loops.length > 0 && g.choices.percent(80)) return loopJump(g);
  if (returns === UNIT) return { span, kind: "return" };
  const outlives = (g.closures.at(-1)?.depth ?? 0) - 1;
  return { span, kind: "return", value: g.within({ outlives }, () => value(g, returns, 0)) };
}

export function jump(g: Builder): boolean {
  if (!g.returns) return false;
  const test = condition(g);
  // What the branch moves is still there for the code after it.
  const before = g.variables.map((variable) => [variable, variable.moved.slice()] as const);
  let leaving: ast.Expr | undefined;
  const then = filled(g, "branch", () => {
    if (g.choices.percent(35)) someStatements(g, 1);
    leaving = jumpExpr(g)!;
    g.emit(leaving);
  });
  if (leaving?.kind === "return") for (const [variable, moved] of before) variable.moved = moved;
  return g.emit(make.if(test, then));
}

/** A `let` without a value, which is assigned later, on both branches, on one, or never. */
export function lateInit(g: Builder): boolean {
  const type = likelyType(g);
  const variable = bind(g, type, [undefined, []], g.spell.type(type));
  const reset = (): void => {
    variable.moved = [""];
    variable.uninitialized = true;
  };
  const assign = (): ast.Block => filled(g, "branch", () => assignTo(g, g.whole(variable)));
  reset();
  const way = g.choices.among([
    [3, "later"],
    [3, "both"],
    [2, "block"],
    [g.draft.dare === "uninitialized" ? 6 : 1, "one"],
  ]);
  if (way === "later") return true;
  if (way === "block") {
    return innerBlock(g, () => {
      someStatements(g, 1);
      if (!variable.hidden) assignTo(g, g.whole(variable));
    });
  }
  const test = condition(g);
  const then = assign();
  if (way === "one") return g.emit(make.if(test, then));
  reset();
  g.emit(make.if(test, then, assign()));
  variable.moved = [];
  return true;
}
