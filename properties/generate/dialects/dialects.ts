/** Each variant's dialect, by the variant's name. */
import { defer } from "./defer.ts";
import type { Dialect } from "./dialect.ts";
import { frozenRef } from "./frozen-ref.ts";
import { mutAssign } from "./mut-assign.ts";
import { mutBlock } from "./mut-block.ts";
import { mutShr } from "./mut-shr.ts";
import { polonius } from "./polonius.ts";
import { superLet } from "./super-let.ts";
import { tilde } from "./tilde.ts";
import { uniqRef } from "./uniq-ref.ts";
import { updateBlock } from "./update-block.ts";
import { writeOnlyRef } from "./write-only-ref.ts";
import { writeThroughShared } from "./write-through-shared.ts";

const DIALECTS: ReadonlyMap<string, Dialect> = new Map([
  ["mut-block", mutBlock],
  ["mut-block-shadow", mutBlock],
  ["mut-lint", { omitsMut: true }],
  ["write-through-shared", writeThroughShared],
  ["mut-assign", mutAssign],
  ["tilde", tilde],
  ["update-block", updateBlock],
  ["uniq-ref", uniqRef],
  ["mut-shr", mutShr],
  ["polonius", polonius],
  ["super-let", superLet],
  ["defer", defer],
  ["write-only-ref", writeOnlyRef],
  ["frozen-ref", frozenRef],
]);

export function dialectsNamed(names: readonly string[] = []): Dialect[] {
  return names.toSorted().flatMap((name) => DIALECTS.get(name) ?? []);
}
