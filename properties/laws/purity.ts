/** The condition `pure`. What cannot be seen to be harmless counts as an effect. */
import type { Body, Operand, Statement, Terminator } from "../../semantics/mir/mir.ts";
import { operandsOf } from "../../semantics/mir/places.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { childExprs } from "../../semantics/syntax/walk.ts";
import { dropImplOf } from "../../semantics/items/queries.ts";
import { isRegion, type Ty } from "../../semantics/types/ty.ts";
import { isFromHole } from "./splice.ts";

const ACTING: readonly ast.Expr["kind"][] = [
  ...(["assign", "assignOp", "loop", "while", "for", "variant"] as const),
  ...(["break", "continue", "return", "try"] as const),
];
/** These may overflow, or divide by zero. */
const FALLIBLE = ["+", "-", "*", "/", "%", "<<", ">>"];
/** Functions of std that only make a value of their arguments. */
const MAKERS = ["new", "from", "from_array"];
/** Those that only look, unless they come to a type of the program's. */
const READERS = ["len", "is_empty", "is_some", "as_str", "as_ref", "first", "get", "deref"];

/** Whether it assigns, loops, jumps or prints. */
export function actsVisibly(expr: ast.Expr): boolean {
  if (expr.kind === "closure") return false;
  if (expr.kind === "macro" && expr.call.path.segments[0]?.ident.name !== "vec") return true;
  return ACTING.includes(expr.kind) || childExprs(expr).some(actsVisibly);
}

/** To make such a value is to have its destructor run, sooner or later. */
function hasOwnDestructor(type: Ty): boolean {
  return type.kind === "adt" && !type.def.crate.isLibrary && dropImplOf(type.def) !== undefined;
}

function isHarmlessCall(callee: Operand): boolean {
  const type = callee.kind === "constant" ? callee.ty : undefined;
  if (type?.kind !== "fnDef") return false;
  const { def, args } = type;
  if (def.kind !== "fn") return true;
  if (!def.crate.isLibrary) return false;
  const isLibrarys = args.every((arg) => isRegion(arg) || !arg.owner);
  return MAKERS.includes(def.name) || (READERS.includes(def.name) && isLibrarys);
}

/** Whether the code of a hole's filling, which must have been marked, calls, panics or moves. */
export function actsInBody({ locals, blocks, closure }: Body, hole: string): boolean {
  const movesOuter = (operand: Operand): boolean => {
    if (operand.kind !== "move") return false;
    const { local } = operand.place;
    const { name, span } = locals[local]!;
    return (!!closure && local === 1) || (name !== undefined && !isFromHole(span, hole));
  };
  const acts = (step: Statement | Terminator): boolean => {
    if (step.kind === "boundsCheck") return true;
    if (step.kind === "call") {
      const made = locals[step.destination.local]!.ty;
      return !isHarmlessCall(step.callee) || hasOwnDestructor(made) || step.args.some(movesOuter);
    }
    if (step.kind !== "assign") return false;
    const { value } = step;
    if (value.kind === "aggregate" && hasOwnDestructor(value.ty)) return true;
    if (value.kind === "binary" && FALLIBLE.includes(value.op)) return true;
    return operandsOf(value).some(movesOuter);
  };
  return blocks.some(({ statements, terminator }) =>
    [...statements, terminator].some((step) => isFromHole(step.span, hole) && acts(step)),
  );
}
