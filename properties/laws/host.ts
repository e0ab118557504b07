/** The function that a template stands in: `main`, or one whose result `main` prints. */
import { make } from "../../semantics/syntax/build.ts";
import { BOOL, UNIT } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { isBuildable } from "../generate/api/makers.ts";
import { Builder } from "../generate/builder.ts";
import { construct } from "../generate/construct.ts";
import type { Draft } from "../generate/draft.ts";
import { debugPrint } from "../generate/printing.ts";
import type { Sketch } from "../generate/sketch.ts";
import { holdsLoans, isCustom, isPrintable } from "../generate/types/facts.ts";
import { I32, isStd, stdType, typesIn } from "../generate/types/shapes.ts";
import { FRESH } from "../generate/values.ts";
import type { Typing } from "./typing.ts";

/** `fill` emits its statements, and may set `g.returns`. It is the sketch's last function. */
export function sketchHost(draft: Draft, fill: (g: Builder) => void): Sketch {
  const g = new Builder(draft, UNIT);
  draft.main = g;
  const body = g.block("plain", () => {
    fill(g);
    return g.returns === UNIT ? undefined : construct(g, g.returns!, FRESH);
  });
  const returns = g.returns!;
  if (returns === UNIT) return draft.finish(make.fn("main", [], undefined, body));
  const name = draft.freshFunctionName();
  const call = make.call(name, []);
  if (isCustom(returns)) draft.derives.add("Debug");
  const shown = make.stmt(isPrintable(returns) ? debugPrint([call]) : call);
  draft.functions.push(make.fn("main", [], undefined, make.block([shown])));
  return draft.finish(make.fn(name, [], g.spell.type(returns), body));
}

/** What a function could return for a template's `return` or `?` to fit, the likeliest first. */
export function returnTypes(types: Typing, own: readonly Ty[]): Ty[] {
  const string = stdType("string::String");
  const holes = [...types.values()];
  const errors = holes
    .filter((type) => isStd(type, "result::Result"))
    .map((type) => typesIn(type)[1]!);
  const result = (value: Ty) => (error: Ty) => stdType("result::Result", value, error);
  const candidates = [
    UNIT,
    stdType("option::Option", I32),
    ...[...errors, string].map(result(I32)),
    ...holes,
    ...holes.map((type) => stdType("option::Option", type)),
    ...holes.flatMap(typesIn),
    ...[I32, BOOL, string, stdType("option::Option", UNIT), ...own],
    ...[...errors, string, I32, UNIT, ...own].map(result(UNIT)),
  ];
  return [...new Set(candidates)].filter((type) => isBuildable(type) && !holdsLoans(type));
}
