/** What a replay remembers: where each tag was made, which variables held it, and each event. */
import type { Span } from "../../semantics/span.ts";
import { NO_SPAN } from "../../semantics/span.ts";
import type { Action, PermissionRange, Retag, Site, Tag } from "../aliasing/model.ts";
import { WILDCARD } from "../aliasing/model.ts";
import { type Frame, userFrame } from "../state/frame.ts";
import type { Machine, Watcher } from "../state/machine.ts";
import type { Allocation } from "../memory/allocation.ts";
import type { Recorder } from "../memory/memory.ts";
import { forEachRoot } from "../state/reachability.ts";
import { scalarsOfLocal } from "./scalars.ts";

/** One of the user's variables, or a field of one. */
export interface Holder {
  readonly name: string;
  readonly function: string;
  /** Of the function's body. */
  readonly scope: Span;
  /** Another function's variable had the name first. */
  readonly ambiguous: boolean;
}

/** The story of one tag. It may reach a variable some steps after it is made. */
export interface Borrow {
  readonly tag: Tag;
  readonly allocation: Allocation;
  /** Absent for an allocation's first tag, and for the wildcard. */
  readonly made?: Occurrence;
  readonly holders: Holder[];
  /** The user's code made another pointer from it. */
  passedOn?: boolean;
  /** How many ancestors it remembers. */
  readonly depth: number;
}

/** One thing that the aliasing model was asked to do. */
export interface Occurrence {
  readonly serial: number;
  readonly step: number;
  readonly action: Action;
  /** In the innermost frame of the user's code. */
  readonly span: Span;
  /** For an argument of one of the user's functions: the call. `span` is then the parameter. */
  readonly call?: Span;
  /** The function that was running. */
  readonly function: string;
  readonly inUserCode: boolean;
  /** The pointer that was used; for a retag, the parent. */
  readonly through: Borrow;
  readonly retag?: Retag;
  created?: Borrow;
}

/** What an earlier run showed to be worth watching. */
export interface Focus {
  /** By its first tag. */
  readonly allocation?: Tag | undefined;
  readonly tags: readonly Tag[];
  /** The serial number of the event around which to keep that allocation's permissions. */
  readonly event?: number | undefined;
}

export interface Listener {
  occurred(occurrence: Occurrence): void;
  stepped(frame: Frame): void;
}

const FEWEST_REMEMBERED = 50_000;
const MOST_HOLDERS = 8;
/** A loop can make each pointer from the last, and they must not all be kept. */
const MOST_ANCESTORS = 200;

export class History implements Recorder, Watcher {
  /** Of the allocation in focus. */
  last: Occurrence | undefined = undefined;
  freed: Occurrence | undefined = undefined;
  before: PermissionRange[] | undefined = undefined;
  after: PermissionRange[] | undefined = undefined;
  listener: Listener | undefined = undefined;
  private borrows = new Map<Tag, Borrow>();
  private readonly functionOfName = new Map<string, string>();
  private forgetAt = FEWEST_REMEMBERED;
  private serial = 0;

  constructor(
    private readonly machine: Machine,
    readonly focus: Focus,
  ) {
    machine.memory.recorder = this;
    machine.watcher = this;
  }

  siteFor(allocation: Allocation): (() => Site) | undefined {
    return allocation.root === this.focus.allocation ? () => this.last! : undefined;
  }

  event(allocation: Allocation, action: Action, tag: Tag, retag?: Retag): void {
    const inFocus = allocation.root === this.focus.allocation;
    if (!inFocus && !this.listener) return;
    const { machine } = this;
    const used = this.borrowOf(allocation, tag);
    const through = used.depth < MOST_ANCESTORS ? used : { ...used, made: undefined, depth: 0 };
    const occurrence: Occurrence = {
      serial: inFocus ? ++this.serial : 0,
      step: machine.steps,
      action,
      span: machine.userSpan() ?? NO_SPAN,
      call: retag?.protect ? callOf(machine.frame) : undefined,
      function: functionName(machine.frame),
      inUserCode: machine.frame.code.isUser,
      through,
      retag,
    };
    if (retag) {
      used.passedOn ||= occurrence.inUserCode;
      const depth = through.depth + 1;
      occurrence.created = { tag: retag.tag, allocation, made: occurrence, holders: [], depth };
      this.borrows.set(retag.tag, occurrence.created);
    }
    this.listener?.occurred(occurrence);
    if (!inFocus) return;
    this.last = occurrence;
    if (action === "free") this.freed = occurrence;
    if (this.serial === this.focus.event) this.before = allocation.permissions?.snapshot();
    if (this.serial - 1 === this.focus.event) this.after = allocation.permissions?.snapshot();
  }

  stepped(frame: Frame): number {
    const current = this.machine.frame;
    if (current.code.isUser && (current !== frame || writesVariable(frame)))
      this.findHolders(current);
    this.listener?.stepped(frame);
    if (this.borrows.size > this.forgetAt) this.forgetDeadTags();
    return 1;
  }

  private findHolders(frame: Frame): void {
    if (!this.listener && !this.last) return;
    const { code, slots } = frame;
    code.body.locals.forEach(({ name, span }, local) => {
      if (name === undefined || slots[local] === undefined || span.expansion?.external) return;
      if (!code.layoutOfLocal(local).hasPointers) return;
      for (const { pointer, ownPath } of scalarsOfLocal(frame, local) ?? []) {
        const allocation = pointer?.allocation;
        if (!allocation || pointer.tag === WILDCARD) continue;
        if (!this.listener && allocation.root !== this.focus.allocation) continue;
        this.hold(this.borrowOf(allocation, pointer.tag), name + ownPath, frame);
      }
    });
  }

  private hold({ holders, allocation }: Borrow, name: string, frame: Frame): void {
    const scope = frame.code.body.span;
    const known = holders.some((holder) => holder.name === name && holder.scope === scope);
    if (known || holders.length === MOST_HOLDERS) return;
    const owner = functionName(frame);
    if (!this.functionOfName.has(name)) this.functionOfName.set(name, owner);
    const ambiguous = this.functionOfName.get(name) !== owner || name === allocation.origin?.name;
    holders.push({ name, function: owner, scope, ambiguous });
  }

  private forgetDeadTags(): void {
    const kept = new Map<Tag, Borrow>();
    const keep = (tag: Tag): void => {
      const borrow = this.borrows.get(tag);
      if (borrow) kept.set(tag, borrow);
    };
    this.focus.tags.forEach(keep);
    forEachRoot(this.machine, (pointer) => keep(pointer.tag));
    this.borrows = kept;
    this.forgetAt = FEWEST_REMEMBERED + kept.size * 2;
  }

  borrowOf(allocation: Allocation, tag: Tag): Borrow {
    const known = this.borrows.get(tag);
    if (known) return known;
    const borrow = { tag, allocation, holders: [], depth: 0 };
    if (tag !== WILDCARD) this.borrows.set(tag, borrow);
    return borrow;
  }
}

export function functionName({ code }: Frame): string {
  const { def } = code.body;
  return def.kind === "closure" ? "closure" : def.name;
}

function callOf({ code, caller }: Frame): Span | undefined {
  return code.isUser && caller ? userFrame(caller)?.at.span : undefined;
}

function writesVariable({ at: { node }, code }: Frame): boolean {
  if (node?.kind !== "assign" && node?.kind !== "call") return false;
  const { local } = node.kind === "assign" ? node.place : node.destination;
  return code.body.locals[local]!.name !== undefined;
}
