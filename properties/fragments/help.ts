/** Edits for the errors that beginners meet most. Each is offered only once it is seen to work. */
import type { DiagnosticReport, RunOptions } from "../../machine/result.ts";
import { type Checked, checkSource } from "../../machine/run.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { rewriting, seeing } from "../../semantics/syntax/walk.ts";
import { MISSING_NAME } from "./infer/names.ts";
import { errorsOf, isAboutOwnership } from "./judge.ts";
import type { Help, HelpedDiagnostic } from "./result.ts";
import { hasMember, isLikelyStd, stdNames, stdTraitsWith } from "./std-names.ts";
import { type Edit, insertion, offsetsIn, originOf, patch, unpatched } from "./text/patched.ts";

interface Suggestion {
  readonly message: string;
  readonly edit: Edit;
}

interface Site {
  readonly text: string;
  readonly file: ast.SourceFile;
  readonly error: DiagnosticReport;
  readonly lo: number;
  readonly hi: number;
}

/** Each costs a check of the whole program. */
const MOST_TRIES = 12;

function imports({ text, file, error, lo, hi }: Site): Suggestion[] {
  const name = /`(\w+)`/.exec(error.message)?.[1] ?? "";
  const member = /^::(\w+)/.exec(text.slice(hi))?.[1];
  const paths =
    error.code === "E0599"
      ? stdTraitsWith(name)
      : stdNames(name, text)
          .filter((found) => isLikelyStd(found, member ? [member] : []))
          .filter((found) => !member || hasMember(found, member))
          .map(({ path }) => path);
  const at = Math.max(0, ...file.attrs.map(({ span }) => span.hi).filter((end) => end < lo));
  return paths.map((path) => ({
    message: `import it: \`use ${path};\``,
    edit: insertion(at, at === 0 ? `use ${path};\n` : `\nuse ${path};`),
  }));
}

/** The bindings of the name before the error, and the `&` that each is given, the nearest first. */
function mutability({ text, file, error, lo }: Site): Suggestion[] {
  const name = /`[*(]*(\w+)/.exec(error.message)?.[1] ?? /\w+/.exec(text.slice(lo))?.[0];
  const found: Suggestion[] = [];
  const isNamed = (pattern: ast.Pattern): boolean =>
    pattern.kind === "ident" && pattern.ident.name === name && pattern.span.lo <= lo;
  const reference = ({ span }: ast.Node): void => {
    const shared = /^&\s*(?:'\w+\s+)?(?!mut\b|')/.exec(text.slice(span.lo))?.[0];
    if (shared === undefined) return;
    const edit = insertion(span.lo + shared.length, "mut ");
    found.push({ message: `make \`${name}\` a mutable reference: \`&mut\``, edit });
  };
  const look = rewriting({
    pattern: seeing((pattern) => {
      if (pattern.kind !== "ident" || !isNamed(pattern) || pattern.mutable) return;
      const edit = insertion(pattern.ident.span.lo, "mut ");
      found.push({ message: `declare it as mutable: \`mut ${name}\``, edit });
    }),
    stmt: seeing(
      (stmt) => stmt.kind === "let" && isNamed(stmt.pattern) && stmt.init && reference(stmt.init),
    ),
    expr: seeing(
      (expr) => expr.kind === "for" && isNamed(expr.pattern) && reference(expr.iterable),
    ),
    item: seeing((item) => {
      if (item.kind !== "fn" || item.span.hi < lo) return;
      for (const param of item.params.filter(({ pattern }) => isNamed(pattern))) {
        reference(name === "self" ? param : param.type!);
      }
    }),
  });
  for (const item of file.items) look.item(item);
  const isBehindReference = /behind a `&`|in a `&`/.test(error.message);
  return found
    .filter(({ message }) => message.includes("reference") === isBehindReference)
    .sort((a, b) => b.edit.lo - a.edit.lo)
    .slice(0, 3);
}

function capture({ text, lo }: Site): Suggestion[] {
  const at = lo + (/^async\s+/.exec(text.slice(lo))?.[0].length ?? 0);
  const message = "let it take ownership of what it uses: `move`";
  return [{ message, edit: insertion(at, "move ") }];
}

function suggestionsFor(site: Site): Suggestion[] {
  const code = site.error.code ?? "";
  if (MISSING_NAME.includes(code) || code === "E0599") return imports(site);
  if (["E0384", "E0594", "E0596"].includes(code)) return mutability(site);
  return code === "E0373" ? capture(site) : [];
}

/** The edited text, if the error is gone and not merely hidden by an earlier one. */
function editedSource(
  site: Site,
  edit: Edit,
  before: number,
  options: RunOptions,
): string | undefined {
  const edited = patch(unpatched(site.text), [edit]);
  const { program, result } = checkSource(edited.text, { ...options, trace: false });
  if (!program) return undefined;
  const offsetOf = offsetsIn(edited.text);
  const errors = errorsOf(result);
  const isHere = ({ line, column }: DiagnosticReport): boolean =>
    [site.lo, edit.lo].includes(originOf(edited, offsetOf(line, column)));
  if (!isAboutOwnership(site.error)) {
    const isOnLine = ({ line }: DiagnosticReport): boolean => line === site.error.line + 1;
    const isNew = (error: DiagnosticReport): boolean =>
      site.error.code === "E0599" && error.code === "E0599" && isOnLine(error);
    const stays = errors.some(
      (error) => (isHere(error) && !isAboutOwnership(error)) || isNew(error),
    );
    return stays ? undefined : edited.text;
  }
  const stays = errors.some((error) => isHere(error) && error.code === site.error.code);
  const others = errors.filter((error) => !isAboutOwnership(error));
  return stays || others.length > before ? undefined : edited.text;
}

export function withHelp(
  pasted: string,
  { program, file }: Checked,
  diagnostics: readonly DiagnosticReport[],
  options: RunOptions,
): readonly HelpedDiagnostic[] {
  if (!program || !file || program.accepted) return diagnostics;
  const { text } = program.source;
  const offsetOf = offsetsIn(text);
  const errors = diagnostics.filter(({ level }) => level === "error");
  const typeErrors = errors.filter((error) => !isAboutOwnership(error)).length;
  const lineEnd = pasted.includes("\r\n") ? "\r\n" : "\n";
  let tries = 0;
  return diagnostics.map((error) => {
    if (error.level !== "error") return error;
    const lo = offsetOf(error.line, error.column);
    const site = { text, file, error, lo, hi: offsetOf(error.endLine, error.endColumn) };
    const help: Help[] = [];
    for (const { message, edit } of suggestionsFor(site)) {
      if (tries++ >= MOST_TRIES) break;
      const source = editedSource(site, edit, typeErrors, options);
      if (source === undefined) continue;
      help.push({ message, source: source.replaceAll("\n", lineEnd) });
      if (isAboutOwnership(error)) break;
    }
    return help.length > 0 ? { ...error, help } : error;
  });
}
