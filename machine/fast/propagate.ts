/**
 * Copy propagation: `t = x; y = t + 1` becomes `y = x + 1`. No access to memory moves. Where copies
 * are retagged, only temporaries without references go. Blocks keep their numbers.
 */
import type {
  BasicBlock,
  Body,
  Local,
  Operand,
  Place,
  Rvalue,
  Statement,
  Terminator,
} from "../../semantics/mir/mir.ts";
import { localPlace, placeTy, prefixOf } from "../../semantics/mir/places.ts";
import { isUnion } from "../../semantics/mir/shapes.ts";
import { forEachPlace, type PlaceUse } from "../instances/uses.ts";
import type { Assign } from "../rules/statements.ts";
import { type Draft, Usage } from "./draft.ts";
import { rewriteNode, type Rewriter } from "./rewrite.ts";

export interface Propagated {
  readonly body: Body;
  /** Those whose address is taken. */
  readonly memoryLocals: readonly Local[];
}

export function propagateCopies(original: Body, isUntagged: boolean): Propagated {
  const usage = new Usage(original);
  const propagator = new Propagator(original, usage, isUntagged);
  const body = { ...original, blocks: original.blocks.map((block) => propagator.rewrite(block)) };
  const left = isUntagged && propagator.mayLeaveUnused ? removeUnused(body) : usage;
  return { body, memoryLocals: left.memoryLocals };
}

const tagged = new WeakMap<Body, Propagated>();
const untagged = new WeakMap<Body, Propagated>();

/** All instances of a generic body share the result. */
export function propagated(body: Body, isUntagged: boolean): Propagated {
  const known = isUntagged ? untagged : tagged;
  let result = known.get(body);
  if (!result) known.set(body, (result = propagateCopies(body, isUntagged)));
  return result;
}

/**
 * Even in untagged code, a borrow from a raw pointer or `Box`, or to a raw pointer, makes a tag.
 */
export function makesTag(draft: Draft, value: Rvalue): boolean {
  if (value.kind !== "ref" && value.kind !== "rawPtr") return false;
  const last = value.place.projection.findLastIndex(({ kind }) => kind === "deref");
  const through = last < 0 ? undefined : placeTy(draft, value.place, last).kind;
  return value.kind === "rawPtr" ? through !== "ptr" : through !== undefined && through !== "ref";
}

const SCALARS = new Set(["int", "bool", "char", "float", "ptr"]);

interface Copy {
  readonly from: Operand;
  /** Set if the copy holds only until its source is written: its index among the statements. */
  readonly index?: number;
}

class Propagator implements Rewriter {
  private readonly copies = new Map<Local, Copy>();
  /** The locals whose copies hold only for now. Each has one use. */
  private readonly passing = new Set<Local>();
  /** What a reference points to. */
  private readonly targets = new Map<Local, Place>();
  private statements: (Statement | undefined)[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly usage: Usage,
    private readonly isUntagged: boolean,
  ) {}

  /** The definitions of lasting copies and references are still there. */
  get mayLeaveUnused(): boolean {
    return this.copies.size + this.targets.size > 0;
  }

  /** Blocks come in an order in which a definition precedes its uses. */
  rewrite({ statements, terminator, cleanup }: BasicBlock): BasicBlock {
    this.statements = [];
    for (const statement of statements) {
      if (statement.kind === "storageDead") this.forget(statement.local);
      if (this.isUntagged && this.isIdleMarker(statement)) continue;
      if (statement.kind === "assign") this.assign(this.substitute(statement));
      else
        this.statements.push(statement.kind === "mention" ? this.substitute(statement) : statement);
    }
    const last = this.substitute(terminator);
    this.forget(undefined);
    const kept = this.statements.filter((statement) => statement !== undefined);
    return { statements: kept, terminator: last, cleanup };
  }

  private isIdleMarker(statement: Statement): boolean {
    if (statement.kind === "storageDead") return !this.usage.inMemory(statement.local);
    return statement.kind === "storageLive";
  }

  private substitute<N extends Statement | Terminator>(node: N): N {
    return this.copies.size + this.targets.size > 0 ? rewriteNode(node, this) : node;
  }

  /** Drops the passing copies of a local, or all of them. */
  private forget(written: Local | undefined): void {
    if (this.passing.size === 0) return;
    for (const local of this.passing) {
      const { from } = this.copies.get(local)!;
      if (written !== undefined && (from.kind === "constant" || from.place.local !== written))
        continue;
      this.passing.delete(local);
      this.copies.delete(local);
    }
  }

  /** What to read in place of the local. A passing copy's definition goes with its one use. */
  private take(local: Local, fits: (from: Operand) => boolean): Operand | undefined {
    const copy = this.copies.get(local);
    if (!copy || !fits(copy.from)) return undefined;
    if (copy.index === undefined) return copy.from;
    this.statements[copy.index] = undefined;
    this.passing.delete(local);
    this.copies.delete(local);
    return copy.from;
  }

  private takePlace(local: Local, whole: boolean): Place | undefined {
    const from = this.take(
      local,
      (each) => each.kind !== "constant" && (!whole || each.place.projection.length === 0),
    );
    return from?.kind === "constant" ? undefined : from?.place;
  }

  operand(operand: Operand): Operand | undefined {
    if (operand.kind === "constant" || operand.place.projection.length > 0) return undefined;
    return this.take(operand.place.local, () => true);
  }

  place(place: Place, use: PlaceUse): Place {
    if (use === "storage" || (use === "write" && place.projection.length === 0)) return place;
    const steps = place.projection.map((step) =>
      step.kind === "index"
        ? { ...step, local: this.takePlace(step.local, true)?.local ?? step.local }
        : step,
    );
    const root = this.takePlace(place.local, false) ?? localPlace(place.local);
    const projection = [...root.projection, ...steps];
    const target = projection[0]?.kind === "deref" ? this.targets.get(root.local) : undefined;
    if (!target) return { local: root.local, projection };
    return { local: target.local, projection: [...target.projection, ...projection.slice(1)] };
  }

  private assign(statement: Assign): void {
    const { place, value } = statement;
    const fused = this.fuse(statement);
    if (!fused) this.statements.push(statement);
    this.forget(place.local);
    if (fused || place.projection.length > 0 || !this.isTransparent(place.local)) return;
    if (value.kind === "use") this.noteCopy(place.local, value.operand);
    else if (value.kind === "ref" && !makesTag(this.draft, value))
      this.noteBorrow(place.local, value.place);
  }

  /** Nothing can tell whether its value ever passed through it. */
  private isTransparent(local: Local): boolean {
    if (!this.usage.isReplaceable(local)) return false;
    const { name, ty } = this.draft.locals[local]!;
    return this.isUntagged || (name === undefined && SCALARS.has(ty.kind));
  }

  private noteCopy(local: Local, operand: Operand): void {
    if (operand.kind === "constant") {
      if (this.isUntagged && operand.value.kind === "int")
        this.copies.set(local, { from: operand });
      return;
    }
    const { place } = operand;
    const from: Operand = { kind: "copy", place };
    if (this.isUntagged && place.projection.length === 0 && this.usage.isFixed(place.local)) {
      this.copies.set(local, { from });
    } else if (this.usage.uses[local] === 1 && this.isUnaliased(place)) {
      this.copies.set(local, { from, index: this.statements.length - 1 });
      this.passing.add(local);
    }
  }

  private noteBorrow(local: Local, place: Place): void {
    const { length } = place.projection;
    if (place.projection.at(-1)?.kind === "deref") {
      return this.noteCopy(local, { kind: "copy", place: prefixOf(place, length - 1) });
    }
    const indirect = place.projection[0]?.kind === "deref";
    if (indirect && !this.usage.isFixed(place.local)) return;
    const rest = place.projection.slice(indirect ? 1 : 0);
    if (rest.every(({ kind }) => kind === "field" || kind === "downcast"))
      this.targets.set(local, place);
  }

  /** Reading it touches no memory and cannot fail. */
  private isUnaliased(place: Place): boolean {
    return (
      !this.usage.inMemory(place.local) &&
      place.projection.every(
        ({ kind }, length) =>
          kind === "downcast" || (kind === "field" && !isUnion(placeTy(this.draft, place, length))),
      )
    );
  }

  /** Makes the last statement write to this one's place, if this one only passes its result on. */
  private fuse({ place, value }: Assign): boolean {
    const last = this.statements.at(-1);
    if (last?.kind !== "assign" || place.projection.length > 0) return false;
    const { local } = last.place;
    const isCarrier =
      this.usage.uses[local] === 1 &&
      this.usage.isReplaceable(local) &&
      this.draft.locals[local]!.name === undefined &&
      !this.passing.has(local);
    if (!isCarrier || !passesOn(last.value, value, local)) return false;
    if (value.kind === "use" && (this.isUntagged || this.usage.inMemory(place.local))) return false;
    if (value.kind === "ref" && this.isUntagged) return false;
    this.statements[this.statements.length - 1] = { ...last, place };
    return true;
  }
}

/**
 * `t = a + b; x = t`, or `t = &x; y = &*t`, whose first tag could never be told from the second.
 */
function passesOn(first: Rvalue, second: Rvalue, carrier: Local): boolean {
  if (first.kind === "binary" && second.kind === "use") {
    return second.operand.kind !== "constant" && second.operand.place.local === carrier;
  }
  if (first.kind !== "ref" || second.kind !== "ref" || first.borrow !== second.borrow) return false;
  return second.place.local === carrier && second.place.projection.length === 1;
}

/** It can neither fail nor touch memory. */
function isIdle(draft: Draft, usage: Usage, statement: Assign): boolean {
  const { kind } = statement.value;
  if (kind !== "use" && kind !== "aggregate" && kind !== "ref") return false;
  let idle = !makesTag(draft, statement.value);
  forEachPlace(statement, (place, use) => {
    if (use === "read" && usage.readsMemory(place)) idle = false;
  });
  return idle;
}

export function removeUnused(draft: Draft): Usage {
  const usage = new Usage(draft);
  const isNeeded = (statement: Statement): boolean =>
    statement.kind !== "assign" ||
    usage.uses[statement.place.local] !== 0 ||
    !isIdle(draft, usage, statement);
  for (const block of draft.blocks) block.statements = block.statements.filter(isNeeded);
  return usage;
}
