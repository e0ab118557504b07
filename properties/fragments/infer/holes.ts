/** Gives holes the types that one body's survey found for them. */
import { Has } from "../../../semantics/types/ty.ts";
import { holeText, type Sketch } from "../sketch.ts";
import { asParameter, sized, spell, UNNAMEABLE } from "./spell.ts";
import type { Survey } from "./survey.ts";

const RANKS = ["value", "field", "parameter"];

/** Whether any hole got a type. */
export function fillHoles(sketch: Sketch, cx: Survey): boolean {
  // Of the holes that share a type, the first stands for all: a variable rather than a parameter.
  const rank = (id: number): number => RANKS.indexOf(sketch.holes[id]!.role);
  const holes = [...cx.holes].sort(([a], [b]) => rank(a) - rank(b) || a - b);
  cx.holes.clear();
  for (const [id, variable] of holes) cx.holes.set(id, variable);

  let learnt = false;
  for (const [id, variable] of holes) {
    const hole = sketch.holes[id]!;
    const ty = cx.infer.resolve(variable);
    if (ty.flags & Has.Error) continue;
    const type = spell(sketch, cx, hole, ty);
    if (type === holeText(id)) continue;
    const same = ty.kind === "infer" ? sketch.holes[cx.holeOf(ty)!]! : undefined;
    if (same && hole.fallback !== "()") same.fallback ??= hole.fallback;
    if (hole.role === "parameter") hole.type = asParameter(sized(type));
    else hole.type = type.includes(UNNAMEABLE) ? "_" : sized(type);
    learnt = true;
  }
  return learnt;
}
