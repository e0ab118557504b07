/** Draws a state graph with d3: it pans, zooms and follows the steppers, and a click jumps. */
import { type D3ZoomEvent, type Selection, select, zoom, zoomIdentity, zoomTransform } from "d3";
import {
  type PlacedGraph,
  type PlacedNode,
  type StateGraph,
  type StepRange,
  lineOffset,
  place,
} from "../graphs/graph.ts";
import { find } from "./dom.ts";

const TALLEST = 520;
const SMALLEST_FIT = 0.85;
const ZOOM_STEP = 1.4;

type Layer = Selection<SVGGElement, unknown, null, undefined>;

export class GraphView {
  private readonly canvas: HTMLElement;
  private readonly svg: Selection<SVGSVGElement, unknown, null, undefined>;
  private readonly layer: Layer;
  private readonly behaviour = zoom<SVGSVGElement, unknown>().scaleExtent([0.1, 4]);
  private readonly unfolded = new Set<string>();
  private graph: PlacedGraph = { width: 0, height: 0, nodes: [], edges: [] };
  /** The current step of each run. */
  private readonly current = new Map<number, number>();

  constructor(
    figure: Element,
    private readonly build: (unfolded: ReadonlySet<string>) => StateGraph,
    private readonly jump: (range: StepRange) => void,
  ) {
    this.canvas = find(figure, ".canvas");
    this.svg = select(this.canvas)
      .append("svg")
      .attr("role", "group")
      .attr("aria-label", "State graph");
    this.layer = this.svg.append("g");
    // d3 would measure the element, which throws once the playground has replaced its card.
    this.behaviour.extent(() => [
      [0, 0],
      [this.room.width, this.room.height],
    ]);
    // The plain wheel keeps scrolling the page.
    this.behaviour
      .filter((event: MouseEvent) =>
        event.type === "wheel" ? event.ctrlKey || event.metaKey : !event.button,
      )
      .on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) =>
        this.layer.attr("transform", transform.toString()),
      );
    this.svg.call(this.behaviour).on("dblclick.zoom", null).style("touch-action", "pan-y");
    this.addButton(figure, "−", "Zoom out", () => this.behaviour.scaleBy(this.svg, 1 / ZOOM_STEP));
    this.addButton(figure, "+", "Zoom in", () => this.behaviour.scaleBy(this.svg, ZOOM_STEP));
    this.addButton(figure, "Fit", "Show the whole graph", () => this.fit(0));
    this.redraw();
    this.fit(SMALLEST_FIT);
  }

  private addButton(figure: Element, text: string, title: string, action: () => void): void {
    select(figure)
      .select("figcaption")
      .insert("button", ".save")
      .attr("type", "button")
      .attr("aria-label", title)
      .text(text)
      .on("click", action);
  }

  private get room(): { width: number; height: number } {
    return { width: this.canvas.clientWidth, height: Math.min(this.graph.height, TALLEST) };
  }

  private fit(smallest: number): void {
    const { width, height } = this.room;
    const scale = Math.max(
      smallest,
      Math.min(1, width / this.graph.width, height / this.graph.height),
    );
    const x = Math.max(0, (width - this.graph.width * scale) / 2);
    const y = Math.max(0, (height - this.graph.height * scale) / 2);
    this.behaviour.transform(this.svg, zoomIdentity.translate(x, y).scale(scale));
  }

  redraw(): void {
    this.graph = place(this.build(this.unfolded));
    const { width, height, nodes, edges } = this.graph;
    this.svg
      .attr("height", this.room.height)
      .attr("data-whole", `${Math.ceil(width)} ${Math.ceil(height)}`);
    this.behaviour.translateExtent([
      [0, 0],
      [width, height],
    ]);
    this.layer.selectChildren().remove();

    const links = this.layer
      .append("g")
      .selectAll("g")
      .data(edges)
      .join("g")
      .attr("class", ({ style }) => `edge ${style ?? ""}`);
    links
      .append("path")
      .attr("class", "shaft")
      .attr("d", ({ shaft }) => shaft);
    links
      .append("path")
      .attr("class", "head")
      .attr("d", ({ head }) => head);
    const labels = this.layer
      .append("g")
      .selectAll("g")
      .data(edges)
      .join("g")
      .attr("transform", ({ x, y }) => `translate(${x},${y})`);
    labels
      .append("rect")
      .attr("class", "backing")
      .attr("x", (edge) => -edge.width / 2)
      .attr("y", (edge) => -edge.height / 2)
      .attr("width", (edge) => edge.width)
      .attr("height", (edge) => edge.height);
    labels.each((edge, index, groups) => writeLines(groups[index] as SVGGElement, edge.text ?? []));

    const states = this.layer
      .append("g")
      .selectAll("g")
      .data(nodes)
      .join("g")
      .attr("class", ({ style, steps }) => `node ${style ?? ""} ${steps ? "jumps" : ""}`)
      .attr("transform", ({ x, y }) => `translate(${x},${y})`);
    states
      .append("rect")
      .attr("rx", 8)
      .attr("x", (node) => -node.width / 2)
      .attr("y", (node) => -node.height / 2)
      .attr("width", (node) => node.width)
      .attr("height", (node) => node.height);
    states.each((node, index, groups) => writeLines(groups[index] as SVGGElement, node.text));
    states
      .filter(({ steps }) => steps !== undefined)
      .attr("role", "button")
      .attr("tabindex", 0)
      .attr("aria-label", ({ text }) => text.join(", ") || "A state of the run")
      .on("click", (_, node) => this.choose(node))
      .on("focus", (_, node) => this.reveal(node))
      .on("keydown", (event: KeyboardEvent, node) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        this.choose(node);
      });
    this.markCurrent();
  }

  private choose({ id, style, steps = [] }: PlacedNode): void {
    if (style === "fold") {
      this.unfolded.add(id);
      this.redraw();
    } else steps.forEach(this.jump);
  }

  private holds({ steps = [] }: PlacedNode, run: number): boolean {
    const step = this.current.get(run) ?? -1;
    return steps.some((range) => range.run === run && range.first <= step && step <= range.last);
  }

  private markCurrent(): void {
    const isCurrent = (node: PlacedNode): boolean =>
      [...this.current.keys()].some((run) => this.holds(node, run));
    this.layer
      .selectAll<SVGGElement, PlacedNode>(".node")
      .classed("current", isCurrent)
      .attr("aria-current", (node) => isCurrent(node) || null);
  }

  follow(run: number, step: number): void {
    this.current.set(run, step);
    this.markCurrent();
    const node = this.graph.nodes.find((one) => this.holds(one, run));
    if (node) this.reveal(node);
  }

  private reveal({ x, y, width, height }: PlacedNode): void {
    const transform = zoomTransform(this.svg.node()!);
    const [left, top] = transform.apply([x - width / 2, y - height / 2]);
    const [right, bottom] = transform.apply([x + width / 2, y + height / 2]);
    const { room } = this;
    if (left < 0 || top < 0 || right > room.width || bottom > room.height)
      this.behaviour.translateTo(this.svg, x, y);
  }
}

function writeLines(group: SVGGElement, lines: readonly string[]): void {
  select(group)
    .selectAll("text")
    .data(lines)
    .join("text")
    .attr("class", (_, index) => `small middle  ${index === 0 ? "strong" : ""}`)
    .attr("y", (_, index) => lineOffset(index, lines.length) + 4)
    .text((text) => text);
}
