/** Draws a permission statechart from the same xstate machine that the tables come from. */
import type { Element } from "hast";
import { s } from "hastscript";
import type { AnyStateMachine } from "xstate";
import {
  type Centred,
  type GraphEdge,
  type GraphNode,
  type StateGraph,
  lineOffset,
  place,
} from "../graphs/graph.ts";
import { drawing, label, rectangle } from "./svg.ts";

function chartGraph(chart: AnyStateMachine): StateGraph {
  const states = Object.values(chart.root.states);
  const edges = new Map<string, GraphEdge>();
  for (const state of states) {
    for (const { eventType, guard, target } of [...state.transitions.values()].flat()) {
      const to = target?.[0]?.key ?? state.key;
      const key = `${state.key} ${to}`;
      const text = typeof guard === "string" ? [eventType, `[${guard}]`] : [eventType];
      edges.set(key, { from: state.key, to, text: [...(edges.get(key)?.text ?? []), ...text] });
    }
  }
  const nodes = states.map(({ key, type }) => ({
    id: key,
    text: [key],
    style: type === "final" ? ("bad" as const) : undefined,
  }));
  return { direction: "TB", nodes, edges: [...edges.values()] };
}

function boxed(box: Centred, text: readonly string[], boxStyle: string, textStyle = ""): Element[] {
  const corner = { ...box, x: box.x - box.width / 2, y: box.y - box.height / 2 };
  const lines = text.map((part, index) =>
    label(box.x, box.y + lineOffset(index, text.length), part, `small middle ${textStyle}`),
  );
  return [rectangle(corner, boxStyle, boxStyle ? 0 : 8), ...lines];
}

export function statechartDrawing(chart: AnyStateMachine): Element {
  const graph = chartGraph(chart);
  const isLinked = ({ id }: GraphNode): boolean =>
    graph.edges.some(({ from, to }) => from === id || to === id);
  const { width, height, nodes, edges } = place({ ...graph, nodes: graph.nodes.filter(isLinked) });
  const still = graph.nodes
    .filter((node) => !isLinked(node))
    .map(({ id }) => `${id} never changes.`);
  const description = edges.map(
    ({ from, to, text = [] }) => `${from} to ${to} on ${text.join(" ")}`,
  );
  return drawing(width, height, [...description, ...still].join("; "), [
    ...edges.map(({ shaft, head }) =>
      s("g.edge", s("path.shaft", { d: shaft }), s("path.head", { d: head })),
    ),
    ...edges.flatMap((edge) => boxed(edge, edge.text ?? [], "backing")),
    ...nodes.map((node) =>
      s("g.node", { class: node.style }, boxed(node, node.text, "", "strong")),
    ),
    label(4, height - 12, still.join(" "), "small faint"),
  ]);
}
