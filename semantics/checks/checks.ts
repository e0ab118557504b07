/** The rules for a body that type-checked, other than those of ownership. */
import type { Diagnostic } from "../diagnostics.ts";
import { builtBodiesOf } from "../mir/queries.ts";
import type { Body } from "../thir/thir.ts";
import { checkConstContexts } from "./const-context.ts";
import { patternErrors } from "../mir/match-check/check.ts";
import { checkUnsafety } from "./unsafety.ts";

/** Covers the body's closures too. */
export function checkBody(body: Body): Diagnostic[] {
  return [
    ...patternErrors(body.def),
    ...checkUnsafety(body),
    ...builtBodiesOf(body.def).flatMap(checkConstContexts),
  ];
}
