/** A body while it is being improved, and how each of its locals is used. */
import type * as mir from "../../semantics/mir/mir.ts";
import { RETURN_PLACE } from "../../semantics/mir/mir.ts";
import { isIndirect } from "../../semantics/mir/places.ts";
import type { TyOf } from "../../semantics/types/ty.ts";
import { forEachPlace, type Node, type PlaceUse, takesAddress } from "../instances/uses.ts";
import type { Call } from "../rules/calls.ts";

export interface Draft {
  readonly argCount: number;
  readonly locals: mir.LocalDecl[];
  blocks: mir.BasicBlock[];
}

export function nodesOf({ statements, terminator }: mir.BasicBlock): Node[] {
  return [...statements, terminator];
}

export function calledItem({ callee }: Call): TyOf<"fnDef"> | undefined {
  return callee.kind === "constant" && callee.ty.kind === "fnDef" ? callee.ty : undefined;
}

export class Usage {
  readonly uses: number[];
  private readonly definitions: number[];
  private readonly addressed = new Set<mir.Local>();
  private readonly dropped = new Set<mir.Local>();

  constructor({ locals, blocks, argCount }: Draft) {
    this.definitions = locals.map((_, local) => (local >= 1 && local <= argCount ? 1 : 0));
    this.uses = locals.map((_, local) => (local === RETURN_PLACE ? Infinity : 0));
    const note = (place: mir.Place, use: PlaceUse): void => {
      const { local } = place;
      if (use === "write" && place.projection.length === 0) this.definitions[local]!++;
      else this.uses[local]!++;
      if (takesAddress(place, use)) this.addressed.add(local);
      if (use === "drop") this.dropped.add(local);
    };
    for (const { statements, terminator } of blocks) {
      for (const statement of statements) forEachPlace(statement, note);
      forEachPlace(terminator, note);
    }
  }

  get memoryLocals(): mir.Local[] {
    return [...this.addressed];
  }

  inMemory(local: mir.Local): boolean {
    return this.addressed.has(local);
  }

  /** It has one value, from a definition that comes before each use. */
  isFixed(local: mir.Local): boolean {
    return this.definitions[local] === 1 && !this.addressed.has(local);
  }

  /** A drop may come after its definition was skipped, or in a later turn of a loop. */
  isReplaceable(local: mir.Local): boolean {
    return this.isFixed(local) && local !== RETURN_PLACE && !this.dropped.has(local);
  }

  readsMemory(place: mir.Place): boolean {
    return this.addressed.has(place.local) || isIndirect(place);
  }
}
