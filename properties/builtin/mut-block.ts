/** Where a `mut` block may be read either as mutation in place or as a pair of shadows. */
import type { RunOptions } from "../../machine/result.ts";
import type { Subject } from "../campaign/subject.ts";
import { lawSubject } from "../laws/subject.ts";

const LAW = `
for $x: var, $body: stmts;
equiv { $x.mut { $body } } { let mut $x = $x; { $body } let $x = $x; }
where local($x), !borrowed($x), !needs_drop($x), compiles`;

export function mutBlock(options: RunOptions): Subject {
  const others = (options.with ?? []).filter((name) => !name.startsWith("mut-block"));
  return lawSubject(LAW, false, { ...options, with: [...others, "mut-block"] });
}
