/** A function's signature: its types, its receiver, its `impl Trait`s, and what `main` and tests must be. */
import { lang } from "../library/lang.ts";
import { mainOf } from "../names/crate.ts";
import { report } from "../names/report.ts";
import type * as ast from "../syntax/ast.ts";
import { implementsTrait } from "../traits/properties.ts";
import { eraseEscaping } from "../types/binder.ts";
import { projectionTy, UNIT } from "../types/make.ts";
import { showTy } from "../types/print.ts";
import type { Ty } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { genericsOf, SELF } from "../items/generics.ts";
import { boundClauses } from "../items/predicates.ts";
import { hasAttr } from "../items/queries.ts";
import { opaquesOf } from "../items/trait-opaque.ts";
import { signatureOf, typeOf } from "../items/type-of.ts";
import type { Prover } from "./prover.ts";
import { at } from "./prover.ts";
import { sized } from "../traits/well-formed.ts";
import { checkClauses, checkType } from "./written-types.ts";

export function checkFn(prover: Prover): void {
  const { def } = prover;
  const item = def.node as ast.FnItem;
  const { inputs, output } = signatureOf(def);
  for (const [index, { type }] of item.params.entries()) {
    if (type) checkType(prover, inputs[index]!, type);
  }
  if (item.output) checkType(prover, output, item.output);
  if (item.output && !def.crate.isLibrary && item.body) {
    const message = "return type cannot be a trait object without pointer indirection";
    const error = item.output.kind === "dyn" ? { code: "E0746", message } : undefined;
    prover.prove(sized(output), at(item.output.span, error));
  }
  if (item.hasSelf && def.parent?.kind !== "mod")
    checkReceiver(prover, inputs[0]!, item.params[0]!);
  // Outside a trait, the check of the hidden type is the only one.
  for (const opaque of def.parent?.kind === "trait" ? opaquesOf(def) : []) {
    checkClauses(prover, boundClauses(opaque));
  }
  if (def === mainOf(def.crate)) checkMain(prover, item);
  else if (hasAttr(def, "test")) checkTermination(prover, item);
}

function isStableReceiver(ty: Ty): boolean {
  if (ty.kind !== "adt") return ty.kind === "ref";
  return ty.def.crate.isLibrary && /^(Box|Rc|Arc|Pin)$/.test(ty.def.name);
}

const RECEIVER_DEPTH = 16;

function checkReceiver(prover: Prover, receiver: Ty, param: ast.Param): void {
  const { def } = prover;
  const { env } = prover;
  const self = def.parent?.kind === "impl" ? typeOf(def.parent) : SELF;
  if (receiver === self || (receiver.kind === "ref" && receiver.target === self)) return;
  if ((receiver.flags | self.flags) & Has.Error) return;
  const { span } = param.type ?? param;
  if (receiver.kind === "param" && receiver.index >= genericsOf(def).parentCount) {
    report(
      def.crate,
      "E0801",
      span,
      `invalid generic \`self\` parameter type: \`${receiver.name}\``,
    );
    return;
  }
  const cause = at(span, { code: "E0308", message: "mismatched `self` parameter type" });
  const wanted = prover.normalize(self, cause);
  let ty = prover.normalize(receiver, cause);
  let stable = true;
  for (let depth = 0; depth < RECEIVER_DEPTH; depth++) {
    if (eraseEscaping(ty) === eraseEscaping(wanted)) {
      const message = `\`${showTy(receiver)}\` cannot be the type of \`self\` on stable Rust`;
      if (!stable && !def.crate.isLibrary) report(def.crate, "E0658", span, message);
      prover.relate(ty, wanted, "invariant", cause);
      return;
    }
    stable &&= isStableReceiver(ty);
    if (ty.kind === "ref" || ty.kind === "ptr") ty = ty.target;
    else if (implementsTrait(env, ty, lang("ops::Deref"))) {
      ty = prover.normalize(projectionTy(lang("ops::Deref::Target"), [ty]), cause);
    } else break;
  }
  report(def.crate, "E0307", span, `invalid \`self\` parameter type: \`${showTy(receiver)}\``);
}

function checkMain(prover: Prover, item: ast.FnItem): void {
  const { def } = prover;
  const { crate } = def;
  const { inputs } = signatureOf(def);
  const [param] = item.generics.params;
  const [clause] = item.generics.where;
  if (param)
    report(crate, "E0131", param.span, "`main` function is not allowed to have generic parameters");
  else if (clause)
    report(crate, "E0646", clause.span, "`main` function is not allowed to have a `where` clause");
  else if (inputs.length > 0 || item.unsafe || (item.abi ?? "Rust") !== "Rust") {
    report(
      crate,
      inputs.length > 0 ? "E0580" : "E0308",
      def.span,
      "`main` function has wrong type",
    );
  }
  checkTermination(prover, item);
}

function checkTermination(prover: Prover, item: ast.FnItem): void {
  const { output } = signatureOf(prover.def);
  if (output === UNIT || !item.output) return;
  prover.prove(
    { kind: "trait", trait: lang("process::Termination"), args: [output] },
    at(item.output.span),
  );
}
