/** The stack and the heap as boxes, and pointers as arrows. */
import type { Element } from "hast";
import { s } from "hastscript";
import { type Placed, type Row, layOutHeap, layOutStack, rowMiddle } from "./memory-layout.ts";
import type { Moment } from "./scene.ts";
import { type Point, arrow, drawing, label, rectangle, round, widthOf } from "./svg.ts";

const LANE = 12;
const FIRST_LANE = 16;
const CORNER = 7;
/** Most arrows lead upwards. They arrive below where the next leaves, so a chain has no crossing. */
const ARRIVAL = 7;
const DEPARTURE = -3;

interface Link {
  readonly from: Placed;
  readonly to: Placed;
  readonly row: Row;
  readonly start: Point;
  readonly endY: number;
  /** For an arrow that stays in its column: how far out it bends. */
  lane: number;
}

export function memoryDrawing(moment: Moment): Element {
  const stack = layOutStack(moment);
  const gutter = reach(linksAmong(stack.boxes));
  const heapX = stack.right + gutter + 30;
  const heap = layOutHeap(moment, stack.boxes, heapX);
  const boxes = [...stack.boxes, ...heap];
  const links = linksAmong(boxes);
  const heapLinks = links.filter(({ from, to }) => !from.onStack && !to.onStack);
  const width = heap[0] ? heapX + heap[0].width + reach(heapLinks) + 10 : stack.right + gutter + 4;
  const height = Math.max(stack.bottom, ...heap.map((box) => box.y + box.height + 6), 48);
  const kinds = new Set(
    heap.map(({ state }) => (state.location.kind === "heap" ? "HEAP" : "STATIC")),
  );
  return drawing(Math.max(width, 130), height, description(boxes, links), [
    label(2, 9, "STACK", "small faint"),
    ...(heap.length > 0 ? [label(heapX, 9, [...kinds].join(", "), "small faint")] : []),
    ...(boxes.length === 0 ? [label(2, 32, "no variables", "faint")] : []),
    ...stack.frames.flatMap((frame) => [
      rectangle(frame, "frame", 6),
      label(frame.x + 7, frame.y + 11, frame.title, "small strong"),
    ]),
    ...boxes.map((box) => boxDrawing(box, moment)),
    // Arrows that end together share a head, which has to show the worst of them.
    ...links
      .toSorted((a, b) => severity(a, moment) - severity(b, moment))
      .map((link) => linkDrawing(link, moment)),
  ]);
}

function description(boxes: readonly Placed[], links: readonly Link[]): string {
  const values = boxes.map(
    ({ name, rows }) => `${name}: ${rows.map(({ text }) => text).join(", ")}`,
  );
  return (
    [...values, ...links.map(({ from, to }) => `${from.name} points to ${to.name}`)].join("; ") ||
    "No variables"
  );
}

function linksAmong(boxes: readonly Placed[]): Link[] {
  const links: Link[] = [];
  for (const from of boxes) {
    for (const [index, row] of from.rows.entries()) {
      const pointsTo = row.cell?.pointsTo;
      const to = boxes.find(({ state }) => state.location.id === pointsTo?.location);
      if (!to || !pointsTo) continue;
      const exact = to.rows.findIndex(({ cell }) => cell?.offset === pointsTo.offset);
      const within = to.rows.findLastIndex(
        ({ cell }) => cell !== undefined && cell.offset < pointsTo.offset,
      );
      const target = pointsTo.offset === 0 ? 0 : Math.max(0, exact < 0 ? within : exact);
      const leadsLeft = !from.onStack && to.onStack;
      const endY = rowMiddle(to, target) + (from.onStack && !to.onStack ? DEPARTURE : ARRIVAL);
      const y = rowMiddle(from, index);
      const start = leadsLeft
        ? { x: from.x, y: y + ARRIVAL }
        : { x: from.x + from.width - 11, y: y + DEPARTURE };
      links.push({ from, to, row, start, endY, lane: 0 });
    }
  }
  assignLanes(links.filter(({ from, to }) => from.onStack === to.onStack));
  return links;
}

/** Short arrows bend closest, so that longer ones pass around them. */
function assignLanes(links: Link[]): void {
  const extent = ({ start, endY }: Link): [number, number] => [
    Math.min(start.y, endY),
    Math.max(start.y, endY),
  ];
  const length = ({ start, endY }: Link): number => Math.abs(start.y - endY);
  const placed: Link[] = [];
  for (const link of links.sort((a, b) => length(a) - length(b))) {
    const [top, bottom] = extent(link);
    const rivals = placed.filter(
      (other) =>
        other.from.onStack === link.from.onStack &&
        extent(other)[0] <= bottom &&
        top <= extent(other)[1],
    );
    while (rivals.some(({ lane }) => lane === link.lane)) link.lane++;
    placed.push(link);
  }
}

function reach(links: readonly Link[]): number {
  return Math.max(0, ...links.map(({ lane }) => FIRST_LANE + lane * LANE));
}

function boxDrawing(box: Placed, { isFault, trace }: Moment): Element {
  const { x, y, width, height, name, type, rows, state } = box;
  const rowHeight = height / rows.length;
  const parts = box.onStack
    ? [label(x - 8, y + 8, name, "end strong"), label(x - 8, y + 22, type, "end small faint")]
    : [label(x, y - 9, `${name}: ${type}`, "small faint")];
  for (const [index, { path, text, isChanged, isLost }] of rows.entries()) {
    const middle = rowMiddle(box, index);
    const style = state.freed ? "cell gone" : isChanged ? "cell changed" : "cell";
    parts.push(rectangle({ x, y: y + index * rowHeight, width, height: rowHeight }, style, 0));
    if (path) parts.push(label(x + 7, middle, path, "faint"));
    const tone =
      isLost && trace.fault
        ? "bad"
        : isLost || state.freed
          ? "faint"
          : isChanged
            ? "strong"
            : undefined;
    parts.push(label(x + 7 + (path ? widthOf(`${path} `) : 0), middle, text, tone));
  }
  if (isFault && trace.fault?.location === state.location.id)
    parts.push(rectangle(box, "at-fault", 0));
  return s("g", s("title", `${state.location.name}: ${state.location.type}`), parts);
}

function isCulprit({ row }: Link, { isFault, trace }: Moment): boolean {
  const { tag, location } = row.cell!.pointsTo!;
  return isFault && trace.fault?.tag === tag && trace.fault.location === location;
}

function severity(link: Link, moment: Moment): number {
  return Number(link.row.isLost) + Number(isCulprit(link, moment));
}

function linkDrawing(link: Link, moment: Moment): Element {
  const { from, to, row, start, endY, lane } = link;
  const loss = moment.trace.fault ? "lost" : "expired";
  const style = `${row.isLost ? loss : ""} ${isCulprit(link, moment) ? "culprit" : ""}`;
  const [y, end] = [round(start.y), round(endY)];
  let shaft: Element;
  if (from.onStack === to.onStack) {
    const edge = to.x + to.width + 1;
    const bend = edge + (from.onStack ? 7 : 2) + FIRST_LANE + lane * LANE;
    const turn = Math.sign(end - y) * Math.min(CORNER, Math.abs(end - y) / 2);
    const path = `M${start.x},${y}H${bend - CORNER}Q${bend},${y} ${bend},${y + turn}V${end - turn}Q${bend},${end} ${bend - CORNER},${end}H${edge + 4}`;
    shaft = arrow(path, { x: bend, y: end }, { x: edge, y: end }, style);
  } else {
    const tip = { x: from.onStack ? to.x - 1 : to.x + to.width + 1, y: end };
    const origin = from.onStack ? from.x + from.width : from.x;
    const middle = (origin + tip.x) / 2;
    const path = `M${start.x},${y}H${origin}C${middle},${y} ${middle},${end} ${tip.x + (from.onStack ? -6 : 6)},${end}`;
    shaft = arrow(path, { x: middle, y: end }, tip, style);
  }
  shaft.children.push(s("circle.head", { cx: start.x, cy: y, r: 3 }));
  return shaft;
}
