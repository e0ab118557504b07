/** The words after a code fence: `rust,compile_fail,E0384`. */
import type { RunOptions, UbKind } from "../../machine/result.ts";
import type { Book } from "./includes.ts";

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
  /** Its syntax error or unknown name is meant. */
  deliberate?: boolean;
  /** It is an API, through which no safe caller reaches UB. */
  sound?: boolean;
  options: RunOptions;
  /** An attribute that rustdoc knows and borrowlab does not model. */
  unsupported?: string;
  /** Where they do not have the effect that they seem to. */
  warning?: string;
  /** The first thing wrong with them. */
  problem?: string;
}

export type BlockKind = "program" | "law" | "output" | "proposal";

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
const PRESENTATION = /^(editable|noplayground|noplaypen|mdbook-runnable|standalone_crate)$/;
/** rustdoc takes a block as Rust if it starts with one of its attributes. */
const IMPLIES_RUST =
  /^(compile_fail|should_panic|no_run|ignore(-.+)?|edition\d{4}|test_harness|standalone_crate)$/;
/** What the machine models. `ignore-X` skips a block if `X` is part of this. */
const TARGET = "x86_64-unknown-linux-gnu";
const IGNORE_TARGET = /^ignore-./;
/** A `(comment)`, or braces with classes, keys or lines to highlight. Neither is an attribute. */
export const ASIDE =
  /\([^)]*\)|\{[\s,]*(?:(?:\.[\w-]+|[\w-]+=(?:"[^"]*"|[\w-]+)|\d[\d-]*)(?![\w-])[\s,]*)*\}/g;
const SHARED = "refuted, ignore, edition2018, edition2021, edition2024, model=…, with=…, allow=…";
const KNOWN = {
  program: `compile_fail, an error code, should_panic, ub, deadlock, no_run, sound, test_harness, deliberate, warns=…, ${SHARED}`,
  law: `unsafe, ${SHARED}`,
};

export function wordsOf(info: string): string[] {
  return info
    .replace(ASIDE, " ")
    .replace(/\s*=\s*/g, "=")
    .split(/[\s,]+/)
    .filter((word) => word !== "");
}

export function blockKindOf(words: readonly string[]): BlockKind | undefined {
  const language = words[0]?.toLowerCase() ?? "";
  if (language === "law" || language === "output" || language === "proposal") return language;
  // With this word, rustdoc only shows a block.
  if (words.includes("custom")) return undefined;
  if (isRust(language) || IMPLIES_RUST.test(language)) return "program";
  const isKnown = (word: string): boolean => readWord(word, "program", noAttributes());
  return words.some(isRust) && words.every(isKnown) ? "program" : undefined;
}

function splitWord(word: string): [name: string, value?: string] {
  const at = word.indexOf("=");
  return at < 0 ? [word] : [word.slice(0, at), word.slice(at + 1)];
}

function isRust(word: string): boolean {
  return /^(rust|rs)$/i.test(word);
}

function noAttributes(): Attributes {
  return {
    verdict: "ok",
    codes: [],
    warns: [],
    noRun: false,
    ignore: false,
    refuted: false,
    unsafe: false,
    options: {},
  };
}

function readWord(word: string, kind: "program" | "law", attributes: Attributes): boolean {
  const readOwn = kind === "law" ? readLawWord : readProgramWord;
  return readShared(word, attributes) || readOwn(word, attributes);
}

/** mdBook passes other words on as classes. The book's edition holds where a block names none. */
export function wordsInBook(
  words: readonly string[],
  { edition }: Pick<Book, "edition">,
): string[] {
  const kind = blockKindOf(words) ?? (words.some(isRust) && !words.includes("custom") && "program");
  if (kind !== "program" && kind !== "law") return [...words];
  // Authors write `rs` or `Rust` for a block that rustdoc is not to test.
  if (!words.includes("rust") && isRust(words[0] ?? "")) return [];
  const own = words.filter(
    (word) => kind === "law" || readWord(word, kind, noAttributes()) || /^edition\d/.test(word),
  );
  const hasEdition = edition === undefined || own.some((word) => /^edition\d/.test(word));
  return hasEdition ? own : [...own, `edition${edition}`];
}

const OF_ONE_RUN = /^(compile_fail|should_panic|ub|deadlock|no_run|test_harness|warns)\b/;
/** Settings that take one value. */
const EXCLUSIVE = [/^edition\d{4}$/, /^model=/, /^ub=/];

export function readAttributes(words: readonly string[], kind: "program" | "law"): Attributes {
  const attributes = noAttributes();
  for (const word of kind === "law" ? words.slice(1) : words) {
    if (readWord(word, kind, attributes)) continue;
    attributes.problem ??= `unknown attribute \`${word}\`; known: ${KNOWN[kind]}`;
  }
  for (const setting of EXCLUSIVE) {
    const [first, second] = new Set(words.filter((word) => setting.test(word)));
    if (second) attributes.problem ??= `\`${second}\` contradicts \`${first}\`; give one of them`;
  }
  readTargets(words, attributes);
  const ofOneRun = attributes.sound && words.find((word) => OF_ONE_RUN.test(word));
  if (ofOneRun) {
    attributes.problem ??= `\`${ofOneRun}\` is about one run, and \`sound\` about all callers; for the opposite of \`sound\`, add \`refuted\``;
  }
  if (attributes.noRun && attributes.verdict === "panic") {
    attributes.verdict = "ok";
    attributes.warning ??= "`should_panic` is not checked, since a `no_run` program is not run";
  }
  if (attributes.codes.length > 0 && attributes.verdict !== "rejected") {
    attributes.problem ??= `\`${attributes.codes[0]}\` needs \`compile_fail\` beside it`;
  }
  if (attributes.noRun && attributes.verdict !== "ok" && attributes.verdict !== "rejected") {
    attributes.problem ??= "`no_run` contradicts a claim about how the run ends";
  }
  return attributes;
}

/** As for rustdoc, a list of targets replaces a plain `ignore`. */
function readTargets(words: readonly string[], attributes: Attributes): void {
  const targets = words.filter((word) => IGNORE_TARGET.test(word));
  if (targets.length === 0) return;
  const met = targets.find((word) => TARGET.includes(word.slice("ignore-".length)));
  attributes.ignore = met !== undefined;
  if (met) attributes.warning = `this block is not checked: \`${met}\` skips it on ${TARGET}`;
}

function readLawWord(word: string, attributes: Attributes): boolean {
  if (word === "unsafe") attributes.unsafe = true;
  return word === "unsafe";
}

function readShared(word: string, attributes: Attributes): boolean {
  const [name, value] = splitWord(word);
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
    return PRESENTATION.test(word) || IGNORE_TARGET.test(word);
  }
  return true;
}

function readProgramWord(word: string, attributes: Attributes): boolean {
  const [name, value] = splitWord(word);
  const verdict = VERDICT_WORDS.get(name);
  if (verdict && (value === undefined || verdict === "ub")) {
    if (attributes.verdict !== "ok" && attributes.verdict !== verdict) {
      attributes.problem ??= `\`${name}\` contradicts an earlier attribute: a program ends one way`;
    }
    attributes.verdict = verdict;
    attributes.ubKind ??= UB_KINDS.find((known) => known === value);
    if (value !== undefined && !attributes.ubKind) {
      attributes.problem ??= `unknown kind of UB \`${value}\`; known: ${UB_KINDS.join(", ")}`;
    }
  } else if (ERROR_CODE.test(word)) {
    attributes.codes.push(word);
  } else if (name === "warns" && value) {
    attributes.warns.push(value.replaceAll("-", "_"));
  } else if (word === "deliberate" || word === "sound") {
    attributes[word] = true;
  } else if (word === "no_run") {
    attributes.noRun = true;
  } else if (word === "test_harness") {
    attributes.options = { ...attributes.options, test: true };
  } else {
    return isRust(word);
  }
  return true;
}
