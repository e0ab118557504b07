/** The words after a code fence: `rust,compile_fail,E0384`. */
import type { RunOptions, UbKind } from "../../machine/result.ts";

export type ClaimedVerdict = "ok" | "rejected" | "panic" | "ub" | "deadlock";

export interface Attributes {
  verdict: ClaimedVerdict;
  codes: string[];
  ubKind?: UbKind;
  warns: string[];
  noRun: boolean;
  ignore: boolean;
  refuted: boolean;
  unsafe: boolean;
  options: RunOptions;
  /** An attribute that rustdoc knows and borrowlab does not model. */
  unsupported?: string;
  /** The first thing wrong with them. */
  problem?: string;
}

export type BlockKind = "program" | "law" | "output";

export const VERDICT_WORDS: ReadonlyMap<string, ClaimedVerdict> = new Map([
  ["compile_fail", "rejected"],
  ["should_panic", "panic"],
  ["ub", "ub"],
  ["deadlock", "deadlock"],
]);
export const ERROR_CODE = /^E\d{4}$/;

const MODELS = ["stacked", "tree", "both", "none"] as const;
const EDITIONS = [2018, 2021, 2024] as const;
const UB_KINDS: readonly UbKind[] = [
  "aliasing",
  "dangling",
  "data-race",
  "uninitialized",
  "misaligned",
  "invalid-value",
  "other",
];
/** These only change how mdBook or rustdoc shows or builds a block. */
const PRESENTATION =
  /^(editable|noplayground|noplaypen|mdbook-runnable|standalone_crate|ignore-.+)$/;
/** rustdoc takes a block as Rust if it starts with one of its attributes. */
const IMPLIES_RUST = /^(compile_fail|should_panic|no_run|ignore|edition\d{4})$/;
const SHARED = "refuted, ignore, edition2018, edition2021, edition2024, model=…, with=…, allow=…";
const KNOWN = {
  program: `compile_fail, an error code, should_panic, ub, deadlock, no_run, warns=…, ${SHARED}`,
  law: `unsafe, ${SHARED}`,
};

export function wordsOf(info: string): string[] {
  return info
    .replace(/\s*=\s*/g, "=")
    .split(/[\s,]+/)
    .filter((word) => word !== "");
}

export function blockKindOf(words: readonly string[]): BlockKind | undefined {
  const language = words[0]?.toLowerCase() ?? "";
  if (language === "law" || language === "output") return language;
  return isRust(language) || IMPLIES_RUST.test(language) ? "program" : undefined;
}

function isRust(word: string): boolean {
  return /^(rust|rs)$/i.test(word);
}

export function readAttributes(words: readonly string[], kind: "program" | "law"): Attributes {
  const attributes: Attributes = {
    verdict: "ok",
    codes: [],
    warns: [],
    noRun: false,
    ignore: false,
    refuted: false,
    unsafe: false,
    options: {},
  };
  for (const word of kind === "law" ? words.slice(1) : words) {
    const known =
      readShared(word, attributes) ||
      (kind === "law" ? readLawWord(word, attributes) : readProgramWord(word, attributes));
    if (!known) attributes.problem ??= `unknown attribute \`${word}\`; known: ${KNOWN[kind]}`;
  }
  if (attributes.codes.length > 0 && attributes.verdict !== "rejected") {
    attributes.problem ??= `\`${attributes.codes[0]}\` needs \`compile_fail\` beside it`;
  }
  if (attributes.noRun && attributes.verdict !== "ok" && attributes.verdict !== "rejected") {
    attributes.problem ??= "`no_run` contradicts a claim about how the run ends";
  }
  return attributes;
}

function readLawWord(word: string, attributes: Attributes): boolean {
  if (word === "unsafe") attributes.unsafe = true;
  return word === "unsafe";
}

function readShared(word: string, attributes: Attributes): boolean {
  const [name, value] = word.split("=");
  const { options } = attributes;
  if (word === "refuted" || word === "ignore") {
    attributes[word] = true;
  } else if (/^edition\d{4}$/.test(word)) {
    const edition = EDITIONS.find((year) => word === `edition${year}`);
    if (edition) attributes.options = { ...options, edition };
    else if (word === "edition2015") attributes.unsupported = "edition 2015";
    else return false;
  } else if (name === "model" && value !== undefined) {
    const model = MODELS.find((known) => known === value);
    if (model) attributes.options = { ...options, model };
    else attributes.problem ??= `unknown model \`${value}\`; known: ${MODELS.join(", ")}`;
  } else if (name === "with" && value) {
    attributes.options = { ...options, with: [...(options.with ?? []), value] };
  } else if (name === "allow" && value) {
    if (!ERROR_CODE.test(value)) {
      attributes.problem ??= `\`allow=\` takes an error code such as E0502, not \`${value}\``;
    }
    attributes.options = { ...options, allow: [...(options.allow ?? []), value] };
  } else {
    return PRESENTATION.test(word);
  }
  return true;
}

function readProgramWord(word: string, attributes: Attributes): boolean {
  const [name = "", value] = word.split("=");
  const verdict = VERDICT_WORDS.get(name);
  if (verdict && (value === undefined || verdict === "ub")) {
    if (attributes.verdict !== "ok" && attributes.verdict !== verdict) {
      attributes.problem ??= `\`${name}\` contradicts an earlier attribute: a program ends one way`;
    }
    attributes.verdict = verdict;
    attributes.ubKind = UB_KINDS.find((known) => known === value);
    if (value !== undefined && !attributes.ubKind) {
      attributes.problem ??= `unknown kind of UB \`${value}\`; known: ${UB_KINDS.join(", ")}`;
    }
  } else if (ERROR_CODE.test(word)) {
    attributes.codes.push(word);
  } else if (name === "warns" && value) {
    attributes.warns.push(value.replaceAll("-", "_"));
  } else if (word === "no_run") {
    attributes.noRun = true;
  } else if (word === "test_harness") {
    attributes.options = { ...attributes.options, test: true };
  } else {
    return isRust(word);
  }
  return true;
}
