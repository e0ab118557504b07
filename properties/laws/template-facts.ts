/** What a law's templates do around their holes, so that contexts and fillings can suit them. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { childExprs, rewriting, seeing } from "../../semantics/syntax/walk.ts";
import { jumpsOut } from "./conditions.ts";
import type { Law } from "./law.ts";
import { type Scope, scopesOf } from "./scopes.ts";
import { holeOf } from "./splice.ts";

export interface TemplateFacts {
  /** The variables that a template may make writable: by `mut $x`, or by a variant's syntax. */
  readonly rebound: ReadonlySet<string>;
  /** The holes that stand in a loop of a template. */
  readonly looped: ReadonlySet<string>;
  /** A template has a `break` or `continue` for a loop of the context. */
  readonly needsLoop: boolean;
  /** A template has a `return` or `?` for the function around it. */
  readonly returns: boolean;
  /** For each hole. */
  readonly scopes: ReadonlyMap<string, Scope>;
}

function holesIn(root: ast.Expr): string[] {
  const names: string[] = [];
  const look = (node: ast.Expr | ast.Stmt): number => names.push(holeOf(node) ?? "");
  rewriting({ expr: seeing<ast.Expr>(look), stmt: seeing<ast.Stmt>(look) }).expr(root);
  return names;
}

export function templateFacts(law: Law): TemplateFacts {
  const rebound: string[] = [];
  const looped: string[] = [];
  const templates = law.templates.map((template) => make.braced(template));
  for (const template of templates) {
    rewriting({
      pattern: seeing(
        (part) => part.kind === "ident" && part.mutable && rebound.push(part.ident.name),
      ),
      expr: seeing((expr) => {
        if (expr.kind === "variant" || (expr.kind === "macro" && expr.call.use))
          rebound.push(...childExprs(expr).map((part) => holeOf(part) ?? ""));
        if (["loop", "while", "for"].includes(expr.kind)) looped.push(...holesIn(expr));
      }),
    }).expr(template);
  }
  return {
    rebound: new Set(rebound),
    looped: new Set(looped),
    needsLoop: templates.some((template) => jumpsOut(template, ["break", "continue"])),
    returns: templates.some((template) => jumpsOut(template, ["return", "try"])),
    scopes: scopesOf(law),
  };
}
