/** Builds the AST's smallest nodes: names, attributes and macro calls. */
import { FatalError, bug } from "../../diagnostics.ts";
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import { withoutRawPrefix } from "../lex/keywords.ts";
import type { Group } from "../lex/tokens.ts";
import type { Cst } from "../match/cst.ts";
import { tryMatch } from "../match/match.ts";
import { attributeOf } from "./meta.ts";
import { buildExpr } from "./operators.ts";

/** The library's macros whose arguments are expressions. */
const EXPRESSION_MACROS = new Set(
  `print println eprint eprintln format format_args write writeln panic unreachable todo
   unimplemented assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne vec dbg
   addr_of addr_of_mut concat pin`.split(/\s+/),
);

export function unexpected(node: Cst): never {
  return bug(`no builder for the rule ${node.name}`);
}

export function buildIdent(node: Cst): ast.Ident {
  const { token, span } = node;
  const name = withoutRawPrefix(node.text);
  return "hygiene" in token && token.hygiene
    ? { name, span, hygiene: token.hygiene }
    : { name, span };
}

export function buildFieldName(node: Cst): ast.Ident {
  if (node.token.kind === "literal" && !/^\d+$/.test(node.text)) {
    syntaxError(node.span, `expected a field's name, found \`${node.text}\``);
  }
  return buildIdent(node);
}

/** The attributes among these parts of a match. Plain documentation is dropped. */
export function buildAttributes(parts: readonly Cst[], rule = "Attribute"): ast.Attribute[] {
  const attrs: ast.Attribute[] = [];
  for (const part of parts) {
    if (part.name !== rule) continue;
    const group = part.last.token as Group;
    const attr = attributeOf(group.tokens, group);
    if (attr.name !== "doc" || attr.tokens || attr.args) attrs.push({ ...attr, span: part.span });
  }
  return attrs;
}

/** The same for nodes that seldom have any. */
export function withAttributes<T extends { attrs?: ast.Attribute[] }>(built: T, node: Cst): T {
  if (node.inner.name !== "Attribute") return built;
  const attrs = buildAttributes(node.children);
  return attrs.length > 0 ? { ...built, attrs: [...attrs, ...(built.attrs ?? [])] } : built;
}

export function buildMacroCall(path: ast.Path, group: Cst, whole: Cst): ast.MacroCall {
  const { delimiter, tokens } = group.token as Group;
  const call: ast.MacroCall = {
    path,
    delimiter,
    tokens,
    span: whole.input.spanOf(whole.start, group.end),
  };
  if (!EXPRESSION_MACROS.has(path.segments.at(-1)!.ident.name)) return call;
  const elements = tryMatch("Elements", group.input, group.start + 1, group.end - 1);
  try {
    return elements ? withArguments(call, elements) : call;
  } catch (error) {
    // The name may be a macro of the user's, with a syntax of its own. Expansion decides.
    if (error instanceof FatalError) return call;
    throw error;
  }
}

export function withArguments(call: ast.MacroCall, elements: Cst): ast.MacroCall {
  const args = elements.inner.all("Expr", buildExpr);
  return elements.inner.name === "Exprs" ? { ...call, args } : { ...call, args, repeat: true };
}
