/** Simple statements, and the choice among all kinds of statement. */
import type { Crate } from "../../semantics/names/def.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { useApi } from "./api-calls.ts";
import { apiOf } from "./api/functions.ts";
import { isBuildable } from "./api/makers.ts";
import type { Builder } from "./builder.ts";
import { callStatement, letClosure } from "./closures.ts";
import { construct, intLiteral, noisy } from "./construct.ts";
import { ifStatement, innerBlock, jump, lateInit, loopStatement } from "./control.ts";
import type { Form } from "./draft.ts";
import { functionStatement, letCall } from "./functions.ts";
import { grow, mutating, swap, writeCell } from "./library-calls.ts";
import { observe } from "./observe.ts";
import type { Loan, Place, Variable } from "./ownership.ts";
import { destructure, matchStatement } from "./patterns.ts";
import { lifeOf, pickPlace, reserving, usePlace, type Wanted } from "./pick.ts";
import { containerOf, likelyType, randomRefKind } from "./random-type.ts";
import { rawPointerForms } from "./raw-pointers.ts";
import { annotationFor, borrowPlace, borrowTemporary, lending } from "./references.ts";
import { depthOf, isCopy, isNameable, isSized, openVariantsOf } from "./types/facts.ts";
import { MUTABLE, refKindOf, refTo } from "./types/reference-kinds.ts";
import { isStd, stdType, typesIn } from "./types/shapes.ts";
import { value } from "./values.ts";

export type StatementForm = Form<[], boolean>;

const MAX_NESTING = 4;
const MAX_TYPE_DEPTH = 3;
const formsByProfile = new WeakMap<object, readonly StatementForm[]>();

function takesOwnTypes(crate: Crate): boolean {
  return apiOf(crate).some(({ inputs }) => inputs.some(({ owner }) => owner === crate));
}

function formsOf({ draft: { profile } }: Builder): readonly StatementForm[] {
  const known = formsByProfile.get(profile);
  if (known) return known;
  const forms: StatementForm[] = [
    [10, letValue],
    [4, letNoisy],
    [22, letBorrow],
    [4, letWrappedBorrow],
    [profile.mishaps ? 3 : 0, letAlias],
    [2, letTemporary],
    [7, letMove],
    [3, lateInit],
    [4, destructure],
    [16, assignment],
    [6, increment],
    [5, grow],
    [5, writeCell],
    [2, swap],
    [5, discard],
    [7, observe],
    [1, marker],
    [5, letClosure],
    [5, callStatement],
    [3, letCall],
    [3, functionStatement],
    [4, nested(innerBlock)],
    [4, nested(ifStatement)],
    [3, nested(loopStatement)],
    [4, nested(matchStatement)],
    [2, jump],
    ...(takesOwnTypes(profile.support.crate) ? [[16, useApi] as const] : []),
    ...(profile.unsafe ? rawPointerForms() : []),
    ...profile.dialects.flatMap(({ statements }) => statements ?? []),
  ];
  formsByProfile.set(profile, forms);
  return forms;
}

export function nested(form: (g: Builder) => boolean): (g: Builder) => boolean {
  return (g) => g.frame.depth < MAX_NESTING && g.draft.budget > 0 && form(g);
}

export function statement(g: Builder): void {
  g.draft.budget--;
  g.within({ outlives: Infinity }, () =>
    g.collect(() => (g.variables.length > 0 && g.draft.attempt(formsOf(g), g)) || letValue(g)),
  );
}

const OVERDRAFT = -4;

/** At least one, unless the program has long outgrown its size. */
export function someStatements(g: Builder, most: number): void {
  for (let count = 0; count < most; count++) {
    if (g.draft.budget > (count === 0 ? OVERDRAFT : 0)) statement(g);
  }
}

/** Emits a `let` for a value that has been generated. */
export function bind(
  g: Builder,
  type: Ty,
  [init, loans]: readonly [ast.Expr | undefined, Loan[]],
  annotation = annotationFor(g, type),
): Variable {
  const shadows = g.choices.percent(g.draft.profile.shadowing ?? 0);
  const visible = shadows ? g.variables.filter(({ hidden }) => !hidden) : [];
  const shadowed = visible.length > 0 ? g.choices.pick(visible) : undefined;
  if (shadowed) shadowed.hidden = true;
  const variable = g.declare(type, loans, g.frame, shadowed?.name);
  g.frame.stmts.push(make.let(variable.binding, init, annotation));
  return variable;
}

export function letOfType(g: Builder, type: Ty, fuel: number): Variable {
  const built = g.collect(() => (fuel > 0 ? value(g, type, fuel) : construct(g, type, fuel)));
  return bind(g, type, built);
}

function letValue(g: Builder): boolean {
  letOfType(g, likelyType(g), g.variables.length === 0 ? 0 : g.choices.pick([0, 0, 1, 1, 2]));
  return true;
}

export function letNoisy(g: Builder): boolean {
  bind(g, g.draft.profile.support.noisy, [noisy(g), []]);
  return true;
}

const isShallow: Wanted = (type) => depthOf(type) < MAX_TYPE_DEPTH;

export function letBorrow(g: Builder, wanted = isShallow, kind = randomRefKind(g)): boolean {
  const place = pickPlace(g, lending(kind), wanted);
  if (!place) return false;
  const [, loans] = g.collect(() => g.access(place, lending(kind)));
  const type = refTo(place.type, kind);
  const held = refKindOf(place.root.type);
  const implicit = (held === kind || held === MUTABLE) && isNameable(type) && !kind.syntax;
  if (implicit && place.steps === 1 && g.choices.percent(20)) {
    bind(g, type, [g.whole(place.root).expr, loans], g.spell.type(type));
  } else {
    bind(g, type, [borrowPlace(g, place, kind), loans], undefined);
  }
  return true;
}

/** An alias that only the run keeps track of: another owner of an `Rc`, or a `RefCell`'s guard. */
export function letAlias(g: Builder, wanted: Wanted = isBuildable): boolean {
  const isCounted = (type: Ty): boolean => isStd(type, "rc::Rc") || isStd(type, "sync::Arc");
  const place = pickPlace(
    g,
    "lend",
    (type, found) => (isCounted(type) || isStd(type, "cell::RefCell")) && wanted(type, found),
  );
  if (!place) return false;
  const { root, type } = place;
  if (isCounted(type)) {
    bind(
      g,
      type,
      [make.methodCall(g.access(place, "read"), "clone", []), [...root.loans]],
      undefined,
    );
    return true;
  }
  const [guard, acquire] = g.choices.percent(50)
    ? ["cell::Ref", "borrow"]
    : ["cell::RefMut", "borrow_mut"];
  const [, loans] = g.collect(() => g.access(place, "lend"));
  bind(
    g,
    stdType(guard, ...typesIn(type)),
    [make.methodCall(place.receiver, acquire, []), loans],
    undefined,
  );
  return true;
}

/** A reference inside a tuple, a box, an option or a struct with a destructor. */
export function letWrappedBorrow(g: Builder): boolean {
  const kind = randomRefKind(g);
  const place = pickPlace(g, lending(kind), (type) => depthOf(type) < 2 && isBuildable(type));
  if (!place) return false;
  const type = refTo(place.type, kind);
  const { guard } = g.draft.profile.support;
  const guards = type === openVariantsOf(guard)[0]!.fields[0]!.type && g.choices.percent(50);
  letOfType(g, guards ? guard : containerOf(g, type), 0);
  return true;
}

/** The temporary lives as long as the variable. */
function letTemporary(g: Builder): boolean {
  const type = refTo(likelyType(g), randomRefKind(g));
  const [init, loans] = g.collect(() => borrowTemporary(g, type, 0));
  bind(g, type, [init, loans.filter(({ root }) => root)]);
  return true;
}

export function letMove(g: Builder, wanted: Wanted = isSized): boolean {
  const place = pickPlace(g, "take", wanted);
  if (!place) return false;
  const taken = g.collect(() => g.access(place, "take"));
  bind(g, place.type, taken, undefined);
  return true;
}

export function assignTo(g: Builder, place: Place): boolean {
  const { root, type } = place;
  const first = root.uninitialized;
  const [assigned, loans] = reserving(g, place, () =>
    g.within({ outlives: lifeOf(g, place) }, () => {
      const expr = value(g, type, g.choices.below(2));
      return expr === place.expr ? construct(g, type, 0) : expr;
    }),
  );
  const expr = make.assign(g.access(place, "assign"), assigned);
  g.store(place, loans);
  return g.emit(first ? expr : mutating(g, expr));
}

export function assignment(g: Builder, wanted: Wanted = isBuildable): boolean {
  const place = pickPlace(g, "assign", wanted);
  return place !== undefined && assignTo(g, place);
}

export function increment(g: Builder): boolean {
  const place = pickPlace(g, "write", (type) => type.kind === "int");
  if (place?.type.kind !== "int") return false;
  const amount = g.choices.percent(70)
    ? intLiteral(1, place.type)
    : reserving(g, place, () => value(g, place.type, 1))[0];
  return g.emit(mutating(g, make.assignOp("+", g.access(place, "write"), amount)));
}

/** The ways to be rid of a value, and those that only look like it. */
export function discard(g: Builder): boolean {
  const { mishaps } = g.draft.profile;
  const way = g.choices.among([
    [10, "drop"],
    [2, "let _"],
    [2, "statement"],
    [mishaps ? 1 : 0, "std::mem::forget"],
  ]);
  let operand: ast.Expr | undefined;
  if (g.choices.percent(20)) operand = value(g, likelyType(g), 1);
  else if (way === "let _") operand = pickPlace(g, "read", isSized)?.expr;
  else operand = usePlace(g, "take", (type) => isSized(type) && !isCopy(type))?.expr;
  if (!operand) return false;
  if (way !== "let _")
    return g.emit(way === "statement" ? operand : make.call(way, [operand]), true);
  g.frame.stmts.push(make.let(make.wild(), operand));
  return true;
}

/** A line of output that shows what was dropped before it and what after. */
export function marker(g: Builder): boolean {
  return g.emit(make.macro("println", [make.str(`step ${g.draft.freshNumber()}`)]));
}
