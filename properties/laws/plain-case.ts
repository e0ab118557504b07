/** Asks the checker about a law's templates, in the plainest program that holds them. */
import type { Checked } from "../../machine/run.ts";
import type { Body } from "../../semantics/mir/mir.ts";
import { allDefs } from "../../semantics/names/crate.ts";
import type { Crate } from "../../semantics/names/def.ts";
import { defPath } from "../../semantics/names/describe.ts";
import { finish } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { erase } from "../../semantics/types/fold.ts";
import { adtTy, arrayTy, refTy, sliceTy, tupleTy, UNIT } from "../../semantics/types/make.ts";
import { isRegion, type Ty } from "../../semantics/types/ty.ts";
import { check } from "../evaluate.ts";
import type { Builder } from "../generate/builder.ts";
import { construct } from "../generate/construct.ts";
import { coreDraft } from "../generate/core.ts";
import { type Sketch, slot } from "../generate/sketch.ts";
import { bind } from "../generate/statements.ts";
import { DERIVABLE } from "../generate/support.ts";
import { isNameable, isSized } from "../generate/types/facts.ts";
import { MUTABLE, refTo } from "../generate/types/reference-kinds.ts";
import { FRESH } from "../generate/values.ts";
import { OPERATORS } from "./helpers.ts";
import { sketchHost } from "./host.ts";
import type { Plan } from "./plan.ts";
import { bodiesOf, variablesOf } from "./probe.ts";
import { patternFilling, siteOf, typeFilling } from "./site.ts";
import { sideOf } from "./splice.ts";
import { keyOf, remembered, type Typing } from "./typing.ts";

const VALUE = "__value";

function plainFilling(g: Builder, { kind }: LawHole, type: Ty, mutable: boolean): ast.Expr {
  if (kind === "stmts") return make.blockExpr([]);
  if (kind === "ty") return typeFilling(g.spell.type(type));
  if (kind === "pat") return patternFilling(make.wild());
  const owner = isSized(type) ? type : refTo(type, MUTABLE);
  const annotation = isNameable(owner) ? g.spell.type(owner) : undefined;
  const variable = bind(g, owner, [construct(g, owner, FRESH), []], annotation);
  variable.binding.mutable = mutable;
  return owner === type ? make.pathExpr(variable.name) : make.deref(make.pathExpr(variable.name));
}

/** The variable of `tested` is immutable, and is used after the template. */
export function plainCase(plan: Plan, types: Typing, returns: Ty, tested?: LawHole): Sketch {
  const { law } = plan;
  const sketch = sketchHost(coreDraft(plan.profile), (g) => {
    g.returns = returns;
    const fillings = law.holes.map((hole) =>
      plainFilling(g, hole, types.get(hole) ?? UNIT, hole !== tested),
    );
    const template = law.isExpression
      ? make.let(make.binding(VALUE), slot(fillings))
      : make.statement(slot(fillings));
    const once = make.range(make.int(0), make.int(1));
    const inLoop = make.statement(make.for(make.wild(), once, make.block([template])));
    g.frame.stmts.push(plan.needsLoop ? inLoop : template);
    if (tested) g.emit(make.borrow(fillings[law.holes.indexOf(tested)]!));
  });
  return { ...sketch, derives: [...DERIVABLE, ...OPERATORS] };
}

/** Types last only until the next program is checked. */
export function checkSide(plan: Plan, sketch: Sketch, side: number): Checked {
  const { law } = plan;
  const file = sideOf(plan, sketch, siteOf(law, sketch)!, side);
  return finish(check(file, { ...law.settings[side]!.options, allow: [] }, law.source));
}

/** The generator's own copy of a type of another program. A closure's has none. */
function imported(crate: Crate, type: Ty): Ty | undefined {
  if (!type.owner) return type;
  const all = (parts: readonly Ty[]): Ty[] | undefined => {
    const own = parts.flatMap((part) => imported(crate, part) ?? []);
    return own.length === parts.length ? own : undefined;
  };
  if (type.kind === "tuple") {
    const items = all(type.items);
    return items && tupleTy(items);
  }
  if (type.kind === "adt") {
    const path = defPath(type.def);
    const def = type.def.crate.isLibrary
      ? type.def
      : allDefs(crate).find((one) => one.kind === type.def.kind && defPath(one) === path);
    const args = type.args.map((arg) => (isRegion(arg) ? arg : imported(crate, arg)));
    return def && args.every((arg) => arg !== undefined) ? adtTy(def, args) : undefined;
  }
  if (type.kind !== "ref" && type.kind !== "array" && type.kind !== "slice") return undefined;
  const inner = imported(crate, type.kind === "ref" ? type.target : type.item);
  if (!inner) return undefined;
  if (type.kind === "ref") return refTy(type.region, inner, type.mutable);
  return type.kind === "array" ? arrayTy(inner, type.length) : sliceTy(inner);
}

/** What the checker made of a template. */
export interface TemplateTypes {
  /** Its own variables, but for those whose name it uses at two types. */
  readonly variables: ReadonlyMap<string, { readonly type: Ty; readonly mutable: boolean }>;
  /** Of an expression template. */
  readonly value?: Ty;
}

function read(crate: Crate, bodies: readonly Body[]): TemplateTypes {
  const locals = variablesOf(bodies);
  const variables = new Map<string, { type: Ty; mutable: boolean }>();
  for (const { name, ty, mutable } of locals) {
    const isClear = locals.every((other) => other.name !== name || erase(other.ty) === erase(ty));
    const type = isClear ? imported(crate, erase(ty)) : undefined;
    if (type) variables.set(name!, { type, mutable });
  }
  return { variables, value: variables.get(VALUE)?.type };
}

/** Undefined if holes of these types, in a function that returns that, cannot test the law. */
export function templateTypes(plan: Plan, types: Typing, returns: Ty): TemplateTypes | undefined {
  return remembered(plan.templateTypes, keyOf([...types.values(), returns]), () => {
    const sketch = plainCase(plan, types, returns);
    for (const side of plan.law.form === "equiv" ? [0, 1] : [0]) {
      const bodies = bodiesOf(checkSide(plan, sketch, side), sketch);
      if (bodies) return read(plan.profile.support.crate, bodies);
    }
    return undefined;
  });
}
