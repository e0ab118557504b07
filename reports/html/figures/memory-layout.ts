/** Places memory in two columns: the frames of the stack, and beside them the heap and statics. */
import type { TraceCell } from "../../../machine/trace-format.ts";
import { clipped } from "../text.ts";
import { type LocationState, type Moment, lossOf } from "./scene.ts";
import { type Box, SMALL_CHARACTER, widest } from "./svg.ts";

export const ROW = 24;
const HEADING = 22;
const LEAST_HEIGHT = 30;
const GAP = 8;
const MOST_ROWS = 8;
const LONGEST_PATH = 16;

export interface Row {
  readonly cell?: TraceCell;
  readonly path: string;
  readonly text: string;
  readonly isChanged: boolean;
  readonly isLost: boolean;
}

export interface Placed extends Box {
  readonly state: LocationState;
  readonly name: string;
  readonly type: string;
  readonly rows: readonly Row[];
  readonly onStack: boolean;
}

export interface Frame extends Box {
  readonly title: string;
}

/** A long path keeps its end, which tells it from its neighbours. */
function shortPath(path: string): string {
  return path.length > LONGEST_PATH ? `…${path.slice(1 - LONGEST_PATH)}` : path;
}

function rowsOf(state: LocationState, { scene, before, trace }: Moment): Row[] {
  const plain = { path: "", isChanged: false, isLost: false };
  if (state.freed)
    return [{ ...plain, text: state.location.kind === "heap" ? "freed" : "out of scope" }];
  const old = before.get(state.location.id)?.cells ?? [];
  const rows = state.cells.slice(0, MOST_ROWS).map((cell, index): Row => {
    const loss = lossOf(scene, cell);
    const isChanged = JSON.stringify(cell) !== JSON.stringify(old[index]);
    // In a sound run, pointers that have expired are nothing to be alarmed at.
    const text = !loss ? clipped(cell.text, 22) : trace.fault ? `✗ ${loss}` : "expired";
    return { cell, path: shortPath(cell.path), text, isChanged, isLost: loss !== undefined };
  });
  if (state.cells.length > MOST_ROWS)
    rows.push({ ...plain, text: `… ${state.cells.length - MOST_ROWS} more` });
  return rows.length > 0 ? rows : [{ ...plain, text: "" }];
}

/** What is alive, and what is gone but still pointed to or at fault. */
function shownStates({ scene, before, trace, isFault }: Moment): LocationState[] {
  const states = [...scene.values()];
  const wanted = new Set(
    states.flatMap(({ freed, cells }) =>
      freed ? [] : cells.map((cell) => cell.pointsTo?.location),
    ),
  );
  if (isFault) wanted.add(trace.fault?.location);
  return states.filter(({ freed, location: { id, kind, name } }) => {
    if (wanted.has(id)) return true;
    return freed ? before.get(id)?.freed === false : kind !== "static" || name !== "constant";
  });
}

function describe(
  state: LocationState,
  moment: Moment,
): Pick<Placed, "state" | "name" | "type" | "rows"> {
  const { name, type } = state.location;
  return { state, name: clipped(name, 16), type: clipped(type, 18), rows: rowsOf(state, moment) };
}

function valueWidth(rows: readonly Row[]): number {
  const texts = rows.map(
    ({ path, text, cell }) => `${path ? `${path} ` : ""}${text}${cell?.pointsTo ? "  " : ""}`,
  );
  return Math.max(56, widest(texts) + 16);
}

export function layOutStack(moment: Moment): {
  frames: Frame[];
  boxes: Placed[];
  right: number;
  bottom: number;
} {
  const onStack = shownStates(moment).filter(
    ({ location }) => location.kind === "variable" || location.kind === "temporary",
  );
  const isThreaded = moment.trace.steps.some(({ thread }) => thread !== 0);
  const described = onStack.map((state) => describe(state, moment));
  const x =
    18 +
    Math.max(
      widest(described.map(({ name }) => name)),
      widest(
        described.map(({ type }) => type),
        SMALL_CHARACTER,
      ),
    );
  const groups = new Map<number, { title: string; thread: number; members: typeof described }>();
  for (const one of described) {
    const { frame } = one.state.location;
    const title = frame
      ? `${isThreaded ? `thread ${frame.thread}: ` : ""}${clipped(frame.function, 24)}`
      : "temporaries";
    const group = groups.get(frame?.id ?? -1) ?? {
      title,
      thread: frame?.thread ?? Infinity,
      members: [],
    };
    groups.set(frame?.id ?? -1, group);
    group.members.push(one);
  }
  const titles = [...groups.values()].map(({ title }) => title);
  const width = Math.max(
    valueWidth(described.flatMap(({ rows }) => rows)),
    widest(titles, SMALL_CHARACTER) + 8 - x,
  );
  const frames: Frame[] = [];
  const boxes: Placed[] = [];
  let y = HEADING;
  for (const { title, members } of [...groups.values()].sort((a, b) => a.thread - b.thread)) {
    const top = y;
    y += HEADING;
    for (const member of members) {
      const height = Math.max(LEAST_HEIGHT, member.rows.length * ROW);
      boxes.push({ ...member, x, y, width, height, onStack: true });
      y += height + GAP;
    }
    frames.push({ title, x: 1, y: top, width: x + width + GAP - 1, height: y - top });
    y += GAP;
  }
  return { frames, boxes, right: frames.length > 0 ? x + width + GAP : 48, bottom: y };
}

/** Each box stands level with the first pointer to it, where there is room. */
export function layOutHeap(moment: Moment, stack: readonly Placed[], x: number): Placed[] {
  const levels = new Map<number, number>();
  for (const box of stack) {
    for (const [index, { cell }] of box.rows.entries()) {
      const target = cell?.pointsTo?.location;
      if (target !== undefined && !levels.has(target))
        levels.set(target, rowMiddle(box, index) - ROW / 2);
    }
  }
  // What only the heap points to follows its pointer. The map grows as it is walked.
  for (const [id, level] of levels) {
    const { location, cells = [] } = moment.scene.get(id) ?? {};
    for (const { pointsTo } of location?.kind === "heap" ? cells : []) {
      if (pointsTo && !levels.has(pointsTo.location)) levels.set(pointsTo.location, level + 1);
    }
  }
  const levelOf = ({ location }: LocationState): number =>
    levels.get(location.id) ?? Number.MAX_SAFE_INTEGER;
  const described = shownStates(moment)
    .filter(({ location }) => location.kind === "heap" || location.kind === "static")
    .sort((a, b) => levelOf(a) - levelOf(b))
    .map((state) => describe(state, moment));
  const captions = described.map(({ name, type }) => `${name}: ${type}`);
  const width = Math.max(
    valueWidth(described.flatMap(({ rows }) => rows)),
    widest(captions, SMALL_CHARACTER),
  );
  let y = HEADING;
  return described.map((one) => {
    const top = Math.max(y + HEADING - 4, levels.get(one.state.location.id) ?? 0);
    const height = one.rows.length * ROW;
    y = top + height + GAP;
    return { ...one, x, y: top, width, height, onStack: false };
  });
}

export function rowMiddle({ y, height, rows }: Placed, index: number): number {
  return y + (height / rows.length) * (index + 0.5);
}
