/** The walk over patterns, which declares variables. */
import { bug } from "../diagnostics.ts";
import type * as ast from "../syntax/ast.ts";
import type { Binding, Resolved } from "./def.ts";
import { shapeOf } from "./definition.ts";
import { describeResolved } from "./describe.ts";
import { refuseMissingName } from "./gaps.ts";
import { resolveExpr } from "./resolve-expr.ts";
import { resolvePath } from "./resolve-type.ts";
import type { Resolver } from "./resolver.ts";
import { nearestModule } from "./scope.ts";
import { sameIdent } from "./variables.ts";

type IdentPattern = Extract<ast.Pattern, { kind: "ident" }>;

interface Bound {
  readonly pattern: IdentPattern;
  readonly binding: Binding;
}

interface Bindings {
  /** What the pattern binds on the way to where the walk is. */
  readonly bound: Bound[];
  /** What earlier alternatives bound, for later ones to share. */
  readonly shared: Bound[];
  /** How many of `bound` come from earlier parameters. */
  earlierParams: number;
}

export function resolvePattern(r: Resolver, pattern: ast.Pattern): void {
  const bindings: Bindings = { bound: [], shared: [], earlierParams: 0 };
  visit(r, pattern, bindings);
  declareAll(r, bindings);
}

export function resolveParams(r: Resolver, params: readonly ast.Param[]): void {
  const bindings: Bindings = { bound: [], shared: [], earlierParams: 0 };
  for (const { pattern } of params) {
    visit(r, pattern, bindings);
    bindings.earlierParams = bindings.bound.length;
  }
  declareAll(r, bindings);
}

function declareAll(r: Resolver, { bound }: Bindings): void {
  for (const { pattern, binding } of bound) r.variables.declare(pattern.ident, binding);
}

function visit(r: Resolver, pattern: ast.Pattern, bindings: Bindings): void {
  switch (pattern.kind) {
    case "wild":
    case "rest":
    case "literal":
      return;
    case "ident":
      r.out.answers.set(pattern, constantNamed(r, pattern) ?? bind(r, pattern, bindings));
      if (pattern.sub) visit(r, pattern.sub, bindings);
      return;
    case "range":
      if (pattern.start) resolveExpr(r, pattern.start);
      if (pattern.end) resolveExpr(r, pattern.end);
      return;
    case "ref":
      visit(r, pattern.target, bindings);
      return;
    case "path":
      resolvePath(r, pattern.path, "unitPattern");
      return;
    case "struct":
      resolvePath(r, pattern.path, "struct");
      for (const field of pattern.fields) visit(r, field.pattern, bindings);
      return;
    case "tupleStruct":
    case "tuple":
    case "slice":
      if (pattern.kind === "tupleStruct") resolvePath(r, pattern.path, "tuplePattern");
      for (const item of pattern.items) visit(r, item, bindings);
      return;
    case "or":
      visitAlternatives(r, pattern.alternatives, bindings);
      return;
    default:
      bug("an unexpanded pattern");
  }
}

/** What a name in a pattern matches, unless it binds a variable. */
function constantNamed(r: Resolver, pattern: IdentPattern): Resolved | undefined {
  const { ident } = pattern;
  // The variables of the library's macros and derives clash with no constant of the user's.
  if (ident.name === "self" || ident.span.expansion?.external) return undefined;
  const found = r.lookupItem(ident, "value");
  if (!found) {
    // Under `use ErrorKind::*`, a variant that the model lacks must not become a catch-all.
    if (/^[A-Z]/.test(ident.name)) refuseMissingName(nearestModule(r.scope), ident);
    return undefined;
  }
  const { resolved } = found;
  const def = resolved.kind === "def" ? resolved.def : undefined;
  if (resolved.kind === "error" || def?.kind === "fn") return undefined;
  if (found.ambiguous) r.error("E0659", ident.span, `\`${ident.name}\` is ambiguous`);
  const matchable = !def || def.kind === "const" || shapeOf(def) === "unit";
  if (matchable && !pattern.mutable && !pattern.byRef && !pattern.sub) return resolved;
  const shadowed = `${describeResolved(resolved)} \`${ident.name}\``;
  r.error("E0530", ident.span, `bindings cannot shadow the ${shadowed}`);
  return undefined;
}

function bind(r: Resolver, pattern: IdentPattern, bindings: Bindings): Resolved {
  const { ident } = pattern;
  const same = (other: Bound): boolean => sameIdent(other.pattern.ident, ident);
  const repeated = bindings.bound.findIndex(same);
  if (repeated >= 0) {
    const inParams = repeated < bindings.earlierParams;
    const place = inParams ? "this parameter list" : "the same pattern";
    const message = `identifier \`${ident.name}\` is bound more than once in ${place}`;
    r.error(inParams ? "E0415" : "E0416", ident.span, message);
  }
  const binding = bindings.shared.find(same)?.binding ?? { name: ident.name, span: ident.span };
  bindings.bound.push({ pattern, binding });
  return { kind: "local", binding };
}

function visitAlternatives(r: Resolver, alternatives: ast.Pattern[], bindings: Bindings): void {
  const start = bindings.bound.length;
  const union: Bound[] = [];
  const each = alternatives.map((alternative) => {
    visit(r, alternative, bindings);
    const own = bindings.bound.splice(start);
    const added = own.filter(({ binding }) => !union.some((known) => known.binding === binding));
    union.push(...added);
    bindings.shared.push(...added);
    return own;
  });
  for (const { pattern: first, binding } of union) {
    for (const [index, own] of each.entries()) {
      const pattern = own.find((bound) => bound.binding === binding)?.pattern;
      const name = `variable \`${binding.name}\``;
      if (!pattern) {
        r.error("E0408", alternatives[index]!.span, `${name} is not bound in all patterns`);
      } else if (pattern.byRef !== first.byRef || pattern.mutable !== first.mutable) {
        r.error("E0409", pattern.ident.span, `${name} is bound inconsistently across alternatives`);
      }
    }
  }
  bindings.bound.push(...union);
}
