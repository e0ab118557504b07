/** V8's settings for a search, which checks many small programs. No result depends on them. */
import { setFlagsFromString } from "node:v8";

const SEARCH_FLAGS = [
  // What one program keeps for a moment must not be taken for long-lived in all that follow.
  "--no-allocation-site-pretenuring",
  // The other cores belong to the other workers.
  "--no-parallel-scavenge",
  // Thousands of functions are about equally hot, and less inlining gets them optimised sooner.
  "--max-inlined-bytecode-size=100",
  "--max-inlined-bytecode-size-cumulative=200",
  // With memory to spare, V8 would let the heap grow to four times what is live.
  "--heap-growing-percent=40",
];

/** The settings hold for every thread of the process. */
export function tuneForSearch(): void {
  for (const flag of SEARCH_FLAGS) setFlagsFromString(flag);
}
