/** Builds paths and their generic arguments. */
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import type { Cst } from "../match/cst.ts";
import { matchFragment } from "../match/match.ts";
import { buildBlockExpr, buildLiteralExpr } from "./expressions.ts";
import { buildBounds } from "./generics.ts";
import { buildIdent } from "./leaves.ts";
import { buildSingleType, buildType } from "./types.ts";

export function buildPath(node: Cst): ast.Path {
  switch (node.name) {
    case "SimplePath":
    case "ExprPath":
    case "TraitPath":
      return buildPath(node.inner);
    case "PathFragment": {
      const type = buildType(matchFragment("Type", node));
      if (type.kind === "path" && !type.path.qualifier) return type.path;
      return syntaxError(node.span, "expected a path, found a type");
    }
  }
  const path: ast.Path = { segments: [], span: node.span };
  for (const child of node.children) {
    if (child.name === "PathIdent") path.segments.push({ ident: buildIdent(child) });
    else if (child.name === "PathStart") buildStart(child.inner, path);
    else if (child.name !== "::") path.segments.push(buildSegment(child));
    else if (child.start === node.start) path.global = true;
  }
  return path;
}

function buildStart(node: Cst, path: ast.Path): void {
  if (node.name === "PathStart_global") path.global = true;
  else
    path.qualifier = {
      type: buildType(node.one("Type")),
      trait: node.maybe("TraitPath", buildPath),
    };
}

export function buildSegment(node: Cst): ast.PathSegment {
  const ident = buildIdent(node);
  if (node.end === node.start + 1) return { ident };
  const { last } = node;
  return { ident, args: last.name === "FnArgs" ? buildFnArgs(last) : buildGenericArgs(last) };
}

function buildFnArgs(node: Cst): ast.GenericArgs {
  const { span } = node;
  const inputs: ast.Type = { kind: "tuple", items: node.all("Type", buildType), span };
  const output = node.maybe("SingleType", buildSingleType) ?? { kind: "tuple", items: [], span };
  return {
    args: [{ kind: "type", type: inputs }],
    constraints: [{ ident: { name: "Output", span }, equals: output, span: output.span }],
    parenthesized: true,
    span,
  };
}

function buildGenericArgs(node: Cst): ast.GenericArgs {
  const built: ast.GenericArgs = { args: [], constraints: [], span: node.span };
  for (const arg of node.all("GenericArg", (child) => child.inner)) {
    if (arg.name === "Constraint") {
      built.constraints.push(buildConstraint(arg.inner));
      continue;
    }
    if (built.constraints.length > 0) {
      syntaxError(arg.span, "generic arguments must come before the first constraint");
    }
    if (arg.name === "Lifetime") built.args.push({ kind: "lifetime", lifetime: buildIdent(arg) });
    else if (arg.name === "Type") built.args.push({ kind: "type", type: buildType(arg) });
    else built.args.push({ kind: "const", value: buildConstArg(arg) });
  }
  return built;
}

function buildConstraint(node: Cst): ast.AssocConstraint {
  return {
    ident: buildIdent(node.inner),
    args: node.maybe("GenericArgs", buildGenericArgs),
    equals: node.maybe("Type", buildType),
    bounds: node.maybe("Bounds", buildBounds),
    span: node.span,
  };
}

export function buildConstArg({ inner }: Cst): ast.Expr {
  if (inner.name === "Block") return buildBlockExpr(inner);
  const value = buildLiteralExpr(inner);
  const { kind } = value.kind === "unary" && value.op === "-" ? value.operand : value;
  if (kind !== "literal" && kind !== "block" && kind !== "path") {
    syntaxError(
      value.span,
      "expressions must be enclosed in braces to be used as const generic arguments",
    );
  }
  return value;
}

export function buildPathExpr(node: Cst): ast.Expr {
  return pathExpr(buildPath(node));
}

/** Only a law's names start with `$`. */
export function pathExpr(path: ast.Path): ast.Expr {
  const { span, segments } = path;
  const { name } = segments[0]!.ident;
  if (name[0] === "$" && segments.length === 1) return { kind: "hole", name, span };
  return { kind: "path", path, span };
}
