/** `#[allow]`, `#[warn]`, `#[deny]` and `#[forbid]`. */
import type { Diagnostic } from "../diagnostics.ts";
import { Unsupported } from "../diagnostics.ts";
import { allDefs } from "../names/crate.ts";
import type { Crate } from "../names/def.ts";
import { defQuery } from "../names/query.ts";
import type { Span } from "../span.ts";
import type { Attribute } from "../syntax/ast.ts";
import type { Level, Lint } from "./catalog.ts";
import { defaultLevel, governs, isLint, lintOf } from "./catalog.ts";

interface Setting {
  readonly name: string;
  readonly level: Level;
  /** The code that it applies to; undefined for the whole crate. */
  readonly extent: Span | undefined;
  readonly span: Span;
}

const LEVELS: ReadonlyMap<string, Level> = new Map<string, Level>([
  ["allow", "allow"],
  ["expect", "allow"],
  ["warn", "warn"],
  ["deny", "deny"],
  ["forbid", "forbid"],
]);

const isDenied = (level: Level): boolean => level === "deny" || level === "forbid";

function settingsIn(attrs: readonly Attribute[], extent: Span | undefined): Setting[] {
  return attrs.flatMap((attribute) => {
    const level = LEVELS.get(attribute.name);
    if (!level) return [];
    // Skips `reason = "…"`, and the lints of other tools, such as `clippy::all`.
    const lints = attribute.args?.filter((arg) => !arg.value && !arg.name.includes("::")) ?? [];
    return lints.map(({ name, span }) => ({ name, level, extent, span }));
  });
}

/** Attributes stand on a dozen kinds of node, so this walks the tree as plain data. */
function collectSettings(node: object, settings: Setting[]): void {
  if ("attrs" in node && node.attrs && "span" in node) {
    const attrs = node.attrs as Attribute[];
    const span = node.span as Span;
    // Lints fire on the attributes too.
    const lo = Math.min(span.lo, attrs[0]?.span.lo ?? span.lo);
    settings.push(...settingsIn(attrs, { ...span, lo }));
  }
  for (const [key, child] of Object.entries(node) as [string, unknown][]) {
    if (key === "span" || key === "attrs" || key === "tokens") continue;
    if (typeof child === "object" && child !== null) collectSettings(child, settings);
  }
}

/** Outermost first. */
const settingsOf = defQuery((root): readonly Setting[] => {
  const settings = settingsIn(root.attrs, undefined);
  if (root.span.hi > 0 && "items" in root.node) {
    collectSettings(root.node.items ?? [], settings);
    return settings;
  }
  // A generated program has no text, and attributes only on its items.
  const items = allDefs(root.crate).filter((def) => def !== root);
  return [...settings, ...items.flatMap((def) => settingsIn(def.attrs, undefined))];
});

function encloses(extent: Span | undefined, span: Span): boolean {
  if (!extent) return true;
  if (extent.file === span.file && extent.lo <= span.lo && span.hi <= extent.hi) return true;
  return span.expansion !== undefined && encloses(extent, span.expansion.callSite);
}

function levelAt(crate: Crate, name: Lint, span: Span): Level {
  let level = defaultLevel(name, crate.edition);
  let warnings: Level = "warn";
  for (const setting of settingsOf(crate.root)) {
    if (!encloses(setting.extent, span)) continue;
    if (setting.name === "warnings") warnings = setting.level;
    else if (level !== "forbid" && governs(setting.name, name)) level = setting.level;
  }
  return level === "warn" ? warnings : level;
}

/** Whether the lint is worth computing: it may be an error, or warnings are wanted. */
export function isWanted(crate: Crate, name: Lint, warnings: boolean): boolean {
  const matters = (level: Level): boolean => isDenied(level) || (warnings && level === "warn");
  return (
    matters(defaultLevel(name, crate.edition)) ||
    settingsOf(crate.root).some(
      (setting) =>
        matters(setting.level) && (setting.name === "warnings" || governs(setting.name, name)),
    )
  );
}

const isDenyWarnings = ({ name, level }: Setting): boolean =>
  name === "warnings" && level === "deny";

export function deniesWarnings(crate: Crate): boolean {
  return settingsOf(crate.root).some(isDenyWarnings);
}

function overruledForbids(settings: readonly Setting[]): Diagnostic[] {
  return settings.flatMap(({ name, level, span }, index): Diagnostic[] => {
    const forbids = (outer: Setting): boolean =>
      outer.level === "forbid" && outer.name === name && encloses(outer.extent, span);
    if (isDenied(level) || !settings.slice(0, index).some(forbids)) return [];
    const message = `${level}(${name}) incompatible with previous forbid`;
    return [{ level: "error", code: "E0453", message, span }];
  });
}

/** Gives each lint the level that holds where it fired, and removes those that are allowed. */
export function applyLintLevels(crate: Crate, found: readonly Diagnostic[]): Diagnostic[] {
  const settings = settingsOf(crate.root);
  const diagnostics = overruledForbids(settings);
  for (const diagnostic of found) {
    const name = lintOf(diagnostic);
    if (!name) {
      diagnostics.push(diagnostic);
      continue;
    }
    const level = levelAt(crate, name, diagnostic.span);
    if (level === "allow") continue;
    diagnostics.push({ ...diagnostic, level: level === "warn" ? "warning" : "error" });
  }
  const unknown = settings.find(
    (setting) => isDenied(setting.level) && !isLint(setting.name) && !isDenyWarnings(setting),
  );
  if (unknown && !diagnostics.some(({ level }) => level === "error")) {
    throw new Unsupported(`\`${unknown.level}(${unknown.name})\``, unknown.span);
  }
  return diagnostics;
}
