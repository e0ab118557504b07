/** Each location's permissions at one step, with what the step did to them. */
import type {
  Trace,
  TraceCell,
  TraceItem,
  TracePermissions,
} from "../../../machine/trace-format.ts";
import { clipped } from "../text.ts";
import type { LocationState, Moment } from "./scene.ts";

export interface Entry {
  readonly tag: number;
  readonly parent?: number;
  readonly name: string;
  readonly permission: string;
  readonly change?: "added" | "changed" | "removed";
  /** The undefined behaviour is about this pointer. */
  readonly isCulprit: boolean;
  readonly notes: readonly string[];
}

/** One stack, from the bottom, or one tree, parents first. */
export interface Column {
  readonly title: string;
  readonly entries: readonly Entry[];
}

/** The column at fault comes first, then those that changed. One that holds only its owner is left out. */
export function columnsAt(moment: Moment): Column[] {
  const { scene, isFault, trace } = moment;
  const ranked: { column: Column; rank: number }[] = [];
  for (const state of scene.values()) {
    for (const range of state.freed ? [] : state.permissions) {
      const column = { title: titleOf(state, range), entries: entriesOf(state, range, moment) };
      const isPadding = state.permissions.length > 1 && cellsIn(state, range).length === 0;
      if (isFault && isAtFault(trace, state.location.id, range)) ranked.push({ column, rank: 0 });
      else if (column.entries.some(({ change }) => change)) ranked.push({ column, rank: 1 });
      else if (!isPadding) ranked.push({ column, rank: column.entries.length > 1 ? 2 : 3 });
    }
  }
  const telling = ranked.filter(({ rank }) => rank < 3).sort((a, b) => a.rank - b.rank);
  return (telling.length > 0 ? telling : ranked).map(({ column }) => column);
}

function cellsIn({ cells }: LocationState, { start, end }: TracePermissions): TraceCell[] {
  return cells.filter(({ offset }) => start <= offset && offset < end);
}

function isAtFault({ fault }: Trace, location: number, { start, end }: TracePermissions): boolean {
  const offset = fault?.offset ?? start;
  return fault?.location === location && start <= offset && offset < end;
}

function titleOf(state: LocationState, range: TracePermissions): string {
  const name = clipped(state.location.name, 16);
  if (state.permissions.length === 1) return name;
  const [first, ...others] = cellsIn(state, range);
  const isField =
    first?.offset === range.start &&
    first.path !== "" &&
    others.every(({ path }) => path.startsWith(`${first.path}.`));
  return isField ? name + clipped(first.path, 14) : `${name}, bytes ${range.start}..${range.end}`;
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
    // What violates a protector is the use of another pointer.
    const offence = item.protected ? "✗ violated here" : "✗ used here";
    return {
      tag: item.tag,
      parent: item.parent,
      name: clipped((trace.tags[item.tag] ?? "?").replaceAll("`", ""), 24),
      permission: item.permission + (item.protected ? ", protected" : ""),
      change,
      isCulprit,
      notes: [...(note ? [note] : []), ...(isCulprit ? [offence] : [])],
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
