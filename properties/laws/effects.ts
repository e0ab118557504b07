/** Asks the checker what a law's templates need of their holes, so that fewer cases are wasted. */
import type { Checked } from "../../machine/run.ts";
import { finish } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { showTy } from "../../semantics/types/print.ts";
import { errorCodes } from "../describe.ts";
import { check } from "../evaluate.ts";
import { construct } from "../generate/construct.ts";
import { coreDraft } from "../generate/core.ts";
import { sketchMain } from "../generate/program.ts";
import { type Sketch, slot } from "../generate/sketch.ts";
import { letOfType } from "../generate/statements.ts";
import { DERIVABLE } from "../generate/support.ts";
import { isSized } from "../generate/types/facts.ts";
import { FRESH } from "../generate/values.ts";
import { type Bench, sideOf } from "./judge.ts";
import { typeSource } from "./law.ts";
import type { Plan } from "./plan.ts";
import { mainOf } from "./probe.ts";
import { siteOf } from "./splice.ts";

export type Sides = "none" | "some" | "all";

export interface Effects {
  /** On which sides the variable is gone afterwards, if its type is not `Copy`. */
  readonly moves: Sides;
  /** On which sides it must be declared `mut`. */
  readonly mutates: Sides;
}

const IMMUTABLE = ["E0384", "E0594", "E0596"];

/** The plainest case. The variable of `tested` is immutable, and is used after the template. */
function plainCase({ law, profile, written }: Plan, tested?: LawHole): Sketch {
  return sketchMain(coreDraft(profile), (g) => {
    const fillings = law.holes.map((hole): ast.Expr => {
      const type = written.get(typeSource(law, hole)) ?? profile.support.noisy;
      if (hole.kind === "stmts" || !isSized(type)) return make.blockExpr([]);
      if (hole.kind === "expr") return construct(g, type, FRESH);
      const { binding, name } = letOfType(g, type, FRESH);
      binding.mutable = hole !== tested;
      return make.pathExpr(name);
    });
    g.emit(slot(fillings));
    if (tested) g.emit(make.borrow(fillings[law.holes.indexOf(tested)]!));
  });
}

/** Types last only until the next program is checked, so `read` must make what it needs of them. */
function checkSides<T>(bench: Bench, sketch: Sketch, read: (checked: Checked) => T): T[] {
  const { law } = bench.plan;
  const site = siteOf(law, sketch)!;
  return law.settings.map(({ options }, side) => {
    const file = sideOf(bench, sketch, site, side);
    return read(finish(check(file, { ...options, allow: [] }, law.source)));
  });
}

export function effectsOn(bench: Bench, hole: LawHole): Effects {
  const sketch = { ...plainCase(bench.plan, hole), derives: [...bench.plan.derives] };
  const errors = checkSides(bench, sketch, ({ result }) => errorCodes(result));
  const sides = (codes: readonly string[]): Sides => {
    const count = errors.filter((side) => side.some((code) => codes.includes(code))).length;
    return count === 0 ? "none" : count === errors.length ? "all" : "some";
  };
  return { moves: sides(["E0382"]), mutates: sides(IMMUTABLE) };
}

/** The traits without which the templates would mean something else for a helper type. */
export function neededDerives(bench: Bench): readonly string[] {
  const { holes } = bench.plan.law;
  if (holes.every(({ kind, type, sameAs }) => kind === "stmts" || type || sameAs)) return [];
  const sketch = plainCase(bench.plan);
  const meaning = (derives: readonly string[]): (string | undefined)[] =>
    checkSides(bench, { ...sketch, derives }, (checked) =>
      mainOf(checked)
        ?.locals.map(({ ty }) => showTy(ty))
        .join(),
    );
  const full = meaning(DERIVABLE);
  // The templates want a type of another shape, so this case says nothing.
  if (full.includes(undefined)) return DERIVABLE;
  const suffice = (derives: readonly string[]): boolean => meaning(derives).join() === full.join();
  if (suffice([])) return [];
  return DERIVABLE.filter((trait) => !suffice(DERIVABLE.filter((other) => other !== trait)));
}
