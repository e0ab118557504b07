/** The traits whose impls have rules of their own: `Drop`, `Copy`, `Sized`, `Fn` and auto traits. */
import type { Def } from "../names/def.ts";
import { report } from "../names/report.ts";
import type * as ast from "../syntax/ast.ts";
import { fieldTypes } from "../traits/builtin.ts";
import { elaborate, objectPredicates } from "../traits/elaborate.ts";
import { envAssuming } from "../traits/env.ts";
import { substPredicate, tyAt } from "../types/fold.ts";
import { showPredicate } from "../types/print.ts";
import type { TraitRef, Ty } from "../types/ty.ts";
import { isDynCompatible } from "../items/dyn-compatibility.ts";
import { isFnTrait } from "../items/lower-bounds.ts";
import { dropImplOf, isAutoTrait } from "../items/members.ts";
import { ownClauses, predicatesOf } from "../items/predicates.ts";
import { at, Prover } from "./prover.ts";

function checkDrop(impl: Def, self: Ty): void {
  const { crate } = impl;
  if (self.kind !== "adt" || self.def.crate !== crate) {
    const message = "the `Drop` trait may only be implemented for local structs, enums, and unions";
    report(crate, "E0120", (impl.node as ast.ImplItem).selfType.span, message);
    return;
  }
  const generic = self.args.every(({ kind }) => kind === "param" || kind === "regionParam");
  if (!generic || new Set(self.args).size < self.args.length) {
    report(crate, "E0366", impl.span, "`Drop` impls cannot be specialized");
    return;
  }
  if (ownClauses(impl).length === 0) return;
  const declared = predicatesOf(self.def).map((predicate) => substPredicate(predicate, self.args));
  const prover = new Prover(impl, envAssuming(crate, declared));
  for (const { predicate, span } of ownClauses(impl)) {
    const message = `\`Drop\` impl requires \`${showPredicate(predicate)}\` but the type does not`;
    prover.prove(predicate, at(span, { code: "E0367", message }));
  }
  prover.finish();
}

function checkCopy(impl: Def, trait: Def, self: Ty): void {
  const { crate } = impl;
  const { span } = (impl.node as ast.ImplItem).selfType;
  const message = "the trait `Copy` cannot be implemented for this type";
  if (self.kind !== "adt") {
    const builtin =
      self.kind !== "ref"
        ? !["dyn", "slice", "tuple", "str", "param"].includes(self.kind)
        : !self.mutable;
    if (!builtin && !crate.isLibrary) report(crate, "E0206", span, message);
    return;
  }
  const earlier = crate.diagnostics.length;
  const prover = new Prover(impl);
  const cause = at(self.def.crate === crate && impl.span.expansion ? nameSpan(self.def) : span, {
    code: "E0204",
    message,
  });
  for (const field of fieldTypes(self))
    prover.prove({ kind: "trait", trait, args: [field] }, cause);
  prover.finish();
  if (crate.diagnostics.length === earlier && dropImplOf(self.def)) {
    report(crate, "E0184", cause.span(), `${message}; the type has a destructor`);
  }
}

function nameSpan(adt: Def): Def["span"] {
  return (adt.node as ast.StructItem).ident.span;
}

export function checkSpecialTrait(impl: Def, ref: TraitRef): void {
  const { crate, span } = impl;
  const { trait } = ref;
  const self = tyAt(ref.args, 0);
  if (self.kind === "error") return;
  if (self.kind === "dyn" && self.principal && isDynCompatible(self.principal)) {
    const own = elaborate(objectPredicates(self, self));
    if (own.some((one) => one.kind === "trait" && one.trait === trait) && !isAutoTrait(trait)) {
      report(crate, "E0371", span, `the object type automatically implements \`${trait.name}\``);
    }
  }
  if (!trait.crate.isLibrary) return;
  if (trait.name === "Drop") checkDrop(impl, self);
  else if (trait.name === "Copy") checkCopy(impl, trait, self);
  else if (crate.isLibrary) return;
  else if (trait.name === "Sized") {
    report(crate, "E0322", span, "explicit impls for the `Sized` trait are not permitted");
  } else if (isFnTrait(trait)) {
    report(crate, "E0183", span, `manual implementations of \`${trait.name}\` are experimental`);
  } else if (isAutoTrait(trait) && (self.kind !== "adt" || self.def.crate !== crate)) {
    const message = `\`${trait.name}\` can only be implemented for a local struct, enum or union`;
    report(crate, "E0321", span, message);
  }
}
