import type { Remark, RunResult, UbReport } from "../result.ts";
import { isUndecided, isWorse } from "../search/severity.ts";

function remarkAt({ line, column, endLine, endColumn }: UbReport, text: string): Remark {
  return { line, column, endLine, endColumn, text };
}

/** One expression takes several steps, and the models need not object to the same one of them. */
function atSameExpression(stacked: RunResult, tree: RunResult): boolean {
  if (!stacked.ub || !tree.ub) return false;
  const overlap = stacked.ub.line <= tree.ub.endLine && tree.ub.line <= stacked.ub.endLine;
  return overlap && stacked.stdout === tree.stdout;
}

/** The models run in step until one finds UB, so they part at the earlier finding. */
function partingOf(stacked: RunResult, tree: RunResult): Remark | undefined {
  if (isUndecided(stacked.verdict) || isUndecided(tree.verdict)) return undefined;
  if (atSameExpression(stacked, tree)) return undefined;
  const treeFirst = tree.ub && (!stacked.ub || (tree.steps ?? 0) < (stacked.steps ?? 0));
  const [ub, later, strict, lenient] = treeFirst
    ? [tree.ub, stacked.ub, "Tree", "Stacked"]
    : [stacked.ub, tree.ub, "Stacked", "Tree"];
  if (!ub) return undefined;
  const other = later ? `finds its undefined behaviour later, on line ${later.line}` : "allows it";
  return remarkAt(ub, `${strict} Borrows forbids this step, and ${lenient} Borrows ${other}`);
}

/** The worse of the two results, with both under `models`. */
export function compareModels(stacked: RunResult, tree: RunResult): RunResult {
  const worse = isWorse(tree.verdict, stacked.verdict) ? tree : stacked;
  const unspecified = [...new Set([stacked, tree].flatMap((run) => run.unspecified ?? []))];
  return {
    ...worse,
    ...(unspecified.length > 0 && { unspecified }),
    models: { stacked, tree },
    parting: partingOf(stacked, tree),
  };
}
