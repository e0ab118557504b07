/** Which of a template's own variables a filling can see. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { bindingsIn, collectingNames, nameOf } from "../../semantics/syntax/names-in.ts";
import { isStmt, rewriteFn, rewriting, seeing } from "../../semantics/syntax/walk.ts";
import { renameBindings } from "../rename.ts";
import type { Law } from "./law.ts";
import type { Plan } from "./plan.ts";
import type { Site } from "./site.ts";
import { holeOf } from "./splice.ts";

/** Names that the templates bind. A `pat` hole's name stands for its filling's bindings. */
export interface Scope {
  /** In scope at each use of the hole, on every side. */
  readonly everywhere: readonly string[];
  readonly somewhere: readonly string[];
}

const BOUND = "bound ";

/** Every name that a pattern below the node binds, as often as it does. */
export function bindingsBelow(node: ast.Expr | ast.Stmt): string[] {
  const names: string[] = [];
  const look = (part: ast.Pattern): unknown =>
    part.kind === "ident" && names.push(...bindingsIn({ ...part, sub: undefined }));
  const walker = rewriting({ pattern: seeing(look) });
  if (isStmt(node)) walker.stmt(node);
  else walker.expr(node);
  return names;
}

/** Each hole becomes a list of all the template's names, and renaming shows which are in scope. */
function usesIn(template: ast.Block): [hole: string, scope: string[]][] {
  const names = [...new Set(bindingsBelow(make.braced(template)))];
  const uses: [string, string[]][] = [];
  const question = (hole: string): ast.Expr =>
    make.variant(hole, [make.tuple(names.map((name) => make.pathExpr(name)))]);
  const asked = rewriting({
    expr: (expr) => (holeOf(expr) ? question(holeOf(expr)!) : expr),
    stmt: (stmt) => (stmt.kind === "hole" ? make.stmt(question(stmt.name)) : stmt),
    // Where a macro puts its arguments is not known before it is expanded.
    macroCall: seeing((call) => {
      const words = new Set<string>();
      if (!call.args) collectingNames(words).macroCall(call);
      for (const word of words) uses.push([word, []]);
    }),
  }).block(template);
  const answered = renameBindings(make.fn("", [], undefined, asked), (old) => BOUND + old);
  const read = (expr: ast.Expr): void => {
    const list = expr.kind === "variant" && expr.form.startsWith("$") && expr.exprs[0];
    if (!list || list.kind !== "tuple") return;
    uses.push([expr.form, names.filter((_, at) => nameOf(list.items[at]!)!.startsWith(BOUND))]);
  };
  rewriteFn(answered, { expr: seeing(read) });
  return uses;
}

export function scopesOf({ holes, templates }: Law): Map<string, Scope> {
  const uses = templates.flatMap(usesIn);
  const isOwn = (name: string): boolean =>
    !holes.some((hole) => hole.name === name && hole.kind !== "pat");
  return new Map(
    holes.map(({ name }) => {
      const scopes = uses.filter(([hole]) => hole === name).map(([, scope]) => scope);
      const somewhere = [...new Set(scopes.flat())].filter(isOwn);
      const everywhere = somewhere.filter((one) => scopes.every((scope) => scope.includes(one)));
      return [name, { everywhere, somewhere }];
    }),
  );
}

/** The variables of the templates and of their patterns that are in scope at some use of a hole. */
export function boundByTemplate({ scopes }: Plan, { fillings }: Site, hole: string): string[] {
  return scopes.get(hole)!.somewhere.flatMap((name) => {
    const pattern = fillings.get(name);
    return pattern ? bindingsBelow(pattern) : [name];
  });
}
