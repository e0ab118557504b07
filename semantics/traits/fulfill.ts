/** The obligations of one body, each retried only when a variable that it waits for is bound. */
import { NONE } from "../lists.ts";
import type { Span } from "../span.ts";
import { predicateFlags } from "../types/binder.ts";
import { walk } from "../types/fold.ts";
import { ERASED } from "../types/make.ts";
import type { Arg, Predicate, Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import type { Env } from "./env.ts";
import type { RegionSink } from "./infer.ts";
import { Inference } from "./infer.ts";
import { normalizePredicate, normalizeTy } from "./project.ts";
import { Recall, recallKey } from "./recall.ts";
import type { Refusal } from "./solve.ts";
import { evaluate, goalKey, isCoinductive, isPlainlySized, step } from "./solve.ts";

export interface Obligation {
  readonly predicate: Predicate;
  readonly span: Span;
  /** Whatever the caller wants back with a failure. Derived obligations inherit it. */
  readonly cause?: unknown;
  /** The obligation whose proof needs this one. */
  readonly parent?: Obligation;
  readonly depth?: number;
}

export interface Failure {
  /** The innermost obligation that fails, resolved. */
  readonly obligation: Obligation;
  /** The registered obligation that led to it, resolved. */
  readonly root: Obligation;
  readonly refusal: Refusal;
}

export class Fulfillment {
  private queue: Obligation[] = [];
  private readonly stalled = new Set<Obligation>();
  private readonly watchers = new Map<number, Obligation[]>();
  private awaitingKind: Obligation[] = [];
  /** The inference's clock when watchers were last woken. Its trail can shrink meanwhile. */
  private seen: number;
  /** The large goals that were replaced by what they need. */
  private readonly reduced: Recall<true>;

  constructor(readonly inference: Inference) {
    this.seen = inference.clock;
    this.reduced = new Recall(inference);
  }

  /** Normalises the predicate too. */
  register(obligation: Obligation): void {
    const { predicate } = obligation;
    if (predicate.kind === "outlives" && !this.inference.regions) return;
    const nested: Predicate[] = [];
    this.inference.span = obligation.span;
    const normal = normalizePredicate(this.inference, predicate, nested);
    for (const inner of nested) this.queue.push({ ...obligation, predicate: inner });
    this.queue.push(normal === predicate ? obligation : { ...obligation, predicate: normal });
  }

  normalize(ty: Ty, span: Span): Ty {
    if (!(ty.flags & (Has.Projection | Has.Opaque))) return ty;
    const nested: Predicate[] = [];
    this.inference.span = span;
    const normal = normalizeTy(this.inference, ty, nested);
    for (const predicate of nested) this.queue.push({ predicate, span });
    return normal;
  }

  /** What is neither proved nor refuted. The predicates may mention variables bound since. */
  get pending(): Obligation[] {
    return [...this.stalled, ...this.awaitingKind, ...this.queue];
  }

  /** The pending obligations that may mention an unbound variable. Cheaper than `pending`. */
  pendingOn(variable: Ty): Obligation[] {
    this.wake();
    const watching = variable.kind === "infer" ? (this.watchers.get(variable.index) ?? []) : [];
    return [...new Set(watching.filter((waiting) => this.stalled.has(waiting))), ...this.queue];
  }

  /** Makes all the progress that can be made. Each failure is returned once. */
  solvePending(): readonly Failure[] {
    const isIdle = this.queue.length + this.awaitingKind.length === 0;
    if (isIdle && this.seen === this.inference.clock) return NONE;
    const failures: Failure[] = [];
    if (this.awaitingKind.length > 0) {
      this.queue.push(...this.awaitingKind);
      this.awaitingKind = [];
    }
    for (this.wake(); this.queue.length > 0; this.wake()) {
      const batch = this.queue;
      this.queue = [];
      for (const obligation of batch) this.process(obligation, failures);
    }
    if (failures.length > 0) this.reduced.clear();
    return failures;
  }

  private wake(): void {
    const { trail } = this.inference;
    for (let index = this.inference.trailSince(this.seen); index < trail.length; index++) {
      const watching = this.watchers.get(trail[index]!);
      if (!watching) continue;
      this.watchers.delete(trail[index]!);
      for (const waiting of watching) {
        if (this.stalled.delete(waiting)) this.queue.push(waiting);
      }
    }
    this.seen = this.inference.clock;
  }

  private process(obligation: Obligation, failures: Failure[]): void {
    const { inference } = this;
    const { span, cause, depth = 0 } = obligation;
    const predicate = this.predicateOf(obligation);
    inference.span = span;
    const key = recallKey(predicate);
    if (key && this.reduced.get(key)) return;
    if (predicate.kind === "trait") {
      if (isPlainlySized(predicate) || this.closesCycle(obligation, predicate)) return;
      const cacheable = !inference.regions && !(predicateFlags(predicate) & Has.Infer);
      if (cacheable && evaluate(inference, predicate) === "yes") return;
    }
    const next = step(inference, predicate, depth);
    if (next === "ambiguous") this.stall(obligation, predicate);
    else if (next === "awaitingKind") this.awaitingKind.push(obligation);
    else if (Array.isArray(next)) {
      for (const inner of next) {
        const derived = { predicate: inner, span, cause, parent: obligation, depth: depth + 1 };
        this.process(derived, failures);
      }
      if (key) this.reduced.set(key, true);
    } else {
      const leaf = this.resolvedChain(obligation);
      let root = leaf;
      while (root.parent) root = root.parent;
      failures.push({ obligation: leaf, root, refusal: next });
    }
  }

  private resolvedChain(obligation: Obligation): Obligation {
    const { parent } = obligation;
    const predicate = this.predicateOf(obligation);
    return { ...obligation, predicate, parent: parent && this.resolvedChain(parent) };
  }

  private predicateOf({ predicate }: Obligation): Predicate {
    const isOpen = predicateFlags(predicate) & Has.Infer;
    return isOpen ? this.inference.resolvePredicate(predicate) : predicate;
  }

  private closesCycle(obligation: Obligation, goal: Predicate & { kind: "trait" }): boolean {
    if (!obligation.parent || !isCoinductive(goal.trait)) return false;
    for (let outer: Obligation | undefined = obligation.parent; outer; outer = outer.parent) {
      if (outer.predicate.kind !== "trait" || outer.predicate.trait !== goal.trait) continue;
      const predicate = this.predicateOf(outer);
      if (predicate.kind !== "trait" || predicate.args[0]!.size !== goal.args[0]!.size) continue;
      if (goalKey(predicate) === goalKey(goal)) return true;
    }
    return false;
  }

  private stall(obligation: Obligation, predicate: Predicate): void {
    let watched = false;
    const watch = (term: Arg): void => {
      if (term.kind !== "infer") return;
      watched = true;
      const watching = this.watchers.get(term.index);
      if (watching) watching.push(obligation);
      else this.watchers.set(term.index, [obligation]);
    };
    const terms = predicate.kind === "outlives" ? [predicate.longer] : predicate.args;
    for (const term of terms) walk(term, Has.Infer, watch);
    if (predicate.kind === "projection") walk(predicate.ty, Has.Infer, watch);
    if (watched) this.stalled.add(obligation);
    else this.awaitingKind.push(obligation);
  }
}

/** Keeps the regions of the types that pass through, and asks nothing of them. */
export const KEEP_REGIONS: RegionSink = {
  fresh: () => ERASED,
  placeholder: () => ERASED,
  outlives: () => undefined,
};

export function normalizeAssumptions(env: Env): Predicate[] {
  return env.assumptions.map((assumption) => {
    const inference = new Inference(env, { regions: KEEP_REGIONS });
    const fulfillment = new Fulfillment(inference);
    const nested: Predicate[] = [];
    const normal = normalizePredicate(inference, assumption, nested);
    for (const predicate of nested) fulfillment.register({ predicate, span: inference.span });
    fulfillment.solvePending();
    const resolved = inference.resolvePredicate(normal);
    return predicateFlags(resolved) & (Has.Infer | Has.Error) ? assumption : resolved;
  });
}
