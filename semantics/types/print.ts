/** Types and predicates as rustc's messages spell them. */
import type { Def } from "../names/def.ts";
import { referenceKeyword } from "./added-references.ts";
import type { Arg, Args, AssocBinding, Predicate, Region, TraitRef, Ty, TyOf } from "./ty.ts";
import { isRegion } from "./ty.ts";

function showRegion(region: Region): string {
  if (region.kind === "static") return "'static";
  return region.kind === "regionParam" ? region.name : "'_";
}

function showArg(arg: Arg): string {
  return isRegion(arg) ? showRegion(arg) : showTy(arg);
}

function list(args: Args): string {
  return args.map(showArg).join(", ");
}

function angled(parts: readonly string[]): string {
  return parts.length > 0 ? `<${parts.join(", ")}>` : "";
}

function returning(output: Ty | undefined): string {
  const unit = !output || (output.kind === "tuple" && output.items.length === 0);
  return unit ? "" : ` -> ${showTy(output)}`;
}

/** `args` lack `Self`. */
function showBound(trait: Def, args: Args, assoc: readonly AssocBinding[] = []): string {
  const [first] = args;
  if (trait.crate.isLibrary && /^Fn(Mut|Once)?$/.test(trait.name) && first?.kind === "tuple") {
    return `${trait.name}(${list(first.items)})${returning(assoc[0]?.ty)}`;
  }
  const bindings = assoc.map(({ def, ty }) => `${def.name} = ${showTy(ty)}`);
  return trait.name + angled([...args.map(showArg), ...bindings]);
}

export function showTraitRef({ trait, args }: TraitRef): string {
  return showBound(trait, args.slice(1));
}

function showObject(ty: TyOf<"dyn">): string {
  const bounds = ty.autoTraits.map((trait) => trait.name);
  if (ty.principal) bounds.unshift(showBound(ty.principal, ty.args, ty.assoc));
  return `dyn ${bounds.join(" + ")}`;
}

function showOpaque(def: Def): string {
  const { node } = def;
  const bounds = "kind" in node && node.kind === "impl" && "bounds" in node ? node.bounds : [];
  const names = bounds.flatMap((bound) =>
    bound.kind === "trait" ? bound.path.segments.slice(-1).map(({ ident }) => ident.name) : [],
  );
  return `impl ${names.join(" + ")}`;
}

function showAdt(ty: TyOf<"adt">): string {
  const args = ty.args.map(showArg);
  const keyword = referenceKeyword(ty);
  if (!keyword) return ty.def.name + angled(args);
  const [region, target] = args;
  return `&${region === "'_" ? "" : `${region} `}${keyword} ${target}`;
}

export function showTy(ty: Ty): string {
  switch (ty.kind) {
    case "bool":
    case "char":
    case "str":
      return ty.kind;
    case "never":
      return "!";
    case "int":
    case "float":
    case "param":
      return ty.name;
    case "adt":
      return showAdt(ty);
    case "ref": {
      const region = showRegion(ty.region);
      const named = region.startsWith("'_") ? "" : `${region} `;
      return `&${named}${ty.mutable ? "mut " : ""}${showTy(ty.target)}`;
    }
    case "ptr":
      return `*${ty.mutable ? "mut" : "const"} ${showTy(ty.target)}`;
    case "tuple":
      return `(${list(ty.items)}${ty.items.length === 1 ? "," : ""})`;
    case "array":
      return `[${showTy(ty.item)}; ${showTy(ty.length)}]`;
    case "slice":
      return `[${showTy(ty.item)}]`;
    case "fnDef":
      return `fn {${ty.def.name}}`;
    case "fnPtr":
      return `${ty.unsafe ? "unsafe " : ""}fn(${list(ty.inputs)})${returning(ty.output)}`;
    case "closure":
      return "{closure}";
    case "dyn":
      return showObject(ty);
    case "projection":
      return `<${showArg(ty.args[0]!)} as ${ty.def.parent?.name}>::${ty.def.name}`;
    case "opaque":
      return showOpaque(ty.def);
    case "const":
      return String(ty.value);
    case "infer":
      return { any: "_", int: "{integer}", float: "{float}" }[ty.sort];
    case "error":
      return "{type error}";
  }
}

export function showPredicate(predicate: Predicate): string {
  switch (predicate.kind) {
    case "trait":
      return `${showArg(predicate.args[0]!)}: ${showTraitRef(predicate)}`;
    case "projection": {
      const { def, args, ty } = predicate;
      return `<${showArg(args[0]!)} as ${def.parent?.name}>::${def.name} == ${showTy(ty)}`;
    }
    case "outlives":
      return `${showArg(predicate.longer)}: ${showRegion(predicate.shorter)}`;
  }
}
