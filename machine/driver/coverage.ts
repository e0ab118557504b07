/** What of a program its runs so far have not come to. It is read off the code that they made. */
import type { Program } from "../../semantics/compile.ts";
import { type Diagnostic, LimitExceeded, Unsupported } from "../../semantics/diagnostics.ts";
import { hasAttr } from "../../semantics/items/queries.ts";
import { executableMirOf } from "../../semantics/mir/executable.ts";
import type { BlockId } from "../../semantics/mir/mir.ts";
import { builtBodiesOf } from "../../semantics/mir/queries.ts";
import { allDefs } from "../../semantics/names/crate.ts";
import type { Crate, Def } from "../../semantics/names/def.ts";
import { defPath } from "../../semantics/names/describe.ts";
import type { Span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { enteredCodesOf } from "../state/code.ts";
import type { Prevented } from "../result.ts";

/** Those with a body that the user wrote: not a derive's, nor one of a library macro's. */
export function functionsOf(crate: Crate): Def[] {
  return allDefs(crate).filter(
    ({ kind, node, parent, span }) =>
      kind === "fn" &&
      (node as ast.FnItem).body !== undefined &&
      !span.expansion?.external &&
      !hasAttr(parent!, "automatically_derived"),
  );
}

/** `Type::method`, or `<Type as Trait>::method` where two traits have a method of that name. */
function namesOf(functions: readonly Def[]): Map<Def, string> {
  const counts = new Map<string, number>();
  for (const path of functions.map(defPath)) counts.set(path, (counts.get(path) ?? 0) + 1);
  const nameOf = (def: Def): string => {
    const path = defPath(def);
    const trait = (def.parent!.node as Partial<ast.ImplItem>).trait?.segments.at(-1);
    if (!trait || counts.get(path) === 1) return path;
    return `<${defPath(def.parent!)} as ${trait.ident.name}>::${def.name}`;
  };
  return new Map(functions.map((def) => [def, nameOf(def)]));
}

const wasEntered = (def: Def): boolean => enteredCodesOf(def).length > 0;

export function uncalledFunctions({ crate }: Program): string[] {
  return [...namesOf(functionsOf(crate))].flatMap(([def, name]) => (wasEntered(def) ? [] : name));
}

export function hasEmptyMain({ main }: Program): boolean {
  const body = (main?.node as ast.FnItem | undefined)?.body;
  return !!body && !body.tail && body.stmts.every(({ kind }) => kind === "item");
}

const contains = (outer: Span, inner: Span): boolean =>
  outer.lo <= inner.lo && inner.hi <= outer.hi;

const lengthOf = ({ lo, hi }: Span): number => hi - lo;

export interface Step {
  readonly owner: Def;
  readonly block: BlockId;
  readonly span: Span;
}

/** Those of a function and of the closures in it. */
function stepsOf(def: Def): Step[] {
  return builtBodiesOf(def).flatMap(({ def: owner }) =>
    (executableMirOf(owner)?.blocks ?? []).flatMap(({ statements, terminator, cleanup }, block) =>
      cleanup ? [] : [...statements, terminator].map(({ span }) => ({ owner, block, span })),
    ),
  );
}

function wasTaken({ owner, block }: Step): boolean {
  try {
    return enteredCodesOf(owner).some((code) => code.hasReached(block));
  } catch (error) {
    // No run came to a block that the machine cannot make.
    if (error instanceof Unsupported || error instanceof LimitExceeded) return false;
    throw error;
  }
}

/** A place is judged by the steps inside it, or else by the narrowest ones around it. */
export function stepsAt(def: Def, place: Span): Step[] {
  const steps = stepsOf(def);
  const inside = steps.filter(({ span }) => contains(place, span));
  const around = steps.filter(({ span }) => contains(span, place));
  const narrowest = around.reduce((least, { span }) => Math.min(least, lengthOf(span)), Infinity);
  return inside.length > 0 ? inside : around.filter(({ span }) => lengthOf(span) === narrowest);
}

function cameTo(def: Def, place: Span): boolean {
  if (!wasEntered(def)) return false;
  const own = stepsAt(def, place);
  return own.length === 0 || own.some(wasTaken);
}

/** For each error, the first of its places, if any, that no run came to. */
export function errorsNeverRun(program: Program): NonNullable<Prevented["neverRan"]> {
  const names = namesOf(functionsOf(program.crate));
  const innermostFirst = [...names.keys()].reverse();
  const missed = new Map<number, string>();
  const note = ({ span, labels = [] }: Diagnostic): void => {
    const def = innermostFirst.find(({ node }) => contains(node.span, span));
    if (!def) return;
    const uses = labels.filter(({ role }) => role === "later-use").map((label) => label.span);
    const place = [span, ...uses].find((one) => !cameTo(def, one));
    if (place) missed.set(program.source.line(place.lo), names.get(def)!);
  };
  program.diagnostics.filter(({ level }) => level === "error").forEach(note);
  return [...missed].sort(([a], [b]) => a - b).map(([line, name]) => ({ line, function: name }));
}
