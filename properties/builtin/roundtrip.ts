/** The printer and the parser are inverses. */
import type { RunOptions } from "../../machine/result.ts";
import { DEFAULT_EDITION } from "../../machine/run.ts";
import { FatalError } from "../../semantics/diagnostics.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { parseFile } from "../../semantics/syntax/parse.ts";
import { printFile } from "../../semantics/syntax/print.ts";
import { variantsNamed } from "../../semantics/variants/registry.ts";
import type { Subject } from "../campaign/subject.ts";
import * as n from "../generate/nodes.ts";
import { rewriteFn } from "../tree.ts";
import { programsFor } from "./programs.ts";

/** These say where or how a node was written, not what it is. */
const SPELLING = new Set(["span", "opSpan", "head", "text", "tokens"]);

/** The path to the first field in which two trees differ. An absent flag is a false one. */
function firstDifference(ours: unknown, theirs: unknown, path: string): string | undefined {
  if (typeof ours !== "object" || typeof theirs !== "object" || !ours || !theirs) {
    const [left, right] = [ours, theirs].map((leaf) => (isEmpty(leaf) ? false : leaf));
    return left === right ? undefined : path;
  }
  const [left, right] = [ours, theirs] as Record<string, unknown>[];
  for (const key of new Set([...Object.keys(ours), ...Object.keys(theirs)])) {
    const found = !SPELLING.has(key) && firstDifference(left![key], right![key], `${path}.${key}`);
    if (found) return found;
  }
  return undefined;
}

function isEmpty(leaf: unknown): boolean {
  return leaf === undefined || (Array.isArray(leaf) && leaf.length === 0);
}

/** Text cannot tell a block's last statement from its tail if no semicolon follows it. */
function withTails(file: ast.SourceFile): ast.Item[] {
  const block = (found: ast.Block): ast.Block => {
    const last = found.stmts.at(-1);
    const isTail = !found.tail && last?.kind === "expr" && !last.semicolon;
    return isTail ? n.block(found.stmts.slice(0, -1), last.expr) : found;
  };
  return file.items.map((item) => (item.kind === "fn" ? rewriteFn(item, { block }) : item));
}

export function roundtrip(options: RunOptions): Subject {
  const programs = programsFor(options, { unsafe: true });
  const variants = variantsNamed(options.with ?? []);
  const syntax = { edition: options.edition ?? DEFAULT_EDITION, variants };
  const faultOf = (file: ast.SourceFile): string | undefined => {
    try {
      const parsed = parseFile(printFile(file, variants), syntax);
      const path = firstDifference(withTails(file), withTails(parsed), "items");
      return path && `parses to another tree, at \`${path}\``;
    } catch (error) {
      if (error instanceof FatalError) return `does not parse: ${error.message}`;
      throw error;
    }
  };
  return {
    ...programs,
    judge(sketch) {
      const status = faultOf(programs.file(sketch)) ? "failed" : "passed";
      return { status, accepted: false, runs: [] };
    },
    summarize: (_sides, _host, sketch) => `The printed program ${faultOf(programs.file(sketch))}.`,
  };
}
