/** Closures and their calls. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { Builder, Capturing } from "./builder.ts";
import { type CallKind, type GenType, I32, typeNode, UNIT } from "./gen-type.ts";
import { useVariables } from "./observe.ts";
import type { Access, Loan, Place } from "./ownership.ts";
import { faultOf, pickPlace } from "./pick.ts";
import { debugPrint } from "./printing.ts";
import { likelyType } from "./random-type.ts";
import { bind, someStatements } from "./statements.ts";
import { callableType } from "./type-table.ts";
import { FRESH, tailValue, unbraced, value } from "./values.ts";

const MAX_NESTING = 2;

/** The closure's loans become pending. */
function closureExpr(
  g: Builder,
  signature: readonly GenType[],
  limit: Capturing["limit"],
  { move, statements }: { move: boolean; statements: number },
): [ast.Expr, CallKind] {
  const output = signature.at(-1)!;
  const capturing: Capturing = { depth: g.frames.length, loans: [], kind: "Fn", limit };
  const params: ast.Param[] = [];
  const returns = output.borrows ? undefined : output;
  const scope = { closures: [...g.closures, capturing], loops: [], returns, outlives: Infinity };
  const [body] = g.collect(() =>
    g.within(scope, () =>
      g.block("branch", () => {
        for (const type of signature.slice(0, -1)) {
          const variable = g.declare(type);
          variable.parameter = true;
          params.push({ span, pattern: variable.binding, type: typeNode(type) });
        }
        someStatements(g, statements);
        useVariables(g, g.frame.variables, 50);
        return output.key === UNIT.key ? undefined : tailValue(g, output, 0);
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
export function closureOfType(g: Builder, type: GenType, fuel: number): ast.Expr {
  const limit = fuel <= FRESH ? "fn" : (type.name as Capturing["limit"]);
  const style = {
    move: limit !== "fn" && g.choices.percent(25),
    statements: g.choices.between(1, 2),
  };
  const [expr] = closureExpr(g, type.args, limit, style);
  return type.name === "fn" ? make.cast(expr, typeNode(type)) : expr;
}

export function letClosure(g: Builder): boolean {
  if (g.closures.length >= MAX_NESTING || g.draft.budget < 0) return false;
  const owned = (): GenType => {
    const type = likelyType(g);
    return type.borrows ? I32 : type;
  };
  const inputs = g.choices.percent(20) ? [likelyType(g)] : [];
  const signature = [...inputs, g.choices.percent(30) ? owned() : UNIT];
  const statements = signature.at(-1) === UNIT ? g.choices.pick([1, 1, 2]) : g.choices.below(2);
  const style = { move: g.choices.percent(25), statements };
  const [[expr, kind], loans] = g.collect(() => closureExpr(g, signature, "FnOnce", style));
  // No two closures have the same type.
  const type = { ...callableType(kind, signature), key: `closure ${g.draft.freshName()}` };
  bind(g, type, [expr, loans]);
  return true;
}

export function isCallable(type: GenType): boolean {
  return signatureOf(type) !== undefined;
}

function signatureOf(type: GenType): GenType | undefined {
  if (type.kind === "callable") return type;
  const boxed = type.name === "Box" && type.args[0]?.kind === "dyn" ? type.args[0] : type;
  return boxed.kind === "dyn" ? boxed.args[0] : undefined;
}

function accessFor({ name }: GenType): Access {
  return name === "FnOnce" ? "take" : name === "FnMut" ? "write" : "read";
}

function callExpr(g: Builder, place: Place): ast.Expr | undefined {
  const signature = signatureOf(place.type)!;
  const fault = faultOf(g, place, accessFor(signature));
  if (fault === "barred" || (fault && !g.draft.dares(fault))) return undefined;
  g.access(place, accessFor(signature));
  g.pending.push({ root: place.root, path: place.path, exclusive: true }, ...place.root.loans);
  return make.call(
    place.expr,
    signature.args.slice(0, -1).map((type) => value(g, type, 0)),
  );
}

/** Emits a call, and prints its result. */
export function callPlace(g: Builder, place: Place): boolean {
  const expr = callExpr(g, place);
  if (!expr) return false;
  const output = signatureOf(place.type)!.args.at(-1)!;
  const prints = output.debug && output.key !== UNIT.key && !output.custom;
  return g.emit(prints ? debugPrint([expr]) : expr);
}

export function callStatement(g: Builder): boolean {
  const place = pickPlace(g, "read", isCallable);
  return place !== undefined && callPlace(g, place);
}

export function callVariable(g: Builder, type: GenType): ast.Expr | undefined {
  const place = pickPlace(g, "read", (found) => signatureOf(found)?.args.at(-1)?.key === type.key);
  return place && callExpr(g, place);
}
