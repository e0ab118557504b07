/** Builds items. */
import { Unsupported } from "../../diagnostics.ts";
import type { Span } from "../../span.ts";
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import type { Fragment, Group } from "../lex/tokens.ts";
import type { Cst } from "../match/cst.ts";
import { matchFragment } from "../match/match.ts";
import { buildBounds, buildGenerics } from "./generics.ts";
import {
  buildAttributes,
  buildIdent,
  buildMacroCall,
  unexpected,
  withAttributes,
} from "./leaves.ts";
import { buildExpr } from "./operators.ts";
import { buildPath } from "./paths.ts";
import { buildSinglePattern } from "./patterns.ts";
import { buildUse } from "./proposals.ts";
import { buildBlock } from "./statements.ts";
import { buildAbi, buildType } from "./types.ts";

interface Common {
  attrs: ast.Attribute[];
  visibility: ast.Visibility;
  span: Span;
}

export function buildFile(node: Cst, span: Span): ast.SourceFile {
  const attrs = buildAttributes(node.children, "InnerAttribute");
  return { attrs, items: node.all("Item", buildItem), span };
}

export function buildItem(node: Cst): ast.Item {
  const attrs = buildAttributes(node.children);
  const { last } = node;
  if (last.name === "VariantItem") return buildProposedItem(last);
  if (last.name === "ItemFragment") {
    const item = (last.token as Fragment).item ?? buildItem(matchFragment("Item", last));
    return { ...item, attrs: [...attrs, ...item.attrs] };
  }
  const common = { attrs, visibility: buildVisibility(last), span: last.span };
  if (last.name === "Declaration") return buildDeclaration(last.last, common);
  const call = buildMacroCall(buildPath(last.inner), last.last.inner.one("Group"), last);
  return { kind: "macro", call, ...common };
}

export function buildProposedItem({ inner, span }: Cst): ast.Item {
  return { kind: "macro", call: buildUse(inner), attrs: [], visibility: { kind: "private" }, span };
}

/** The visibility that `owner` starts with, if any. */
export function buildVisibility(owner: Cst): ast.Visibility {
  const node = owner.optional("Visibility");
  return node ? visibilityOf(node.inner) : { kind: "private" };
}

function visibilityOf(node: Cst): ast.Visibility {
  switch (node.name) {
    case "Visibility_fragment":
      if ((node.token as Fragment).tokens.length === 0) return { kind: "private" };
      return visibilityOf(matchFragment("Visibility", node).inner);
    case "Visibility_short": {
      const span = node.input.spanOf(node.start + 2, node.start + 3);
      const ident = { name: node.children[2]!.name, span };
      return { kind: "restricted", path: { segments: [{ ident }], span } };
    }
    case "Visibility_path":
      return { kind: "restricted", path: buildPath(node.one("SimplePath")) };
    default:
      return { kind: "public" };
  }
}

function buildDeclaration(node: Cst, common: Common): ast.Item {
  switch (node.name) {
    case "Function":
      return buildFunction(node, common);
    case "Impl":
      return {
        kind: "impl",
        ...common,
        generics: buildGenerics(node),
        unsafe: node.has("unsafe") || undefined,
        negative: node.optional("ImplTrait")?.has("!") || undefined,
        trait: node.maybe("ImplTrait", (head) => buildPath(head.one("TraitPath"))),
        selfType: buildType(node.one("Type")),
        ...buildItemBlock(node.last, common),
      };
    case "Use":
      return { kind: "use", tree: buildUseTree(node.one("UseTree")), ...common };
    case "ExternCrate": {
      const rename = node.maybe("IdentOrBlank", buildIdent);
      return { kind: "externCrate", ident: buildIdent(node.one("PathIdent")), rename, ...common };
    }
    case "ExternBlock":
      throw new Unsupported("an `extern` block", node.span);
    default: {
      const ident = buildIdent(node.optional("Ident") ?? node.one("IdentOrBlank"));
      return buildNamed(node, { ident, ...common });
    }
  }
}

function buildNamed(node: Cst, common: Common & { ident: ast.Ident }): ast.Item {
  switch (node.name) {
    case "Struct": {
      const body = node.last.inner;
      return {
        kind: "struct",
        ...common,
        generics: buildGenerics(node, body),
        ...buildFields(body),
      };
    }
    case "Union":
      return { kind: "union", ...common, generics: buildGenerics(node), ...buildFields(node) };
    case "Enum": {
      const variants = node.all("EnumVariant", buildEnumVariant);
      return { kind: "enum", ...common, generics: buildGenerics(node), variants };
    }
    case "Trait":
      return {
        kind: "trait",
        ...common,
        generics: buildGenerics(node),
        unsafe: node.has("unsafe") || undefined,
        auto: node.has("auto") || undefined,
        supertraits: node.maybe("Bounds", buildBounds) ?? [],
        ...buildItemBlock(node.last, common),
      };
    case "Const":
    case "Static":
      return {
        kind: node.name === "Const" ? "const" : "static",
        ...common,
        mutable: node.has("mut") || undefined,
        type: buildType(node.one("Type")),
        value: node.maybe("Expr", buildExpr),
      };
    case "TypeAlias":
      return {
        kind: "type",
        ...common,
        generics: buildGenerics(node),
        bounds: node.maybe("Bounds", buildBounds) ?? [],
        type: node.maybe("Type", buildType),
      };
    case "Module":
      return {
        kind: "mod",
        ...common,
        ...node.maybe("ItemBlock", (body) => buildItemBlock(body, common)),
      };
    case "MacroRules":
      return { kind: "macroRules", ...common, tokens: (node.last.token as Group).tokens };
    default:
      return unexpected(node);
  }
}

function buildItemBlock(node: Cst, common: Common): { attrs: ast.Attribute[]; items: ast.Item[] } {
  const { attrs, items } = buildFile(node, common.span);
  return { attrs: [...common.attrs, ...attrs], items };
}

function buildFunction(node: Cst, common: Common): ast.FnItem {
  const head = node.inner;
  if (head.has("async")) throw new Unsupported("an `async` function", head.span);
  const params = head.all("Param", (param, index) => {
    const { last } = param;
    if (last.name === "TypedParam") {
      const pattern = buildSinglePattern(last.inner);
      return withAttributes<ast.Param>(
        { pattern, type: buildType(last.last), span: last.span },
        param,
      );
    }
    if (index > 0) syntaxError(last.span, "unexpected `self` parameter in function");
    return buildSelfParam(last.inner);
  });
  const body = node.maybe("Block", buildBlock);
  return {
    kind: "fn",
    ...common,
    attrs: body?.attrs ? [...common.attrs, ...body.attrs] : common.attrs,
    ident: buildIdent(head.one("Ident")),
    generics: buildGenerics(head, node),
    head: head.span,
    const: head.has("const") || undefined,
    unsafe: head.has("unsafe") || undefined,
    abi: head.maybe("Abi", buildAbi),
    hasSelf: head.optional("Param")?.last.name === "SelfParam",
    params,
    output: head.maybe("Type", buildType),
    body: body?.attrs ? { ...body, attrs: undefined } : body,
  };
}

function buildSelfParam(node: Cst): ast.Param {
  const { span } = node;
  const { start } = node.one("self");
  const { token, span: own } = node.input.cells[start]!;
  const ident: ast.Ident = {
    name: "self",
    span: own,
    hygiene: token?.kind === "ident" ? token.hygiene : undefined,
  };
  const path: ast.Path = { segments: [{ ident: { name: "Self", span: own } }], span: own };
  const self: ast.Type = { kind: "path", path, span: own };
  const mutable = node.has("mut");
  if (node.name === "SelfParam_owned") {
    const whole = node.input.spanOf(node.start, start + 1);
    const pattern: ast.Pattern = { kind: "ident", ident, mutable, span: whole };
    return { pattern, type: node.maybe("Type", buildType) ?? self, span };
  }
  const lifetime = node.maybe("Lifetime", buildIdent);
  const type: ast.Type = { kind: "ref", lifetime, mutable, target: self, span };
  return { pattern: { kind: "ident", ident, mutable: false, span }, type, span };
}

function buildFields(owner: Cst): { shape: ast.Shape; fields: ast.FieldDef[] } {
  const buildField = (node: Cst, index: number): ast.FieldDef => ({
    attrs: buildAttributes(node.children),
    visibility: buildVisibility(node),
    ident: node.maybe("Ident", buildIdent) ?? { name: String(index), span: node.last.span },
    type: buildType(node.last),
    span: node.ownSpan,
  });
  const named = owner.optional("NamedFields");
  if (named) return { shape: "named", fields: named.all("NamedField", buildField) };
  const fields = owner.optional("TupleFields")?.all("TupleField", buildField);
  return fields ? { shape: "tuple", fields } : { shape: "unit", fields: [] };
}

function buildEnumVariant(node: Cst): ast.EnumVariant {
  const span = node.ownSpan;
  return {
    attrs: buildAttributes(node.children),
    ident: buildIdent(node.one("Ident")),
    visibility: node.has("Visibility") ? buildVisibility(node) : undefined,
    ...buildFields(node),
    discriminant: node.maybe("Expr", buildExpr),
    span,
  };
}

function buildUseTree({ inner: node, span }: Cst): ast.UseTree {
  const start = node.optional("UsePrefix");
  const path = (start ?? node).maybe("SimplePath", buildPath);
  const prefix = path?.segments.map((segment) => segment.ident) ?? [];
  const common = { global: path ? path.global : start && true, prefix, span };
  if (node.name === "UseTree_glob") return { kind: "glob", ...common };
  if (node.name === "UseTree_nested") {
    return { kind: "nested", trees: node.all("UseTree", buildUseTree), ...common };
  }
  return { kind: "simple", rename: node.maybe("IdentOrBlank", buildIdent), ...common };
}
