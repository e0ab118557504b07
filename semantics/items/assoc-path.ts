/** `T::Assoc`: finding the one bound of `T` whose trait, or a supertrait, declares the name. */
import type { Def, Resolved } from "../names/def.ts";
import { isContainer, memberNamed, writtenGenerics } from "../names/definition.ts";
import { refuseMissingMember } from "../names/gaps.ts";
import { cyclicQuery } from "../names/query.ts";
import { report } from "../names/report.ts";
import { signatureResolutions } from "../names/resolve.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { hasEscaping, substUnderBinder } from "../types/binder.ts";
import { foldArgs, OPEN_ERASED } from "../types/fold.ts";
import { ERROR, projectionTy } from "../types/make.ts";
import { showTy } from "../types/print.ts";
import type { TraitRef, Ty } from "../types/ty.ts";
import { identityArgs, SELF } from "./generics.ts";
import { lowerArgs, refuseConstraints } from "./lower-args.ts";
import { lowerTraitRef } from "./lower-bounds.ts";
import type { Lowering, ObjectDefault } from "./lowering.ts";
import { signatureLowering } from "./lowering.ts";
import { implTraitRef } from "./type-of.ts";

/** A trait bound as it is written in `owner`'s signature. */
export interface WrittenBound {
  readonly owner: Def;
  readonly trait: Def;
  readonly bound: Extract<ast.Bound, { kind: "trait" }>;
  readonly clause?: ast.WherePredicate;
}

function traitBounds(
  owner: Def,
  bounds: readonly ast.Bound[],
  clause?: ast.WherePredicate,
): WrittenBound[] {
  return bounds.flatMap((bound) => {
    if (bound.kind !== "trait" || bound.maybe) return [];
    const { base } = signatureResolutions(owner).path(bound.path);
    return base.kind === "def" ? [{ owner, trait: base.def, bound, clause }] : [];
  });
}

/** Whether a `where` clause is about the type parameter `name`, which may be `Self`. */
export function isAbout(clause: ast.WherePredicate, name: string): boolean {
  if (clause.kind !== "type" || clause.type.kind !== "path") return false;
  const { qualifier, segments } = clause.type.path;
  return !qualifier && segments.length === 1 && segments[0]!.ident.name === name;
}

function boundsIn(owner: Def, name: string): WrittenBound[] {
  const { params, where } = writtenGenerics(owner);
  const param = params.find(({ ident }) => ident.name === name);
  const found = param?.kind === "type" ? traitBounds(owner, param.bounds) : [];
  for (const clause of where) {
    if (isAbout(clause, name)) found.push(...traitBounds(owner, clause.bounds, clause));
  }
  return found;
}

function hasUnresolvedBound(owner: Def, name: string): boolean {
  const { params, where } = writtenGenerics(owner);
  const about = [
    ...params.filter(({ ident }) => ident.name === name),
    ...where.filter((c) => isAbout(c, name)),
  ];
  return about
    .flatMap((one) => ("bounds" in one ? one.bounds : []))
    .some(
      (bound) =>
        bound.kind === "trait" &&
        signatureResolutions(owner).path(bound.path).base.kind === "error",
    );
}

/** A trait's direct supertraits. A cycle among them is reported and cut here. */
export const writtenSupertraits: (trait: Def) => WrittenBound[] = cyclicQuery(
  (trait) => {
    const { supertraits } = trait.node as ast.TraitItem;
    const direct = [...traitBounds(trait, supertraits), ...boundsIn(trait, "Self")];
    return direct.filter((one) => trait.crate.isLibrary || writtenSupertraits(one.trait) !== CYCLE);
  },
  (trait) => {
    const { span } = (trait.node as ast.TraitItem).supertraits[0] ?? trait;
    report(trait.crate, "E0391", span, `cycle detected among the supertraits of \`${trait.name}\``);
    return CYCLE;
  },
);

const CYCLE: WrittenBound[] = [];

/** Whether a supertrait was cut to break a cycle. */
export function lostSupertrait(trait: Def): boolean {
  const { supertraits } = trait.node as ast.TraitItem;
  return writtenSupertraits(trait).length < traitBounds(trait, supertraits).length;
}

function reaches(trait: Def, name: string): boolean {
  if (memberNamed(trait, name, "type")) return true;
  return writtenSupertraits(trait).some((written) => reaches(written.trait, name));
}

const activeBounds = new Set<ast.Bound>();

/** The bound's trait reference, under its binder, without its constraints. */
function lowerWritten({ owner, bound, clause }: WrittenBound, self: Ty): TraitRef | undefined {
  if (activeBounds.has(bound)) {
    report(owner.crate, "E0391", bound.span, "cycle detected when computing a parameter's bounds");
    return undefined;
  }
  activeBounds.add(bound);
  try {
    const cx = signatureLowering(owner);
    return cx.under(clause ? [clause, bound] : [bound], () => lowerTraitRef(cx, bound.path, self));
  } finally {
    activeBounds.delete(bound);
  }
}

/** Those of a trait reference and its supertraits that declare the associated type. */
export function declarersOf(ref: TraitRef, name: string, into: TraitRef[] = []): TraitRef[] {
  const known = into.some(
    (other) => other.trait === ref.trait && other.args.every((arg, i) => arg === ref.args[i]),
  );
  if (known) return into;
  if (memberNamed(ref.trait, name, "type")) into.push(ref);
  for (const written of writtenSupertraits(ref.trait)) {
    const inner = reaches(written.trait, name) ? lowerWritten(written, SELF) : undefined;
    const implied = inner && substUnderBinder({ kind: "trait", ...inner }, ref.args);
    if (implied?.kind === "trait") declarersOf(implied, name, into);
  }
  return into;
}

/** Throws if the real std's version of the trait, or of a supertrait, has the name. */
export function refuseMissingAssoc(cx: Lowering, trait: Def, ident: ast.Ident): void {
  refuseMissingMember(cx.scope.owner.crate, trait, ident);
  for (const written of writtenSupertraits(trait)) refuseMissingAssoc(cx, written.trait, ident);
}

function paramDeclarers(
  cx: Lowering,
  self: Ty,
  param: string,
  ident: ast.Ident,
): TraitRef[] | null {
  const found: TraitRef[] = [];
  const { item } = cx.names;
  const owners = item.parent && isContainer(item.parent) ? [item, item.parent] : [item];
  const trait = param === "Self" ? owners.find(({ kind }) => kind === "trait") : undefined;
  if (trait) declarersOf({ trait, args: identityArgs(trait) }, ident.name, found);
  const bounds = owners.flatMap((owner) => boundsIn(owner, param));
  for (const written of bounds) {
    if (!reaches(written.trait, ident.name)) continue;
    const ref = lowerWritten(written, self);
    if (!ref) return null;
    declarersOf(ref, ident.name, found);
  }
  if (found.length > 0) return found;
  for (const written of bounds) refuseMissingAssoc(cx, written.trait, ident);
  return owners.some((owner) => hasUnresolvedBound(owner, param)) ? null : found;
}

/** `named` is what the path before `segment` resolved to, if names alone could tell. */
export function lowerAssocPath(
  cx: Lowering,
  self: Ty,
  named: Resolved | undefined,
  segment: ast.PathSegment,
  span: Span,
  objectDefault?: ObjectDefault,
): Ty {
  const { ident } = segment;
  const ofImpl = named?.kind === "self" && named.owner.kind === "impl" && implTraitRef(named.owner);
  let found: TraitRef[] | null;
  if (ofImpl) found = declarersOf(ofImpl, ident.name);
  else if (self.kind === "param" && (named?.kind === "param" || named?.kind === "self")) {
    found = paramDeclarers(cx, self, self.name, ident);
  } else if (self.kind === "adt" && memberNamed(self.def, ident.name, "type")) {
    return cx.error(null, span, `expected type, found variant \`${ident.name}\``);
  } else if (self.kind === "adt" && self.def.kind === "enum") {
    return cx.error(
      "E0599",
      ident.span,
      `no variant named \`${ident.name}\` in \`${self.def.name}\``,
    );
  } else return cx.error("E0223", span, "ambiguous associated type");
  if (!found) return ERROR;
  const [ref, another] = found;
  if (!ref) {
    if (ofImpl) refuseMissingAssoc(cx, ofImpl.trait, ident);
    const message = `associated type \`${ident.name}\` not found for \`${showTy(self)}\``;
    return cx.error("E0220", ident.span, message);
  }
  if (another) return cx.error("E0221", span, `ambiguous associated type \`${ident.name}\``);
  if (!cx.scope.infer && ref.args.some(hasEscaping)) {
    const message = "cannot use the associated type of a trait with uninferred generic parameters";
    return cx.error("E0212", span, message);
  }
  if (self.kind === "adt" && memberNamed(self.def, ident.name, "type")) {
    cx.error("ambiguous_associated_items", span, `\`${ident.name}\` is also a variant`);
  }
  const def = memberNamed(ref.trait, ident.name, "type")!;
  refuseConstraints(cx, segment);
  const leading = foldArgs(ref.args, OPEN_ERASED);
  return projectionTy(def, lowerArgs(cx, def, segment, leading, "type", span, objectDefault));
}
