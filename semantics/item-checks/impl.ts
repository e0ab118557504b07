/** An impl as a whole: its header, its parameters, and which items it has. */
import { refuseMissingMember } from "../names/gaps.ts";
import type { Def } from "../names/def.ts";
import { hasAttr, inNamespace, membersOf } from "../names/definition.ts";
import { describeKind } from "../names/describe.ts";
import { report } from "../names/report.ts";
import type * as ast from "../syntax/ast.ts";
import { isSized } from "../traits/properties.ts";
import { envAssuming, envOf } from "../traits/env.ts";
import { Inference } from "../traits/infer.ts";
import { evaluate } from "../traits/solve.ts";
import { argsFlags } from "../types/binder.ts";
import { tyAt } from "../types/fold.ts";
import type { Predicate, TraitRef } from "../types/ty.ts";
import { Has } from "../types/ty.ts";
import { requiresSizedSelf } from "../items/dyn-compatibility.ts";
import { ownParams, SELF } from "../items/generics.ts";
import { refuseConstraints } from "../items/lower-args.ts";
import { signatureLowering } from "../items/lowering.ts";
import { assocItem, isAutoTrait } from "../items/members.ts";
import { ownClauses, predicatesOf } from "../items/predicates.ts";
import { implTraitRef, typeOf } from "../items/type-of.ts";
import { checkInherentOverlap, checkInherentTarget } from "./coherence.ts";
import { checkOrphan, checkOverlap } from "./coherence.ts";
import { compareItem } from "./compare.ts";
import { addParams, addProjected, paramSpan } from "./constrained.ts";
import type { Cause, Prover } from "./prover.ts";
import { at } from "./prover.ts";
import { checkSpecialTrait } from "./special-traits.ts";
import { checkArguments, checkType } from "./written-types.ts";

export function checkImpl(prover: Prover): void {
  const { def: impl } = prover;
  const item = impl.node as ast.ImplItem;
  const ref = implTraitRef(impl);
  checkType(prover, typeOf(impl), item.selfType);
  if (item.trait && !ref) return;
  const constrained = checkParamsConstrained(impl, ref);
  if (!item.trait || !ref) {
    checkInherentTarget(impl);
    checkInherentOverlap(impl);
    return;
  }
  refuseConstraints(signatureLowering(impl), item.trait.segments.at(-1));
  if (item.negative) return;
  checkUnsafety(impl, ref.trait);
  const coherent = constrained && checkOrphan(impl, ref);
  const earlier = impl.crate.diagnostics.length;
  if (coherent || !isAutoTrait(ref.trait)) checkSpecialTrait(impl, ref);
  const permitted = coherent && impl.crate.diagnostics.length === earlier;
  if (permitted && !impl.crate.isLibrary) {
    checkOverlap(impl, ref);
    checkTerminates(impl);
  }
  if (permitted) {
    const { span } = item.trait;
    const cause = (required: Predicate): Cause => {
      const aboutSelf = required.kind === "outlives" || required.args[0] === SELF;
      return at(aboutSelf ? item.selfType.span : span);
    };
    for (const arg of ref.args.slice(1)) checkType(prover, arg, span);
    checkArguments(prover, ref.trait, ref.args, cause);
  }
  checkMembers(impl, ref, coherent);
}

function checkParamsConstrained(impl: Def, ref: TraitRef | undefined): boolean {
  const header = ref?.args ?? [typeOf(impl)];
  if (ownParams(impl).length === 0 || argsFlags(header) & Has.Error) return true;
  const known = new Set<number>();
  for (const arg of header) addParams(arg, known);
  addProjected(predicatesOf(impl), known);
  // An unconstrained lifetime does harm only if an associated type exposes it.
  const exposed = new Set<number>();
  for (const member of membersOf(impl)) {
    if (member.kind === "assocType") addParams(typeOf(member), exposed, true);
  }
  const loose = ownParams(impl).filter(
    ({ kind, index }) => !known.has(index) && (kind !== "lifetime" || exposed.has(index)),
  );
  for (const param of loose) {
    const what = `the ${param.kind} parameter \`${param.name}\``;
    const message = `${what} is not constrained by the impl trait, self type, or predicates`;
    report(impl.crate, "E0207", paramSpan(impl, param), message);
  }
  return loose.length === 0;
}

/** rustc tries the impls for a `where` clause even though it is assumed, and may overflow there. */
function checkTerminates(impl: Def): void {
  for (const { predicate, span } of ownClauses(impl)) {
    if (predicate.kind !== "trait" || predicate.trait.crate.isLibrary) continue;
    if (predicate.args[0]?.kind === "param" || predicate.args[0]?.kind === "projection") continue;
    const others = predicatesOf(impl).filter((other) => other !== predicate);
    const inference = new Inference(envAssuming(impl.crate, others));
    inference.span = span;
    evaluate(inference, predicate);
  }
}

function checkUnsafety(impl: Def, trait: Def): void {
  const { crate, span } = impl;
  const needed = (trait.node as ast.TraitItem).unsafe === true;
  const written = (impl.node as ast.ImplItem).unsafe === true;
  crate.usesUnsafe ||= written && !crate.isLibrary;
  if (needed === written || ownParams(impl).some((param) => param.mayDangle)) return;
  if (needed)
    report(crate, "E0200", span, `the trait \`${trait.name}\` requires an \`unsafe impl\``);
  else report(crate, "E0199", span, `implementing the trait \`${trait.name}\` is not unsafe`);
}

const NOT_A_MEMBER: Record<string, string> = { fn: "E0407", assocType: "E0437", const: "E0438" };
const WRONG_KIND: Record<string, string> = { const: "E0323", fn: "E0324", assocType: "E0325" };

function isProvided({ node }: Def): boolean {
  const item = node as ast.FnItem | ast.ConstItem | ast.TypeItem;
  return (
    (item.kind === "fn" ? item.body : item.kind === "type" ? item.type : item.value) !== undefined
  );
}

function checkMembers(impl: Def, ref: TraitRef, coherent: boolean): void {
  const { crate } = impl;
  const { trait } = ref;
  for (const member of membersOf(impl)) {
    const { name, span, kind } = member;
    const same = assocItem(trait, name, inNamespace(member, "type") ? "type" : "value");
    const what = `${describeKind(member)} \`${name}\``;
    if (same?.kind === kind) {
      if (coherent) compareItem(member, same, ref);
    } else if (same ?? assocItem(trait, name, "type") ?? assocItem(trait, name, "value")) {
      report(
        crate,
        WRONG_KIND[kind]!,
        span,
        `${what} is another kind of item in \`${trait.name}\``,
      );
    } else {
      refuseMissingMember(crate, trait, { name, span });
      report(
        crate,
        NOT_A_MEMBER[kind]!,
        span,
        `${what} is not a member of trait \`${trait.name}\``,
      );
    }
  }
  const missing = membersOf(trait).filter((member) => {
    const namespace = inNamespace(member, "type") ? "type" : "value";
    if (assocItem(impl, member.name, namespace)?.kind === member.kind) return false;
    if (isProvided(member) || (hasAttr(member, "internal") && !crate.isLibrary)) return false;
    return !requiresSizedSelf(member) || mayBeSized(impl, ref);
  });
  if (missing.length === 0 || !coherent) return;
  const names = missing.map(({ name }) => `\`${name}\``).join(", ");
  report(crate, "E0046", impl.span, `not all trait items implemented, missing: ${names}`);
}

function mayBeSized(impl: Def, ref: TraitRef): boolean {
  const self = tyAt(ref.args, 0);
  return self.kind === "param" || isSized(envOf(impl), self);
}
