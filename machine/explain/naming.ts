/** What to call a pointer: by a variable that held it, or else by the expression that made it. */
import type { SourceText } from "../../semantics/source.ts";
import type { Span } from "../../semantics/span.ts";
import { WILDCARD } from "../aliasing/model.ts";
import { type Allocation, describeAllocation } from "../memory/allocation.ts";
import type { Borrow, Holder } from "./history.ts";

const LONGEST_NAME = 32;
const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;
/** A variable or one of its fields. As a pointer's source it stands for an implicit borrow. */
const PLAIN_PLACE = /^[\p{L}_][\p{L}\p{N}_.]*$/u;

export function thePlace(allocation: Allocation): string {
  return describeAllocation(allocation).replace(/^a /, "the ");
}

/** The variable or static itself, as against a pointer to it. */
function isOwner({ tag, allocation }: Borrow): boolean {
  return tag === allocation.root && allocation.kind !== "heap";
}

/** It only passed the permission on, from one part of a statement to the next. */
export function isConduit({ holders, passedOn }: Borrow): boolean {
  return holders.length === 0 && passedOn === true;
}

/** The first of the pointer and its ancestors that the user would recognise. */
export function familiar(borrow: Borrow): Borrow {
  const { made, holders } = borrow;
  if (!made || holders.length > 0) return borrow;
  return isConduit(borrow) || made.retag?.protect ? familiar(made.through) : borrow;
}

export class Naming {
  constructor(private readonly source: SourceText) {}

  private snippet(span: Span): string {
    const text = this.source.snippet(span).replace(/\s+/g, " ");
    return text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME - 1)}…` : text;
  }

  /** Raw pointers share tags, so the one meant is the one that the code at `use` mentions. */
  holderAt({ holders }: Borrow, use: Span | undefined): Holder | undefined {
    if (!use) return undefined;
    const words: readonly string[] = this.source.snippet(use).match(WORD) ?? [];
    return holders.findLast(
      ({ name, scope }) =>
        scope.lo <= use.lo && use.hi <= scope.hi && words.includes(name.split(/[.[]/)[0]!),
    );
  }

  /** For a stack or a tree. */
  label(borrow: Borrow): string {
    const { holders, made, tag, allocation } = borrow;
    if (tag === WILDCARD) return "wildcard";
    const first = holders[0];
    if (isOwner(borrow) || (!made && !first)) {
      return allocation.origin?.name ?? describeAllocation(allocation).replace(/^an? /, "");
    }
    if (first) return first.ambiguous ? `${first.name} (in ${first.function})` : first.name;
    const text = this.snippet(made!.span) || "pointer";
    if (!PLAIN_PLACE.test(text) || made!.retag!.protect) return text;
    if (made!.retag!.pointer === "box") return `${text} (moved)`;
    const sigil = made!.retag!.pointer === "shared" ? "&" : "&mut ";
    const parent = familiar(made!.through);
    const isPointer = parent.holders.some(({ name }) => name === text);
    return `${sigil}${isPointer ? "*" : ""}${text}`;
  }

  /** For a sentence: "`r`", "the pointer from `v.as_ptr()`". */
  phrase(borrow: Borrow, use?: Span): string {
    if (borrow.tag === WILDCARD) return "a pointer made from an integer";
    const holder = this.holderAt(borrow, use) ?? (isOwner(borrow) ? undefined : borrow.holders[0]);
    if (holder) return `\`${holder.name}\``;
    const { made, allocation } = borrow;
    if (!made) return isOwner(borrow) ? describeAllocation(allocation) : "its owner";
    if (made.retag?.protect && !made.inUserCode) return `the argument of \`${made.function}\``;
    const label = this.label(borrow);
    const isPointer = label.startsWith("&") || PLAIN_PLACE.test(label);
    return isPointer ? `\`${label}\`` : `the pointer from \`${label}\``;
  }

  /** The pointer through which code at `use` acted. Undefined if it named the variable itself. */
  via(used: Borrow, use: Span): string | undefined {
    const borrow = familiar(used);
    return isOwner(borrow) && !this.holderAt(borrow, use) ? undefined : this.phrase(borrow, use);
  }
}
