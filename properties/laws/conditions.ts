/**
 * Decides a law's conditions on a finished case. The generator aims at them, but only these
 * checks count, so that a shrunk case is held to them too.
 */
import type { RunResult } from "../../machine/result.ts";
import { stackOf } from "../../machine/state/panic-stack.ts";
import type { Body } from "../../semantics/mir/mir.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { bindingsIn, namesIn } from "../../semantics/syntax/names-in.ts";
import type { LawCondition } from "../../semantics/syntax/parse.ts";
import { printExpr } from "../../semantics/syntax/print.ts";
import { mayJump } from "../../semantics/syntax/rewrite-rule.ts";
import { childExprs, rewriteFn, seeing } from "../../semantics/syntax/walk.ts";
import { envOf } from "../../semantics/traits/env.ts";
import { isCopy, needsDrop } from "../../semantics/traits/properties.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Sketch } from "../generate/sketch.ts";
import { isBorrowed, isInitializedOnEntry } from "./flow.ts";
import { holeNamed } from "./law.ts";
import type { Plan } from "./plan.ts";
import { overlapInRun, probeTypes } from "./probe.ts";
import { actsInBody, actsVisibly } from "./purity.ts";
import { bindingsBelow, boundByTemplate } from "./scopes.ts";
import {
  declares,
  following,
  leadsIntoClosure,
  leadsIntoLoop,
  type Level,
  levelsBelow,
  namesBeside,
  rootOf,
  type Site,
} from "./site.ts";
import { isFromHole } from "./splice.ts";

export type Condition = Pick<LawCondition, "name" | "negated" | "args">;

/** Undefined: this step of the judging does not say. `unknown`: no step can, so it is not met. */
export type Truth = boolean | "unknown" | undefined;

export function isBrokenBy({ negated }: Condition, truth: Truth): boolean {
  return truth !== undefined && truth !== !negated;
}

export function writeCondition({ name, negated, args }: Condition): string {
  return `${negated ? "!" : ""}${name}${args.length > 0 ? `(${args.join(", ")})` : ""}`;
}

const JUMPS: readonly ast.Expr["kind"][] = ["break", "continue", "return", "try"];

/** `inside` holds the labels around the expression, and `""` if a loop is among them. */
export function jumpsOut(expr: ast.Expr, kinds = JUMPS, inside: readonly string[] = []): boolean {
  if (expr.kind === "closure") return false;
  // Which jump a proposal's rule makes is not known before it is expanded.
  if (kinds === JUMPS && expr.kind === "macro" && expr.call.use && mayJump(expr.call.use.rule)) {
    return true;
  }
  const label = "label" in expr ? expr.label?.name : undefined;
  if (kinds.includes(expr.kind)) {
    const toLoop = expr.kind === "break" || expr.kind === "continue";
    if (!toLoop || !inside.includes(label ?? "")) return true;
  }
  const isLoop = expr.kind === "loop" || expr.kind === "while" || expr.kind === "for";
  const entered = [...inside, ...(isLoop ? [""] : []), ...(label ? [label] : [])];
  return childExprs(expr).some((child) => {
    const outside = expr.kind === "for" && child === expr.iterable;
    return jumpsOut(child, kinds, outside ? inside : entered);
  });
}

/** A loop, or a closure that is called again, brings the template back. */
function repeats(level: Level): boolean {
  if (!leadsIntoClosure(level)) return leadsIntoLoop(level);
  const stmt = level.block.stmts[level.at];
  const [closure = ""] = stmt?.kind === "let" ? bindingsIn(stmt.pattern) : [];
  return following(level).filter((node) => namesIn(node).has(closure)).length > 1;
}

export function callsPanic(expr: ast.Expr): boolean {
  const isPanic = expr.kind === "macro" && expr.call.path.segments[0]?.ident.name === "panic";
  return isPanic || childExprs(expr).some(callsPanic);
}

function catchesPanics(node: ast.Stmt | ast.Expr): boolean {
  const isCatch = node.kind === "path" && node.path.segments.at(-1)!.ident.name === "catch_unwind";
  return isCatch || childExprs(node).some(catchesPanics);
}

interface TypeFacts {
  readonly copy: boolean;
  readonly needs_drop: boolean;
}

function factsOf(type: Ty, body: Body): TypeFacts {
  const env = envOf(body.def);
  return { copy: isCopy(env, type), needs_drop: needsDrop(env, type) };
}

/** The answers about one case, each from the step of its judging that has them. */
export class Evidence {
  private probed: ReadonlyMap<string, TypeFacts> | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly sketch: Sketch,
    private readonly site: Site,
  ) {}

  bySyntax({ name, args }: Condition): Truth {
    const { site } = this;
    const [first, second] = args.map((hole) => site.fillings.get(hole)!);
    const root = first && rootOf(first);
    switch (name) {
      case "mutable":
        return this.isDeclaredMut(root);
      case "local":
        return declares(site.levels.at(-1)!, root);
      case "mentions":
        return namesIn(first!).has(rootOf(second!) ?? "");
      case "jumps":
        return jumpsOut(first!);
      case "in_closure":
        return site.levels.some(leadsIntoClosure);
      case "shadows":
        return this.shadows(args[0]!);
      case "used_later":
        return this.isUsedLater(root ?? "");
      default:
        return undefined;
    }
  }

  /** By a program of its own, so only for cases that syntax has not ruled out. */
  byProbe({ name, args, negated }: Condition): Truth {
    const [first, second] = args.map((hole) => this.site.fillings.get(hole)!);
    if (name === "disjoint") return !this.overlap(first!, second!);
    if (name === "pure") {
      const isPlace = rootOf(first!) !== undefined;
      const acts = actsVisibly(first!) || (isPlace && this.probe(args[0]!)?.copy === false);
      return acts ? false : negated ? undefined : true;
    }
    if (name !== "copy" && name !== "needs_drop") return undefined;
    const { kind } = holeNamed(this.plan.law, args[0])!;
    return kind === "var" ? undefined : (this.probe(args[0]!)?.[name] ?? "unknown");
  }

  /** `bodies` are those of one side. */
  bySide(condition: Condition, bodies: readonly Body[]): Truth {
    const { name, args } = condition;
    const filling = this.site.fillings.get(args[0] ?? "");
    if (name === "pure") {
      if (this.byProbe(condition) === false) return false;
      return !bodies.some((body) => actsInBody(body, args[0]!));
    }
    const root = filling && rootOf(filling);
    const body = root && bodies.find(({ locals }) => locals.some((one) => one.name === root));
    if (!body) return undefined;
    const local = body.locals.findIndex((declared) => declared.name === root);
    const { ty } = body.locals[local]!;
    const capture = levelsBelow(this.site, root).find(leadsIntoClosure);
    if (name === "borrowed") return capture !== undefined || isBorrowed(body, root);
    if (name === "initialized") {
      if (!isInitializedOnEntry(body, local)) return false;
      // What the closure itself does to it before the template is not followed.
      const mayMove = capture && !factsOf(ty, body).copy;
      return mayMove && namesBeside(this.site, capture).has(root) ? "unknown" : true;
    }
    const isVariable = holeNamed(this.plan.law, args[0])!.kind === "var";
    const isAboutType = name === "copy" || name === "needs_drop";
    return isAboutType && isVariable ? factsOf(ty, body)[name] : undefined;
  }

  byRuns({ name, args: [hole = ""] }: Condition, runs: readonly RunResult[]): Truth {
    if (name === "compiles") return runs.every(({ verdict }) => verdict !== "rejected");
    if (name !== "panics") return undefined;
    // A run reports only the panic that ends it.
    if (this.site.levels.flatMap(following).some(catchesPanics))
      return callsPanic(this.site.fillings.get(hole)!) && "unknown";
    return runs.some(({ panic }) => stackOf(panic).some((span) => isFromHole(span, hole)));
  }

  /** Only fillings shadow, so the first binding of a name is the context's. */
  private isDeclaredMut(name: string | undefined): boolean {
    let mutable: boolean | undefined;
    const look = (pattern: ast.Pattern): void => {
      if (pattern.kind === "ident" && pattern.ident.name === name) mutable ??= pattern.mutable;
    };
    rewriteFn(this.sketch.functions.at(-1)!, { pattern: seeing(look) });
    return mutable ?? false;
  }

  /** Generated names are all distinct but for shadows, and a shadow's original is in scope. */
  private shadows(hole: string): boolean {
    const { plan, site } = this;
    const own = bindingsBelow(site.fillings.get(hole)!);
    if (own.length === 0) return false;
    const enterExpr = (expr: ast.Expr): ast.Expr | undefined =>
      expr === site.slot ? expr : undefined;
    const outer = new Set(boundByTemplate(plan, site, hole));
    const look = (part: ast.Pattern): unknown =>
      part.kind === "ident" && outer.add(part.ident.name);
    rewriteFn(this.sketch.functions.at(-1)!, { enterExpr, pattern: seeing(look) });
    return own.some((name, at) => outer.has(name) || own.indexOf(name) < at);
  }

  private isUsedLater(root: string): boolean {
    const levels = levelsBelow(this.site, root);
    return (
      levels.some(repeats) ||
      levels.flatMap(following).some((node) => namesIn(node).has(root)) ||
      namesBeside(this.site, levels.at(-1)!).has(root)
    );
  }

  private overlap(first: ast.Expr, second: ast.Expr): boolean {
    if (printExpr(first) === printExpr(second)) return true;
    if (first.kind === "path" && second.kind === "path") return false;
    return overlapInRun(this.plan, this.sketch, this.site, [first, second]);
  }

  private probe(name: string): TypeFacts | undefined {
    const { plan, sketch, site } = this;
    this.probed ??=
      probeTypes(
        plan,
        sketch,
        site,
        (types, host) => new Map([...types].map(([one, type]) => [one, factsOf(type, host)])),
      ) ?? new Map();
    return this.probed.get(name);
  }
}
