/** Uses a proposal's rules wherever the checker found them to fit. */
import type { RunOptions } from "../../../machine/result.ts";
import { variantsFor } from "../../../semantics/proposals/language.ts";
import { rulesOf } from "../../../semantics/proposals/samples.ts";
import { NO_SPAN } from "../../../semantics/span.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { make } from "../../../semantics/syntax/build.ts";
import type { Fragment } from "../../../semantics/syntax/lex/tokens.ts";
import {
  callOf,
  mapParts,
  mayJump,
  type RewriteRule,
} from "../../../semantics/syntax/rewrite-rule.ts";
import type { Builder } from "../builder.ts";
import { filled } from "../control.ts";
import type { Dialect } from "../dialects/dialect.ts";
import { dialectsNamed } from "../dialects/dialects.ts";
import { useVariables } from "../observe.ts";
import type { Access, Place, Variable } from "../ownership.ts";
import { pickPlace, type Wanted } from "../pick.ts";
import { useSomehow } from "../provoke.ts";
import { lending } from "../references.ts";
import { bind, letOfType, marker, someStatements } from "../statements.ts";
import { DERIVABLE, type Support } from "../support.ts";
import { holdsLoans } from "../types/facts.ts";
import { MUTABLE, SHARED } from "../types/reference-kinds.ts";
import { blockValue, value } from "../values.ts";
import { type Fit, fitsOf, type Role, SCRUTINEE } from "./fits.ts";

type ValueRole = Role & { kind: "value" };

/** Shared by all the rules of a proposal. */
const STATEMENT_WEIGHT = 160;
const FOCUS = 6;
/** A use may overdraw the budget a little, or small programs would have none. */
const OVERDRAFT = -2;
const DEEPEST = 4;

class Use {
  /** A variable that the use needs and the program lacks. */
  private isIncomplete = false;
  private readonly chosen = new Set<Variable>();
  private readonly lends: boolean;

  constructor(
    private readonly g: Builder,
    private readonly fit: Fit,
  ) {
    this.lends = fit.type !== undefined && holdsLoans(fit.type);
  }

  call(): ast.MacroCall | undefined {
    const { g, fit } = this;
    const use = mapParts(fit.use, (part, name) =>
      this.part(part as Fragment, fit.roles.get(name)!),
    );
    if (this.isIncomplete) return undefined;
    for (const trait of DERIVABLE) g.draft.derives.add(trait);
    return callOf(use, NO_SPAN);
  }

  private part(part: Fragment, role: Role): Fragment {
    const { g } = this;
    if (role.kind === "text") return part;
    if (role.kind === "value") return { ...part, expr: this.value(role, part.specifier) };
    if (role.kind === "name") {
      const name = g.draft.freshName();
      return part.pattern
        ? { ...part, pattern: make.binding(name) }
        : { ...part, expr: make.variable(name) };
    }
    const block = make.braced(filled(g, "branch"));
    return part.stmt ? { ...part, stmt: make.stmt(block, false) } : { ...part, expr: block };
  }

  value(role: ValueRole, specifier: string): ast.Expr {
    const { g } = this;
    const { type, effect = "read" } = role;
    if (specifier === "block") return blockValue(g, type, 0);
    const needsPlace = specifier === "ident" || effect === "write";
    const mayBePlace = needsPlace || g.choices.percent(70);
    const access: Access =
      this.lends && effect !== "take" ? lending(effect === "write" ? MUTABLE : SHARED) : effect;
    const place = mayBePlace ? placeFor(g, role, specifier, access, this.chosen) : undefined;
    if (place) {
      // Now and then two parts are the same variable.
      if (g.choices.percent(85)) this.chosen.add(place.root);
      place.root.weight = Math.max(place.root.weight, FOCUS);
      return g.access(place, access);
    }
    this.isIncomplete ||= needsPlace;
    return value(g, type, g.choices.pick([0, 1]));
  }
}

function placeFor(
  g: Builder,
  role: ValueRole,
  specifier: string,
  access: Access,
  taken: ReadonlySet<Variable>,
): Place | undefined {
  const wanted: Wanted = (type, { root, path }) =>
    type === role.type && !taken.has(root) && (specifier !== "ident" || path === "");
  return pickPlace(g, access, wanted);
}

function suits(g: Builder, { use, surrounding }: Fit): boolean {
  if (!mayJump(use.rule)) return true;
  return g.returns !== undefined && (surrounding !== "loop" || g.loops.length > 0);
}

function exprOf(call: ast.MacroCall): ast.Expr {
  return { kind: "macro", call, span: NO_SPAN };
}

/** A block that shows whether it ran. */
function branch(g: Builder): ast.Block {
  return filled(g, "branch", () => {
    marker(g);
    if (g.choices.percent(30)) someStatements(g, 1);
  });
}

function useAsStatement(g: Builder, fit: Fit): boolean {
  if (!suits(g, fit) || g.draft.budget < OVERDRAFT || g.frame.depth >= DEEPEST) return false;
  const taken = new Set<Variable>();
  for (const role of fit.roles.values()) {
    if (role.kind !== "value") continue;
    const place = placeFor(g, role, "ident", role.effect ?? "read", taken);
    taken.add(place && g.choices.percent(85) ? place.root : letOfType(g, role.type, 0));
  }
  const use = new Use(g, fit);
  const matched = fit.roles.get(SCRUTINEE);
  const scrutinee = matched?.kind === "value" ? use.value(matched, "expr") : undefined;
  const [call, loans] = g.collect(() => use.call());
  if (!call) return true;
  if (scrutinee) {
    const patterns: ast.Pattern[] = [{ kind: "macro", call, span: NO_SPAN }, make.wild()];
    const arms = patterns.map((pattern) => make.arm(pattern, make.braced(branch(g))));
    return g.emit(make.match(scrutinee, arms));
  }
  if (fit.surrounding === "condition") return g.emit(make.if(exprOf(call), branch(g)));
  if (!fit.type) {
    g.frame.stmts.push(make.stmt(exprOf(call), call.use!.rule.position === "expr"));
    return true;
  }
  const result = bind(g, fit.type, [exprOf(call), loans]);
  result.weight = FOCUS;
  if (result.loans.length > 0 && g.choices.percent(50)) outlive(g, result);
  return true;
}

/** Ends what the result may borrow, and uses it all the same. The checker decides if it may. */
function outlive(g: Builder, result: Variable): void {
  g.insisting("contested", () => useSomehow(g));
  result.loans = [];
  result.stale = false;
  useVariables(g, [result], 70);
}

function proposalDialect(
  rules: readonly RewriteRule[],
  support: Support,
  options: RunOptions,
): Dialect {
  const byRule = rules
    .map((rule) => fitsOf(rule, support, options))
    .filter((all) => all.length > 0);
  if (byRule.length === 0) return {};
  const statement = (g: Builder): boolean =>
    useAsStatement(g, g.choices.pick(g.choices.pick(byRule)));
  const fits = byRule.flat();
  return {
    statements: [[STATEMENT_WEIGHT, statement]],
    value(g, type) {
      const fitting = fits.filter((fit) => fit.type === type && suits(g, fit));
      if (fitting.length === 0 || g.draft.budget < 0 || !g.choices.percent(20)) return undefined;
      const call = new Use(g, g.choices.pick(fitting)).call();
      return call && exprOf(call);
    },
  };
}

/** Those of the variants and proposals that are switched on. */
export function dialectsFor(options: RunOptions, support: Support): Dialect[] {
  const proposed = variantsFor(options)
    .filter(({ name }) => options.with?.includes(name))
    .map(rulesOf)
    .filter((rules) => rules.length > 0)
    .map((rules) => proposalDialect(rules, support, options));
  return [...dialectsNamed(options.with), ...proposed];
}
