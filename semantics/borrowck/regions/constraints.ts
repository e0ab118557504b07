/** Region variables and the outlives constraints between them. */
import { appended, NONE } from "../../lists.ts";
import type { Point } from "../../mir/dataflow.ts";
import type { Local } from "../../mir/mir.ts";
import type { Span } from "../../span.ts";
import type { Region, Ty } from "../../types/ty.ts";

/** A region variable. The universal ones come first: `'static`, then the item's parameters. */
export type RegionId = number;
export const STATIC_ID: RegionId = 0;
export const NO_REGION: RegionId = -1;
/** The point of a constraint that no one statement gives rise to. */
export const EVERYWHERE: Point = -1;

/** Why a constraint exists, which decides the one that an error blames. */
export type Category =
  | "return"
  | "constant"
  | "annotation"
  | "cast"
  /** The coercion to a smart pointer to `dyn`, whose default bound is `'static`. */
  | "boxedObject"
  | "argument"
  | "copy"
  | "assignment"
  | "usage"
  | "upvar"
  | "genericArgument"
  | "predicate"
  | "opaque"
  | "boring"
  | "signature"
  /** The region must outlive a placeholder that it cannot name, so it is `'static`. */
  | "unnameable";

export interface Cause {
  readonly category: Category;
  readonly span: Span;
  /** A requirement of a closure's body, passed on to the body that makes the closure. */
  readonly fromClosure?: boolean;
  /** Part of what `for` or `?` stands for, which the user did not write. */
  readonly desugared?: boolean;
  /** It comes from equating an associated type. */
  readonly projection?: boolean;
  /** The temporary being assigned. */
  readonly temporary?: Local;
}

export interface Constraint {
  readonly longer: RegionId;
  readonly shorter: RegionId;
  readonly cause: Cause;
  /** Where it holds. Only Polonius asks. */
  readonly point: Point;
}

/** `subject: region`, where `subject` is a parameter or an alias. Checked after inference. */
export interface TypeTest {
  readonly subject: Ty;
  readonly region: RegionId;
  readonly span: Span;
}

export function regionId(region: Region): RegionId {
  switch (region.kind) {
    case "regionVar":
      return region.index;
    case "static":
      return STATIC_ID;
    case "regionParam":
      return region.index + 1;
    default:
      return NO_REGION;
  }
}

export class Constraints {
  /** By region: the local in whose type it stands, or -1. */
  readonly owner: Local[] = [];
  /** By region: whether it stands in a statement's own types, as that of a borrow does. */
  readonly written: boolean[] = [];
  /** Each placeholder, and whether it came from relating types or from proving a bound. */
  readonly placeholders = new Map<RegionId, "type" | "bound">();
  readonly typeTests: TypeTest[] = [];
  /** The statement being checked. */
  point: Point = EVERYWHERE;

  private readonly edges: (readonly Constraint[])[] = [];

  get count(): number {
    return this.edges.length;
  }

  newRegion(owner: Local = -1, written = false): RegionId {
    this.owner.push(owner);
    this.written.push(written);
    return this.edges.push(NONE) - 1;
  }

  add(longer: RegionId, shorter: RegionId, cause: Cause): void {
    if (longer === shorter || longer === NO_REGION || shorter === NO_REGION) return;
    const { point } = this;
    this.edges[longer] = appended(this.from(longer), { longer, shorter, cause, point });
  }

  /** The constraints that `add` makes hold at every point, as those of a written type do. */
  everywhere<T>(add: () => T): T {
    const { point } = this;
    this.point = EVERYWHERE;
    const result = add();
    this.point = point;
    return result;
  }

  from(longer: RegionId): readonly Constraint[] {
    return this.edges[longer] ?? NONE;
  }

  /** A shortest chain of constraints to a region that passes the test. */
  pathTo(
    start: RegionId,
    test: (region: RegionId) => boolean,
  ): { path: Constraint[]; end: RegionId } | undefined {
    const arrival = new Map<RegionId, Constraint | undefined>([[start, undefined]]);
    for (const end of arrival.keys()) {
      if (test(end)) {
        const path: Constraint[] = [];
        for (let edge = arrival.get(end); edge; edge = arrival.get(edge.longer)) path.push(edge);
        return { path: path.reverse(), end };
      }
      for (const edge of this.from(end)) {
        if (!arrival.has(edge.shorter)) arrival.set(edge.shorter, edge);
      }
    }
    return undefined;
  }
}
