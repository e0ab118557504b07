/** The blocks that drop whatever part of a place is still initialised. */
import type { Span } from "../../span.ts";
import type { Env } from "../../traits/env.ts";
import { isBox } from "../../traits/builtin.ts";
import { needsDrop } from "../../traits/properties.ts";
import { tyAt } from "../../types/fold.ts";
import { arrayTy, constTy, INTS } from "../../types/make.ts";
import type { TyOf } from "../../types/ty.ts";
import type { BitSet } from "../bit-set.ts";
import type { BlockId, Body, Local, Place, Projection, Statement, Terminator } from "../mir.ts";
import type { MovePath } from "../move-paths.ts";
import { childOf } from "../move-paths.ts";
import { localPlace, project } from "../places.ts";
import { arrayLength, fieldTypes } from "../shapes.ts";

/** What is known of each move path just before a drop. */
export interface DropState {
  readonly initialized: BitSet;
  readonly uninitialized: BitSet;
}

/** Where to go once something is dropped, and if its destructor panics. */
export interface Continuation {
  readonly target: BlockId;
  readonly unwind: BlockId | undefined;
  readonly cleanup: boolean;
}

/** Makes the blocks for one step of a drop, and returns the first. */
type Rung = (next: Continuation) => BlockId;

export class DropLadder {
  constructor(
    private readonly body: Body,
    private readonly env: Env,
    private readonly flags: ReadonlyMap<MovePath, Local>,
    private readonly state: DropState,
    private readonly span: Span,
  ) {}

  drop(path: MovePath, next: Continuation): BlockId {
    const { initialized, uninitialized } = this.state;
    const { index, end, ty } = path;
    if (initialized.firstInRange(index, end) < 0 || !needsDrop(this.env, ty)) return next.target;
    if (uninitialized.firstInRange(index, end) < 0) return this.dropWhole(path.place, next);
    if (path.children.length === 0) return this.dropIfHeld(path, path.place, next);
    if (ty.kind === "array") return this.climb(this.arrayRungs(path, ty), next);
    if (ty.kind === "adt" && isBox(ty)) return this.climb(this.boxRungs(path, ty), next);
    if (ty.kind === "adt" && ty.def.kind === "enum") return this.dropEnum(path, next);
    return this.climb(this.fieldRungs(path, 0), next);
  }

  private block(terminator: Terminator, next: Continuation, statements: Statement[] = []): BlockId {
    return this.body.blocks.push({ statements, terminator, cleanup: next.cleanup }) - 1;
  }

  private dropWhole(place: Place, next: Continuation, boxShell = false): BlockId {
    const { target, unwind } = next;
    return this.block({ kind: "drop", place, target, unwind, boxShell, span: this.span }, next);
  }

  /** Runs the rung only if `owner` itself, leaving its tracked parts aside, holds a value. */
  private ifHeld(owner: MovePath, next: Continuation, rung: Rung): BlockId {
    if (!this.state.initialized.has(owner.index)) return next.target;
    const otherwise = rung(next);
    if (!this.state.uninitialized.has(owner.index)) return otherwise;
    const operand = { kind: "copy", place: localPlace(this.flags.get(owner)!) } as const;
    const { span } = this;
    const targets = [next.target];
    return this.block({ kind: "switch", operand, values: [0n], targets, otherwise, span }, next);
  }

  private dropIfHeld(owner: MovePath, place: Place, next: Continuation): BlockId {
    return this.ifHeld(owner, next, () => this.dropWhole(place, next));
  }

  /** Chains the rungs so that a panic in one still runs those after it. */
  private climb(rungs: readonly Rung[], last: Continuation): BlockId {
    let next = last;
    for (let index = rungs.length - 1; index >= 0; index--) {
      const rung = rungs[index]!;
      let { unwind } = next;
      if (index > 0 && !next.cleanup) {
        const target = unwind ?? this.resume();
        unwind = rung({ target, unwind: undefined, cleanup: true });
      }
      next = { target: rung(next), unwind, cleanup: next.cleanup };
    }
    return next.target;
  }

  private resume(): BlockId {
    const terminator: Terminator = { kind: "resume", span: this.span };
    return this.body.blocks.push({ statements: [], terminator, cleanup: true }) - 1;
  }

  private partRungs(owner: MovePath, steps: readonly Projection[]): Rung[] {
    return steps
      .filter((step) => needsDrop(this.env, step.ty))
      .map((step) => {
        const child = childOf(owner, step);
        if (child) return (next) => this.drop(child, next);
        return (next) => this.dropIfHeld(owner, project(owner.place, step), next);
      });
  }

  private fieldRungs(owner: MovePath, variant: number): Rung[] {
    const types = fieldTypes(this.env, owner.ty, variant);
    return this.partRungs(
      owner,
      types.map((ty, index) => ({ kind: "field", index, ty })),
    );
  }

  private boxRungs(owner: MovePath, ty: TyOf<"adt">): Rung[] {
    const content = this.partRungs(owner, [{ kind: "deref", ty: tyAt(ty.args, 0) }]);
    const free: Rung = (next) => this.dropWhole(owner.place, next, true);
    return [...content, (next) => this.ifHeld(owner, next, free)];
  }

  /** The tracked elements one by one, and the runs between them whole, last first as in rustc. */
  private arrayRungs(owner: MovePath, ty: TyOf<"array">): Rung[] {
    const steps: Projection[] = [];
    let from = 0;
    const addRun = (to: number): void => {
      if (to <= from) return;
      const run = arrayTy(ty.item, constTy(BigInt(to - from)));
      steps.push({ kind: "subslice", from, to, fromEnd: false, ty: run });
    };
    const elements = owner.children
      .map((child) => child.place.projection.at(-1)!)
      .filter((step) => step.kind === "constantIndex")
      .sort((left, right) => left.offset - right.offset);
    for (const element of elements) {
      addRun(element.offset);
      steps.push(element);
      from = element.offset + 1;
    }
    addRun(arrayLength(ty) ?? 0);
    return this.partRungs(owner, steps.reverse());
  }

  private dropEnum(owner: MovePath, last: Continuation): BlockId {
    const { place } = owner;
    const { span } = this;
    return this.ifHeld(owner, last, (next) => {
      const values: bigint[] = [];
      const targets: BlockId[] = [];
      for (const child of owner.children) {
        const step = child.place.projection.at(-1)!;
        const variant = step.kind === "downcast" ? step.variant : 0;
        values.push(BigInt(variant));
        targets.push(this.climb(this.fieldRungs(child, variant), next));
      }
      const otherwise = this.dropWhole(place, next);
      const index = localPlace(this.body.locals.push({ ty: INTS.usize, mutable: true, span }) - 1);
      const operand = { kind: "move", place: index } as const;
      return this.block({ kind: "switch", operand, values, targets, otherwise, span }, next, [
        { kind: "assign", place: index, value: { kind: "variantIndex", place }, span },
      ]);
    });
  }
}
