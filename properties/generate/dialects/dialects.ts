/** Each variant's dialect, by the variant's name. */
import type { Dialect } from "./dialect.ts";
import { mutAssign } from "./mut-assign.ts";
import { mutBlock } from "./mut-block.ts";
import { mutShr } from "./mut-shr.ts";
import { polonius } from "./polonius.ts";
import { tilde } from "./tilde.ts";
import { uniqRef } from "./uniq-ref.ts";
import { updateBlock } from "./update-block.ts";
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
]);

export function dialectsNamed(names: readonly string[] = []): Dialect[] {
  return names.toSorted().flatMap((name) => DIALECTS.get(name) ?? []);
}
