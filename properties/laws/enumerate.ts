/** A law's cases in the core language. The size counts all statements but the holes' declarations. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Builder } from "../generate/builder.ts";
import type { Choices } from "../generate/choices.ts";
import { construct } from "../generate/construct.ts";
import { filled } from "../generate/control.ts";
import { Core, coreDraft } from "../generate/core.ts";
import type { Variable } from "../generate/ownership.ts";
import { type Sketch, slot } from "../generate/sketch.ts";
import { bind } from "../generate/statements.ts";
import { isNameable, isSized } from "../generate/types/facts.ts";
import { MUTABLE, refTo } from "../generate/types/reference-kinds.ts";
import { I32 } from "../generate/types/shapes.ts";
import { FRESH } from "../generate/values.ts";
import { neededReturn } from "./effects.ts";
import { sketchHost } from "./host.ts";
import { demanded, typeSource } from "./law.ts";
import { templateTypes } from "./plain-case.ts";
import type { Plan } from "./plan.ts";
import { patternFilling, typeFilling } from "./site.ts";
import { suits, typeNotes, type Typing, typingBy } from "./typing.ts";

function chooseTypes(choices: Choices, plan: Plan, core: Core): Typing {
  const free = (hole: LawHole): Ty => {
    const suitable = [...core.types, refTo(I32, MUTABLE)].filter((type) => {
      const tied = plan.law.holes.filter((other) => typeSource(plan.law, other) === hole);
      return suits(plan, new Map(tied.map((other) => [other, type])));
    });
    return choices.pick(suitable.length > 0 ? suitable : core.types);
  };
  return typingBy(plan, free) ?? typingBy(plan, () => I32)!;
}

function declare(g: Builder, choices: Choices, plan: Plan, hole: LawHole, own: Ty): Variable {
  const behind = hole.kind === "place" && (!isSized(own) || choices.below(2) === 1);
  const type = behind ? refTo(own, MUTABLE) : own;
  const built = g.collect(() => construct(g, type, FRESH));
  const variable = bind(g, type, built, isNameable(type) ? g.spell.type(type) : undefined);
  variable.mutability = "fixed";
  variable.binding.mutable = demanded(plan.law, "mutable", hole.name) ?? choices.below(2) === 1;
  return variable;
}

export function enumerateCase(choices: Choices, plan: Plan, size: number): Sketch {
  const draft = coreDraft(plan.profile);
  for (const trait of plan.derives) draft.derives.add(trait);
  let notes: string[] = [];
  const sketch = sketchHost(draft, (g) => {
    const core = new Core(g, choices, [I32, plan.profile.support.noisy]);
    const types = chooseTypes(choices, plan, core);
    notes = typeNotes(plan, types);
    g.returns = neededReturn(plan, types);
    const places = new Map<LawHole, ast.Expr>();
    for (const [hole, type] of types) {
      if (hole.kind !== "var" && hole.kind !== "place") continue;
      const variable = declare(g, choices, plan, hole, type);
      places.set(hole, g.placesOf(variable)[variable.type === type ? 0 : 1]!.expr);
    }
    let left = size;
    const spend = (): void => {
      const share = choices.between(0, left);
      left -= share;
      core.statements(share);
    };
    const fill = (hole: LawHole): ast.Expr => {
      if (hole.kind === "stmts") return make.braced(filled(g, "plain", spend));
      const type = types.get(hole)!;
      if (hole.kind === "ty") return typeFilling(g.spell.type(type));
      if (hole.kind === "pat") {
        return patternFilling(
          choices.below(2) === 0 ? make.wild() : make.binding(draft.freshName()),
        );
      }
      const values = hole.kind === "expr" ? core.values(type) : [];
      return (
        places.get(hole) ?? (values.length > 0 ? choices.pick(values)() : construct(g, type, FRESH))
      );
    };
    const template = (): void => {
      const own = slot(g.collect(() => plan.law.holes.map(fill))[0]);
      if (!plan.law.isExpression) return void g.emit(own);
      const type = templateTypes(plan, types, g.returns!)?.value;
      if (type) bind(g, type, [own, []], undefined);
      else g.emit(own, true);
    };
    spend();
    const around = left > 0 ? choices.pick(["nothing", "block", "loop"]) : "nothing";
    if (around === "nothing") {
      template();
    } else {
      left--;
      const body = filled(g, "plain", template);
      const twice = make.range(make.int(0), make.int(2));
      g.emit(around === "block" ? make.braced(body) : make.for(make.wild(), twice, body));
    }
    core.statements(left);
  });
  return { ...sketch, notes };
}
