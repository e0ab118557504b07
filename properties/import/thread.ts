/** A thread, wherever it came from. */
import type { RootContent } from "mdast";

export interface Post {
  readonly author?: string;
  readonly date?: string;
  /** Where it stands in its thread, as the site counts. */
  readonly number?: number;
  readonly address?: string;
  readonly content: RootContent[];
}

export interface Thread {
  readonly title?: string;
  readonly address?: string;
  readonly posts: readonly Post[];
  /** What the site has and did not give, each as a sentence. */
  readonly gaps?: readonly string[];
}

/** The thread cannot be had or read. The message is all that the user sees. */
export class ImportError extends Error {}

/** The libraries that read and write markup recurse as deep as it nests. */
export function withinStack<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError ? new ImportError("it is nested too deeply") : error;
  }
}
