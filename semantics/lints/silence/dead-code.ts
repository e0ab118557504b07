/** Whether every item, variant and field is surely used, so that `dead_code` is silent. */
import { variantsOf } from "../../items/queries.ts";
import { walkPattern } from "../../mir/patterns.ts";
import type { Def } from "../../names/def.ts";
import type { Body, Expr, Pattern } from "../../thir/thir.ts";
import { envOf } from "../../traits/env.ts";
import { tryResolveInstance } from "../../traits/instance.ts";
import type { Ty } from "../../types/ty.ts";
import { LintContext } from "../expressions.ts";
import type { Doubt } from "./doubt.ts";

/** It holds the definitions, variants and fields that the visited bodies use. */
class Uses extends Set<object> {
  constructor(
    private readonly bodies: ReadonlyMap<Def, Body>,
    private readonly doubt: Doubt,
  ) {
    super();
  }

  reach(def: Def): void {
    const body = this.bodies.get(def);
    if (!body || this.has(def)) return;
    this.add(def);
    new LintContext(body, [
      {
        expr: (_, expr, parent) => this.expr(def, expr, parent),
        pattern: (_, pattern) => walkPattern(pattern, (part) => this.pattern(part)),
      },
    ]);
  }

  private expr(owner: Def, expr: Expr, parent: Expr | undefined): void {
    if (expr.kind === "const") this.reach(expr.def);
    if (expr.kind === "adt" && expr.ty.kind === "adt") {
      this.add(variantsOf(expr.ty.def)[expr.variant]!);
    }
    // A field that is only written to is dead, and so are those on the way to it.
    if (expr.kind === "field" && parent?.kind !== "field" && !isTargetOf(parent, expr)) {
      for (let place: Expr = expr; place.kind === "field"; place = place.base) {
        this.field(place.base.ty, 0, place.index);
      }
    }
    if (expr.ty.kind !== "fnDef") return;
    const instance = tryResolveInstance(envOf(owner), expr.ty.def, expr.ty.args);
    if (instance?.kind !== "item") return;
    if (instance.def === owner) this.doubt("`unconditional_recursion`", expr.span);
    this.reach(instance.def);
  }

  private pattern(pattern: Pattern): void {
    if (pattern.kind !== "fields") return;
    for (const { index, pattern: inner } of pattern.fields) {
      if (inner.kind !== "wild") this.field(pattern.ty, pattern.variant ?? 0, index);
    }
  }

  private field(ty: Ty, variant: number, index: number): void {
    if (ty.kind === "adt") this.add(variantsOf(ty.def)[variant]!.fields[index]!);
  }
}

function isTargetOf(parent: Expr | undefined, expr: Expr): boolean {
  if (parent?.kind === "assign") return parent.target === expr || parent.value.kind === "field";
  return parent?.kind === "assignOp" && parent.target === expr;
}

const isTraitMember = ({ parent }: Def): boolean =>
  parent?.kind === "impl" && "trait" in parent.node && parent.node.trait !== undefined;

/** `bodies` are those that the user wrote. */
export function doubtDeadCode(
  main: Def | undefined,
  adts: readonly Def[],
  bodies: ReadonlyMap<Def, Body>,
  doubt: Doubt,
): void {
  const uses = new Uses(bodies, doubt);
  const expect = (used: object, def: Def): void => {
    if (!uses.has(used)) doubt("`dead_code`", def.span);
  };
  if (main) uses.reach(main);
  for (const adt of adts) if (variantsOf(adt).length === 0) expect(adt, adt);
  const variants = adts.flatMap((adt) => variantsOf(adt));
  for (const variant of variants) expect(variant, variant.def);
  // The impls of std's traits are live once their types are.
  for (const def of bodies.keys()) if (isTraitMember(def)) uses.reach(def);
  for (const def of bodies.keys()) expect(def, def);
  for (const { fields, def } of variants) for (const field of fields) expect(field, def);
}
