/** What shrinking must keep of a law's case: the kinds of its fillings, and their types. */
import { defPath } from "../../semantics/names/describe.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { nameOf } from "../../semantics/syntax/names-in.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { childExprs } from "../../semantics/syntax/walk.ts";
import { childrenOf } from "../../semantics/types/fold.ts";
import { showTy } from "../../semantics/types/print.ts";
import { type Arg, isRegion, type Ty } from "../../semantics/types/ty.ts";
import type { Sketch } from "../generate/sketch.ts";
import { holeNamed, type Law, typeSource } from "./law.ts";
import type { Plan } from "./plan.ts";
import { probeTypes } from "./probe.ts";
import { rootOf, siteOf } from "./site.ts";

function callsHost({ functions }: Sketch): boolean {
  const host = functions.at(-1)!.ident.name;
  const main = functions.find(({ ident }) => ident.name === "main");
  const calls = (node: ast.Expr | ast.Stmt): boolean =>
    (node.kind === "call" && nameOf(node.callee) === host) || childExprs(node).some(calls);
  return host === "main" || !!main?.body?.stmts.some(calls);
}

/** Whether the template can be reached, and each hole has a filling of its kind. */
export function fitsHoles(law: Law, sketch: Sketch): boolean {
  const site = siteOf(law, sketch);
  if (!site || !callsHost(sketch)) return false;
  const variables = new Set<string | undefined>();
  for (const { name, kind } of law.holes) {
    const filling = site.fillings.get(name)!;
    const root = rootOf(filling);
    if (kind === "stmts" && (filling.kind !== "block" || filling.block.tail)) return false;
    if (kind === "ty" && filling.kind !== "cast") return false;
    if (kind === "pat" && filling.kind !== "let") return false;
    if (kind === "place" && root === undefined) return false;
    if (kind !== "var") continue;
    if (filling.kind !== "path" || variables.has(root)) return false;
    variables.add(root);
  }
  return true;
}

/** Equal for the same type in two programs. A closure's signature stands for it. */
function describeType(ty: Ty): string {
  const details: string[] = [];
  const search = (part: Arg): void => {
    if (part.kind === "adt") details.push(defPath(part.def));
    if (part.kind === "closure") details.push(describeType(part.sig));
    else if (!isRegion(part)) childrenOf(part).forEach(search);
  };
  search(ty);
  return [showTy(ty), ...details].join();
}

/** Whether more than the holes of this very type depends on what it is. */
function isFixed(law: Law, source: LawHole): boolean {
  const isTied = (hole: LawHole): boolean => typeSource(law, hole) === source;
  return law.holes.some((hole) =>
    hole.type
      ? isTied(hole) || hole.inner.some((name) => isTied(holeNamed(law, name)!))
      : isTied(hole) && (hole.kind === "ty" || hole.kind === "pat"),
  );
}

const described = new WeakMap<Sketch, ReadonlyMap<string, string> | undefined>();

function typesOf(plan: Plan, sketch: Sketch): ReadonlyMap<string, string> | undefined {
  const describe = (types: ReadonlyMap<string, Ty>): Map<string, string> =>
    new Map([...types].map(([hole, type]) => [hole, describeType(type)]));
  if (!described.has(sketch)) {
    described.set(sketch, probeTypes(plan, sketch, siteOf(plan.law, sketch)!, describe));
  }
  return described.get(sketch);
}

/** Whether each filling still has its type, where the law fixes that. */
export function keepsTypes(plan: Plan, shrunk: Sketch, original: Sketch): boolean {
  const { law } = plan;
  const [before, after] = [typesOf(plan, original), typesOf(plan, shrunk)];
  // A filling with a jump may have no type outside its template.
  if (!before || !after) return !before;
  return law.holes.every((hole) => {
    const source = typeSource(law, hole);
    const kept = isFixed(law, source) ? before.get(hole.name) : after.get(source.name);
    return after.get(hole.name) === kept;
  });
}
