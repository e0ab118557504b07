/** Builds types. */
import { Unsupported } from "../../diagnostics.ts";
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import type { Cst } from "../match/cst.ts";
import { matchFragment } from "../match/match.ts";
import { buildLiteralExpr } from "./expressions.ts";
import { buildBinder, buildBound, buildBounds } from "./generics.ts";
import { buildIdent, buildMacroCall, unexpected } from "./leaves.ts";
import { buildExpr } from "./operators.ts";
import { buildPath } from "./paths.ts";
import { buildVariant } from "./variants.ts";

export function buildType({ inner: node }: Cst): ast.Type {
  if (node.name === "Type_bounds") {
    const kind = node.has("dyn") ? "dyn" : "impl";
    return { kind, bounds: buildBounds(node.last), span: node.span };
  }
  const first = buildSingleType(node.inner);
  if (node.children.length === 1) return first;
  const bounds = [...firstBounds(first), ...buildBounds(node.last)];
  return { kind: "dyn", bare: true, bounds, span: node.span };
}

/** The type before a `+` is a trait, in a trait object written without `dyn`. */
function firstBounds(type: ast.Type): ast.Bound[] {
  const { span } = type;
  if (type.kind === "path") return [{ kind: "trait", path: type.path, binder: [], span }];
  if (type.kind === "dyn" && type.bare) return type.bounds;
  if (type.kind === "ref" || type.kind === "ptr") {
    const { target } = type;
    if (target.kind === "dyn" || target.kind === "impl") {
      syntaxError(target.span, "ambiguous `+` in a type: put the bounds in parentheses");
    }
  }
  return syntaxError(span, "expected a path on the left-hand side of `+`", "E0178");
}

export function buildSingleType({ inner: node, span }: Cst): ast.Type {
  switch (node.name) {
    case "SingleType_path": {
      const path = buildPath(node.inner);
      if (!node.has("!")) return { kind: "path", path, span };
      return { kind: "macro", call: buildMacroCall(path, node.last, node), span };
    }
    case "SingleType_ref": {
      const lifetime = node.maybe("Lifetime", buildIdent);
      const target = buildSingleType(node.last);
      return { kind: "ref", lifetime, mutable: node.has("mut"), target, span };
    }
    case "SingleType_ptr":
      return { kind: "ptr", mutable: node.has("mut"), target: buildSingleType(node.last), span };
    case "SingleType_tuple": {
      const items = node.all("Type", buildType);
      return items.length === 1 && !node.has(",") ? items[0]! : { kind: "tuple", items, span };
    }
    case "SingleType_array": {
      const item = buildType(node.one("Type"));
      const length = node.maybe("Expr", buildExpr);
      return length ? { kind: "array", item, length, span } : { kind: "slice", item, span };
    }
    case "SingleType_bound":
      return { kind: node.has("dyn") ? "dyn" : "impl", bounds: [buildBound(node.last)], span };
    case "SingleType_fn":
      return {
        kind: "fn",
        binder: buildBinder(node),
        unsafe: node.has("unsafe"),
        abi: node.maybe("Abi", buildAbi),
        params: node.all("FnTypeParam", buildFnTypeParam),
        output: node.maybe("SingleType", buildSingleType),
        span,
      };
    case "SingleType_bare": {
      const path = buildPath(node.last);
      const bounds: ast.Bound[] = [{ kind: "trait", path, binder: buildBinder(node), span }];
      return { kind: "dyn", bare: true, bounds, span };
    }
    case "SingleType_never":
      return { kind: "never", span };
    case "SingleType_infer":
      return { kind: "infer", span };
    case "SingleType_variant": {
      const prefix = buildVariant(node.inner.inner);
      return { ...prefix, types: [...prefix.types, buildSingleType(node.last)], span };
    }
    case "PathFragment":
      return buildType(matchFragment("Type", node));
    default:
      return unexpected(node);
  }
}

function buildFnTypeParam(node: Cst): ast.Type {
  if (node.has("...")) throw new Unsupported("a variadic function", node.span);
  return buildType(node.last);
}

export function buildAbi(node: Cst): string {
  if (node.children.length === 1) return "C";
  const name = buildLiteralExpr(node);
  if (name.kind === "literal" && name.literal.kind === "str") return name.literal.value;
  return syntaxError(name.span, "non-string ABI literal");
}
