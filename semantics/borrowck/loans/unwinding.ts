/** What an overflow's panic drops. The checker's graph has no edge for that panic. */
import type { Point } from "../../mir/dataflow.ts";
import type { BlockId, Place } from "../../mir/mir.ts";
import type { Analysis } from "../analysis.ts";
import { conflicts } from "../places.ts";
import { droppedRegions } from "../regions/drop-check.ts";
import type { Loan } from "./loans.ts";

function dropsFrom({ body }: Analysis, start: BlockId | undefined): Place[] {
  const places: Place[] = [];
  for (let block = start; block !== undefined;) {
    const { terminator } = body.blocks[block]!;
    if (terminator.kind === "drop") places.push(terminator.place);
    block =
      terminator.kind === "drop" || terminator.kind === "goto" ? terminator.target : undefined;
  }
  return places;
}

/** A place that a panic at `point` drops, if that or a later destructor still needs the loan. */
export function droppedWhileLent(analysis: Analysis, loan: Loan, point: Point): Place | undefined {
  const { body, cfg, typed, liveness } = analysis;
  const node = cfg.at(point);
  const drops = dropsFrom(analysis, node.kind === "assign" ? node.unwind : undefined);
  const first = drops.findIndex(
    (place) =>
      place.local === loan.place.local && conflicts(body, loan.place, false, place, "drop"),
  );
  if (first < 0) return undefined;
  const needed = drops
    .slice(first)
    .filter(({ local }) => liveness.mayHoldValue(local, point))
    .flatMap(({ local }) => droppedRegions(typed.prover.env, typed.localTys[local]!));
  return typed.constraints.pathTo(loan.region, (id) => needed.includes(id)) && drops[first];
}
