/** Conditional compilation, for a debug build on 64-bit Linux. */
import type { Attribute } from "../ast.ts";
import { syntaxError } from "../error.ts";
import { PATH_KEYWORDS } from "../lex/keywords.ts";
import { featureTable, nightlyError } from "../nightly.ts";
import { checkListed } from "./attributes.ts";

const SET_NAMES = new Set(["true", "debug_assertions", "unix"]);
const SET_VALUES = new Map([
  ["panic", ["unwind"]],
  ["target_abi", [""]],
  ["target_arch", ["x86_64"]],
  ["target_endian", ["little"]],
  ["target_env", ["gnu"]],
  ["target_family", ["unix"]],
  ["target_feature", ["fxsr", "sse", "sse2"]],
  ["target_has_atomic", ["8", "16", "32", "64", "ptr"]],
  ["target_os", ["linux"]],
  ["target_pointer_width", ["64"]],
  ["target_vendor", ["unknown"]],
]);

const UNSTABLE = featureTable(
  `contract_checks:cfg_contract_checks fmt_debug overflow_checks:cfg_overflow_checks
   relocation_model:cfg_relocation_model sanitize:cfg_sanitize target():cfg_target_compact
   target_has_atomic_equal_alignment:cfg_target_has_atomic_equal_alignment
   target_has_atomic_load_store:cfg_target_has_atomic target_thread_local:cfg_target_thread_local
   ub_checks:cfg_ub_checks version():cfg_version`,
);

/** `test`: as under `rustc --test`. */
export function holds(predicate: Attribute, test = false): boolean {
  const { name, value, args, span } = predicate;
  checkListed(predicate);
  if (!/^(r#)?[\p{L}_][\p{L}\p{N}_]*$/u.test(name) || PATH_KEYWORDS.has(name) || predicate.tokens)
    syntaxError(span, "malformed `cfg` predicate", "E0539");
  const feature = UNSTABLE.get(args ? `${name}()` : name);
  if (feature) nightlyError(span, `\`cfg(${name})\` is experimental`, feature);
  if (value !== undefined) return SET_VALUES.get(name)?.includes(value) ?? false;
  if (!args) return name === "test" ? test : SET_NAMES.has(name);
  if (name === "all") return args.map((arg) => holds(arg, test)).every(Boolean);
  if (name === "any") return args.map((arg) => holds(arg, test)).some(Boolean);
  if (name === "not") return !holds(onlyArgument(predicate), test);
  return syntaxError(span, `invalid predicate \`${name}\``, "E0537");
}

function onlyArgument({ name, args, span }: Attribute): Attribute {
  if (!args) syntaxError(span, `malformed \`${name}\` attribute input`, "E0539");
  if (args.length !== 1) syntaxError(span, `\`${name}\` takes exactly one predicate`, "E0805");
  return args[0]!;
}

/** Applies `cfg_attr`. Returns undefined if `cfg` removes what the attributes are on. */
export function configure(attrs: readonly Attribute[], test = false): Attribute[] | undefined {
  const kept: Attribute[] = [];
  for (const attr of attrs) {
    if (attr.flaw && /^cfg(_attr)?$/.test(attr.name)) syntaxError(attr.span, attr.flaw);
    if (attr.name === "cfg") {
      if (!holds(onlyArgument(attr), test)) return undefined;
    } else if (attr.name === "cfg_attr") {
      const [predicate, ...conditional] = attr.args ?? [];
      if (!predicate) syntaxError(attr.span, "malformed `cfg_attr` attribute input", "E0539");
      const applied = holds(predicate, test) ? configure(conditional, test) : [];
      if (!applied) return undefined;
      kept.push(...applied);
    } else kept.push(attr);
  }
  return kept;
}
