/** Each location's permissions at one step, with what the step did to them. */
import type { Trace, TraceItem, TracePermissions } from "../../../machine/trace/trace.ts";
import { clipped } from "../text.ts";
import type { LocationState, Moment } from "./scene.ts";

export interface Entry {
  readonly tag: number;
  readonly parent?: number;
  readonly name: string;
  readonly permission: string;
  readonly change?: "added" | "changed" | "removed";
  /** The use that is undefined goes through this pointer. */
  readonly isCulprit: boolean;
  readonly notes: readonly string[];
}

/** One stack, from the bottom, or one tree, parents first. */
export interface Column {
  readonly title: string;
  readonly entries: readonly Entry[];
}

/** The columns with something to see come first. Those that hold only their owner are left out. */
export function columnsAt(moment: Moment): Column[] {
  const { scene, isFault, trace } = moment;
  const states = [...scene.values()].filter(({ freed }) => !freed);
  const columns = states.flatMap((state) =>
    state.permissions.map((range) => {
      const column = { title: titleOf(state, range), entries: entriesOf(state, range, moment) };
      const atFault = isFault && isAtFault(trace, state.location.id, range);
      return { column, rank: atFault ? 0 : column.entries.length > 1 ? 1 : 2 };
    }),
  );
  const telling = columns.filter(({ rank }) => rank < 2).sort((a, b) => a.rank - b.rank);
  return (telling.length > 0 ? telling : columns).map(({ column }) => column);
}

function isAtFault({ fault }: Trace, location: number, { start, end }: TracePermissions): boolean {
  const offset = fault?.offset ?? start;
  return fault?.location === location && start <= offset && offset < end;
}

function titleOf(
  { location, permissions, cells }: LocationState,
  { start, end }: TracePermissions,
): string {
  const name = clipped(location.name, 16);
  if (permissions.length === 1) return name;
  const inside = cells.filter(({ offset }) => start <= offset && offset < end);
  const isField = inside.length === 1 && inside[0]!.offset === start && inside[0]!.path !== "";
  return isField ? name + clipped(inside[0]!.path, 14) : `${name}, bytes ${start}..${end}`;
}

function entriesOf({ location }: LocationState, range: TracePermissions, moment: Moment): Entry[] {
  const { trace, index, before, isFault } = moment;
  const isTree = trace.model === "tree";
  const earlier = before
    .get(location.id)
    ?.permissions.find(({ start, end }) => start <= range.start && range.start < end);
  const old = new Map(earlier?.items.map((item) => [item.tag, item]));
  const fault = isAtFault(trace, location.id, range) ? trace.fault : undefined;
  const lostLine =
    fault?.lostAt !== undefined && fault.lostAt < index
      ? trace.steps[fault.lostAt]?.at.line
      : undefined;
  const entry = (item: TraceItem, change: Entry["change"], note?: string): Entry => {
    const isCulprit = isFault && item.tag === fault?.tag;
    return {
      tag: item.tag,
      parent: item.parent,
      name: clipped((trace.tags[item.tag] ?? "?").replaceAll("`", ""), 24),
      permission: item.permission + (item.protected ? ", protected" : ""),
      change,
      isCulprit,
      notes: [...(note ? [note] : []), ...(isCulprit ? ["✗ used here"] : [])],
    };
  };
  const entries = range.items.map((item) => {
    const was = old.get(item.tag)?.permission;
    if (!earlier) return entry(item, undefined);
    if (was === undefined) return entry(item, "added", isTree ? "+ new" : "+ pushed");
    if (was !== item.permission)
      return entry(item, "changed", item.permission === "Disabled" ? "! disabled" : `was ${was}`);
    const isLost =
      item.tag === fault?.tag && lostLine !== undefined && (isTree || was === "Disabled");
    return entry(item, undefined, isLost ? `since line ${lostLine}` : undefined);
  });
  if (isTree) return entries;
  const has = (tag: number | undefined): boolean => entries.some((other) => other.tag === tag);
  for (const item of old.values())
    if (!has(item.tag)) entries.push(entry(item, "removed", "− popped"));
  // The pointer at fault stays in view, where it used to be.
  if (fault?.tag !== undefined && !has(fault.tag) && (isFault || lostLine !== undefined)) {
    const last = lastSeen(moment, location.id, range.start, fault.tag);
    const note = lostLine === undefined ? "− popped" : `− popped at line ${lostLine}`;
    if (last) entries.push(entry(last, "removed", note));
    else if (isFault)
      entries.push(entry({ tag: fault.tag, permission: "none" }, "removed", "not in this stack"));
  }
  return entries;
}

function lastSeen(
  { trace, index }: Moment,
  location: number,
  offset: number,
  tag: number,
): TraceItem | undefined {
  return trace.steps
    .slice(0, index)
    .flatMap(({ changes }) => changes.filter((change) => change.location === location))
    .flatMap(({ permissions = [] }) =>
      permissions.filter(({ start, end }) => start <= offset && offset < end),
    )
    .flatMap(({ items }) => items)
    .findLast((item) => item.tag === tag);
}
