/** Whole programs, for the built-in properties. */
import { make } from "../../semantics/syntax/build.ts";
import { UNIT } from "../../semantics/types/make.ts";
import { Builder } from "./builder.ts";
import type { Choices } from "./choices.ts";
import { Draft, type Profile } from "./draft.ts";
import { useVariables } from "./observe.ts";
import { provoke } from "./provoke.ts";
import type { Sketch } from "./sketch.ts";
import { statement } from "./statements.ts";

/** A program whose `main` holds the statements that `fill` emits. */
export function sketchMain(draft: Draft, fill: (g: Builder) => void): Sketch {
  const g = new Builder(draft, UNIT);
  draft.main = g;
  const body = g.block("plain", () => void fill(g));
  return draft.finish(make.fn("main", [], undefined, body));
}

export function generateProgram(choices: Choices, profile: Profile, size: number): Sketch {
  return sketchMain(new Draft(choices, profile, size), (g) => {
    const afterwards = choices.pick([0, 0, 1, 2]);
    do statement(g);
    while (g.draft.budget > afterwards);
    provoke(g);
    while (g.draft.budget > 1) statement(g);
    useVariables(g, g.variables, choices.pick([50, 80, 100]));
  });
}
