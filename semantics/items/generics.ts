/** The generic parameters of a definition: its parent's, `Self`, lifetimes, then types and constants. */
import { bug, required } from "../diagnostics.ts";
import type { Def, Resolved } from "../names/def.ts";
import { isAnonConst, isContainer, writtenGenerics } from "../names/definition.ts";
import { pathText } from "../names/describe.ts";
import { defQuery } from "../names/query.ts";
import { report } from "../names/report.ts";
import { signatureResolutions } from "../names/resolve.ts";
import type * as ast from "../syntax/ast.ts";
import { ERROR, paramTy, regionParam } from "../types/make.ts";
import type { Arg, Args, GenericParam, Generics, Region, Ty } from "../types/ty.ts";
import { lowerConstArg } from "./lower-const.ts";
import { lowerTy, signatureLowering } from "./lowering.ts";
import { returnedTypeGenerics } from "./trait-opaque.ts";

const NO_PARAMS: Generics = { params: [], parentCount: 0 };
export const SELF: Ty = paramTy(0, "Self");

/** The definition whose parameters `def` shares, having none of its own. */
export function genericsOwner(def: Def): Def {
  const shares = ["variant", "closure", "opaque"].includes(def.kind) || isAnonConst(def, "block");
  return shares ? genericsOwner(required(def.parent, "parent")) : def;
}

export const genericsOf: (def: Def) => Generics = defQuery((def) => {
  const owner = genericsOwner(def);
  if (owner !== def) return genericsOf(owner);
  if (def.kind === "anonConst" || def.kind === "mod") return NO_PARAMS;
  const synthetic = def.kind === "assocType" && returnedTypeGenerics(def);
  if (synthetic) return synthetic;
  const params = def.parent && isContainer(def.parent) ? [...genericsOf(def.parent).params] : [];
  const parentCount = params.length;
  const add = (param: Omit<GenericParam, "index">): void => {
    params.push({ ...param, index: params.length });
  };
  const written = writtenGenerics(def).params;
  const names = def.kind === "fn" || def.kind === "impl" ? signatureResolutions(def) : undefined;
  if (def.kind === "trait") add({ kind: "type", name: "Self" });
  for (const [position, param] of written.filter(({ kind }) => kind === "lifetime").entries()) {
    const late = def.kind === "fn" && !names?.earlyLifetimes.includes(position);
    add({ kind: "lifetime", name: param.ident.name, late, mayDangle: mayDangle(param) });
  }
  for (let count = names?.elidedCount ?? 0; count > 0; count--) {
    add({ kind: "lifetime", name: "'_", late: def.kind === "fn" });
  }
  for (const param of written) if (param.kind !== "lifetime") add(typeOrConstParam(def, param));
  for (const { bounds } of names?.syntheticParams ?? []) {
    const traits = bounds.flatMap((bound) => (bound.kind === "trait" ? pathText(bound.path) : []));
    add({ kind: "type", name: `impl ${traits.join(" + ")}`, synthetic: true });
  }
  return params.length === 0 ? NO_PARAMS : { params, parentCount };
});

function mayDangle(param: ast.GenericParam): boolean {
  return param.attrs?.some((attr) => attr.name === "may_dangle") ?? false;
}

function once(owner: Def, param: ast.GenericParam, lower: () => Ty): () => Ty {
  let state: Ty | "active" | undefined;
  return () => {
    if (state === "active") {
      report(owner.crate, "E0391", param.span, `cycle detected in \`${param.ident.name}\``);
      return ERROR;
    }
    if (state) return state;
    state = "active";
    return (state = lower());
  };
}

function typeOrConstParam(
  owner: Def,
  param: Exclude<ast.GenericParam, { kind: "lifetime" }>,
): Omit<GenericParam, "index"> {
  const { name } = param.ident;
  if (param.kind === "type") {
    const type = param.default;
    const lower = type && once(owner, param, () => lowerTy(signatureLowering(owner), type));
    return { kind: "type", name, mayDangle: mayDangle(param), default: lower };
  }
  const constType = once(owner, param, () => lowerTy(signatureLowering(owner), param.type));
  const value = param.default;
  const lower =
    value && once(owner, param, () => lowerConstArg(signatureLowering(owner), value, constType()));
  return { kind: "const", name, constType, default: lower };
}

export function paramArg({ kind, index, name }: GenericParam): Arg {
  return kind === "lifetime" ? regionParam(index, name) : paramTy(index, name);
}

export const identityArgs = defQuery((def): Args => genericsOf(def).params.map(paramArg));

export const ownParams = defQuery((def): readonly GenericParam[] => {
  const { params, parentCount } = genericsOf(def);
  return params.slice(parentCount + (def.kind === "trait" ? 1 : 0));
});

export function paramOf({ owner, name }: Extract<Resolved, { kind: "param" }>): GenericParam {
  return ownParams(owner).find((param) => param.name === name) ?? bug(`no parameter ${name}`);
}

export function lifetimeParam(owner: Def, position: number): Region {
  const first = genericsOf(owner).parentCount + (owner.kind === "trait" ? 1 : 0);
  return identityArgs(owner)[first + position] as Region;
}

/** The parameter that an `impl Trait` argument stands for. */
export function syntheticParam(fn: Def, type: ast.Type): Ty | undefined {
  const all: readonly ast.Type[] = signatureResolutions(fn).syntheticParams;
  const position = all.indexOf(type);
  return position < 0 ? undefined : (identityArgs(fn).at(position - all.length) as Ty);
}
