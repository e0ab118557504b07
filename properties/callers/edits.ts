/** The edits that make a caller smaller, beyond those that suit any program. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { nameOf } from "../../semantics/syntax/names-in.ts";
import { type Hooks, rewriteFn, seeing } from "../../semantics/syntax/walk.ts";
import type { Sketch } from "../generate/sketch.ts";
import type { Target } from "./target.ts";

function edited(sketch: Sketch, hooks: Hooks): Sketch {
  return { ...sketch, functions: sketch.functions.map((item) => rewriteFn(item, hooks)) };
}

/** An adversary gives way to what it wraps, where its impls are not what does the harm. */
function unwrapped(sketch: Sketch, { ident, fields }: ast.StructItem): Sketch {
  const isNamed = (path: ast.Path): boolean => path.segments[0]!.ident.name === ident.name;
  return edited(sketch, {
    type: (type) => (type.kind === "path" && isNamed(type.path) ? fields[0]!.type : type),
    expr: (expr) =>
      expr.kind === "call" && nameOf(expr.callee) === ident.name ? expr.args[0]! : expr,
  });
}

/** `catch_unwind(AssertUnwindSafe(|| { … }))` gives way to its block. */
function uncaught(expr: ast.Expr): ast.Expr | undefined {
  const [asserted] = expr.kind === "call" ? expr.args : [];
  const [closure] = asserted?.kind === "call" ? asserted.args : [];
  if (closure?.kind !== "closure" || closure.params.length > 0) return undefined;
  return closure.body;
}

/** What inference can do without: a number's suffix, a turbofish, the types of parameters. */
function inferred(expr: ast.Expr): ast.Expr | undefined {
  if (expr.kind === "literal" && expr.literal.kind === "int" && expr.literal.suffix) {
    return make.int(BigInt(expr.literal.digits));
  }
  if (expr.kind === "path" && expr.path.segments.some(({ args }) => args)) {
    const segments = expr.path.segments.map(({ ident }) => ({ ident }));
    return { ...expr, path: { ...expr.path, segments } };
  }
  if (expr.kind === "methodCall" && expr.method.args) {
    return { ...expr, method: { ident: expr.method.ident } };
  }
  if (expr.kind !== "closure" || !expr.params.some(({ type }) => type)) return undefined;
  return { ...expr, params: expr.params.map((param) => ({ ...param, type: undefined })) };
}

/** `<T as Deref>::deref(&a)` and the like, as people write them. */
function withOperator(expr: ast.Expr): ast.Expr | undefined {
  if (expr.kind !== "call" || expr.callee.kind !== "path") return undefined;
  const { qualifier, segments } = expr.callee.path;
  const [receiver, index] = expr.args;
  if (!qualifier?.trait || receiver?.kind !== "borrow") return undefined;
  const { name } = segments.at(-1)!.ident;
  const { operand, mutable } = receiver;
  if (/^deref(_mut)?$/.test(name)) return make.borrow(make.deref(operand), mutable);
  if (/^index(_mut)?$/.test(name) && index) return make.borrow(make.index(operand, index), mutable);
  return make.methodCall(operand, name, expr.args.slice(1));
}

function plainText(expr: ast.Expr): ast.Expr | undefined {
  if (expr.kind !== "literal" || expr.literal.kind !== "str") return undefined;
  return /^[^{]{2,}$/.test(expr.literal.value) ? make.str("a") : undefined;
}

function* eachEdited(
  sketch: Sketch,
  edit: (expr: ast.Expr) => ast.Expr | undefined,
): Generator<Sketch> {
  let count = 0;
  edited(sketch, { expr: seeing((expr) => edit(expr) && count++) });
  if (count > 1) yield edited(sketch, { expr: (expr) => edit(expr) ?? expr });
  for (let wanted = 0; wanted < count; wanted++) {
    let at = 0;
    const expr = (found: ast.Expr): ast.Expr => {
      const result = edit(found);
      return result && at++ === wanted ? result : found;
    };
    yield edited(sketch, { expr });
  }
}

export function* smallerCallers(target: Target, sketch: Sketch): Generator<Sketch> {
  for (const item of target.partsOf(sketch).adversaries) {
    if (item.kind === "struct" && item.fields.length === 1) yield unwrapped(sketch, item);
  }
  for (const edit of [uncaught, withOperator, inferred, plainText]) yield* eachEdited(sketch, edit);
}

/** `a;` is shorter than printing `a`, but does not read as a use. */
export function hasBareVariable(sketch: Sketch): boolean {
  let found = false;
  const isBare = ({ kind }: ast.Expr): boolean => kind === "path" || kind === "field";
  edited(sketch, { stmt: seeing((stmt) => (found ||= stmt.kind === "expr" && isBare(stmt.expr))) });
  return found;
}

/**
 * Removes each statement that the failure can do without, the outer and later ones first. One pass
 * costs far less than the shrinker would, which starts afresh after each gain.
 */
export function pruned(sketch: Sketch, stillFails: (smaller: Sketch) => boolean): Sketch {
  const without = (from: Sketch, unwanted: number): [Sketch, count: number] => {
    let count = 0;
    const block = (found: ast.Block): ast.Block => ({
      ...found,
      stmts: found.stmts.filter(() => count++ !== unwanted),
    });
    return [edited(from, { block }), count];
  };
  const countOf = (from: Sketch): number => without(from, -1)[1];
  let best = sketch;
  for (let passed = 0; passed < countOf(best);) {
    const [smaller] = without(best, countOf(best) - 1 - passed);
    if (stillFails(smaller)) best = smaller;
    else passed++;
  }
  return best;
}
