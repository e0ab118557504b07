import type * as ast from "../../semantics/syntax/ast.ts";

/**
 * What is generated, and what shrinking edits: a program without its helper types and imports,
 * which `Support` adds. For a law, one statement stands for the template and holds the fillings.
 */
export interface Sketch {
  /** `main` is the last. */
  readonly functions: readonly ast.FnItem[];
  /** The traits that the helper types derive. */
  readonly derives: readonly string[];
}
