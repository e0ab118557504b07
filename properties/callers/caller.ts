/** Generates one caller. Its choices are kept, so that a later caller can begin as it did. */
import type { Def } from "../../semantics/names/def.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Call } from "../generate/api/instantiate.ts";
import { Choices } from "../generate/choices.ts";
import { sketchMain } from "../generate/program.ts";
import type { Sketch } from "../generate/sketch.ts";
import { argument, isAtHand } from "./arguments.ts";
import { finale, move } from "./moves.ts";
import { Plot } from "./plot.ts";
import type { Site } from "./sites.ts";
import type { Target } from "./target.ts";

/** How a caller began, as plain data. */
export interface Opening {
  /** The site that it was after, by its place in the target's list. */
  readonly site: number;
  readonly answers: readonly number[];
  /** How many answers had been given after each move. */
  readonly marks: readonly number[];
}

export interface Caller extends Sketch {
  readonly opening: Opening;
  readonly calls: readonly Call[];
  readonly crossed: readonly Ty[];
}

/** Gives recorded answers, then new ones, and records those too. */
class Replay extends Choices {
  private position = 0;

  constructor(
    readonly answers: number[],
    private readonly fresh: Choices,
  ) {
    super();
  }

  get given(): number {
    return this.position;
  }

  below(bound: number): number {
    return (this.answers[this.position++] ??= this.fresh.below(bound)) % Math.max(bound, 1);
  }
}

/** The API's functions that have the site in them, or that name the function which has. */
function leadingTo(target: Target, site: Site | undefined): Set<Def> {
  const names = site ? target.callersOf(site.owner) : new Set<string>();
  return new Set(target.functions.map(({ def }) => def).filter(({ name }) => names.has(name)));
}

/** The opening's moves, then `moves` new ones. */
export function generateCaller(
  target: Target,
  fresh: Choices,
  { site, answers, marks: known }: Opening,
  moves: number,
): Caller {
  const choices = new Replay([...answers], fresh);
  const profile = {
    support: target.support,
    dialects: [],
    daring: 0,
    proposal: argument,
    isAtHand,
  };
  const plot = new Plot(choices, profile, target, leadingTo(target, target.sites[site]));
  const marks: number[] = [];
  const sketch = sketchMain(plot, (g) => {
    while (marks.length < known.length + moves) {
      move(g);
      marks.push(choices.given);
    }
    finale(g);
  });
  const opening = { site, answers: choices.answers.slice(0, marks.at(-1)), marks };
  return { ...sketch, derives: [], opening, calls: plot.calls, crossed: plot.crossed };
}

/** The first `moves` of an opening. */
export function cutTo({ site, answers, marks }: Opening, moves: number): Opening {
  return { site, answers: answers.slice(0, marks[moves - 1] ?? 0), marks: marks.slice(0, moves) };
}
