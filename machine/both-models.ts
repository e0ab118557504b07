import type { Remark, RunResult, UbReport } from "./result.ts";
import { isUndecided, isWorse } from "./severity.ts";

function remarkAt({ line, column, endLine, endColumn }: UbReport, text: string): Remark {
  return { line, column, endLine, endColumn, text };
}

/** The models run in step until one finds UB, so they part at the earlier finding. */
function partingOf(stacked: RunResult, tree: RunResult): Remark | undefined {
  if (isUndecided(stacked.verdict) || isUndecided(tree.verdict)) return undefined;
  if (stacked.ub && tree.ub && stacked.steps === tree.steps) return undefined;
  const treeFirst = tree.ub && (!stacked.ub || (tree.steps ?? 0) < (stacked.steps ?? 0));
  const [ub, strict, lenient] = treeFirst
    ? [tree.ub, "Tree", "Stacked"]
    : [stacked.ub, "Stacked", "Tree"];
  if (!ub) return undefined;
  return remarkAt(ub, `${strict} Borrows forbids this step, and ${lenient} Borrows allows it`);
}

/** The worse of the two results, with both under `models`. */
export function compareModels(stacked: RunResult, tree: RunResult): RunResult {
  const worse = isWorse(tree.verdict, stacked.verdict) ? tree : stacked;
  return { ...worse, models: { stacked, tree }, parting: partingOf(stacked, tree) };
}
