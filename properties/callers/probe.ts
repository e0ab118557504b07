/** A file as the claim that it is sound. */
import { type Claim, readClaims } from "../claims/read.ts";

/** Its fence would stand on line 0, so that its lines are those of the file. */
export function soundnessClaim(file: string, text: string): Claim {
  const [blank] = readClaims("```rust,sound\n```", file);
  return { ...blank!, line: 0, endLine: 0, title: file, text, indents: [] };
}
