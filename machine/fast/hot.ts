/**
 * A library function that one run calls often is replaced by a tighter body that makes the same
 * retags and the same accesses to its user's memory.
 */
import type { BlockId, Terminator } from "../../semantics/mir/mir.ts";
import { placeTy } from "../../semantics/mir/places.ts";
import { simplifyCfg } from "../../semantics/mir/simplify.ts";
import { hasDropGlue } from "../layout/mono.ts";
import type { Machine } from "../state/machine.ts";
import { type Draft, Usage } from "./draft.ts";
import { extractExpressions } from "./expressions.ts";
import { FastCode } from "./fast-code.ts";
import { inlineCalls } from "./inline.ts";
import { propagateCopies, removeUnused } from "./propagate.ts";

/** Each run counts for itself, so that a replay switches at the same step (INV-replay). */
export class Heat {
  private run = 0;
  private calls = 0;
  private tightened: FastCode | undefined = undefined;

  /** The code to run for one more call. */
  count(code: FastCode, machine: Machine): FastCode {
    // Exploring schedules compares the frames of different runs, and so needs one body for each.
    if (machine.memory.observer) return code;
    if (this.run !== machine.id) {
      this.run = machine.id;
      this.calls = 0;
    }
    return ++this.calls < code.tuning.hotCalls ? code : (this.tightened ??= tighten(code));
  }
}

const ROUNDS = 4;

function tighten(code: FastCode): FastCode {
  const draft = { ...code.body, ...inlineCalls(code) };
  for (let round = 0; round < ROUNDS; round++) {
    foldBranches(draft);
    draft.blocks = propagateCopies(draft, true).body.blocks;
    // Inlining leaves chains of unused definitions, of which each sweep takes one link.
    removeUnused(draft);
  }
  const expressions = extractExpressions(draft);
  const tight = { body: draft, memoryLocals: new Usage(draft).memoryLocals };
  return new FastCode(code.engine, code.instance, tight, code.tuning, true, expressions);
}

function foldBranches(draft: Draft): void {
  for (const block of draft.blocks) {
    const target = onlyTarget(draft, block.terminator);
    if (target !== undefined)
      block.terminator = { kind: "goto", target, span: block.terminator.span };
  }
  draft.blocks = simplifyCfg(draft.blocks);
}

/** The one place that the terminator can go to, if its types or constants decide that. */
function onlyTarget(draft: Draft, terminator: Terminator): BlockId | undefined {
  if (terminator.kind === "drop") {
    return hasDropGlue(placeTy(draft, terminator.place)) ? undefined : terminator.target;
  }
  if (terminator.kind !== "switch") return undefined;
  const { operand, values, targets, otherwise } = terminator;
  if (operand.kind === "constant" && operand.value.kind === "int") {
    return targets[values.indexOf(operand.value.value)] ?? otherwise;
  }
  return targets.every((target) => target === otherwise) ? otherwise : undefined;
}
