/** What all the functions of one generated program share. */
import type * as ast from "../../semantics/syntax/ast.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Call, OpenParam } from "./api/instantiate.ts";
import type { Builder } from "./builder.ts";
import type { Choices } from "./choices.ts";
import type { Dialect } from "./dialects/dialect.ts";
import type { Fault, PlaceRules } from "./ownership.ts";
import type { Sketch } from "./sketch.ts";
import type { Support } from "./support.ts";
import { type Callable, callableType } from "./types/shapes.ts";

/** What kind of programs a campaign wants. It never says which rule is switched off. */
export interface Profile {
  readonly support: Support;
  readonly dialects: readonly Dialect[];
  /** The percentage of programs that try to break a rule. */
  readonly daring: number;
  readonly unsafe?: boolean;
  /** The percentage of `let`s that reuse a name. */
  readonly shadowing?: number;
  /** Programs may panic, and leak. */
  readonly mishaps?: boolean;
  /** How many times more often than usual values print when dropped. */
  readonly noise?: number;
  /** Proposes arguments for a generic parameter of the API, the most wanted first. */
  readonly genericArguments?: (g: Builder, open: OpenParam) => Iterable<Ty>;
  /** May make a new value in the generator's stead. */
  readonly proposal?: (g: Builder, type: Ty, fuel: number) => ast.Expr | undefined;
  /** Whether `proposal` can take a value from the scope, of a type that cannot be made. */
  readonly isAtHand?: (g: Builder, type: Ty) => boolean;
  /** Numbers at which a law's behaviour may change. */
  readonly landmarks?: readonly number[];
}

/** One way to make something. It answers undefined or false where it does not apply. */
export type Form<Args extends unknown[], Result> = readonly [
  weight: number,
  make: (g: Builder, ...args: Args) => Result | undefined | false,
];

const DARES: readonly (readonly [number, Fault])[] = [
  [40, "stale"],
  [10, "moved"],
  [6, "uninitialized"],
  [4, "immutable"],
  [12, "readOnly"],
  [8, "moveOut"],
  [8, "conflict"],
  [12, "escape"],
];

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const ATTEMPTS = 6;
const TASTES = [0, 1, 1, 1, 3];

/** `a` to `z`, then `a2` to `z2`, and so on. */
export function nthName(index: number): string {
  const round = Math.floor(index / LETTERS.length);
  return LETTERS.charAt(index % LETTERS.length) + (round > 0 ? round + 1 : "");
}

export class Draft {
  readonly functions: ast.FnItem[] = [];
  readonly derives = new Set<string>();
  /** Its calls of the API. */
  readonly calls: Call[] = [];
  readonly placeRules: PlaceRules;
  main: Builder | undefined;
  /** The one kind of fault that this program commits on purpose, until it has done so. */
  dare: Fault | undefined;
  /** How many more statements may be generated. */
  budget: number;
  private names = 0;
  private functionNames = 0;
  private numbers = 0;
  private closures = 0;
  /** Each program favours some forms and omits others, so that rare mixes come up. */
  private readonly tastes = new Map<object, readonly number[]>();

  constructor(
    readonly choices: Choices,
    readonly profile: Profile,
    size: number,
  ) {
    this.budget = size;
    this.dare = choices.percent(profile.daring) ? choices.among(DARES) : undefined;
    this.placeRules = {
      opaque: profile.support.noisy,
      writesThroughShared: profile.dialects.some((dialect) => dialect.writesThroughShared),
    };
  }

  /** Whether to commit this fault now. */
  dares(fault: Fault | undefined, chance = 60): boolean {
    if (this.dare !== fault || !this.choices.percent(chance)) return false;
    if (this.choices.percent(92)) this.dare = undefined;
    return true;
  }

  mayOmitMut(): boolean {
    return this.profile.dialects.some(({ omitsMut }) => omitsMut) && this.choices.percent(70);
  }

  freshName(): string {
    for (;;) {
      const name = nthName(this.names++);
      if (!this.profile.support.reserved.has(name)) return name;
    }
  }

  freshFunctionName(): string {
    for (;;) {
      const name = `helper${++this.functionNames}`;
      if (!this.profile.support.reserved.has(name)) return name;
    }
  }

  /** No two closures have the same type. */
  freshClosure(called: Callable): Ty {
    return callableType(called, ++this.closures);
  }

  /** Values differ from each other, so that output shows which one was seen. */
  freshNumber(): number {
    return (this.numbers++ % 40) + 1;
  }

  /** Tries forms, by weight, until one applies. */
  attempt<Args extends unknown[], Result>(
    forms: readonly Form<Args, Result>[],
    g: Builder,
    ...args: Args
  ): Result | undefined {
    let weights = this.tastes.get(forms);
    if (!weights) {
      weights = forms.map(([weight]) => weight * this.choices.pick(TASTES));
      this.tastes.set(forms, weights);
    }
    for (let tries = 0; tries < ATTEMPTS; tries++) {
      const form = this.choices.byWeights(forms, weights);
      const result = form?.[1](g, ...args);
      if (result !== undefined && result !== false) return result;
    }
    return undefined;
  }

  finish(main: ast.FnItem): Sketch {
    return { functions: [...this.functions, main], derives: [...this.derives] };
  }
}
