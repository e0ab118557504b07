/** The printer and the parser are inverses. */
import type { RunOptions } from "../../machine/result.ts";
import { DEFAULT_EDITION } from "../../machine/run.ts";
import { FatalError } from "../../semantics/diagnostics.ts";
import { finish, type Staged } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { parseFile } from "../../semantics/syntax/parse.ts";
import { printFile } from "../../semantics/syntax/print.ts";
import { rewriteFn } from "../../semantics/syntax/walk.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type { Subject, Trial } from "../campaign/subject.ts";
import { agree, checkAndRun } from "../evaluate.ts";
import type { Sketch } from "../generate/sketch.ts";
import { programsFor } from "./programs.ts";

/** These say where or how a node was written, not what it is. */
const SPELLING = new Set(["span", "opSpan", "head", "text", "tokens"]);

/** An absent flag is a false one. */
function differ(ours: unknown, theirs: unknown): boolean {
  if (typeof ours !== "object" || typeof theirs !== "object" || !ours || !theirs) {
    return (isEmpty(ours) ? false : ours) !== (isEmpty(theirs) ? false : theirs);
  }
  const [left, right] = [ours, theirs] as Record<string, unknown>[];
  const keys = [...new Set([...Object.keys(ours), ...Object.keys(theirs)])];
  return keys.some((key) => !SPELLING.has(key) && differ(left![key], right![key]));
}

function isEmpty(leaf: unknown): boolean {
  return leaf === undefined || (Array.isArray(leaf) && leaf.length === 0);
}

/** Text cannot tell a block's last statement from its tail if no semicolon follows it. */
function withTails(file: ast.SourceFile): ast.Item[] {
  const block = (found: ast.Block): ast.Block => {
    const last = found.stmts.at(-1);
    const isTail = !found.tail && last?.kind === "expr" && !last.semicolon;
    return isTail ? make.block(found.stmts.slice(0, -1), last.expr) : found;
  };
  return file.items.map((item) => (item.kind === "fn" ? rewriteFn(item, { block }) : item));
}

export function roundtrip(options: RunOptions): Subject {
  const programs = programsFor(options, { unsafe: true });
  const variants = variantsFor(options);
  const syntax = { edition: options.edition ?? DEFAULT_EDITION, variants };
  function* trialOf(sketch: Sketch): Staged<Trial> {
    const file = programs.file(sketch);
    let parsed: ast.SourceFile;
    try {
      parsed = parseFile(printFile(file, variants), syntax);
    } catch (error) {
      if (!(error instanceof FatalError)) throw error;
      return { status: "failed", detail: "does not parse", accepted: false, runs: [] };
    }
    const runs = [yield* checkAndRun(file, options), yield* checkAndRun(parsed, options)];
    const accepted = runs[0]!.verdict !== "rejected";
    const failure = (detail: string): Trial => ({ status: "failed", detail, accepted, runs });
    if (differ(withTails(file), withTails(parsed))) return failure("parses to another tree");
    // Only the parsed tree has spans, and no verdict may depend on them.
    if (!agree(runs[0]!, runs[1]!)) return failure("behaves differently once it is parsed");
    return { status: "passed", accepted, runs };
  }
  return {
    ...programs,
    judge: trialOf,
    summarize: (_sides, _host, sketch) => `The printed program ${finish(trialOf(sketch)).detail}.`,
  };
}
