/** Asks the checker what a law's templates do to their variables, so that fewer cases are wasted. */
import { finish } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { errorCodes } from "../describe.ts";
import { check } from "../evaluate.ts";
import { coreDraft } from "../generate/core.ts";
import { isSized } from "../generate/gen-type.ts";
import { sketchMain } from "../generate/program.ts";
import { letOfType } from "../generate/statements.ts";
import { construct, FRESH } from "../generate/values.ts";
import { type Bench, sideOf } from "./judge.ts";
import { typeSource } from "./law.ts";
import { siteOf, slot } from "./splice.ts";

export type Sides = "none" | "some" | "all";

export interface Effects {
  /** On which sides the variable is gone afterwards, if its type is not `Copy`. */
  readonly moves: Sides;
  /** On which sides it must be declared `mut`. */
  readonly mutates: Sides;
}

const IMMUTABLE = ["E0384", "E0594", "E0596"];

/** The errors of each side where the variable is immutable, and is used after the template. */
function errorsAround(bench: Bench, tested: LawHole): string[][] {
  const { law, profile, written, derives } = bench.plan;
  const sketch = sketchMain(coreDraft(profile), (g) => {
    const fillings = law.holes.map((hole): ast.Expr => {
      const type = written.get(typeSource(law, hole)) ?? profile.support.noisy;
      if (hole.kind === "stmts" || !isSized(type)) return make.blockExpr([]);
      if (hole.kind === "expr") return construct(g, type, FRESH);
      const { binding, name } = letOfType(g, type, FRESH);
      binding.mutable = hole !== tested;
      return make.pathExpr(name);
    });
    g.emit(slot(fillings));
    g.emit(make.borrow(fillings[law.holes.indexOf(tested)]!));
  });
  const site = siteOf(law, sketch)!;
  return law.templates.map((template) => {
    const file = sideOf(bench, { ...sketch, derives }, site, template);
    return errorCodes(finish(check(file, { ...bench.options, allow: [] }, law.source)).result);
  });
}

export function effectsOn(bench: Bench, hole: LawHole): Effects {
  const errors = errorsAround(bench, hole);
  const sides = (codes: readonly string[]): Sides => {
    const count = errors.filter((side) => side.some((code) => codes.includes(code))).length;
    return count === 0 ? "none" : count === errors.length ? "all" : "some";
  };
  return { moves: sides(["E0382"]), mutates: sides(IMMUTABLE) };
}
