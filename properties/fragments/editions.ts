/** The answers of the other editions, looked at only where a program has something that changed. */
import { functionsOf } from "../../machine/driver/coverage.ts";
import type { RunOptions, RunResult } from "../../machine/result.ts";
import { type Checked, DEFAULT_EDITION, runSource } from "../../machine/run.ts";
import { isUndecided } from "../../machine/search/severity.ts";
import type { Edition } from "../../semantics/syntax/ast.ts";
import type { Expr } from "../../semantics/thir/thir.ts";
import { forEachChild } from "../../semantics/thir/visit.ts";
import { type Env, envOf } from "../../semantics/traits/env.ts";
import { needsDrop } from "../../semantics/traits/properties.ts";
import { isPlace } from "../../semantics/typeck/expr.ts";
import { thirOf } from "../../semantics/typeck/typeck.ts";

const EDITIONS: readonly Edition[] = [2018, 2021, 2024];

/** What each edition changed, as far as the text shows it. */
const IN_TEXT: Readonly<Record<number, readonly RegExp[]>> = {
  2021: [
    /\binto_iter\(/,
    /\b(try_into|try_from|from_iter|TryFrom|TryInto|FromIterator)\b/,
    // A lone message was no format string, and could be any value.
    /\b(panic|unreachable)!\s*\(\s*([^")\s]|"[^"]*[{}][^"]*"\s*\))/,
    /assert!\s*\(.*,\s*([a-z_]\w*|"[^"]*[{}][^"]*")\s*\)\s*;/,
    /\w'?\s*\.\.\.\s*[-\w']/,
    /\bcr?#*"|'r#|\bmacro_rules\b/,
  ],
  2024: [
    /(->|\bmacro_rules)[^{;]*\bimpl\b/,
    /\b(gen|set_var|remove_var|no_mangle|export_name|link_section|Future|IntoFuture)\b/,
    /\bstatic\s+mut\b|\bextern\s*("\w*"\s*)?\{|\bmacro_rules\b|#"|##/,
    /&&\s*let\b|\b(if|while)\s+let\b[^{]*&&/,
    /\b(Box<\[|into_boxed_slice)[^]*\binto_iter\(/,
  ],
};

/** The same for the errors that only one side of the change gives. */
const IN_ERRORS: Readonly<Record<number, RegExp>> = {
  2021: /^E078[23]|prefix/,
  2024: /^E0716|^E0597|implicitly-borrowing|never type|`(!|\(\))`.* not satisfied|: `?!`|`!: /,
};

/** A value that stands where a place is wanted lives in a temporary. */
function hasDroppedTemporary(expr: Expr, env: Env): boolean {
  const { kind } = expr;
  if (expr.kind === "block") {
    const { stmts } = expr.block;
    return stmts.some(
      (stmt) => stmt.kind === "let" && stmt.super && needsDrop(env, stmt.pattern.ty),
    );
  }
  if (kind === "closure" || kind === "dropTemps") return false;
  let found = false;
  forEachChild(expr, (child) => {
    const isHeld = ["borrow", "rawBorrow", "deref", "field", "index", "match", "let"].includes(
      kind,
    );
    const isOperand = expr.kind !== "match" || child === expr.scrutinee;
    found ||=
      (isHeld && isOperand && !isPlace(child) && needsDrop(env, child.ty)) ||
      hasDroppedTemporary(child, env);
  });
  return found;
}

/** A pattern with `&`, `mut` or `ref` may be inside one that borrows implicitly. */
const PATTERN_MODIFIER = /[(,[{:]\s*(&|mut\b|ref\b)[^;=]*[)\]}]\s*(=|in\b|\|)/;

function changesIn(expr: Expr, env: Env, changes: Set<number>): void {
  if (expr.kind === "closure") {
    const { captures, fakeReads = [], body } = expr.closure;
    const whole = new Set(
      captures
        .filter(({ place }) => place.kind === "variable")
        .map(({ place }) => place.kind === "variable" && place.variable),
    );
    if (whole.size < captures.length || fakeReads.length > 0) changes.add(2021);
    if (hasDroppedTemporary(body.value, env)) changes.add(2024);
    changesIn(body.value, env, changes);
  } else if (expr.kind === "block" && expr.block.tail && !expr.span.expansion?.external) {
    if (hasDroppedTemporary(expr.block.tail, env)) changes.add(2024);
  } else if (expr.kind === "if" && expr.else && hasDroppedTemporary(expr.condition, env)) {
    changes.add(2024);
  }
  forEachChild(expr, (child) => changesIn(child, env, changes));
}

/** The editions that brought a change which may bear on the program. */
export function editionsThatMayDiffer(text: string, { result, program }: Checked): Set<number> {
  const changes = new Set<number>();
  if (isUndecided(result.verdict)) return changes;
  const said = result.diagnostics.map(({ code, message }) => `${code} ${message}`);
  const isOld = (program?.crate.edition ?? DEFAULT_EDITION) < DEFAULT_EDITION;
  for (const edition of EDITIONS.slice(1)) {
    const isInText = IN_TEXT[edition]!.some((pattern) => pattern.test(text));
    if (isInText || said.some((one) => IN_ERRORS[edition]!.test(one))) changes.add(edition);
  }
  // An old edition is silent on much that a later one refuses.
  if (isOld && (PATTERN_MODIFIER.test(text) || /\{[^{};]*&|\)\s*\}\s*\./.test(text)))
    changes.add(2024);
  if (program?.crate.edition === 2018) changes.add(2021);
  if (/\b(let\s+)?_\s*=[^]*\||\|[^]*\b_\s*=[^>]/.test(text)) changes.add(2021);
  for (const def of program?.runnable ? functionsOf(program.crate) : []) {
    const body = thirOf(def);
    if (body) changesIn(body.value, envOf(def), changes);
  }
  return changes;
}

const outcomeOf = ({ verdict, stdout, outcomes }: RunResult): string =>
  JSON.stringify(outcomes?.map((one) => one.verdict + one.stdout).sort() ?? [verdict + stdout]);

export function otherEditions(
  text: string,
  result: RunResult,
  changes: ReadonlySet<number>,
  options: RunOptions,
): Record<string, RunResult> {
  const differing: Record<string, RunResult> = {};
  if (changes.size === 0 || isUndecided(result.verdict) || options.schedule !== undefined) {
    return differing;
  }
  // Editions that no change parts share a result.
  const eraOf = (edition: Edition): number => [...changes].filter((year) => year <= edition).length;
  const results = new Map([[eraOf(options.edition ?? DEFAULT_EDITION), result]]);
  for (const edition of EDITIONS.toReversed()) {
    const other =
      results.get(eraOf(edition)) ??
      runSource(text, { ...options, edition, trace: false, explain: false });
    results.set(eraOf(edition), other);
    const isAlike = other.verdict === result.verdict && outcomeOf(other) === outcomeOf(result);
    if (!isAlike && !isUndecided(other.verdict)) differing[edition] = other;
  }
  return differing;
}
