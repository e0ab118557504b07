/** The accesses that already have an error. As in rustc, they hide others of the same expression. */
import type { Cfg, Point } from "../mir/dataflow.ts";
import type { Local, Place } from "../mir/mir.ts";
import { samePlace } from "../mir/places.ts";
import { Has } from "../types/ty.ts";
import type { Access } from "./accesses.ts";
import { sameSpan } from "./report/sites.ts";

interface Refusal {
  readonly access: Access;
  readonly code: string | null;
}

/** In rustc each mention of such a field has regions of its own, so no two mentions are equal. */
function hasFieldWithRegions({ projection }: Place): boolean {
  const regions = Has.FreeRegion | Has.ErasedRegion;
  return projection.some(({ kind, ty }) => kind === "field" && (ty.flags & regions) !== 0);
}

export class Refusals {
  private readonly byLocal = new Map<Local, Refusal[]>();

  /** An error with an `allowed` code hides only its like, so that the others still reject. */
  constructor(
    private readonly cfg: Cfg,
    private readonly allowed: readonly string[],
  ) {}

  isAllowed(code: string | null): boolean {
    return code !== null && this.allowed.includes(code);
  }

  add(access: Access, code: string | null): void {
    const earlier = this.byLocal.get(access.place.local);
    if (earlier) earlier.push({ access, code });
    else this.byLocal.set(access.place.local, [{ access, code }]);
  }

  /** Without a code: whether every error of this access would be hidden. */
  hides(access: Access, code?: string | null): boolean {
    const earlier = this.byLocal.get(access.place.local) ?? [];
    return earlier.some(
      (refusal) =>
        (refusal.code === code || !this.isAllowed(refusal.code)) &&
        samePlace(refusal.access.place, access.place) &&
        (refusal.access.kind === access.kind || !hasFieldWithRegions(access.place)) &&
        this.isSameExpression(refusal.access, access),
    );
  }

  /** rustc compares spans. Generated programs have none, so the usual cases are spelled out. */
  private isSameExpression(earlier: Access, later: Access): boolean {
    if (sameSpan(earlier.span, later.span)) return true;
    // A binding of an arm with a guard is borrowed for the guard, and then moved.
    const node = this.cfg.at(earlier.point);
    const role = node.kind === "assign" ? this.cfg.body.locals[node.place.local]!.role : undefined;
    if (role?.kind === "guardRef" && later.kind === "move") {
      const bound = this.cfg.at(later.point);
      const { locals } = this.cfg.body;
      const names = [node, bound].map(
        (one) => one.kind === "assign" && locals[one.place.local]!.name,
      );
      if (names[0] === names[1]) return true;
    }
    if (earlier.kind === "free") return later.kind === "free";
    return this.replacement(earlier) === this.replacement(later);
  }

  /** An assignment that drops the old value is written on both edges of that drop. */
  private replacement({ point }: Access): Point {
    const { cfg } = this;
    const block = cfg.blockOf[point]!;
    const before = cfg.starts[block] === point ? cfg.predecessors[block]![0] : undefined;
    if (before === undefined) return point;
    const { terminator } = cfg.body.blocks[before]!;
    return terminator.kind === "drop" && terminator.replace ? cfg.terminatorPoint(before) : point;
  }
}
