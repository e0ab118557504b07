/** The stack of drop scopes, and the three ways out of one: its end, a jump and a panic. */
import type { Span } from "../../span.ts";
import { endOf } from "../../span.ts";
import type { BlockId, Local } from "../mir.ts";
import { localPlace } from "../places.ts";
import type { Cfg } from "./cfg.ts";

type ScheduledDrop =
  | { readonly kind: "value" | "storage"; readonly local: Local }
  /** Code that stands in the place of a drop. It is lowered anew on each way out. */
  | { readonly kind: "deferred"; readonly lower: () => void };

/** A block that runs the scope's first `count` drops and then jumps on. */
interface Exit {
  readonly count: number;
  readonly entry: BlockId;
  readonly unwindBase: BlockId | undefined;
}

/** The depth of a scope that is not on the stack, and so never ends. */
export const ENDLESS = -1;

export class Scope {
  drops: ScheduledDrop[] = [];
  hasValues = false;
  /** `unwinds[i]` runs the drops up to `drops[i]`, then goes to `unwindBase`. */
  unwinds: BlockId[] = [];
  unwindBase: BlockId | undefined = undefined;
  /** By the block that the exit leads to. */
  exits: Map<BlockId, Exit> | undefined = undefined;

  constructor(
    readonly depth: number,
    readonly span: Span,
  ) {}

  schedule(local: Local, kind: "value" | "storage"): void {
    this.drops.push({ local, kind });
    if (kind === "value") this.hasValues = true;
  }

  defer(lower: () => void): void {
    this.drops.push({ kind: "deferred", lower });
    this.hasValues = true;
  }

  /** Forgets the later drops, so that another alternative of a pattern can schedule them again. */
  truncate(count: number): void {
    if (this.drops.length === count) return;
    this.drops.length = count;
    this.unwinds.length = Math.min(count, this.unwinds.length);
    this.exits = undefined;
  }
}

export class Scopes {
  private stack: Scope[] = [];
  private resume: BlockId | undefined;
  /** In deferred code: where a panic goes once it has left the stack's scopes. */
  private beyond: BlockId | undefined;

  constructor(
    private readonly cfg: Cfg,
    private readonly bodySpan: Span,
  ) {}

  get depth(): number {
    return this.stack.length;
  }

  /** The scope's drops take the last character of `span`. */
  push(span: Span): Scope {
    const scope = new Scope(this.stack.length, span);
    this.stack.push(scope);
    return scope;
  }

  /** Leaves the innermost scope by its end. */
  pop(): void {
    this.emitDrops(this.stack[this.stack.length - 1]!, 0);
    this.stack.pop();
  }

  /** Leaves the innermost scope, whose values have all been moved away. */
  discard(): void {
    this.stack.pop();
  }

  /** Ends the current block with a jump to `target` that leaves all but `depth` scopes. */
  exit(depth: number, target: BlockId, span: Span): void {
    let next = target;
    for (let index = depth; index < this.stack.length; index++) {
      next = this.exitThrough(this.stack[index]!, next);
    }
    this.cfg.goto(next, span);
  }

  /** Where a panic at this point goes. Even with nothing to drop, the checker sees it leave. */
  unwind(): BlockId {
    return this.unwindBelow(this.stack.length);
  }

  /** As `unwind`, but undefined if there is nothing to drop. */
  cleanup(): BlockId | undefined {
    const hasWork = this.beyond !== undefined || this.stack.some((scope) => scope.hasValues);
    return hasWork ? this.unwind() : undefined;
  }

  /** No jump leaves deferred code, so it starts a stack of its own. */
  private lowerDeferred(lower: () => void, unwind: BlockId): void {
    const { stack, beyond } = this;
    this.stack = [];
    this.beyond = unwind;
    lower();
    this.stack = stack;
    this.beyond = beyond;
  }

  /** A second panic drops the code's own variables and aborts, as one in a destructor does. */
  private deferredCleanup(lower: () => void, target: BlockId, span: Span): BlockId {
    const { cfg } = this;
    const resumeAt = cfg.current;
    const entry = (cfg.current = cfg.newBlock());
    this.lowerDeferred(lower, cfg.newCleanup({ kind: "resume", aborts: true, span }));
    cfg.goto(target, span);
    for (const block of cfg.blocks.slice(entry)) block.cleanup = true;
    cfg.current = resumeAt;
    return entry;
  }

  private unwindBelow(depth: number): BlockId {
    let next =
      this.beyond ??
      (this.resume ??= this.cfg.newCleanup({ kind: "resume", span: endOf(this.bodySpan) }));
    for (let index = 0; index < depth; index++) {
      const scope = this.stack[index]!;
      if (scope.hasValues) next = this.unwindThrough(scope, scope.drops.length, next);
    }
    return next;
  }

  private unwindThrough(scope: Scope, count: number, base: BlockId): BlockId {
    if (scope.unwindBase !== base) {
      scope.unwindBase = base;
      scope.unwinds = [];
    }
    const { unwinds } = scope;
    while (unwinds.length < count) {
      const drop = scope.drops[unwinds.length]!;
      const target = unwinds.at(-1) ?? base;
      if (drop.kind === "storage") {
        unwinds.push(target);
        continue;
      }
      const span = endOf(scope.span);
      unwinds.push(
        drop.kind === "deferred"
          ? this.deferredCleanup(drop.lower, target, span)
          : this.cfg.newCleanup({ kind: "drop", place: localPlace(drop.local), target, span }),
      );
    }
    return count === 0 ? base : unwinds[count - 1]!;
  }

  /** Jumps to one target share their drops, which keeps a body with many `?`s linear. */
  private exitThrough(scope: Scope, next: BlockId): BlockId {
    const count = scope.drops.length;
    if (count === 0) return next;
    const unwindBase = scope.hasValues ? this.unwindBelow(scope.depth) : undefined;
    let known = scope.exits?.get(next);
    if (known?.unwindBase !== unwindBase) known = undefined;
    if (known?.count === count) return known.entry;

    const { cfg } = this;
    const resumeAt = cfg.current;
    const entry = (cfg.current = cfg.newBlock());
    this.emitDrops(scope, known?.count ?? 0);
    cfg.goto(known?.entry ?? next, scope.span);
    cfg.current = resumeAt;
    (scope.exits ??= new Map()).set(next, { count, entry, unwindBase });
    return entry;
  }

  private emitDrops(scope: Scope, downTo: number): void {
    if (scope.drops.length === downTo) return;
    const { cfg } = this;
    const span = endOf(scope.span);
    for (let index = scope.drops.length - 1; index >= downTo; index--) {
      const drop = scope.drops[index]!;
      if (drop.kind === "storage") {
        cfg.push({ kind: "storageDead", local: drop.local, span });
        continue;
      }
      const unwind = this.unwindThrough(scope, index, this.unwindBelow(scope.depth));
      if (drop.kind === "deferred") {
        this.lowerDeferred(drop.lower, unwind);
        continue;
      }
      const target = cfg.newBlock();
      cfg.terminate({ kind: "drop", place: localPlace(drop.local), target, unwind, span });
      cfg.current = target;
    }
  }
}
