/** Draws a permission statechart from the same xstate machine that the tables come from. */
import type { Element } from "hast";
import { s } from "hastscript";
import type { AnyStateMachine } from "xstate";
import { type GraphEdge, type StateGraph, lineOffset, place } from "../graphs/graph.ts";
import { drawing, label, rectangle } from "./svg.ts";

export function chartGraph(chart: AnyStateMachine): StateGraph {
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
  const nodes = states.map(({ key, type }) => ({ id: key, text: [key], style: type === "final" ? ("bad" as const) : undefined }));
  return { direction: "TB", nodes, edges: [...edges.values()] };
}

function centred(x: number, y: number, text: readonly string[], style: string): Element[] {
  return text.map((part, index) => label(x, y + lineOffset(index, text.length), part, `small middle ${style}`));
}

export function statechartDrawing(chart: AnyStateMachine): Element {
  const { width, height, nodes, edges } = place(chartGraph(chart));
  const description = edges.map(({ from, to, text = [] }) => `${from} to ${to} on ${text.join(" ")}`);
  return drawing(width, height, description.join("; "), [
    ...edges.map(({ shaft, head }) => s("g.edge", s("path.shaft", { d: shaft }), s("path.head", { d: head }))),
    ...edges.flatMap(({ x, y, text = [] }) => centred(x, y, text, "halo")),
    ...nodes.map((node) => {
      const box = { ...node, x: node.x - node.width / 2, y: node.y - node.height / 2 };
      return s("g.node", { class: node.style }, rectangle(box, "", 8), centred(node.x, node.y, node.text, "strong"));
    }),
  ]);
}
