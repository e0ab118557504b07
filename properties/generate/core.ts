/**
 * The core language that `--exhaustive` enumerates. Each decision is one choice, variables are
 * named and numbers are written in order, and `mut` stands where it is needed: so no two sequences
 * of choices give programs that differ only in their names.
 */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { isBuildable } from "./api/makers.ts";
import type { Builder } from "./builder.ts";
import { Choices } from "./choices.ts";
import { filled } from "./control.ts";
import { Draft, type Profile } from "./draft.ts";
import { printStatement } from "./observe.ts";
import { type Access, isMutating, type Place } from "./ownership.ts";
import { sketchMain } from "./program.ts";
import { borrowExpr, lending } from "./references.ts";
import type { Sketch } from "./sketch.ts";
import { bind } from "./statements.ts";
import { depthOf, isCopy, isPrintable } from "./types/facts.ts";
import { MUTABLE, refKindOf, refTo, SHARED } from "./types/reference-kinds.ts";
import { I32, innerOf, stdType } from "./types/shapes.ts";
import { FRESH, value } from "./values.ts";

const MAX_TYPE_DEPTH = 2;

/** For what the core leaves to the general generator: how a new value is written. */
class Unvarying extends Choices {
  below(bound: number): number {
    return Math.floor(bound / 2);
  }
}

export function coreDraft(profile: Profile): Draft {
  return new Draft(new Unvarying(), { ...profile, dialects: [], daring: 0, shadowing: 0 }, 0);
}

export class Core {
  constructor(
    private readonly g: Builder,
    private readonly choices: Choices,
    /** The types of new values. */
    readonly types: readonly Ty[],
  ) {}

  places(): Place[] {
    const places = this.g.variables.flatMap((variable) => this.g.placesOf(variable));
    return places.filter(({ type }) => isBuildable(type));
  }

  /** Emits statements whose sizes add up to `size`. A block counts one more than its content. */
  statements(size: number): void {
    for (let left = size; left > 0; left--) {
      const inner = this.g.variables.length > 0 ? this.choices.below(left) : 0;
      if (inner === 0) this.g.collect(this.choices.pick(this.simpleStatements()));
      else this.g.emit(make.braced(filled(this.g, "plain", () => this.statements(inner))));
      left -= inner;
    }
  }

  /** Each expression of the type: a new value, a place, or a borrow of a place. */
  values(type: Ty): (() => ast.Expr)[] {
    const places = this.places();
    const having = (wanted: Ty): Place[] => places.filter((place) => place.type === wanted);
    const uses = having(type).map((place) => () => this.use(place, "take"));
    const ref = refKindOf(type);
    if (!ref) return [() => value(this.g, type, FRESH), ...uses];
    const borrow = (place: Place) => () => borrowExpr(this.use(place, lending(ref)), ref);
    return [...having(innerOf(type)).map(borrow), ...uses];
  }

  private use(place: Place, access: Access): ast.Expr {
    if (isMutating(access)) this.g.needMutable(place, access);
    return place.expr;
  }

  private simpleStatements(): (() => unknown)[] {
    const { g } = this;
    const declare = (type: Ty, init: ast.Expr): unknown => bind(g, type, [init, []]);
    const all: (() => unknown)[] = this.types.map(
      (type) => () => declare(type, value(g, type, FRESH)),
    );
    for (const place of this.places()) {
      const { type, expr } = place;
      all.push(() => declare(type, expr));
      for (const kind of depthOf(type) < MAX_TYPE_DEPTH ? [SHARED, MUTABLE] : []) {
        all.push(() =>
          declare(refTo(type, kind), borrowExpr(this.use(place, lending(kind)), kind)),
        );
      }
      for (const assigned of this.values(type)) {
        all.push(() => g.emit(make.assign(this.use(place, "assign"), assigned())));
      }
      if (isPrintable(type) && place.path === "") all.push(() => printStatement(g, place));
      if (!isCopy(type)) all.push(() => g.emit(make.call("drop", [expr])));
    }
    return all;
  }
}

export function enumerateProgram(choices: Choices, profile: Profile, size: number): Sketch {
  const owned = profile.noise ? profile.support.noisy : stdType("boxed::Box", I32);
  return sketchMain(coreDraft(profile), (g) => new Core(g, choices, [I32, owned]).statements(size));
}
