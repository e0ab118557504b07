/** Imports or declares the names that a draft uses and does not have. */
import type { Diagnostic } from "../../../semantics/diagnostics.ts";
import type { Span } from "../../../semantics/span.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { bindingsIn } from "../../../semantics/syntax/names-in.ts";
import type { Earlier } from "../earlier.ts";
import { assume, declareType, newHole, type Sketch } from "../sketch.ts";
import { hasMember, isLikelyStd, type StdName, stdNames } from "../std-names.ts";
import { isAdded, originOf } from "../text/patched.ts";
import { addFields, declareFunction, isConstantName, isVariantName } from "./declare.ts";
import { contains, type Draft, sameSpan } from "./draft.ts";

export const MISSING_NAME = ["E0405", "E0412", "E0422", "E0425", "E0433", "E0531"];

const firstName = (path: ast.Path): string => path.segments[0]?.ident.name ?? "";

/** Those that fit every use of the name. */
function importsFor(draft: Draft, name: string, uses: readonly ast.Path[]): string[] {
  const members = uses.flatMap(({ segments }) => segments[1]?.ident.name ?? []);
  const typeUses = draft.types.flatMap((type) =>
    type.kind === "path" && uses.includes(type.path) && !type.path.segments[1] ? type.path : [],
  );
  const isOwn =
    draft.all("struct").some(({ path }) => uses.includes(path) && !path.segments[1]) ||
    draft.items.some(
      (item) =>
        item.kind === "impl" &&
        !item.trait &&
        item.selfType.kind === "path" &&
        uses.includes(item.selfType.path),
    );
  if (isOwn) return [];
  const isBound = uses.some((path) => isTraitUse(draft, path));
  const fits = (found: StdName): boolean => {
    if (isBound ? found.kind !== "trait" : !isLikelyStd(found, members)) return false;
    if (found.kind === "trait" && typeUses.length > 0) return false;
    const given = ({ segments }: ast.Path): number => segments[0]!.args?.args.length ?? 0;
    return (
      members.every((member) => hasMember(found, member)) &&
      typeUses.every((path) => given(path) >= found.arity)
    );
  };
  return stdNames(name, draft.sketch.text)
    .filter(fits)
    .map(({ path }) => path);
}

function isTraitUse(draft: Draft, path: ast.Path): boolean {
  return draft.crate.diagnostics.some(
    ({ code, span }) => code === "E0405" && contains(path.span, span),
  );
}

/** Named as the fragment's own generic parameters are, so that its fields can mention them. */
function paramsFor(draft: Draft, uses: readonly ast.Path[]): string[] {
  const generics = draft.items.flatMap((item) =>
    "generics" in item ? item.generics.params.map(({ ident }) => ident.name) : [],
  );
  const lists = uses.map(({ segments }) => segments[0]!.args?.args ?? []);
  const [longest = []] = lists.toSorted((a, b) => b.length - a.length);
  return longest.map((arg, index) => {
    if (arg.kind === "lifetime") return `'${String.fromCharCode(97 + index)}`;
    const written = arg.kind === "type" ? draft.textAt(arg.type.span) : "";
    return generics.includes(written) ? written : `T${index}`;
  });
}

function declareTrait(draft: Draft, name: string, uses: readonly ast.Path[]): void {
  const members = new Map<string, string>();
  for (const { ident } of uses.flatMap(({ segments }) => segments[0]!.args?.constraints ?? [])) {
    members.set(ident.name, `type ${ident.name};`);
  }
  const impls = draft.items.flatMap((item) =>
    item.kind === "impl" && item.trait && uses.includes(item.trait) ? item.items : [],
  );
  for (const item of impls) {
    if (item.kind === "type") members.set(item.ident.name, `type ${item.ident.name};`);
    if (item.kind === "const") {
      members.set(item.ident.name, `const ${item.ident.name}: ${draft.textAt(item.type.span)};`);
    }
    if (item.kind !== "fn" || !item.body) continue;
    const head = draft.textAt({ ...item.head, hi: item.body.span.lo });
    const plain = head.replace(/\/\/.*/g, "").replace(/(?<=[(,]\s*)mut /g, "");
    members.set(item.ident.name, `${plain.replace(/\s+/g, " ").trim()};`);
  }
  const params = paramsFor(draft, uses);
  draft.sketch.traits.set(name, { name, params, declared: params, members });
}

function declareNamedType(draft: Draft, name: string, uses: readonly ast.Path[]): void {
  const type = declareType(draft.sketch, name, paramsFor(draft, uses));
  for (const path of uses) {
    const member = path.segments[1]?.ident.name;
    if (member && isVariantName(member)) {
      if (!type.variants.has(member))
        type.variants.set(member, { shape: "unit", fields: new Map() });
      addFields(draft, path, type.variants.get(member)!);
    } else if (!member && !draft.types.some((one) => "path" in one && one.path === path)) {
      addFields(draft, path, type);
    }
  }
}

const isOfOwnMacro = ({ span }: ast.Node): boolean => span.expansion?.external === false;

/** A variable that has gone out of scope, or is another function's or a macro's, is the error that was meant. */
function isOutOfScope(draft: Draft, name: string, use: Span, fn: ast.Item): boolean {
  const hasOwnMain = /\bfn main\b/.test(draft.sketch.text);
  return [...draft.stmts, ...draft.all("for")].some(
    (node) =>
      "pattern" in node &&
      bindingsIn(node.pattern).includes(name) &&
      !isAdded(draft.code, node.span.lo) &&
      (contains(fn.span, node.span) ? node.span.hi <= use.lo : hasOwnMain || isOfOwnMacro(node)),
  );
}

function declareVariable(draft: Draft, name: string, use: Span, earlier: Earlier): boolean {
  const { sketch, code } = draft;
  const fn = draft.items.find((item) => item.kind === "fn" && contains(item.span, use));
  if (fn?.kind !== "fn" || !fn.body || isOutOfScope(draft, name, use, fn)) return false;
  const brace = fn.body.span.lo;
  const at = originOf(code, brace) + (isAdded(code, brace) ? 0 : 1);
  if (sketch.values.some((value) => value.name === name && value.at === at)) return true;
  if (isAdded(code, brace) && earlier.addVariable(sketch, name, at)) return true;
  sketch.values.push({ name, at, type: newHole(sketch, name, "value") });
  return true;
}

/** `Result<T>` is some module's alias. */
function declareResultAlias({ sketch, types }: Draft): boolean {
  const isShort = (type: ast.Type): boolean =>
    type.kind === "path" &&
    firstName(type.path) === "Result" &&
    type.path.segments[0]!.args?.args.length === 1;
  const alias = "type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;";
  const isDeclared = /\b(type|use)\b[^;]*\bResult\b/.test(sketch.text);
  if (isDeclared || sketch.items.includes(alias) || !types.some(isShort)) return false;
  sketch.items.push(alias);
  assume(sketch, "`Result<T>` is an alias for a result whose error is a `Box<dyn Error>`.");
  return true;
}

function declareLifetimes(draft: Draft): boolean {
  const { sketch, crate } = draft;
  const type = sketch.types.get(sketch.frames[0]?.owner.name ?? "");
  const missing = crate.diagnostics.filter(({ code }) => code === "E0261");
  const names = new Set(missing.map(({ span }) => draft.textAt(span)));
  if (!type || names.size === 0 || type.params.length > 0) return false;
  type.params.push(...names);
  return true;
}

/** As in `print(x)` or `&env`. With a format string, it is the `!` that is missing. */
function isNamedAsMacro({ code }: Draft, { message, span }: Diagnostic): boolean {
  return message.includes(", found macro") && !/^\(\s*"/.test(code.text.slice(span.hi));
}

function isMember({ items }: Draft, item: ast.Item): boolean {
  return items.some(
    (one) => (one.kind === "impl" || one.kind === "trait") && one.items.includes(item),
  );
}

export function withImport(sketch: Sketch, path: string): Sketch {
  return { ...structuredClone(sketch), imports: [...sketch.imports, path] };
}

/**
 * The sketches to go on with: none if a name cannot be supplied, several if std has it twice.
 * Undefined if no name is missing.
 */
export function supplyNames(draft: Draft, earlier: Earlier): Sketch[] | undefined {
  const { sketch, crate } = draft;
  const missing = crate.diagnostics.filter(
    (error) => MISSING_NAME.includes(error.code ?? "") || isNamedAsMacro(draft, error),
  );
  const unknown = draft.paths.filter(
    ({ segments, global }) =>
      !global && missing.some(({ span }) => segments[0] && sameSpan(segments[0].ident.span, span)),
  );
  if (declareResultAlias(draft) || declareLifetimes(draft)) return [sketch];
  if (unknown.length === 0) return undefined;
  const choices: string[][] = [];
  for (const name of new Set(unknown.map(firstName))) {
    const uses = unknown.filter((path) => firstName(path) === name);
    if (earlier.addItems(sketch, name)) continue;
    const imports = importsFor(draft, name, uses);
    // An item that is there, but not in scope, is the error that was meant.
    const isTaken = draft.items.some(
      (item) => "ident" in item && item.ident.name === name && !isMember(draft, item),
    );
    if (isTaken || imports.some((path) => sketch.imports.includes(path))) return [];
    const call = uses.map((path) => draft.callOf(path)).find((found) => found !== undefined);
    if (imports.length === 1) sketch.imports.push(imports[0]!);
    else if (imports.length > 1) choices.push(imports);
    else if (uses.some((path) => isTraitUse(draft, path))) declareTrait(draft, name, uses);
    else if (isConstantName(name) && !draft.types.some((t) => draft.textAt(t.span) === name)) {
      if (sketch.values.some((value) => value.name === name)) return [];
      const isLength = [...draft.types, ...draft.all("repeat")].some(
        (node) => "length" in node && uses.some(({ span }) => contains(node.length.span, span)),
      );
      const type = isLength ? "usize" : newHole(sketch, name.toLowerCase(), "field", "usize");
      sketch.values.push({ name, type });
      sketch.cannotRun = true;
    } else if (/^[A-Z]/.test(name)) declareNamedType(draft, name, uses);
    else if (call) {
      if (!declareFunction(draft, name, call)) return [];
    } else if (!uses.every(({ span }) => declareVariable(draft, name, span, earlier))) return [];
  }
  return choices[0]?.map((path) => withImport(sketch, path)) ?? [sketch];
}
