/** The rules for statements. Miri: `eval_statement`. */
import type { Local, Place, Statement } from "../../semantics/mir/mir.ts";
import type { Layout } from "../layout/layout.ts";
import { retaggerOf } from "../memory/retag.ts";
import type { Pointer } from "../memory/value.ts";
import type { Code, Instruction, Run } from "../state/code.ts";
import { computed, get, put, type Source } from "../state/source.ts";
import { address } from "./places.ts";
import { evaluate } from "./rvalues.ts";

export type Assign = Extract<Statement, { kind: "assign" }>;

/**
 * `place = rvalue` is a typed copy: evaluate, retag the references in the value (INV-retag), and
 * store it. Miri: `eval_rvalue_into_place`. Reference: [expr.assign.evaluation-order].
 */
export function assign(code: Code, { place, value: rvalue }: Assign, next: Instruction): Run {
  const target = code.store(place);
  const result = evaluate(code, rvalue, target.layout);
  // A borrow has just made its tag.
  const value = rvalue.kind === "ref" ? result : retagged(result, target.layout);
  return (frame) => {
    put(target, frame, get(value, frame));
    return next;
  };
}

/** Checks each reference and `Box` in the value, and gives it a new tag. */
function retagged(value: Source, layout: Layout): Source {
  const retag = retaggerOf(layout);
  return retag ? computed(layout, (frame) => retag(get(value, frame), frame.memory)) : value;
}

/** `let _ = place` evaluates the place, and reads nothing from it. Miri: `PlaceMention`. */
export function mention(code: Code, place: Place, next: Instruction): Run {
  const pointer = address(code.locate(place, "naming"));
  return (frame) => {
    get(pointer, frame);
    return next;
  };
}

/** As in Miri, the storage is allocated only when the local is first used. */
export function storageLive(next: Instruction): Run {
  return () => next;
}

/** Frees the local's storage, so that pointers to it dangle. */
export function storageDead(code: Code, local: Local, next: Instruction): Run {
  const ownsStorage = code.layoutOfLocal(local).sized;
  return ({ slots, memory }) => {
    const storage = slots[local] as Pointer | undefined;
    if (ownsStorage && storage) memory.free(storage.allocation!, storage.tag);
    slots[local] = undefined;
    return next;
  };
}
