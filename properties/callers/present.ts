/** Prints a caller to be posted: with no more of the adversaries than its UB needs. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { printFile } from "../../semantics/syntax/print.ts";
import type { Sketch } from "../generate/sketch.ts";
import type { Target } from "./target.ts";

function withoutDerive(item: ast.Item, name: string): ast.Item {
  const attrs = item.attrs.flatMap((attr) => {
    const args = attr.args?.filter((arg) => attr.name !== "derive" || arg.name !== name);
    return args?.length === 0 ? [] : [{ ...attr, args }];
  });
  return { ...item, attrs };
}

function trimmed(
  items: readonly ast.Item[],
  stillFails: (items: ast.Item[]) => boolean,
): ast.Item[] {
  let best = [...items];
  const attempt = (smaller: ast.Item[]): void => {
    if (stillFails(smaller)) best = smaller;
  };
  // Impls build on each other, and all on what is derived.
  for (let before = Infinity; best.length < before;) {
    before = best.length;
    for (const item of best.toReversed()) {
      if (item.kind === "impl") attempt(best.filter((other) => other !== item));
    }
  }
  for (const [at, { attrs }] of [...best.entries()]) {
    const derived = attrs.flatMap(({ name, args = [] }) => (name === "derive" ? args : []));
    for (const { name } of derived.toReversed())
      attempt(best.with(at, withoutDerive(best[at]!, name)));
  }
  return best;
}

/** `whole` makes the program from the caller's text, and `fails` runs one. */
export function presented(
  target: Target,
  sketch: Sketch,
  whole: (caller: string) => string,
  fails: (program: string) => boolean,
): string {
  const { imports, adversaries } = target.partsOf(sketch);
  const programWith = (items: readonly ast.Item[]): string =>
    whole(printFile(make.file([...imports, ...items, ...sketch.functions])));
  return programWith(trimmed(adversaries, (items) => fails(programWith(items))));
}
