/**
 * The library's MIR, as the build compiled it: one string of numbers, in the digits of the syntax
 * image. A text, definition, type or body is written once and is referred to by its offset.
 *
 * It keeps only what the machine reads. Spans become that of the function.
 */
import type { Def } from "../../names/def.ts";
import { Definition } from "../../names/definition.ts";

export interface MirImage {
  /** ` key=offset ` for each body. */
  readonly index: string;
  readonly data: string;
}

/** A word of these is written as its position. Any other is a text. */
export const WORDS = [
  ...["copy", "move", "constant", "assign", "use", "ref", "deref", "field", "downcast", "call"],
  ...["goto", "switch", "drop", "return", "resume", "unreachable", "storageDead", "aggregate"],
  ...["binary", "cast", "shared", "mut", "twoPhase", "zeroSized", "int", "variantIndex", "method"],
  ...["adt", "fnDef", "ptr", "tuple", "param", "projection", "rawPtr", "operator", "self", ""],
] as const;

/** The positions from the root down, as in `.3.14.2`. */
export function keyOf(def: Def): string {
  return def instanceof Definition && def.parent ? `${keyOf(def.parent)}.${def.position}` : "";
}
