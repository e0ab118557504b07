/** What all parts of one generated caller share. */
import type { Def } from "../../semantics/names/def.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { ApiFunction } from "../generate/api/functions.ts";
import type { Builder } from "../generate/builder.ts";
import type { Choices } from "../generate/choices.ts";
import { Draft, type Profile } from "../generate/draft.ts";
import type { Variable } from "../generate/ownership.ts";
import { Cast } from "./cast.ts";
import type { Target } from "./target.ts";

/** With one of these words, an API may promise something about threads that the checker cannot see. */
const OF_THREADS = /^(Send|Sync|static|spawn|thread|Atomic\w+)$/;

function mayRace({ words, sites }: Target): number {
  if (
    sites.some(({ owner }) => owner.kind === "impl") &&
    (words.has("Send") || words.has("Sync"))
  ) {
    return 55;
  }
  return [...words].some((word) => OF_THREADS.test(word)) ? 12 : 0;
}

export class Plot extends Draft {
  readonly cast: Cast;
  readonly usesThreads: boolean;
  /** The percentage of numbers that are extreme ones. */
  readonly wildness: number;
  /** The percentage of calls whose panics are caught. */
  readonly caution: number;
  /** The types that went to another thread, by value or behind a reference. */
  readonly crossed: Ty[] = [];
  /** The references to values that were leaked, so that any closure may hold them. */
  readonly leaked = new Set<Variable>();
  private readonly favour = new Map<ApiFunction, number>();

  constructor(
    choices: Choices,
    profile: Omit<Profile, "genericArguments">,
    readonly target: Target,
    /** The functions that lead to the site which this caller is after. */
    readonly focus: ReadonlySet<Def>,
  ) {
    const genericArguments: Profile["genericArguments"] = (g, open) =>
      plotOf(g).cast.argumentsFor(open);
    super(choices, { ...profile, genericArguments }, 0);
    this.usesThreads = choices.percent(mayRace(target));
    this.cast = new Cast(choices, target, this.usesThreads);
    this.wildness = choices.pick([0, 0, 0, 10, 30]);
    this.caution = choices.pick(this.cast.mayPanic ? [0, 30, 60] : [0, 0, 0, 30]);
  }

  /** Each caller leaves some functions out and dwells on others, so that rare mixes come up. */
  favourOf(fn: ApiFunction): number {
    let favour = this.favour.get(fn);
    if (favour === undefined) {
      favour = this.focus.has(fn.def) ? 12 : this.choices.pick([1, 4, 4, 8]);
      this.favour.set(fn, favour);
    }
    return favour;
  }
}

export function plotOf({ draft }: Builder): Plot {
  return draft as Plot;
}

/** Runs `action` while the variables that are there now can be used only if they are `shown`. */
export function showingOnly<T>(
  g: Builder,
  isShown: (variable: Variable) => boolean,
  action: () => T,
): T {
  const concealed = g.variables.filter((variable) => !variable.hidden && !isShown(variable));
  for (const variable of concealed) variable.hidden = true;
  const result = action();
  for (const variable of concealed) variable.hidden = false;
  return result;
}
