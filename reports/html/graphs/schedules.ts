/** How the schedules of a threaded program branch and merge into their outcomes. */
import type { ScheduleGraph } from "../../../machine/trace-format.ts";
import { VERDICTS } from "../badge.ts";
import type { GraphEdge, GraphNode, StateGraph } from "./graph.ts";
import { endingNode, labelLines } from "./runs.ts";

export function scheduleGraph({ nodes, edges }: ScheduleGraph, isDoomed: boolean): StateGraph {
  const placed = nodes.map(({ outcome, step }, index): GraphNode => {
    const id = String(index);
    const steps = step === undefined ? undefined : [{ run: 0, first: step, last: step }];
    if (!outcome)
      return { id, text: index === 0 ? ["start"] : [], style: steps && "traced", steps };
    const ending = endingNode(id, VERDICTS[outcome.verdict]);
    const printed = outcome.stdout ? labelLines(`prints ${outcome.stdout.trimEnd()}`) : [];
    return { ...ending, text: [...ending.text, ...printed], steps };
  });
  const links = edges.map(({ from, to, thread, line, text, traced }): GraphEdge => ({
    from: String(from),
    to: String(to),
    text: [`thread ${thread}, line ${line}`, ...labelLines(text)],
    style: traced ? (isDoomed ? "bad" : "traced") : undefined,
  }));
  return { direction: "TB", nodes: placed, edges: links };
}
