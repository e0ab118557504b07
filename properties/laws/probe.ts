/** Asks the checker and the machine about a case's fillings. */
import type { Checked } from "../../machine/run.ts";
import type { Body, LocalDecl } from "../../semantics/mir/mir.ts";
import { builtBodiesOf } from "../../semantics/mir/queries.ts";
import { lookupIn } from "../../semantics/names/lookup.ts";
import { OWNERSHIP_CODES } from "../../semantics/ownership-codes.ts";
import { NO_SPAN } from "../../semantics/span.ts";
import { finish } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { namesIn } from "../../semantics/syntax/names-in.ts";
import { parseStmts } from "../../semantics/syntax/parse.ts";
import { respanning } from "../../semantics/syntax/walk.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { check, checkAndRun } from "../evaluate.ts";
import type { Sketch } from "../generate/sketch.ts";
import type { Plan } from "./plan.ts";
import { boundByTemplate } from "./scopes.ts";
import { rootOf, type Site, type Splice } from "./site.ts";
import { instantiate, programOf } from "./splice.ts";

/** The MIR of the function that holds the template, then of its closures, if it is well typed. */
export function bodiesOf({ program }: Checked, sketch: Sketch): Body[] | undefined {
  if (!program?.runnable) return undefined;
  const host = lookupIn(program.crate.root, sketch.functions.at(-1)!.ident.name, "value")?.resolved;
  return host?.kind === "def" ? builtBodiesOf(host.def) : undefined;
}

export function variablesOf(bodies: readonly Body[]): LocalDecl[] {
  return bodies
    .flatMap(({ locals }) => locals)
    .filter(({ name, role }) => name !== undefined && role?.kind !== "guardRef");
}

/** Puts statements before the template. The template stays only if it is needed. */
function probing({ law }: Plan, site: Site, stmts: ast.Stmt[], isNeeded = false): Splice {
  return {
    template: isNeeded || law.isExpression ? instantiate(law, 0, site) : [],
    prefix: (level) => (level === site.levels.at(-1) ? stmts : []),
  };
}

/** Types last only until the next program is checked, so `read` must make what it needs of them. */
export function probeTypes<T>(
  plan: Plan,
  sketch: Sketch,
  site: Site,
  read: (types: ReadonlyMap<string, Ty>, host: Body) => T,
): T | undefined {
  const { law } = plan;
  const holes = law.holes.filter(({ kind }) => kind !== "stmts" && kind !== "pat");
  const probeName = (at: number): string => `__probe${at}`;
  const fillings = new Map(site.fillings);
  const before: ast.Stmt[] = [];
  for (const [at, { name, kind }] of holes.entries()) {
    const filling = fillings.get(name)!;
    const binding = make.binding(probeName(at));
    const probe =
      kind === "ty" && filling.kind === "cast"
        ? make.let(binding, undefined, make.refType(filling.type))
        : make.let(binding, make.borrow(filling));
    const used = namesIn(filling);
    // What uses the template's variables has a type only inside the template.
    if (boundByTemplate(plan, site, name).some((bound) => used.has(bound))) {
      fillings.set(name, make.blockExpr([probe], filling));
    } else before.push(probe);
  }
  const splice = probing(plan, { ...site, fillings }, before, before.length < holes.length);
  const file = programOf(plan, sketch, site, splice);
  const bodies = bodiesOf(finish(check(file, law.settings[0]!.options, law.source)), sketch);
  if (!bodies) return undefined;
  const variables = variablesOf(bodies);
  const typeOf = (name: string | undefined): Ty | undefined =>
    variables.find((local) => local.name === name)?.ty;
  const types = new Map<string, Ty>();
  for (const [at, { name, kind }] of holes.entries()) {
    const probe = typeOf(probeName(at));
    const rooted =
      kind === "expr" || kind === "ty" || typeOf(rootOf(site.fillings.get(name)!)) !== undefined;
    if (probe?.kind !== "ref" || !rooted) return undefined;
    types.set(name, probe.target);
  }
  return read(types, bodies[0]!);
}

const SHARED_BYTE = "__shared_byte";

const COMPARISON = `
  fn __bytes<T: ?Sized>(place: &T) -> (usize, usize) {
    let start = place as *const T as *const u8 as usize;
    (start, start + std::mem::size_of_val(place))
  }
  if __first.0.max(__second.0) < __first.1.min(__second.1) { println!("${SHARED_BYTE}") }`;
let comparison: ast.Stmt[] | undefined;

/** Whether the run ever comes to the template with the two places overlapping. */
export function overlapInRun(plan: Plan, sketch: Sketch, site: Site, places: ast.Expr[]): boolean {
  const unwritten = respanning(() => NO_SPAN);
  comparison ??= unwritten.block(make.block(parseStmts(COMPARISON))).stmts;
  const bytes = ["__first", "__second"].map((name, at) =>
    make.let(make.binding(name), make.call("__bytes", [make.borrow(places[at]!)])),
  );
  const probe = make.statement(make.blockExpr([...bytes, ...comparison]));
  const file = programOf(plan, sketch, site, probing(plan, site, [probe]));
  const { options } = plan.law.settings[0]!;
  const run = finish(checkAndRun(file, { ...options, allow: OWNERSHIP_CODES, model: "none" }));
  return run.stdout.includes(SHARED_BYTE);
}
