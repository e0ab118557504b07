/** Words a broken aliasing rule in the user's names: where a pointer was made, what ended its permission, its use. */
import type { SourceText } from "../../semantics/source.ts";
import type { Span } from "../../semantics/span.ts";
import type {
  Action,
  AliasingViolation,
  PermissionItem,
  PermissionRange,
  Tag,
} from "../aliasing/model.ts";
import type { Allocation } from "../memory/allocation.ts";
import { describeAllocation } from "../memory/allocation.ts";
import type { RetagKind } from "../memory/references.ts";
import type { PermissionView, Remark, UbReport } from "../result.ts";
import type { Borrow, History, Occurrence } from "./history.ts";
import { familiar, Naming, thePlace } from "./naming.ts";
import { visibleItems } from "./visible.ts";

export type Explanation = Pick<UbReport, "message" | "story" | "permissions">;

const USING: Record<Action, string> = {
  read: "reading through",
  write: "writing through",
  retag: "reborrowing",
  free: "freeing through",
  release: "returning from the call that protects",
};

const POINTER_KINDS: Record<RetagKind, string> = {
  shared: "a shared reference",
  mut: "a mutable reference",
  twoPhase: "a two-phase borrow",
  box: "a `Box`",
  rawConst: "a `*const` pointer",
  rawMut: "a `*mut` pointer",
};

const PLAIN_CAUSES: Record<AliasingViolation["cause"], string> = {
  lost: "has lost its permission",
  "never-had": "has no permission there",
  "read-only": "may only read",
  protected: "conflicts with the argument of a running call",
  "no-exposed": "no exposed pointer stands behind",
};

/** For a program without text, whose pointers have no names worth a replay. */
export function plainMessage({ action, cause }: AliasingViolation): string {
  return `${USING[action]} a pointer that ${PLAIN_CAUSES[cause]}`;
}

function theFunction(name: string): string {
  return name === "closure" ? "a closure" : `\`${name}\``;
}

/** Passing an argument happens at the call, not at the parameter. */
function placeOf({ call, span }: Occurrence): Span {
  return call ?? span;
}

/** As a noun: "a write to `x`", "a mutable borrow through `r`". `loser` lost to it. */
function describeOccurrence(naming: Naming, occurrence: Occurrence, loser?: Borrow): string {
  const { action, through, retag, span, inUserCode } = occurrence;
  const name = naming.via(through, placeOf(occurrence));
  const isNamesake = loser && name?.startsWith("`") && name === naming.phrase(loser);
  const via = isNamesake ? `another ${name}` : name;
  const place = thePlace(through.allocation);
  const target = (preposition: string): string =>
    via ? `through ${via}` : `${preposition} ${place}`;
  const inside = inUserCode || span.expansion?.external ? "" : ` in \`${occurrence.function}\``;
  switch (action) {
    case "read":
      return `a read ${target("of")}`;
    case "write":
      return `a write ${target("to")}`;
    case "free":
      return `freeing ${place}${via ? ` through ${via}` : ""}`;
    case "release":
      return `the end of the call that protected ${naming.phrase(through)}`;
    case "retag": {
      const { pointer, protect } = retag!;
      if (protect)
        return `passing ${via ?? `a reference to ${place}`} to ${theFunction(occurrence.function)}`;
      if (pointer !== "box") {
        const kind = pointer === "shared" || pointer === "rawConst" ? "shared" : "mutable";
        return `a ${kind} borrow ${target("of")}${inside}`;
      }
      return inUserCode
        ? `a move of ${via ?? "the `Box`"}`
        : `making a \`Box\` ${via ? `from ${via}` : `of ${place}`}`;
    }
  }
}

class AliasingStory {
  private readonly naming: Naming;
  private readonly used: Borrow;
  private readonly culprit: Borrow;
  private readonly lostTo: Occurrence | undefined;
  private readonly place: string;

  constructor(
    private readonly history: History,
    private readonly source: SourceText,
    private readonly violation: AliasingViolation,
    private readonly allocation: Allocation,
    private readonly at: Span,
  ) {
    this.naming = new Naming(source);
    this.used = this.recognisable(history.borrowOf(allocation, violation.tag));
    const culprit = history.borrowOf(allocation, violation.culprit);
    const isUsed = violation.culprit === violation.tag && violation.cause !== "protected";
    this.culprit = isUsed ? this.used : culprit;
    this.lostTo = violation.lostTo?.site as Occurrence | undefined;
    this.place = thePlace(allocation);
  }

  /** Skips the copies of a pointer that have no name, but never to one that is not to blame. */
  private recognisable(borrow: Borrow): Borrow {
    const ancestor = familiar(borrow);
    const { cause, culprit, tag } = this.violation;
    if (cause === "protected" || culprit !== tag) return ancestor;
    let blamed = borrow;
    for (let next = borrow; next !== ancestor && next.made;) {
      next = next.made.through;
      if (!next.made || this.permissionOf(next) !== this.permissionOf(borrow)) break;
      blamed = next;
    }
    return blamed;
  }

  private itemsIn(ranges: readonly PermissionRange[] = []): readonly PermissionItem[] {
    const { offset } = this.violation;
    return ranges.find(({ start, end }) => start <= offset && offset < end)?.items ?? [];
  }

  /** After the event that decided it. A stack may have dropped the item or disabled it. */
  private permissionOf({ tag }: Borrow): string {
    const { before, after } = this.history;
    return this.itemsIn(after ?? before).find((item) => item.tag === tag)?.permission ?? "Disabled";
  }

  tell(): Explanation {
    const { history, allocation } = this;
    const use = this.use();
    const story = [
      ...this.origins(),
      ...this.loss(),
      ...this.passing(),
      this.remark(this.at, "later-use", `${use} is undefined behaviour`),
    ];
    const { before, after } = history;
    const permissions = before && {
      location: allocation.origin?.name ?? describeAllocation(allocation),
      before: this.view(before),
      after: this.view(after ?? before),
    };
    return {
      message: `${use} is not allowed: ${this.reason()}`,
      story,
      ...(permissions && { permissions }),
    };
  }

  private remark(span: Span, role: string, text: string): Remark {
    return { ...this.source.position(span), role, text };
  }

  private use(): string {
    const { naming, used, violation, at } = this;
    const last = this.history.last!;
    const isPlain = violation.action !== "retag" || violation.cause !== "protected";
    if (isPlain && naming.via(last.through, at))
      return `${USING[violation.action]} ${naming.phrase(used, at)}`;
    return describeOccurrence(naming, last);
  }

  private origins(): Remark[] {
    const { naming, used, culprit, place } = this;
    const protecting = this.violation.cause === "protected";
    const told = new Set(protecting ? [used, culprit] : [culprit, used]);
    return [...told].flatMap((borrow) => {
      const { made } = borrow;
      if (!made?.retag) return [];
      const name = naming.phrase(borrow);
      const kind = POINTER_KINDS[made.retag.pointer];
      const text =
        made.retag.protect && protecting && borrow === culprit
          ? `${name}, ${kind}, is protected until \`${made.function}\` returns`
          : `${name} is made here, as ${kind} ${made.retag.pointer === "twoPhase" ? "of" : "to"} ${place}`;
      return [this.remark(made.span, "borrow", text)];
    });
  }

  private loss(): Remark[] {
    const { naming, lostTo } = this;
    if (!lostTo) return [];
    const what = this.violation.cause === "lost" ? "permission" : "permission to write";
    const text = `${naming.phrase(this.culprit)} loses its ${what} to ${describeOccurrence(naming, lostTo, this.culprit)}`;
    return [this.remark(placeOf(lostTo), "conflict", text)];
  }

  /** An argument is checked at its parameter, which does not show the call. */
  private passing(): Remark[] {
    const { call, function: callee } = this.history.last!;
    if (!call || this.violation.action !== "retag") return [];
    const text = `${this.naming.phrase(this.used, call)} is passed to ${theFunction(callee)} here`;
    return [this.remark(call, "call", text)];
  }

  private reason(): string {
    const { naming, used, culprit, lostTo, place, violation } = this;
    const name = naming.phrase(culprit);
    const holder = name === naming.phrase(used, this.at) ? "it" : `it comes from ${name}, which`;
    const by =
      lostTo &&
      `${describeOccurrence(naming, lostTo, culprit)} on line ${this.source.line(placeOf(lostTo).lo)}`;
    switch (violation.cause) {
      case "lost":
        return `${holder} lost its permission for ${place}${by ? ` to ${by}` : ""}`;
      case "read-only":
        return `${holder} may only read ${place}${by ? ` after ${by}` : ""}`;
      case "never-had":
        return `${holder} has no permission for byte ${violation.offset} of ${place}${coverage(culprit)}`;
      case "protected": {
        const { made } = culprit;
        const call = made && made.function !== "closure" ? `\`${made.function}\`` : "its call";
        return `it conflicts with ${name}, which is protected until ${call} returns`;
      }
      case "no-exposed":
        return `no exposed pointer to ${place} has the permission`;
    }
  }

  private view(ranges: readonly PermissionRange[]): PermissionView {
    const { history, allocation } = this;
    const items = this.itemsIn(ranges);
    const isTree = items.some((item) => item.parent !== undefined);
    const borrowOf = (tag: Tag): Borrow => history.borrowOf(allocation, tag);
    const depths = new Map<Tag | undefined, number>();
    return visibleItems(items, borrowOf, [this.used.tag, this.culprit.tag]).map((item) => {
      const depth = (depths.get(item.parent) ?? -1) + 1;
      depths.set(item.tag, depth);
      return {
        name: this.naming.label(borrowOf(item.tag)),
        permission: item.permission,
        ...(item.protected && { protected: true }),
        ...(isTree && { depth }),
      };
    });
  }
}

export function aliasingStory(...parts: ConstructorParameters<typeof AliasingStory>): Explanation {
  return new AliasingStory(...parts).tell();
}

function coverage({ made }: Borrow): string {
  if (!made?.retag) return "";
  const { start, end } = made.retag;
  return `, as it was made for ${start === end ? "no bytes" : `bytes ${start}..${end}`}`;
}
