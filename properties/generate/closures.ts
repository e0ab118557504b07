/** Closures and their calls. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { UNIT } from "../../semantics/types/make.ts";
import type { ClosureKind, Ty } from "../../semantics/types/ty.ts";
import { canMake } from "./api/makers.ts";
import type { Builder, Capturing } from "./builder.ts";
import { useVariables } from "./observe.ts";
import type { Access, Loan, Place } from "./ownership.ts";
import { faultOf, pickPlace } from "./pick.ts";
import { debugPrint } from "./printing.ts";
import { likelyType } from "./random-type.ts";
import { bind, someStatements } from "./statements.ts";
import { holdsLoans, isCustom, isPrintable } from "./types/facts.ts";
import { perType } from "./types/per-type.ts";
import { type Callable, callableOf, I32, innerOf, isStd } from "./types/shapes.ts";
import { FRESH, tailValue, unbraced, value } from "./values.ts";

const MAX_NESTING = 2;

export interface ClosureStyle {
  readonly move: boolean;
  /** Its parameters' types are left to inference. */
  readonly bare?: boolean;
  /** Emits the statements, and gives the tail. */
  readonly body: () => ast.Expr | undefined;
}

function ordinaryBody(g: Builder, output: Ty, statements: number): ClosureStyle["body"] {
  return () => {
    someStatements(g, statements);
    useVariables(g, g.frame.variables, 50);
    return output === UNIT ? undefined : tailValue(g, output, 0);
  };
}

/** The closure's loans become pending. */
export function closureExpr(
  g: Builder,
  { inputs, output }: Omit<Callable, "kind">,
  limit: Capturing["limit"],
  { move, bare, body: fill }: ClosureStyle,
): [ast.Expr, ClosureKind] {
  const capturing: Capturing = { depth: g.frames.length, loans: [], kind: "Fn", limit };
  const params: ast.Param[] = [];
  const returns = holdsLoans(output) ? undefined : output;
  const scope = { closures: [...g.closures, capturing], loops: [], returns, outlives: Infinity };
  const [body] = g.collect(() =>
    g.within(scope, () =>
      g.block("branch", () => {
        for (const type of inputs) {
          const variable = g.declare(type);
          variable.parameter = true;
          params.push({
            span,
            pattern: variable.binding,
            type: bare ? undefined : g.spell.type(type),
          });
        }
        return fill();
      }),
    ),
  );
  g.pending.push(...(move ? moveCaptures(g, capturing) : capturing.loans));
  return [make.closure(params, unbraced(body), move), capturing.kind];
}

/** A `move` closure takes what it uses, and keeps only the loans that those values held. */
function moveCaptures(g: Builder, { loans }: Capturing): Loan[] {
  const inherited = new Set(loans.flatMap(({ root }) => root?.loans ?? []));
  for (const loan of loans) {
    if (loan.root && !inherited.has(loan)) g.collect(() => g.access(g.whole(loan.root!), "take"));
  }
  return [...inherited];
}

/** A closure for a written `impl Fn`, `dyn Fn` or `fn` type. */
export function closureOfType(g: Builder, type: Ty, fuel: number): ast.Expr {
  const called = callableOf(type)!;
  const limit = fuel <= FRESH ? "fn" : called.kind;
  const style = {
    move: limit !== "fn" && (g.outlives < 0 || g.choices.percent(25)),
    body: ordinaryBody(g, called.output, g.choices.between(1, 2)),
  };
  const [expr] = closureExpr(g, called, limit, style);
  return called.kind === "fn" ? make.cast(expr, g.spell.type(type)) : expr;
}

export function letClosure(g: Builder): boolean {
  if (g.closures.length >= MAX_NESTING || g.draft.budget < 0) return false;
  const owned = (): Ty => {
    const type = likelyType(g);
    return holdsLoans(type) ? I32 : type;
  };
  const inputs = g.choices.percent(20) ? [likelyType(g)] : [];
  const signature = { inputs, output: g.choices.percent(30) ? owned() : UNIT };
  const statements = signature.output === UNIT ? g.choices.pick([1, 1, 2]) : g.choices.below(2);
  const style = {
    move: g.choices.percent(25),
    body: ordinaryBody(g, signature.output, statements),
  };
  const [[expr, kind], loans] = g.collect(() => closureExpr(g, signature, "FnOnce", style));
  bind(g, g.draft.freshClosure({ ...signature, kind }), [expr, loans]);
  return true;
}

export function isCallable(type: Ty): boolean {
  return calledAs(type) !== undefined;
}

const calledAs = perType((type): Callable | undefined => {
  const isBoxed = isStd(type, "boxed::Box") && innerOf(type).kind === "dyn";
  const called = callableOf(isBoxed ? innerOf(type) : type);
  return called?.inputs.every(canMake) ? called : undefined;
});

function accessFor({ kind }: Callable): Access {
  return kind === "FnOnce" ? "take" : kind === "FnMut" ? "write" : "read";
}

function callOf(g: Builder, place: Place): ast.Expr | undefined {
  const signature = calledAs(place.type)!;
  const fault = faultOf(g, place, accessFor(signature));
  if (fault === "barred" || (fault && !g.draft.dares(fault))) return undefined;
  g.access(place, accessFor(signature));
  g.pending.push({ root: place.root, path: place.path, exclusive: true }, ...place.root.loans);
  return make.call(
    place.expr,
    signature.inputs.map((type) => value(g, type, 0)),
  );
}

/** Emits a call, and prints its result. */
export function callPlace(g: Builder, place: Place): boolean {
  const expr = callOf(g, place);
  if (!expr) return false;
  const output = calledAs(place.type)!.output;
  const prints = isPrintable(output) && output !== UNIT && !isCustom(output);
  return g.emit(prints ? debugPrint([expr]) : expr);
}

export function callStatement(g: Builder): boolean {
  const place = pickPlace(g, "read", isCallable);
  return place !== undefined && callPlace(g, place);
}

export function callVariable(g: Builder, type: Ty): ast.Expr | undefined {
  const place = pickPlace(g, "read", (found) => calledAs(found)?.output === type);
  return place && callOf(g, place);
}
