/** The two conditions that depend on how values flow: `initialized` and `borrowed`. */
import { Cfg, solveForward } from "../../semantics/mir/dataflow.ts";
import type { Body, Local, Operand, Place, Rvalue } from "../../semantics/mir/mir.ts";
import { maybe, MoveData } from "../../semantics/mir/move-paths.ts";
import { operandsOf } from "../../semantics/mir/places.ts";
import { hasText, type Span } from "../../semantics/span.ts";
import { childrenOf } from "../../semantics/types/fold.ts";
import { type Arg, isRegion } from "../../semantics/types/ty.ts";

/** A variable declared just before the template, to find that point in the MIR. */
export const ENTRY = "__template_entry";

/** Whether the variable wholly holds a value on every way to the template. */
export function isInitializedOnEntry(main: Body, local: Local): boolean {
  const cfg = new Cfg(main, "checker");
  const moves = new MoveData(cfg);
  const analysis = maybe("uninitialized", moves);
  const entries = solveForward(cfg, analysis);
  const { index, end } = moves.roots[local]!;
  for (const block of cfg.order) {
    const at = main.blocks[block]!.statements.findIndex(
      (statement) =>
        statement.kind === "storageLive" && main.locals[statement.local]!.name === ENTRY,
    );
    const state = at >= 0 && entries[block]?.clone();
    if (!state) continue;
    for (let before = 0; before < at; before++) analysis.apply(state, cfg.starts[block]! + before);
    for (let path = index; path < end; path++) if (state.has(path)) return false;
  }
  return true;
}

function holdsPointer(arg: Arg): boolean {
  if (isRegion(arg) || arg.kind === "ptr" || arg.kind === "closure") return true;
  return arg.kind === "ref" || (arg.kind !== "fnDef" && childrenOf(arg).some(holdsPointer));
}

/**
 * Whether a reference, pointer or closure made from a variable of this name, by the context or a
 * filling, can reach a variable or be written through a reference.
 */
export function isBorrowed(main: Body, name: string): boolean {
  const { locals } = main;
  const carriers = new Set<Local>();
  let stored = false;
  const isSubject = ({ local }: Place): boolean => locals[local]!.name === name;
  const carries = (operand: Operand): boolean =>
    operand.kind !== "constant" && carriers.has(operand.place.local);
  const derives = (value: Rvalue, span: Span): boolean => {
    const counts = !hasText(span);
    if (value.kind === "ref" || value.kind === "rawPtr") {
      return carriers.has(value.place.local) || (counts && isSubject(value.place));
    }
    const captures = counts && value.kind === "aggregate" && value.ty.kind === "closure";
    return operandsOf(value).some(
      (part) => carries(part) || (captures && part.kind !== "constant" && isSubject(part.place)),
    );
  };
  const flowInto = ({ local, projection }: Place): void => {
    const declared = locals[local]!;
    if (!holdsPointer(projection.at(-1)?.ty ?? declared.ty)) return;
    const isVariable = declared.name !== undefined && !declared.span.expansion;
    stored ||= isVariable || projection.some(({ kind }) => kind === "deref");
    carriers.add(local);
  };
  // A callee may put one argument into what another points to.
  const canReceive = (operand: Operand): boolean => {
    const ty = operand.kind === "constant" ? undefined : locals[operand.place.local]!.ty;
    return ty?.kind === "ref" && holdsPointer(ty.target);
  };
  for (let known = -1; known < carriers.size && !stored;) {
    known = carriers.size;
    for (const { statements, terminator } of main.blocks) {
      for (const step of statements) {
        if (step.kind === "assign" && derives(step.value, step.span)) flowInto(step.place);
      }
      if (terminator.kind !== "call" || !terminator.args.some(carries)) continue;
      flowInto(terminator.destination);
      const { args } = terminator;
      stored ||= args.some((arg) => canReceive(arg) && args.some((o) => o !== arg && carries(o)));
    }
  }
  return stored;
}
