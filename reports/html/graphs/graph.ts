/** A state graph, and its layout by dagre. */
import { Graph, layout } from "@dagrejs/dagre";
import { curveBasis, line } from "d3";
import { type Box, type Point, SMALL_CHARACTER, headOutline, widest } from "../figures/svg.ts";

/** The steps of one run that a node stands for. */
export interface StepRange {
  /** Which of the graph's runs: 1 for the right side of a counterexample. */
  readonly run: number;
  readonly first: number;
  readonly last: number;
}

export interface GraphNode {
  readonly id: string;
  /** Without text it is drawn as a dot. */
  readonly text: readonly string[];
  readonly style?: "good" | "bad" | "warn" | "fold" | "key" | "traced";
  readonly steps?: readonly StepRange[];
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly text?: readonly string[];
  readonly style?: "bad" | "traced" | "gap";
}

export interface StateGraph {
  readonly direction: "LR" | "TB";
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

/** A box, given by its middle. */
export type Centred = Box;

export type PlacedNode = GraphNode & Centred;
/** Its box is that of its text. */
export type PlacedEdge = GraphEdge & Centred & { readonly shaft: string; readonly head: string };

export interface PlacedGraph {
  readonly width: number;
  readonly height: number;
  readonly nodes: PlacedNode[];
  readonly edges: PlacedEdge[];
}

const LINE_HEIGHT = 14;
const DOT = 16;

const curve = line<Point>()
  .x(({ x }) => x)
  .y(({ y }) => y)
  .curve(curveBasis)
  .digits(1);

function sizeOf(text: readonly string[]): { width: number; height: number } {
  return { width: widest(text, SMALL_CHARACTER), height: text.length * LINE_HEIGHT };
}

export function place({ direction, nodes, edges }: StateGraph): PlacedGraph {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({
    rankdir: direction,
    nodesep: 18,
    ranksep: direction === "LR" ? 28 : 44,
    edgesep: 12,
    marginx: 8,
    marginy: 8,
  });
  for (const { id, text } of nodes) {
    const box = {
      width: widest(text, SMALL_CHARACTER) + 18,
      height: text.length * LINE_HEIGHT + 12,
    };
    graph.setNode(id, text.length > 0 ? box : { width: DOT, height: DOT });
  }
  for (const [index, { from, to, text = [] }] of edges.entries()) {
    graph.setEdge(from, to, { ...sizeOf(text), labelpos: "c" }, String(index));
  }
  layout(graph);
  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  return {
    width,
    height,
    nodes: nodes.map((node) => ({ ...node, ...(graph.node(node.id) as Centred) })),
    edges: edges.map((edge, index) => {
      const {
        points,
        x = 0,
        y = 0,
      } = graph.edge(edge.from, edge.to, String(index)) as Partial<Point> & { points: Point[] };
      return {
        ...edge,
        ...sizeOf(edge.text ?? []),
        x,
        y,
        shaft: curve(points) ?? "",
        head: headOutline(points.at(-2)!, points.at(-1)!),
      };
    }),
  };
}

/** The middle of a line of text, among `count` lines that are centred on 0. */
export function lineOffset(index: number, count: number): number {
  return (index - (count - 1) / 2) * LINE_HEIGHT;
}
