/**
 * The image is the library's expanded syntax tree as one ASCII string, of which a run decodes only
 * the parts that it touches.
 *
 * A value starts with a number. Below `FIRST_SHAPE` that is a tag; from there on it picks the shape
 * of an object, whose fields follow. The fields that a shape lists as `lazy` are not inline: the
 * object ends with the offset of a chunk that holds them. Equal chunks are stored once.
 */

export const TAG = { false: 0, true: 1, number: 2, string: 3, array: 4, span: 5 } as const;
export const FIRST_SHAPE = 6;

export interface Shape {
  readonly kind?: string;
  readonly keys: readonly string[];
  /** Groups of fields, each with its own chunk. */
  readonly lazy: readonly (readonly string[])[];
}

export interface Image {
  readonly shapes: readonly Shape[];
  readonly strings: readonly string[];
  /** The library's files. The one at index `i` is the `file` `i + 1` of spans. */
  readonly files: readonly string[];
  readonly root: number;
}

/** Numbers are written from their least digit. The last digit comes from the upper half. */
export const FIRST_DIGIT = 35;
export const BASE = 46;
