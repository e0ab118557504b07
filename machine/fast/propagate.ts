/** Replaces locals that only rename a value or a place, and removes what is then left unused. */
import type * as mir from "../../semantics/mir/mir.ts";
import { placeTy } from "../../semantics/mir/places.ts";
import { simplifyCfg } from "../../semantics/mir/simplify.ts";
import { hasDropGlue } from "../layout/mono.ts";
import type { Draft } from "./draft.ts";
import { Usage } from "./draft.ts";
import type { Rewriter } from "./rewrite.ts";
import { forEachPlace, rewriteBlock } from "./rewrite.ts";

/** In the library, only a borrow from a raw pointer or `Box`, or to a raw pointer, makes a tag. */
export function retags(draft: Draft, value: mir.Rvalue): boolean {
  if (value.kind !== "ref" && value.kind !== "rawPtr") return false;
  const last = value.place.projection.findLastIndex(({ kind }) => kind === "deref");
  const through = last < 0 ? undefined : placeTy(draft, value.place, last).kind;
  return value.kind === "rawPtr" ? through !== "ptr" : through !== undefined && through !== "ref";
}

class Substitution implements Rewriter {
  private readonly copies = new Map<mir.Local, mir.Local>();
  private readonly constants = new Map<mir.Local, mir.Operand>();
  /** What a reference points to. */
  private readonly targets = new Map<mir.Local, mir.Place>();

  constructor(draft: Draft) {
    const usage = new Usage(draft);
    for (const statement of draft.blocks.flatMap(({ statements }) => statements)) {
      if (statement.kind !== "assign" || statement.place.projection.length > 0) continue;
      const { local } = statement.place;
      const { value } = statement;
      if (!usage.isReplaceable(local)) continue;
      if (value.kind === "use") this.noteCopy(usage, local, value.operand);
      else if (value.kind === "ref" && !retags(draft, value))
        this.noteBorrow(usage, local, value.place);
    }
  }

  private noteCopy(usage: Usage, local: mir.Local, operand: mir.Operand): void {
    if (operand.kind === "constant") {
      if (operand.value.kind === "int") this.constants.set(local, operand);
    } else if (operand.place.projection.length === 0 && usage.isFixed(operand.place.local)) {
      this.copies.set(local, operand.place.local);
    }
  }

  private noteBorrow(usage: Usage, local: mir.Local, place: mir.Place): void {
    const indirect = place.projection[0]?.kind === "deref";
    const rest = place.projection.slice(indirect ? 1 : 0);
    if (indirect && !usage.isFixed(place.local)) return;
    if (indirect && rest.length === 0) this.copies.set(local, place.local);
    else if (rest.every(({ kind }) => kind === "field" || kind === "downcast"))
      this.targets.set(local, place);
  }

  private original(local: mir.Local): mir.Local {
    const copied = this.copies.get(local);
    return copied === undefined ? local : this.original(copied);
  }

  operand(operand: mir.Operand): mir.Operand | undefined {
    if (operand.kind === "constant" || operand.place.projection.length > 0) return undefined;
    return this.constants.get(this.original(operand.place.local));
  }

  readonly place: Rewriter["place"] = (place, use) => {
    if (use === "storage" || (use === "write" && place.projection.length === 0)) return place;
    const local = this.original(place.local);
    const projection = place.projection.map((step) =>
      step.kind === "index" ? { ...step, local: this.original(step.local) } : step,
    );
    const target = projection[0]?.kind === "deref" ? this.targets.get(local) : undefined;
    if (!target) return { local, projection };
    return this.place(
      { local: target.local, projection: [...target.projection, ...projection.slice(1)] },
      use,
    );
  };
}

/** It can neither fail nor touch memory. */
function isIdle(draft: Draft, usage: Usage, statement: mir.Statement): boolean {
  if (statement.kind !== "assign") return statement.kind !== "mention";
  const { kind } = statement.value;
  if (kind !== "use" && kind !== "aggregate" && kind !== "ref") return false;
  let idle = !retags(draft, statement.value);
  forEachPlace(statement, (place, use) => {
    if (use === "read" && usage.readsMemory(place)) idle = false;
  });
  return idle;
}

function removeUnused(draft: Draft): void {
  const usage = new Usage(draft);
  const isNeeded = (statement: mir.Statement): boolean => {
    if (statement.kind === "storageDead") return usage.inMemory(statement.local);
    const unused = statement.kind !== "assign" || usage.uses[statement.place.local] === 0;
    return !unused || !isIdle(draft, usage, statement);
  };
  for (const block of draft.blocks) block.statements = block.statements.filter(isNeeded);
}

/** The one place that the terminator can go to, if its types or constants decide that. */
function onlyTarget(draft: Draft, terminator: mir.Terminator): mir.BlockId | undefined {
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

const ROUNDS = 4;

export function propagate(draft: Draft): void {
  for (let round = 0; round < ROUNDS; round++) {
    for (const block of draft.blocks) {
      const target = onlyTarget(draft, block.terminator);
      if (target !== undefined)
        block.terminator = { kind: "goto", target, span: block.terminator.span };
    }
    draft.blocks = simplifyCfg(draft.blocks);
    const substitution = new Substitution(draft);
    draft.blocks = draft.blocks.map((block) => rewriteBlock(block, substitution));
    removeUnused(draft);
  }
}
