/** Attributes that are misplaced or malformed, and those whose effect is not modelled. */
import { Unsupported } from "../diagnostics.ts";
import type { Crate, Def } from "./def.ts";
import { isAdt } from "./definition.ts";
import { report } from "./report.ts";
import type * as ast from "../syntax/ast.ts";

/** What an attribute stands on: a definition's kind, or a part of one. */
export type Target =
  Def["kind"] | "crate" | "field" | "parameter" | "statement" | "import" | "externCrate";

type Form = "word" | "list" | "value";

interface Rule {
  readonly forms: readonly Form[];
  /** Where it is no error; anywhere if absent. */
  readonly targets?: readonly Target[];
  /** The codes for a wrong place and for a wrong form. */
  readonly misplaced?: string;
  readonly malformed?: string;
}

const LINT: Rule = { forms: ["list"] };
const WORD: Rule = { forms: ["word"] };
const VALUE: Rule = { forms: ["value"], malformed: "E0539" };

const RULES = new Map<string, Rule>([
  ...["allow", "warn", "deny", "forbid", "expect"].map((name): [string, Rule] => [name, LINT]),
  ["doc", { forms: ["list", "value"] }],
  ["inline", { forms: ["word", "list"], targets: ["fn", "closure", "field", "const"] }],
  // Expansion lets only a variant's feature through.
  ["feature", { forms: ["list"] }],
  ["cold", WORD],
  ["default", { forms: ["word"], targets: ["variant"] }],
  ["must_use", { forms: ["word", "value"] }],
  ["deprecated", { forms: ["word", "list", "value"] }],
  ["track_caller", { forms: ["word"], targets: ["fn", "field"] }],
  ["non_exhaustive", { forms: ["word"], targets: ["struct", "enum", "variant", "field"] }],
  [
    "repr",
    {
      forms: ["list"],
      targets: ["struct", "enum", "union"],
      misplaced: "E0517",
      malformed: "E0539",
    },
  ],
  ["automatically_derived", WORD],
  ["macro_use", { forms: ["word", "list"] }],
  ["macro_export", { forms: ["word", "list"] }],
  ["ignore", { forms: ["word", "value"] }],
  ["should_panic", { forms: ["word", "list", "value"] }],
  ["used", { forms: ["word"], targets: ["static"] }],
  ["path", VALUE],
  ["recursion_limit", VALUE],
  ["type_length_limit", VALUE],
  ["crate_type", { forms: ["value"], targets: ["crate"] }],
  ["no_mangle", WORD],
  ["unsafe", { forms: ["list"] }],
  ["windows_subsystem", VALUE],
  ["no_builtins", WORD],
]);

/** Expansion has dealt with these. */
const EXPANDED = /^(cfg|cfg_attr|derive|test|(rustfmt|clippy|diagnostic|rust_analyzer|miri)::.*)$/;

function formOf({ args, value }: ast.Attribute): Form {
  return args ? "list" : value === undefined ? "word" : "value";
}

const TOOLS = /^(clippy|rustdoc|rustfmt|diagnostic|miri|rust_analyzer)::/;

function checkLintNames(crate: Crate, args: readonly ast.Attribute[]): void {
  for (const arg of args) {
    const isReason = arg.name === "reason" && arg.value !== undefined && arg === args.at(-1);
    if (!isReason && formOf(arg) !== "word") {
      report(crate, "E0452", arg.span, "malformed lint attribute input");
    } else if (arg.name.includes("::") && !TOOLS.test(arg.name)) {
      report(crate, "E0710", arg.span, `unknown tool name in scoped lint: \`${arg.name}\``);
    }
  }
}

function checkDeprecation(crate: Crate, { args = [], span }: ast.Attribute): void {
  const names = args.map(({ name }) => name);
  if (args.some((arg) => formOf(arg) !== "value" || !/^(since|note)$/.test(arg.name))) {
    report(crate, "E0539", span, "malformed `deprecated` attribute input");
  } else if (new Set(names).size < names.length) {
    report(crate, "E0538", span, "a key of `deprecated` is given twice");
  }
}

function isExpectation([first, ...others]: readonly ast.Attribute[]): boolean {
  return first?.name === "expected" && formOf(first) === "value" && others.length === 0;
}

const DEFAULT_RECURSION_LIMIT = 128;

function checkArguments(crate: Crate, attr: ast.Attribute, target: Target): void {
  const { name, args, value, span } = attr;
  const unmodelled =
    (name === "unsafe" && (args?.[0]?.name !== "no_mangle" || args.length > 1)) ||
    (name === "crate_type" && value !== "lib" && value !== "bin") ||
    (name === "recursion_limit" && !(Number(value) >= DEFAULT_RECURSION_LIMIT)) ||
    (name === "macro_use" && target === "externCrate" && args !== undefined);
  if (unmodelled) throw new Unsupported(`this \`#[${name}]\` attribute`, span);
  if (RULES.get(name) === LINT) checkLintNames(crate, args ?? []);
  else if (name === "deprecated") checkDeprecation(crate, attr);
  else if (name === "should_panic" && args && !isExpectation(args)) {
    report(
      crate,
      args.length === 1 ? "E0539" : "E0805",
      span,
      "malformed `should_panic` attribute input",
    );
  } else if (name === "no_mangle" && crate.edition >= 2024) {
    report(crate, null, span, "unsafe attribute used without `unsafe`");
  } else if (
    name === "inline" &&
    args &&
    (args.length !== 1 || !/^(always|never)$/.test(args[0]!.name))
  ) {
    report(
      crate,
      args.length === 1 ? "E0539" : "E0805",
      span,
      "malformed `inline` attribute input",
    );
  }
}

export function checkAttributesOn(
  crate: Crate,
  attrs: readonly ast.Attribute[] | undefined,
  target: Target,
): void {
  for (const attr of crate.isLibrary ? [] : (attrs ?? [])) {
    const { name, span } = attr;
    if (EXPANDED.test(name) || span.expansion?.external) continue;
    const rule = RULES.get(name);
    if (!rule) throw new Unsupported(`the attribute \`#[${name}]\``, span);
    if (!rule.forms.includes(formOf(attr))) {
      report(crate, rule.malformed ?? null, span, `malformed \`${name}\` attribute input`);
    } else if (rule.targets && !rule.targets.includes(target)) {
      const where = rule.misplaced ? (attr.args?.[0]?.span ?? span) : span;
      report(
        crate,
        rule.misplaced ?? null,
        where,
        `\`#[${name}]\` cannot be used on this ${target}`,
      );
    } else if (name === "deprecated" && attrs?.find((other) => other.name === name) !== attr) {
      report(crate, null, span, "multiple `deprecated` attributes");
    } else checkArguments(crate, attr, target);
  }
}

export function checkAttributes(def: Def): void {
  const { crate, node } = def;
  checkAttributesOn(crate, def.attrs, def === crate.root ? "crate" : def.kind);
  if ((isAdt(def) || def.kind === "variant") && "fields" in node) {
    for (const field of node.fields as ast.FieldDef[])
      checkAttributesOn(crate, field.attrs, "field");
  }
  if (def.kind !== "fn") return;
  for (const param of (node as ast.FnItem).params)
    checkAttributesOn(crate, param.attrs, "parameter");
  const tracked = def.attrs.find(({ name }) => name === "track_caller");
  if (tracked && ((node as ast.FnItem).abi ?? "Rust") !== "Rust") {
    report(crate, "E0737", tracked.span, "`#[track_caller]` can only be used with the Rust ABI");
  } else if (tracked && def.name === "main" && def.parent === crate.root) {
    report(crate, null, tracked.span, "`main` function is not allowed to be `#[track_caller]`");
  }
}
