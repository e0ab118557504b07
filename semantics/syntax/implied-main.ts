/** Gives a snippet its `fn main`. */
import type * as ast from "./ast.ts";
import { Builder } from "./build.ts";

/** `macrosMakeItems`: a call of one of the snippet's own macros counts as an item. */
export function hasOnlyItems({ stmts, tail }: ast.Block, macrosMakeItems = false): boolean {
  const itemMacros = new Set(["thread_local"]);
  const makesItems = (expr: ast.Expr): boolean =>
    macrosMakeItems &&
    expr.kind === "macro" &&
    itemMacros.has(expr.call.path.segments.at(-1)!.ident.name);
  for (const stmt of stmts) {
    if (stmt.kind !== "item") {
      if (stmt.kind !== "expr" || !makesItems(stmt.expr)) return false;
    } else if (stmt.item.kind === "macroRules") itemMacros.add(stmt.item.ident.name);
  }
  return !tail || makesItems(tail);
}

export function impliedMain(body: ast.Block, text: string): ast.SourceFile {
  const { attrs = [], span } = body;
  const make = new Builder({ ...span, hi: span.lo });
  const items: ast.Item[] = [];
  // A snippet of items alone is a library, whose `crate::` paths should find them.
  const isLibrary = hasOnlyItems(body);
  const stmts = body.stmts.filter((stmt) => {
    const staysOutside = stmt.kind === "item" && (isLibrary || stmt.item.kind === "externCrate");
    if (staysOutside) items.push(stmt.item);
    return !staysOutside;
  });
  let block: ast.Block = { stmts, tail: body.tail, span };
  if (body.tail && endsInResult(text)) block = unwrapping(block, make);
  items.push({ ...make.fn("main", [], undefined, block), span });
  return { attrs, items, span };
}

/** A snippet that ends in `Ok::<(), E>(())` may use `?`. */
export function endsInResult(text: string): boolean {
  return text.trimEnd().endsWith("(())");
}

function unwrapping(body: ast.Block, make: Builder): ast.Block {
  const { span } = make;
  const error: ast.Type = { kind: "impl", bounds: [make.bound("::std::fmt::Debug")], span };
  const result = make.namedType("::std::result::Result", make.tupleType([]), error);
  const inner = { ...make.fn("snippet", [], result, body), span: body.span };
  const call = make.methodCall(make.call("snippet", []), "unwrap", []);
  return { ...make.block([make.itemStmt(inner)], call), span: body.span };
}
