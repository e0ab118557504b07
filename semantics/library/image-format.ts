/**
 * The image is the library's expanded syntax tree as one ASCII string, of which a run decodes only
 * the parts that it touches.
 *
 * A value starts with a number. Below `FIRST_SHAPE` that is a tag; from there on it picks the shape
 * of an object, whose fields follow. A value that occurs often is stored once and is `shared`: each
 * use decodes it anew, as later phases key tables by node. The fields that a shape lists as `lazy`
 * are not inline either: the object ends with the offset of an array that holds them.
 *
 * Only items and statements have a span, which holds their line. The nodes inside share it.
 */

export const TAG = { false: 0, true: 1, number: 2, string: 3, array: 4, shared: 5 } as const;
export const FIRST_SHAPE = 6;

export interface Shape {
  readonly kind?: string;
  /** Its first two values are the file and the line of a span. */
  readonly isPlaced?: boolean;
  /** The fields that hold the current span. */
  readonly spans: readonly string[];
  readonly keys: readonly string[];
  /** Groups of fields, each decoded when one of them is first read. */
  readonly lazy: readonly (readonly string[])[];
}

export interface Image {
  readonly shapes: readonly Shape[];
  readonly strings: readonly string[];
  /** The library's files. The one at index `i` is the `file` `i + 1` of spans. */
  readonly files: readonly string[];
  readonly root: number;
}

/**
 * A number is written from its least digit, until what is left fits in one last
 * digit. Neither range of characters needs an escape in a string literal.
 */
export const DIGITS = { first: 93, base: 34 } as const;
export const LAST_DIGITS = { first: 35, count: 57 } as const;
