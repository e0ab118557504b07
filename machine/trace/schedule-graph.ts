/** Draws some executions as one graph: common beginnings shared, and equal outcomes merged. */
import type { ScheduleGraph, Trace } from "../trace-format.ts";
import type { Move } from "../search/execution.ts";
import type { Ending, Outcomes } from "../search/outcomes.ts";

const MAX_OUTCOMES = 12;
/** A longer execution is drawn by its start and its end. */
const MAX_MOVES = 40;

interface Fork {
  readonly next: Map<string, { move: Move; fork: Fork }>;
  traced?: Move;
  ending?: Ending;
}

function plant(root: Fork, ending: Ending, traced: boolean): void {
  const noticed = ending.moves.filter((move, at, all) => !move.blind || at === all.length - 1);
  const moves = noticed.filter((_, at) => at < MAX_MOVES || at === noticed.length - 1);
  let fork = root;
  for (const [at, move] of moves.entries()) {
    const outcome = at === moves.length - 1 ? `${ending.verdict} ${ending.stdout}` : "";
    const key = `${move.thread} ${move.option} ${outcome}`;
    if (!fork.next.has(key)) fork.next.set(key, { move, fork: { next: new Map() } });
    fork = fork.next.get(key)!.fork;
    if (traced) fork.traced = move;
  }
  fork.ending = ending;
}

export function scheduleGraph(outcomes: Outcomes, executions: number, trace: Trace): ScheduleGraph {
  const root: Fork = { next: new Map() };
  const distinct = [...outcomes.distinct.values()].slice(0, MAX_OUTCOMES);
  const sameOutcome = (a: Ending, b: Ending): boolean =>
    a.verdict === b.verdict && a.stdout === b.stdout;
  const samples = outcomes.samples.filter((sample) =>
    distinct.some((one) => sameOutcome(one, sample)),
  );
  const drawn = new Set([outcomes.worst!, ...distinct, ...samples.slice(0, MAX_OUTCOMES)]);
  for (const ending of drawn) plant(root, ending, ending === outcomes.worst);

  const nodes: ScheduleGraph["nodes"][number][] = [{ step: 0 }];
  const edges: ScheduleGraph["edges"][number][] = [];
  const nodeOf = ({ ending, traced }: Fork): number => {
    const outcome = ending && { verdict: ending.verdict, stdout: ending.stdout };
    const merged = nodes.findIndex(
      (node) =>
        outcome &&
        node.outcome?.verdict === outcome.verdict &&
        node.outcome.stdout === outcome.stdout,
    );
    if (merged >= 0) return merged;
    const reached = trace.steps.findIndex(
      ({ machineStep = 0 }) => traced && machineStep >= traced.step,
    );
    const step = ending || reached < 0 ? trace.steps.length - 1 : reached;
    return nodes.push({ outcome, step: traced && step }) - 1;
  };
  const draw = (fork: Fork, from: number): void => {
    for (const first of fork.next.values()) {
      // One edge holds a thread's moves up to the next switch or fork.
      const run = [first];
      for (
        let [only, other] = first.fork.next.values();
        only && !other;
        [only, other] = only.fork.next.values()
      ) {
        if (only.move.thread !== first.move.thread) break;
        run.push(only);
      }
      const end = run.at(-1)!.fork;
      const texts = run.map(({ move }) => move.text);
      const text = texts.length > 3 ? `${texts[0]}, …, ${texts.at(-1)}` : texts.join(", ");
      const { thread, line } = first.move;
      const to = nodeOf(end);
      edges.push({ from, to, thread, text, line, traced: end.traced !== undefined });
      draw(end, to);
    }
  };
  draw(root, 0);
  return { nodes, edges, omitted: Math.max(0, executions - drawn.size) };
}
