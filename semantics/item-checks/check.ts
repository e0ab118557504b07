/** The errors of one definition, apart from those in its body. */
import type { Crate, Def } from "../names/def.ts";
import { isContainer, membersOf, inNamespace } from "../names/definition.ts";
import { report } from "../names/report.ts";
import type * as ast from "../syntax/ast.ts";
import { lang } from "../library/lang.ts";
import { checkAttributes } from "../names/attributes.ts";
import { allDefs } from "../names/crate.ts";
import { signatureResolutions } from "../names/resolve.ts";
import { walk } from "../types/fold.ts";
import { Has } from "../types/ty.ts";
import type { Arg } from "../types/ty.ts";
import { lostSupertrait } from "../items/assoc-path.ts";
import { identityArgs, ownParams } from "../items/generics.ts";
import { boundClauses, ownClauses } from "../items/predicates.ts";
import { implTraitRef, typeOf } from "../items/type-of.ts";
import { checkAdt } from "./adt.ts";
import { checkOrphan } from "./coherence.ts";
import { checkFn } from "./function.ts";
import { checkRequiredGatBounds } from "./gat-bounds.ts";
import { checkImpl } from "./impl.ts";
import { checkOpaque } from "./opaque.ts";
import { at, Prover } from "./prover.ts";
import { sized } from "../traits/well-formed.ts";
import { checkClauses, checkGenerics, checkType } from "./written-types.ts";

/** Checks every item. Tells whether rustc would go on to the bodies. */
export function checkItems(crate: Crate): boolean {
  const defs = allDefs(crate);
  // An orphan impl must be known before any answer about the library is cached for other programs.
  for (const def of defs) {
    const ref = def.kind === "impl" ? implTraitRef(def) : undefined;
    if (ref) checkOrphan(def, ref);
  }
  for (const def of defs) checkItem(def);
  if (crate.diagnostics.length === 0) return true;
  return !defs.some(
    (def) =>
      def.kind !== "mod" &&
      (signatureResolutions(def).lacksTrait || (def.kind === "trait" && lostSupertrait(def))),
  );
}

export function checkItem(def: Def): void {
  if (def.kind === "opaque") checkOpaque(def);
  if (def.kind === "anonConst" || def.kind === "opaque" || def.kind === "closure") return;
  if (!def.crate.isLibrary) checkAttributes(def);
  if (def.kind === "mod" || def.kind === "variant") return;
  if (def.kind === "typeAlias") {
    checkAlias(def);
    return;
  }
  const prover = new Prover(def);
  checkGenerics(prover);
  if (def.kind === "enum" || isContainer(def)) checkMemberNames(def);
  if (def.kind === "fn") checkFn(prover);
  else if (def.kind === "impl") checkImpl(prover);
  else if (def.kind === "trait") checkRequiredGatBounds(def);
  else if (def.kind === "assocType") checkAssocType(prover);
  else if (def.kind === "const" || def.kind === "static") checkConstant(prover);
  else checkAdt(prover);
  prover.finish();
}

function checkMemberNames(def: Def): void {
  const inImpl = def.kind === "impl";
  const code = !inImpl ? "E0428" : (def.node as ast.ImplItem).trait ? "E0201" : "E0592";
  if (membersOf(def).length < 2) return;
  const seen = new Map<string, Def>();
  for (const member of membersOf(def)) {
    const key = `${inNamespace(member, "type")} ${member.name}`;
    const first = seen.get(key);
    if (!first) seen.set(key, member);
    else
      report(def.crate, code, member.span, `the name \`${member.name}\` is defined multiple times`);
  }
}

/** rustc does not check an alias's type until it is used. */
function checkAlias(def: Def): void {
  const ty = typeOf(def);
  const used = new Set<Arg>();
  const note = (term: Arg): unknown => used.add(term);
  walk(ty, Has.Param, note);
  ownClauses(def);
  for (const param of ownParams(def)) {
    param.default?.();
    if (param.kind !== "type" || ty.flags & Has.Error) continue;
    if (used.has(identityArgs(def)[param.index]!)) continue;
    const { params } = (def.node as ast.TypeItem).generics;
    const span = params.find(({ ident }) => ident.name === param.name)?.span ?? def.span;
    report(def.crate, "E0091", span, `type parameter \`${param.name}\` is never used`);
  }
}

function checkAssocType(prover: Prover): void {
  const { def } = prover;
  const { type } = def.node as ast.TypeItem;
  if (def.parent?.kind === "trait") checkClauses(prover, boundClauses(def));
  else if (type) checkType(prover, typeOf(def), type);
}

function checkConstant(prover: Prover): void {
  const { def } = prover;
  const { type, mutable, value } = def.node as ast.ConstItem;
  const ty = typeOf(def);
  checkType(prover, ty, type);
  if (value) prover.prove(sized(ty), at(type.span));
  if (def.kind === "static" && !mutable) {
    prover.prove({ kind: "trait", trait: lang("marker::Sync"), args: [ty] }, at(type.span));
  }
}
