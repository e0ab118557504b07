/** Words UB in the user's names: where a pointer was made, what ended its permission, its use. */
import type { SourceText } from "../../semantics/source.ts";
import type { Span } from "../../semantics/span.ts";
import type { Action, AliasingViolation, PermissionRange, Tag } from "../aliasing/model.ts";
import type { Allocation } from "../memory/allocation.ts";
import { describeAllocation } from "../memory/allocation.ts";
import type { RetagKind } from "../memory/references.ts";
import type { PermissionView, Remark, UbReport } from "../result.ts";
import type { Borrow, History, Occurrence } from "./history.ts";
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
  twoPhase: "a mutable reference",
  box: "a `Box`",
  rawConst: "a `*const` pointer",
  rawMut: "a `*mut` pointer",
};

/** For a program without text, whose pointers have no names worth a replay. */
export function plainMessage({ action, cause }: AliasingViolation): string {
  const why = {
    lost: "has lost its permission",
    "never-had": "has no permission there",
    "read-only": "may only read",
    protected: "conflicts with the argument of a running call",
    "no-exposed": "no exposed pointer stands behind",
  }[cause];
  return `${USING[action]} a pointer that ${why}`;
}

/** As a noun: "a write to `x`", "a new mutable reference from `r`". */
export function describeOccurrence(
  history: History,
  { action, through, retag }: Occurrence,
): string {
  const pointer = history.phraseOf(through);
  const direct = through.tag === through.allocation.root && through.allocation.kind !== "heap";
  const place = describeAllocation(through.allocation);
  switch (action) {
    case "read":
      return direct ? `a read of ${place}` : `a read through ${pointer}`;
    case "write":
      return direct ? `a write to ${place}` : `a write through ${pointer}`;
    case "free":
      return `freeing ${place}`;
    case "release":
      return `the end of the call that protected ${pointer}`;
    case "retag":
      if (retag!.pointer === "box")
        return `a move of the \`Box\` ${through.name ? pointer : ""}`.trim();
      return `making ${POINTER_KINDS[retag!.pointer]} ${direct ? `to ${place}` : `from ${pointer}`}`;
  }
}

export function aliasingStory(
  history: History,
  source: SourceText,
  violation: AliasingViolation,
  allocation: Allocation,
  at: Span,
): Explanation {
  const used = history.borrowOf(allocation, violation.tag);
  const culprit = history.borrowOf(allocation, violation.culprit);
  const lostTo = violation.lostTo?.site as Occurrence | undefined;
  const phrase = (borrow: Borrow): string => history.phraseOf(borrow);
  const place = describeAllocation(allocation).replace(/^a /, "the ");
  const story: Remark[] = [];
  const tell = (span: Span, role: string, text: string): void => {
    story.push({ ...source.position(span), role, text });
  };

  const protecting = violation.cause === "protected";
  for (const borrow of new Set(protecting ? [used, culprit] : [culprit, used])) {
    const { made } = borrow;
    if (!made?.retag) continue;
    const kind = POINTER_KINDS[made.retag.pointer];
    if (made.retag.protect && borrow === culprit) {
      tell(
        made.span,
        "borrow",
        `${phrase(borrow)}, ${kind}, is protected until \`${made.function}\` returns`,
      );
    } else {
      tell(made.span, "borrow", `${phrase(borrow)} is made here, as ${kind} to ${place}`);
    }
  }

  const direct = used.tag === allocation.root && allocation.kind !== "heap";
  const use =
    direct && history.last
      ? describeOccurrence(history, history.last)
      : `${USING[violation.action]} ${phrase(used)}`;
  const holder = culprit.tag === used.tag ? "it" : `it comes from ${phrase(culprit)}, which`;
  const by =
    lostTo && `${describeOccurrence(history, lostTo)} on line ${source.line(lostTo.span.lo)}`;
  let why: string;
  switch (violation.cause) {
    case "lost":
      why = `${holder} lost its permission for ${place}${by ? ` to ${by}` : ""}`;
      break;
    case "read-only":
      why = by
        ? `${holder} may only read ${place} since ${by}`
        : `${holder} may only read ${place}`;
      break;
    case "never-had":
      why = `${holder} has no permission for byte ${violation.offset} of ${place}${coverage(culprit)}`;
      break;
    case "protected": {
      const call = culprit.made ? `\`${culprit.made.function}\`` : "its call";
      const clash =
        culprit.tag === used.tag && by
          ? `it has seen ${by}, and`
          : `it conflicts with ${phrase(culprit)}, which`;
      why = `${clash} is protected until ${call} returns`;
      break;
    }
    case "no-exposed":
      why = `no exposed pointer to ${place} has the permission`;
      break;
  }
  if (lostTo) {
    const loss = violation.cause === "lost" ? "its permission" : "its permission to write";
    tell(
      lostTo.span,
      "conflict",
      `${describeOccurrence(history, lostTo)} takes from ${phrase(culprit)} ${loss}`,
    );
  }
  tell(at, "later-use", `${use} is undefined behavior`);

  const view = (ranges: readonly PermissionRange[]): PermissionView =>
    permissionView(history, allocation, ranges, violation.offset);
  const { before, after } = history;
  const permissions = before && {
    location: allocation.origin?.name ?? describeAllocation(allocation),
    before: view(before),
    after: view(after ?? before),
  };
  return { message: `${use} is not allowed: ${why}`, story, ...(permissions && { permissions }) };
}

function coverage({ made }: Borrow): string {
  if (!made?.retag) return "";
  const { start, end } = made.retag;
  return start === end
    ? ", as it was made for no bytes"
    : `, as it was made for bytes ${start}..${end}`;
}

function permissionView(
  history: History,
  allocation: Allocation,
  ranges: readonly PermissionRange[],
  offset: number,
): PermissionView {
  const items = ranges.find(({ start, end }) => start <= offset && offset < end)?.items ?? [];
  const isTree = items.some((item) => item.parent !== undefined);
  const depths = new Map<Tag | undefined, number>();
  return visibleItems(history, allocation, items).map((item) => {
    const depth = (depths.get(item.parent) ?? -1) + 1;
    depths.set(item.tag, depth);
    return {
      name: history.labelOf(history.borrowOf(allocation, item.tag)),
      permission: item.permission,
      ...(item.protected && { protected: true }),
      ...(isTree && { depth }),
    };
  });
}

/** For memory that is gone or too small. */
export function danglingStory(
  history: History,
  source: SourceText,
  allocation: Allocation,
  at: Span,
): Remark[] {
  const { origin, kind } = allocation;
  const place = describeAllocation(allocation).replace(/^a /, "the ");
  const story: Remark[] = [];
  if (origin && kind !== "global") {
    const text = `${place} is ${origin.name === undefined ? "made" : "declared"} here`;
    story.push({ ...source.position(origin.span), role: "declaration", text });
  }
  if (history.freed) {
    const text = `${place} ${kind === "heap" ? "is freed" : "goes out of scope"} here`;
    story.push({ ...source.position(history.freed.span), role: "conflict", text });
  }
  const text = history.freed
    ? "a pointer to it is used afterwards"
    : "a pointer goes out of its bounds";
  return [...story, { ...source.position(at), role: "later-use", text }];
}
