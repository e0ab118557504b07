/** Builds generic parameters, bounds and where clauses. */
import type * as ast from "../ast.ts";
import type { Cst } from "../match/cst.ts";
import { buildIdent, withAttributes } from "./leaves.ts";
import { buildConstArg, buildPath, buildPathExpr } from "./paths.ts";
import { buildType } from "./types.ts";

/** `rest` is the part of the item that holds its where clause. */
export function buildGenerics(node: Cst, rest: Cst = node): ast.Generics {
  return {
    params: node.maybe("GenericParams", buildParams) ?? [],
    where: rest.all("WhereClause", (clause) => clause.all("Predicate", buildPredicate)).flat(),
  };
}

export function buildBinder(node: Cst): ast.GenericParam[] {
  return node.maybe("Binder", (binder) => buildParams(binder.last)) ?? [];
}

function buildParams(node: Cst): ast.GenericParam[] {
  return node.all("GenericParam", ({ inner }) => withAttributes(buildParam(inner), inner));
}

function buildParam(node: Cst): ast.GenericParam {
  const span = node.ownSpan;
  if (node.name === "GenericParam_lifetime") {
    const bounds = node.maybe("LifetimeBounds", buildLifetimeBounds) ?? [];
    return { kind: "lifetime", ident: buildIdent(node.one("Lifetime")), bounds, span };
  }
  const ident = buildIdent(node.one("Ident"));
  if (node.name === "GenericParam_const") {
    const value = node.maybe("ConstArg", buildConstArg) ?? node.maybe("ExprPath", buildPathExpr);
    return { kind: "const", ident, type: buildType(node.one("Type")), default: value, span };
  }
  const bounds = node.maybe("Bounds", buildBounds) ?? [];
  return { kind: "type", ident, bounds, default: node.maybe("Type", buildType), span };
}

function buildPredicate({ inner: node, span }: Cst): ast.WherePredicate {
  if (node.name === "Predicate_lifetime") {
    const bounds = buildLifetimeBounds(node.last);
    return { kind: "lifetime", lifetime: buildIdent(node.inner), bounds, span };
  }
  const type = buildType(node.one("Type"));
  return { kind: "type", binder: buildBinder(node), type, bounds: buildBounds(node.last), span };
}

function buildLifetimeBounds(node: Cst): ast.Bound[] {
  return node.all("Lifetime", lifetimeBound);
}

function lifetimeBound(node: Cst): ast.Bound {
  return { kind: "lifetime", lifetime: buildIdent(node), span: node.span };
}

export function buildBounds(node: Cst): ast.Bound[] {
  return node.all("Bound", buildBound);
}

export function buildBound({ inner: node, span }: Cst): ast.Bound {
  switch (node.name) {
    case "Bound_lifetime":
      return lifetimeBound(node);
    case "Bound_use":
      return { kind: "use", captures: node.all("Capture", buildIdent), span };
    case "Bound_parens":
      return buildBound(node.one("Bound"));
    default: {
      const maybe = node.has("?") || undefined;
      return { kind: "trait", path: buildPath(node.last), binder: buildBinder(node), maybe, span };
    }
  }
}
