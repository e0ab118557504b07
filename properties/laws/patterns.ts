/** The fillings of `pat` holes. */
import { NO_SPAN as span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Builder } from "../generate/builder.ts";
import { spellVariant } from "../generate/patterns.ts";
import { isCopy, isSealed, isSized, openVariantsOf } from "../generate/types/facts.ts";
import { MUTABLE, type RefKind, refTo, SHARED } from "../generate/types/reference-kinds.ts";
import { lengthOf } from "../generate/types/shapes.ts";

const MAX_DEPTH = 3;

function binding(g: Builder, type: Ty, mode: RefKind | undefined): ast.Pattern {
  const explicit = mode || g.choices.percent(70) ? undefined : g.choices.pick([SHARED, MUTABLE]);
  const kind = mode ?? explicit;
  const variable = g.declare(kind ? refTo(type, kind) : type);
  variable.parameter = true;
  // Under a reference, a binding cannot say `mut`.
  if (kind) variable.mutability = "fixed";
  if (explicit) variable.binding.byRef = explicit.writes ? "mut" : "shared";
  return variable.binding;
}

function numbers(g: Builder): ast.Pattern {
  const one = (): ast.Pattern => ({ span, kind: "literal", value: make.int(g.choices.below(5)) });
  return g.choices.among<() => ast.Pattern>([
    [2, one],
    [2, () => ({ span, kind: "or", alternatives: [one(), one()] })],
    [3, () => ({ span, kind: "range", end: make.int(g.choices.between(1, 6)), inclusive: true })],
  ])();
}

/** One that looks into the value. Undefined for a type that shows nothing. */
function inside(
  g: Builder,
  type: Ty,
  mode: RefKind | undefined,
  depth: number,
): ast.Pattern | undefined {
  const part = (of: Ty, partMode = mode): ast.Pattern => patternFor(g, of, partMode, depth + 1);
  switch (type.kind) {
    case "int":
      return numbers(g);
    case "bool":
      return { span, kind: "literal", value: make.bool(g.choices.percent(50)) };
    case "tuple":
      return make.tuplePattern(type.items.map((item) => part(item)));
    case "array":
    case "slice":
      if (lengthOf(type) === 0) return undefined;
      return { span, kind: "slice", items: [part(type.item), { span, kind: "rest" }] };
    case "ref": {
      const { mutable, target } = type;
      if (!mode && isSized(target) && isCopy(target) && g.choices.percent(40)) {
        return { span, kind: "ref", mutable, target: part(target) };
      }
      return inside(g, target, mutable && mode !== SHARED ? MUTABLE : SHARED, depth + 1);
    }
    default: {
      const variants = openVariantsOf(type).filter(({ complete }) => complete);
      const variant = g.choices.weighted(variants, ({ fields }) => (fields.length > 0 ? 3 : 1));
      if (!variant) return undefined;
      const isStuck = (of: Ty): boolean => !mode && isSealed(type) && !isCopy(of);
      const items = variant.fields.map((one) => (isStuck(one.type) ? make.wild() : part(one.type)));
      return spellVariant(g, variant, items);
    }
  }
}

/** Declares its variables. `mode` is how a binding binds where it lies behind a reference. */
export function patternFor(g: Builder, type: Ty, mode?: RefKind, depth = 0): ast.Pattern {
  const looks = depth < MAX_DEPTH && g.choices.percent(depth === 0 ? 70 : 35);
  const found = looks ? inside(g, type, mode, depth) : undefined;
  return found ?? (isSized(type) && g.choices.percent(70) ? binding(g, type, mode) : make.wild());
}
