/** What a replay remembers: where each tag was made, what the user calls it, and each event. */
import type { SourceText } from "../../semantics/source.ts";
import type { Span } from "../../semantics/span.ts";
import { NO_SPAN } from "../../semantics/span.ts";
import type { Action, PermissionRange, Retag, Site, Tag } from "../aliasing/model.ts";
import { WILDCARD } from "../aliasing/model.ts";
import type { Frame } from "../frame.ts";
import type { Machine, Watcher } from "../machine.ts";
import type { Allocation } from "../memory/allocation.ts";
import { describeAllocation } from "../memory/allocation.ts";
import type { Recorder } from "../memory/memory.ts";
import { forEachRoot } from "../memory/reachability.ts";
import { scalarsOfLocal } from "../trace/scalars.ts";

/** The story of one tag. It may get its name some steps after it is made. */
export interface Borrow {
  readonly tag: Tag;
  readonly allocation: Allocation;
  /** Absent for an allocation's first tag, and for the wildcard. */
  readonly made?: Occurrence;
  /** The first of the user's variables to hold it. */
  name?: string;
  /** The same expression at once made another pointer from it. */
  superseded?: boolean;
}

/** One thing that the aliasing model was asked to do. */
export interface Occurrence {
  readonly serial: number;
  readonly step: number;
  readonly action: Action;
  /** In the innermost frame of the user's code. */
  readonly span: Span;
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

const LONGEST_NAME = 32;
const FEWEST_REMEMBERED = 50_000;

export class History implements Recorder, Watcher {
  /** Of the allocation in focus. */
  last: Occurrence | undefined = undefined;
  freed: Occurrence | undefined = undefined;
  before: PermissionRange[] | undefined = undefined;
  after: PermissionRange[] | undefined = undefined;
  listener: Listener | undefined = undefined;
  private borrows = new Map<Tag, Borrow>();
  private forgetAt = FEWEST_REMEMBERED;
  private serial = 0;

  constructor(
    private readonly machine: Machine,
    private readonly source: SourceText,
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
    const { code } = machine.frame;
    const occurrence: Occurrence = {
      serial: inFocus ? ++this.serial : 0,
      step: machine.steps,
      action,
      span: machine.userSpan() ?? NO_SPAN,
      function: functionName(machine.frame),
      inUserCode: code.isUser,
      through: this.borrowOf(allocation, tag),
      retag,
    };
    if (retag) {
      const { through, span } = occurrence;
      if (through.made?.span.lo === span.lo && through.made.span.hi === span.hi)
        through.superseded = true;
      occurrence.created = { tag: retag.tag, allocation, made: occurrence };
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
    if (current.code.isUser && (current !== frame || writesVariable(frame))) this.nameTags(current);
    this.listener?.stepped(frame);
    if (this.borrows.size > this.forgetAt) this.forgetDeadTags();
    return 1;
  }

  private nameTags(frame: Frame): void {
    if (!this.listener && !this.last) return;
    const { code, slots } = frame;
    code.body.locals.forEach(({ name }, local) => {
      if (name === undefined || slots[local] === undefined) return;
      if (!code.layoutOfLocal(local).hasPointers) return;
      for (const { pointer, ownPath } of scalarsOfLocal(frame, local) ?? []) {
        const allocation = pointer?.allocation;
        if (!allocation || pointer.tag === WILDCARD) continue;
        if (!this.listener && allocation.root !== this.focus.allocation) continue;
        const borrow = this.borrowOf(allocation, pointer.tag);
        if (borrow.made || allocation.kind === "heap") borrow.name ??= name + ownPath;
      }
    });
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
    if (tag === WILDCARD) return { tag, allocation };
    let borrow = this.borrows.get(tag);
    if (!borrow) {
      const name = tag === allocation.root ? allocation.origin?.name : undefined;
      this.borrows.set(tag, (borrow = { tag, allocation, name }));
    }
    return borrow;
  }

  /** A variable's name, or else the expression that made the pointer. */
  labelOf({ name, made, tag, allocation }: Borrow): string {
    if (name !== undefined) return name;
    if (tag === WILDCARD) return "wildcard";
    if (!made)
      return tag === allocation.root
        ? describeAllocation(allocation).replace(/^an? /, "")
        : "pointer";
    const text = this.source.snippet(made.span).replace(/\s+/g, " ");
    return text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME - 1)}…` : text || "pointer";
  }

  /** For a sentence: "`r`", "the pointer from `v.as_ptr()`". */
  phraseOf(borrow: Borrow): string {
    if (borrow.tag === WILDCARD) return "a pointer made from an integer";
    if (borrow.name !== undefined) return `\`${borrow.name}\``;
    if (!borrow.made) return "its owner";
    const { retag, inUserCode } = borrow.made;
    if (retag?.protect && !inUserCode) return `the argument of \`${borrow.made.function}\``;
    const label = this.labelOf(borrow);
    return label.startsWith("&") ? `\`${label}\`` : `the pointer from \`${label}\``;
  }
}

export function functionName({ code }: Frame): string {
  const { def } = code.body;
  return def.kind === "closure" ? "closure" : def.name;
}

function writesVariable({ at: { node }, code }: Frame): boolean {
  const place =
    node?.kind === "assign" ? node.place : node?.kind === "call" ? node.destination : undefined;
  return place !== undefined && code.body.locals[place.local]!.name !== undefined;
}
