/** Resolving a path in code, and saying what is wrong with one that names the wrong thing. */
import { library } from "../library/library.ts";
import type * as ast from "../syntax/ast.ts";
import { checkSteps } from "./check-walk.ts";
import type { Def, Namespace, PathResolution, Resolved } from "./def.ts";
import { isAdt, isContainer, memberNamed, shapeOf } from "./definition.ts";
import { describeResolved, pathText } from "./describe.ts";
import { refuseInternal, refuseMissingMember } from "./gaps.ts";
import { refuseMissingName, refuseUnknownCrate } from "./gaps.ts";
import { bindingOf, hasFailedGlob, lookupIn } from "./lookup.ts";
import { isMacroName } from "./macro-imports.ts";
import type { NameBinding } from "./module.ts";
import { primitiveBinding } from "./preludes.ts";
import { isVisible } from "./privacy.ts";
import { defQuery } from "./query.ts";
import { outerVariableOwner } from "./resolve.ts";
import type { Resolver } from "./resolver.ts";
import { nearestModule } from "./scope.ts";
import type { Walk } from "./walk-path.ts";
import { containerOf, isPathKeyword, walkPath } from "./walk-path.ts";

export type PathSource =
  "type" | "trait" | "expr" | "callee" | "struct" | "unitPattern" | "tuplePattern";

interface Expectation {
  readonly namespace: Namespace;
  readonly noun: string;
  /** The codes for a name that means something else, and for one that means nothing. */
  readonly wrong: string;
  readonly missing: string;
}

const EXPECTED: Record<PathSource, Expectation> = {
  type: { namespace: "type", noun: "type", wrong: "E0573", missing: "E0425" },
  trait: { namespace: "type", noun: "trait", wrong: "E0404", missing: "E0405" },
  expr: { namespace: "value", noun: "value", wrong: "E0423", missing: "E0425" },
  callee: { namespace: "value", noun: "function", wrong: "E0423", missing: "E0425" },
  struct: {
    namespace: "type",
    noun: "struct, variant or union type",
    wrong: "E0574",
    missing: "E0422",
  },
  unitPattern: {
    namespace: "value",
    noun: "unit struct, unit variant or constant",
    wrong: "E0532",
    missing: "E0531",
  },
  tuplePattern: {
    namespace: "value",
    noun: "tuple struct or tuple variant",
    wrong: "E0532",
    missing: "E0531",
  },
};

export const FAILED: PathResolution = { base: { kind: "error" }, unresolved: 0 };

function isValue(source: PathSource): boolean {
  return source === "expr" || source === "callee";
}

/** What is called by a capitalised name may as well be a constructor. */
function nounFor(source: PathSource, path: ast.Path): string {
  const isConstructor = source === "callee" && /^\p{Lu}/u.test(path.segments.at(-1)!.ident.name);
  return isConstructor ? "function, tuple struct or tuple variant" : EXPECTED[source].noun;
}

function fits(source: PathSource, resolved: Resolved): boolean {
  if (resolved.kind === "error") return true;
  const def = resolved.kind === "def" ? resolved.def : undefined;
  switch (source) {
    case "expr":
    case "callee":
      return true;
    case "type":
      return def?.kind !== "mod" && def?.kind !== "variant";
    case "trait":
      return def?.kind === "trait";
    case "struct":
      if (!def) return resolved.kind === "self";
      return ["struct", "union", "variant", "typeAlias", "assocType"].includes(def.kind);
    case "unitPattern":
      if (!def) return resolved.kind !== "local";
      return def.kind === "const" || shapeOf(def) === "unit";
    case "tuplePattern":
      return def ? shapeOf(def) === "tuple" : resolved.kind === "self";
  }
}

function lookupFirst(r: Resolver, ident: ast.Ident, namespace: Namespace): NameBinding | undefined {
  return (namespace === "value" && r.lookupVariable(ident)) || r.lookupItem(ident, namespace);
}

/** Resolves the names of a path without a qualifier. */
export function resolveNames(r: Resolver, path: ast.Path, source: PathSource): PathResolution {
  const { namespace } = EXPECTED[source];
  const { segments } = path;
  const first = segments[0]!.ident;
  if (segments.length === 1 && isValue(source) && !path.global) {
    const variable = r.lookupVariable(first);
    if (variable) return { base: variable.resolved, unresolved: 0 };
  }
  if (path.global && first.span.expansion?.external) {
    const known = libraryPath(path, namespace);
    if (known && fits(source, known.base)) return known;
  }
  const idents = segments.map((segment) => segment.ident);
  const found = walkPath(idents, path.global === true, namespace, r.owner, (ident, wanted) =>
    lookupFirst(r, ident, wanted),
  );
  if (segments.length === 1 && isValue(source) && reportOuterVariable(r, first, found))
    return FAILED;
  const container = containerOf(found.binding);
  const primitive = !path.global && container?.kind === "mod" && primitiveBinding(first.name);
  // `use std::u8` must not hide the type `u8`.
  if (primitive && (found.missing === 1 || segments.length === 1)) {
    return { base: primitive.resolved, unresolved: segments.length - 1 };
  }
  const base = found.binding?.resolved;
  if (!base || (found.missing !== undefined && container?.kind === "mod")) {
    return reportMissing(r, path, source, found);
  }
  if (base.kind === "error") return fail(r);
  checkSteps(found.steps, idents, r.owner, "E0433");
  if (found.missing !== undefined) return partial(r, path, source, found, base);
  if (!fits(source, base)) return reportWrong(r, path, source, base);
  if (segments.length === 1 && !isVisible(found.binding?.visibleIn, r.owner)) {
    const message = "cannot use the constructor of a tuple struct which contains private fields";
    r.error(EXPECTED[source].wrong, path.span, message);
    return FAILED;
  }
  return { base, unresolved: 0 };
}

const wholePath = defQuery((def): PathResolution => ({
  base: { kind: "def", def },
  unresolved: 0,
}));

/** A short cut for the `::std::…` paths that the library's macros write, which need no checks. */
function libraryPath({ segments }: ast.Path, namespace: Namespace): PathResolution | undefined {
  if (segments[0]!.ident.name !== "std") return undefined;
  let def = library().root;
  for (let index = 1; index < segments.length; index++) {
    const wanted = index === segments.length - 1 ? namespace : "type";
    const found = lookupIn(def, segments[index]!.ident.name, wanted)?.resolved;
    if (found?.kind !== "def") return undefined;
    def = found.def;
  }
  return wholePath(def);
}

function fail(r: Resolver): PathResolution {
  r.out.hasErrors = true;
  return FAILED;
}

/** The rest of the path is for type checking to find. */
function partial(
  r: Resolver,
  path: ast.Path,
  source: PathSource,
  found: Walk,
  base: Resolved,
): PathResolution {
  const index = found.steps.length;
  const { ident } = path.segments[index]!;
  const container = containerOf(found.binding);
  if (source === "trait" || isPathKeyword(ident.name)) return reportMissing(r, path, source, found);
  if (base.kind === "def" && base.def.kind === "variant") {
    const variant = path.segments[index - 1]!.ident;
    r.error("E0433", variant.span, `\`${variant.name}\` is a variant, not a module`);
    return FAILED;
  }
  if (container?.kind === "trait") refuseMissingMember(r.crate, container, ident);
  r.recordScope(path);
  return { base, unresolved: path.segments.length - index };
}

function reportWrong(
  r: Resolver,
  path: ast.Path,
  source: PathSource,
  resolved: Resolved,
): PathResolution {
  const { wrong } = EXPECTED[source];
  const noun = nounFor(source, path);
  const found = `${describeResolved(resolved)} \`${pathText(path)}\``;
  r.error(wrong, path.span, `expected ${noun}, found ${found}`);
  return FAILED;
}

function reportMissing(
  r: Resolver,
  path: ast.Path,
  source: PathSource,
  found: Walk,
): PathResolution {
  const index = found.steps.length;
  const { ident } = path.segments[index]!;
  const { name, span } = ident;
  const { namespace, missing } = EXPECTED[source];
  const noun = nounFor(source, path);
  const isLast = index === path.segments.length - 1;
  const container = containerOf(found.binding);
  if (isLast && index === 0 && name === "self" && namespace === "value") {
    r.error("E0424", span, "`self` is only available in methods with a `self` parameter");
    return FAILED;
  }

  if (isLast) {
    const other = namespace === "type" ? "value" : "type";
    const elsewhere = container ? lookupIn(container, name, other) : lookupFirst(r, ident, other);
    if (elsewhere?.resolved.kind === "error") return fail(r);
    if (elsewhere && isStructVariant(elsewhere.resolved)) {
      const code = source === "tuplePattern" ? "E0164" : "E0533";
      r.error(code, path.span, `expected ${noun}, found struct variant \`${pathText(path)}\``);
      return FAILED;
    }
    if (elsewhere && (index === 0 || isVisible(elsewhere.visibleIn, r.owner))) {
      return reportWrong(r, path, source, elsewhere.resolved);
    }
  }
  if (isLast && index === 0 && isMacroName(nearestModule(r.scope), name)) {
    r.error(EXPECTED[source].wrong, path.span, `expected ${noun}, found macro \`${name}\``);
    return FAILED;
  }
  if (index === 0 && hasFailedGlob(nearestModule(r.scope))) return fail(r);
  if (container) refuseMissingMember(r.crate, container, ident);
  else if (index === 0 && name !== "Self") {
    refuseMissingName(nearestModule(r.scope), ident);
    if (!isLast || path.global) refuseUnknownCrate(r.crate, ident);
  }
  const place = index === 0 ? "this scope" : `\`${pathText(path, index)}\``;
  const code = !isLast || isPathKeyword(name) ? "E0433" : missing;
  const what = isLast ? `${noun} ` : "";
  const isSelfType = isLast && name === "Self" && namespace === "type";
  r.error(isSelfType ? "E0411" : code, span, `cannot find ${what}\`${name}\` in ${place}`);
  return FAILED;
}

function isStructVariant(resolved: Resolved): boolean {
  return resolved.kind === "def" && resolved.def.kind === "variant";
}

/** A variable of a function around the item cannot be used, yet it hides the items further out. */
function reportOuterVariable(r: Resolver, ident: ast.Ident, found: Walk): boolean {
  const owner = outerVariableOwner(r.item, ident);
  const resolved = found.binding?.resolved;
  if (!owner || (resolved && (resolved.kind !== "def" || isVisible(owner, resolved.def))))
    return false;
  if (r.item.kind === "const" || r.item.kind === "static") {
    r.error("E0435", ident.span, "attempt to use a non-constant value in a constant");
  } else r.error("E0434", ident.span, "can't capture dynamic environment in a fn item");
  return true;
}

/** Resolves what follows `<T as Trait>::`. */
export function resolveTraitMember(
  r: Resolver,
  path: ast.Path,
  trait: Def,
  source: PathSource,
): PathResolution {
  const { ident } = path.segments[0]!;
  const unresolved = path.segments.length - 1;
  const namespace = unresolved > 0 ? "type" : EXPECTED[source].namespace;
  const member = memberNamed(trait, ident.name, namespace);
  if (!member) {
    const other = memberNamed(trait, ident.name, namespace === "type" ? "value" : "type");
    if (!other) refuseMissingMember(r.crate, trait, ident);
    const what = namespace === "type" ? "associated type" : "method or associated constant";
    const message = `cannot find ${what} \`${ident.name}\` in trait \`${trait.name}\``;
    r.error(other ? "E0575" : "E0576", other ? path.span : ident.span, message);
    return FAILED;
  }
  const binding = bindingOf(member, namespace);
  refuseInternal(r.crate, binding, ident);
  if (unresolved > 0) r.recordScope(path);
  else if (!fits(source, binding.resolved)) return reportWrong(r, path, source, binding.resolved);
  return { base: binding.resolved, unresolved };
}

/** The definition whose generic arguments each segment of a resolved path gives, by index. */
export function segmentOwner(
  path: ast.Path,
  found: PathResolution,
  index: number,
): Def | undefined {
  if (found.base.kind !== "def") return undefined;
  const { def } = found.base;
  const fromEnd = path.segments.length - found.unresolved - 1 - index;
  if (fromEnd === 0) return def;
  const { parent } = def;
  return fromEnd === 1 && parent && (isContainer(parent) || isAdt(parent)) ? parent : undefined;
}
