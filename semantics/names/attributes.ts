/** Attributes that are misplaced or malformed, and those whose effect is not modelled. */
import { Unsupported } from "../diagnostics.ts";
import type { Crate, Def } from "./def.ts";
import { isAdt } from "./definition.ts";
import { report } from "./report.ts";
import type * as ast from "../syntax/ast.ts";

/** What an attribute stands on: a definition's kind, or a part of one. */
export type Target = Def["kind"] | "crate" | "field" | "parameter" | "statement" | "import";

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
  ["cold", WORD],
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
  ["crate_name", VALUE],
  ["windows_subsystem", VALUE],
  ["no_builtins", WORD],
]);

/** Expansion has dealt with these. */
const EXPANDED =
  /^(cfg|cfg_attr|derive|default|(rustfmt|clippy|diagnostic|rust_analyzer|miri)::.*)$/;

function formOf({ args, value }: ast.Attribute): Form {
  return args ? "list" : value === undefined ? "word" : "value";
}

function checkArguments(crate: Crate, { name, args = [], span }: ast.Attribute): void {
  const [first, second] = args;
  if (name === "inline" && args.length > 0 && (second || !/^(always|never)$/.test(first!.name))) {
    report(crate, second ? "E0805" : "E0539", span, "malformed `inline` attribute input");
  }
  if (RULES.get(name) !== LINT) return;
  for (const arg of args) {
    const wellFormed =
      arg.name === "reason"
        ? arg.value !== undefined && arg === args.at(-1)
        : formOf(arg) === "word";
    if (!wellFormed) report(crate, "E0452", arg.span, "malformed lint attribute input");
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
    } else checkArguments(crate, attr);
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
  if (tracked && def.name === "main" && def.parent === crate.root) {
    report(crate, null, tracked.span, "`main` function is not allowed to be `#[track_caller]`");
  }
}
