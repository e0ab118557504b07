/** Stacked Borrows' stacks, which grow upwards, and Tree Borrows' trees, whose root is on top. */
import type { Element } from "hast";
import { s } from "hastscript";
import { type Column, type Entry, columnsAt } from "./permission-changes.ts";
import type { Moment } from "./scene.ts";
import { SMALL_CHARACTER, drawing, label, rectangle, widest, widthOf } from "./svg.ts";

const ITEM = 32;
const TITLE = 22;
const INDENT = 18;
const DEEPEST = 8;
const MOST_COLUMNS = 12;
const MOST_ENTRIES = 8;

interface Drawn {
  readonly width: number;
  readonly height: number;
  readonly parts: Element[];
}

/** Undefined where nothing has permissions. Columns wrap at `room`. */
export function permissionsDrawing(moment: Moment, room: number): Element | undefined {
  const columns = columnsAt(moment);
  if (columns.length === 0) return undefined;
  const isTree = moment.trace.model === "tree";
  const rows: Drawn[][] = [[]];
  const extent = (row: readonly Drawn[]): number =>
    row.reduce((sum, { width }) => sum + width + 16, 0);
  for (const column of columns.slice(0, MOST_COLUMNS)) {
    const drawn = isTree ? treeOf(column) : stackOf(column);
    if (rows.at(-1)!.length > 0 && extent([...rows.at(-1)!, drawn]) > room) rows.push([]);
    rows.at(-1)!.push(drawn);
  }
  const parts: Element[] = [];
  let top = 2;
  for (const row of rows) {
    const height = Math.max(...row.map((drawn) => drawn.height));
    for (const [index, drawn] of row.entries()) {
      const [x, y] = [2 + extent(row.slice(0, index)), isTree ? top : top + height - drawn.height];
      parts.push(s("g", { transform: `translate(${x},${y})` }, drawn.parts));
    }
    top += height + 10;
  }
  if (columns.length > MOST_COLUMNS) {
    parts.push(label(2, top + 4, `… ${columns.length - MOST_COLUMNS} more`, "faint"));
    top += TITLE;
  }
  const description = columns.map(({ title, entries }) => {
    const items = entries.map(({ name, permission, notes }) =>
      [name, permission, ...notes].join(" "),
    );
    return `${title}: ${items.join(", ")}`;
  });
  return drawing(Math.max(...rows.map(extent)) - 10, top - 6, description.join("; "), parts);
}

/** A tall column keeps its base, its newest entries and those that have a note. */
function shortened(entries: readonly Entry[]): Entry[] {
  if (entries.length <= MOST_ENTRIES) return [...entries];
  const kept = entries.filter(
    ({ notes }, index) => index < 2 || index >= entries.length - 4 || notes.length > 0,
  );
  const rest: Entry = {
    tag: NaN,
    parent: entries[0]!.tag,
    name: "…",
    permission: `${entries.length - kept.length} more`,
    isCulprit: false,
    notes: [],
  };
  return kept.length < entries.length ? kept.toSpliced(2, 0, rest) : kept;
}

function entryWidth(entries: readonly Entry[]): number {
  const names = widest(entries.map(({ name }) => name));
  return (
    16 +
    Math.max(
      names,
      widest(
        entries.map(({ permission }) => permission),
        SMALL_CHARACTER,
      ),
    )
  );
}

function notesWidth(entries: readonly Entry[]): number {
  const width = widest(
    entries.flatMap(({ notes }) => notes),
    SMALL_CHARACTER,
  );
  return width > 0 ? width + 8 : 0;
}

function entryDrawing(entry: Entry, x: number, y: number, width: number): Element {
  const { name, permission, change, isCulprit, notes } = entry;
  const isDead = change === "removed" || permission.startsWith("Disabled");
  const box = { x, y, width, height: ITEM };
  const tone = isCulprit ? "bad" : "accent";
  return s(
    "g.permission",
    rectangle(box, isDead ? "cell gone" : change ? "cell changed" : "cell"),
    isCulprit ? rectangle(box, "at-fault") : undefined,
    label(x + 8, y + 9, name, isDead ? "strong struck" : "strong"),
    label(x + 8, y + 23, permission, "small faint"),
    notes.map((note, line) =>
      label(
        x + width + 7,
        y + ITEM / 2 + (line - (notes.length - 1) / 2) * 13,
        note,
        `small ${tone}`,
      ),
    ),
  );
}

function stackOf({ title, entries: all }: Column): Drawn {
  const entries = shortened(all).reverse();
  const width = Math.max(entryWidth(entries), widthOf(title));
  const floor = entries.length * (ITEM + 3);
  const parts = entries.map((entry, index) => entryDrawing(entry, 0, index * (ITEM + 3), width));
  parts.push(
    s("path.rule", { d: `M-2,${floor}H${width + 2}` }),
    label(width / 2, floor + 11, title, "middle strong"),
  );
  return { width: width + notesWidth(entries), height: floor + TITLE, parts };
}

function treeOf({ title, entries: all }: Column): Drawn {
  const entries = shortened(all);
  const width = entryWidth(entries);
  const parts = [label(0, 8, title, "strong")];
  let y = TITLE;
  let right = widthOf(title);
  const visit = (entry: Entry, depth: number): void => {
    const x = Math.min(depth, DEEPEST) * INDENT;
    const bottom = y + ITEM;
    parts.push(entryDrawing(entry, x, y, width));
    right = Math.max(right, x + width + notesWidth([entry]));
    y += ITEM + 6;
    for (const child of entries.filter(({ parent }) => parent === entry.tag)) {
      parts.push(
        s("path.rule", { d: `M${x + INDENT / 2},${bottom}V${y + ITEM / 2}h${INDENT / 2}` }),
      );
      visit(child, depth + 1);
    }
  };
  for (const entry of entries)
    if (!entries.some(({ tag }) => tag === entry.parent)) visit(entry, 0);
  return { width: right, height: y - 4, parts };
}
