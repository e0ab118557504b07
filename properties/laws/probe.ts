/** Asks the type checker for the types of a case's fillings, apart from any template. */
import type { Checked } from "../../machine/run.ts";
import type { Body } from "../../semantics/mir/mir.ts";
import { builtMirOf } from "../../semantics/mir/queries.ts";
import { finish } from "../../semantics/staged.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { check } from "../evaluate.ts";
import type { Sketch } from "../generate/sketch.ts";
import { rootOf } from "./conditions.ts";
import type { Bench } from "./judge.ts";
import { siteOf, withStatements } from "./splice.ts";

/** The MIR of `main`, if the program's only errors are the borrow checker's. */
export function mainOf({ program }: Checked): Body | undefined {
  return program?.runnable && program.main ? builtMirOf(program.main) : undefined;
}

/** Types last only until the next program is checked, so `read` must make what it needs of them. */
export function probeTypes<T>(
  { plan: { law, profile }, options }: Bench,
  sketch: Sketch,
  read: (main: Body, types: ReadonlyMap<string, Ty>) => T,
): T | undefined {
  const site = siteOf(law, sketch)!;
  const { fillings } = site;
  const typed = law.holes.filter(({ kind }) => kind !== "stmts");
  const probeName = (at: number): string => `__probe${at}`;
  const probes = typed.map(({ name }, at) =>
    make.let(make.binding(probeName(at)), make.borrow(fillings.get(name)!)),
  );
  const file = profile.support.file(withStatements(sketch, site, probes), sketch.derives);
  const main = mainOf(finish(check(file, options, law.source)));
  if (!main) return undefined;
  const typeOf = (name: string | undefined): Ty | undefined =>
    main.locals.find((local) => name !== undefined && local.name === name)?.ty;
  const types = new Map<string, Ty>();
  for (const [at, { name, kind }] of typed.entries()) {
    const probe = typeOf(probeName(at));
    const rooted = kind === "expr" || typeOf(rootOf(fillings.get(name)!)) !== undefined;
    if (probe?.kind !== "ref" || !rooted) return undefined;
    types.set(name, probe.target);
  }
  return read(main, types);
}
