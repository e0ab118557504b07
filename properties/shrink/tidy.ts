/** Last touches that make a shrunk case read as if a person had written it. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { isVariableName, nameOf } from "../../semantics/syntax/names-in.ts";
import { rewriteFn, SKIP_TYPES } from "../../semantics/syntax/walk.ts";
import { nthName } from "../generate/draft.ts";
import type { Sketch } from "../generate/sketch.ts";

type Tidying = (sketch: Sketch) => Sketch;

function mapFunctions(sketch: Sketch, map: (item: ast.FnItem) => ast.FnItem): Sketch {
  return { ...sketch, functions: sketch.functions.map(map) };
}

/** Variables become `a`, `b`, `c` in the order of their declarations. A shadow stays one. */
function renaming(reserved: ReadonlySet<string>): Tidying {
  return (sketch) =>
    mapFunctions(sketch, (item) => {
      const names = new Map<string, string>();
      let next = 0;
      const pattern = (part: ast.Pattern): ast.Pattern => {
        if (part.kind !== "ident") return part;
        const old = part.ident.name;
        if (reserved.has(old) || !isVariableName(old)) return part;
        while (!names.has(old)) {
          const name = nthName(next++);
          if (!reserved.has(name)) names.set(old, name);
        }
        return { ...part, ident: make.ident(names.get(old)!) };
      };
      // It goes by name alone, since only a law's template says where a filling's names reach.
      const expr = (found: ast.Expr): ast.Expr => {
        const name = names.get(nameOf(found) ?? "");
        return name ? make.pathExpr(name) : found;
      };
      return rewriteFn(rewriteFn(item, { pattern }), { expr });
    });
}

/** Numbers count up from 1 and strings from "a"; bounds, indices and steps of one stay. */
const renumbering: Tidying = (sketch) => {
  let numbers = 0;
  let strings = 0;
  const enterExpr = (expr: ast.Expr): ast.Expr | undefined => {
    const stays = expr.kind === "range" || expr.kind === "index" || expr.kind === "assignOp";
    if (stays) return expr;
    if (expr.kind !== "literal") return undefined;
    const { literal } = expr;
    if (literal.kind === "int") return make.int(++numbers, literal.suffix);
    return literal.kind === "str" && /^[a-z]$/.test(literal.value)
      ? make.str(nthName(strings++))
      : expr;
  };
  return mapFunctions(sketch, (item) => rewriteFn(item, { ...SKIP_TYPES, enterExpr }));
};

/** `a;` becomes `drop(a);`, and a printed constant a marker. */
const clarifying: Tidying = (sketch) => {
  const stmt = (found: ast.Stmt): ast.Stmt => {
    if (found.kind !== "expr") return found;
    const { expr } = found;
    if (expr.kind === "path" || expr.kind === "field")
      return make.statement(make.call("drop", [expr]));
    const [format, only, more] = (expr.kind === "macro" && expr.call.args) || [];
    const isConstant = format && only?.kind === "literal" && !more;
    return isConstant ? make.statement(make.macro("println", [make.str("step 0")])) : found;
  };
  return mapFunctions(sketch, (item) => rewriteFn(item, { stmt }));
};

const ORDINALS = ["first", "second", "third", "fourth"];

const relabelling: Tidying = (sketch) => {
  const isStep = (expr: ast.Expr): boolean =>
    expr.kind === "literal" &&
    expr.literal.kind === "str" &&
    expr.literal.value.startsWith("step ");
  const relabel = (label: () => string): Sketch =>
    mapFunctions(sketch, (item) =>
      rewriteFn(item, { expr: (expr) => (isStep(expr) ? make.str(label()) : expr) }),
    );
  let steps = 0;
  const ordered = relabel(() => ORDINALS[steps++] ?? `step ${steps}`);
  return steps === 1 ? relabel(() => "here") : ordered;
};

/** Each is kept only if the case still fails. */
export function tidyings(reserved: ReadonlySet<string> = new Set()): Tidying[] {
  return [clarifying, renaming(reserved), renumbering, relabelling];
}
