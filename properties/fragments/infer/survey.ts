/** Type-checks a sketch's bodies with an inference variable for each hole. */
import type { Diagnostic } from "../../../semantics/diagnostics.ts";
import type { Def } from "../../../semantics/names/def.ts";
import type { Span } from "../../../semantics/span.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { checkFunction } from "../../../semantics/typeck/body.ts";
import { isTyVar } from "../../../semantics/typeck/classify.ts";
import { Checker } from "../../../semantics/typeck/context.ts";
import type { Cause } from "../../../semantics/typeck/unmet.ts";
import { type Folder, foldPredicate, foldTy } from "../../../semantics/types/fold.ts";
import { ERROR } from "../../../semantics/types/make.ts";
import { Has, type Predicate, type Ty, type TyOf } from "../../../semantics/types/ty.ts";
import { expanded, type Sketch } from "../sketch.ts";
import { HOLE_TRAIT } from "../write.ts";

export class Survey extends Checker {
  readonly holes = new Map<number, Ty>();
  /** Each type whose shape the checker needed, as far as it was known there. */
  readonly needed: { readonly ty: Ty; readonly span: Span; readonly hole?: number }[] = [];
  readonly errors: Diagnostic[];

  private readonly opening: Folder = {
    mask: Has.Projection,
    ty: (ty) => {
      const id = ty.kind === "projection" ? this.holeNamedBy(ty) : undefined;
      if (id === undefined) return undefined;
      if (!this.holes.has(id)) this.holes.set(id, this.infer.fresh());
      return this.holes.get(id);
    },
  };

  constructor(
    def: Def,
    private readonly sketch: Sketch,
  ) {
    super(def);
    const { diagnostics } = def.crate;
    const earlier = diagnostics.length;
    checkFunction(this, def.node as ast.FnItem);
    this.solve();
    this.errors = diagnostics.slice(earlier).filter(({ level }) => level === "error");
  }

  private holeNamedBy({ def, args: [self, number] }: TyOf<"projection">): number | undefined {
    if (def.parent?.name === HOLE_TRAIT && number?.kind === "const") return Number(number.value);
    if (def.parent?.name !== "Index" || self?.kind !== "adt") return undefined;
    const element = this.sketch.types.get(self.def.name)?.element ?? "";
    const id = /^§(\d+)§$/.exec(expanded(this.sketch, element))?.[1];
    return id === undefined ? undefined : Number(id);
  }

  override normalize(ty: Ty, span: Span): Ty {
    return super.normalize(foldTy(ty, this.opening), span);
  }

  override register(predicate: Predicate, span: Span, cause?: Cause): void {
    super.register(foldPredicate(predicate, this.opening), span, cause);
  }

  /** An unknown type is no error here, and later code may still decide it. */
  override structural(ty: Ty, span: Span): Ty {
    const known = this.known(ty);
    this.needed.push({ ty: known, span, hole: this.holeOf(known) });
    if (!isTyVar(known)) return known;
    this.tainted = true;
    return ERROR;
  }

  typeAt({ lo, hi }: Span): Ty | undefined {
    return this.needed.find(({ span }) => span.lo === lo && span.hi === hi)?.ty;
  }

  /** The hole whose type is this open variable. */
  holeOf(ty: Ty): number | undefined {
    const variable = this.infer.shallow(ty);
    if (variable.kind !== "infer") return undefined;
    return [...this.holes].find(([, other]) => this.infer.shallow(other) === variable)?.[0];
  }
}
