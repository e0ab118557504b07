/**
 * `deny(warnings)` makes errors of over a hundred lints, most of which are not modelled. So it is
 * decided only for plain programs, on which none of those can warn.
 */
import { Unsupported } from "../../diagnostics.ts";
import { isItemWithBody } from "../../mir/items.ts";
import { allDefs, mainOf } from "../../names/crate.ts";
import type { Crate, Def } from "../../names/def.ts";
import type { SourceText } from "../../source.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Body } from "../../thir/thir.ts";
import { thirOf } from "../../typeck/typeck.ts";
import { isDerived } from "../expressions.ts";
import { doubtBody } from "./bodies.ts";
import { doubtDeadCode } from "./dead-code.ts";
import type { Doubt } from "./doubt.ts";
import { doubtSyntax } from "./syntax.ts";

/** Throws `Unsupported` unless rustc surely has no further warning. `file` is not yet expanded. */
export function requireSilence(crate: Crate, file: ast.SourceFile, source: SourceText): void {
  const doubt: Doubt = (what, span) => {
    throw new Unsupported(`under \`deny(warnings)\`, ${what}`, span);
  };
  if (source.text === "" || crate.variants.length > 0) doubt("this program", file.span);
  doubtSyntax(file, source, crate.edition, doubt);

  const bodies = new Map<Def, Body>();
  const defs = allDefs(crate);
  for (const def of defs) {
    if (isItemWithBody(def) && !isDerived(def)) bodies.set(def, thirOf(def)!);
    const isLocalImpl = def.kind === "impl" && def.parent !== crate.root;
    if (isLocalImpl && !def.span.expansion) doubt("`non_local_definitions`", def.span);
  }
  for (const body of bodies.values()) doubtBody(body, doubt);
  const adts = defs.filter(({ kind }) => kind === "struct" || kind === "enum");
  doubtDeadCode(mainOf(crate), adts, bodies, doubt);
}
