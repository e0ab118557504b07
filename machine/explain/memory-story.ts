/** Words UB whose cause is the memory itself: it is gone, too small or uninitialized. */
import type { SourceText } from "../../semantics/source.ts";
import type { Span } from "../../semantics/span.ts";
import type { UninitializedRead } from "../memory/faults.ts";
import type { Allocation } from "../memory/allocation.ts";
import type { Remark } from "../result.ts";
import type { History } from "./history.ts";
import { thePlace } from "./naming.ts";
import type { Explanation } from "./story.ts";

function declaration(source: SourceText, allocation: Allocation): Remark[] {
  const { origin, kind } = allocation;
  if (!origin || kind === "global") return [];
  const text = `${thePlace(allocation)} is ${origin.name === undefined ? "made" : "declared"} here`;
  return [{ ...source.position(origin.span), role: "declaration", text }];
}

export function danglingStory(
  { freed }: History,
  source: SourceText,
  allocation: Allocation,
  at: Span,
): Remark[] {
  const story = declaration(source, allocation);
  if (freed) {
    const fate = allocation.kind === "heap" ? "is freed" : "goes out of scope";
    const text = `${thePlace(allocation)} ${fate} here`;
    story.push({ ...source.position(freed.span), role: "conflict", text });
  }
  const text = freed ? "a pointer to it is used afterwards" : "a pointer goes out of its bounds";
  return [...story, { ...source.position(at), role: "later-use", text }];
}

/** Without an allocation, the bytes are those of a value that is taken for another type. */
export function uninitializedStory(
  { message, start, end }: UninitializedRead,
  source: SourceText,
  allocation: Allocation | undefined,
  at: Span,
): Explanation {
  const isOne = end - start === 1;
  const range = isOne ? `byte ${start}` : `bytes ${start}..${end}`;
  const bytes = `${range} of ${allocation ? thePlace(allocation) : "the value"}`;
  const text = `${bytes} ${isOne ? "is" : "are"} read here`;
  return {
    message: `${message}: ${bytes} ${isOne ? "was" : "were"} never written with a value`,
    story: [
      ...(allocation ? declaration(source, allocation) : []),
      { ...source.position(at), role: "later-use", text },
    ],
  };
}
