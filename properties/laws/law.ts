/** Reads a law and checks that it makes sense. */
import type { RunOptions } from "../../machine/result.ts";
import { DEFAULT_EDITION } from "../../machine/run.ts";
import { FatalError, LimitExceeded, Unsupported } from "../../semantics/diagnostics.ts";
import { cleanPaste } from "../../semantics/paste.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import { SourceText } from "../../semantics/source.ts";
import type { Span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { nameOf } from "../../semantics/syntax/names-in.ts";
import {
  type LawCondition,
  type LawHole,
  type LawSyntax,
  parseLaw,
} from "../../semantics/syntax/parse.ts";
import { rewriting, seeing } from "../../semantics/syntax/walk.ts";
import { CampaignError } from "../campaign/spec.ts";
import { readSetting, type Setting } from "./settings.ts";

export class MalformedLaw extends CampaignError {
  constructor(
    message: string,
    /** Counts from 1, in the law's text. */
    readonly line: number,
  ) {
    super(message);
  }
}

export interface Law extends LawSyntax {
  readonly source: SourceText;
  /** One for each template. */
  readonly settings: readonly Setting[];
}

type HoleKind = LawHole["kind"];

const NAMED: readonly HoleKind[] = ["var", "place"];
const TYPED: readonly HoleKind[] = ["var", "place", "expr", "ty"];
const CODE: readonly HoleKind[] = ["stmts", "expr", "place"];

/** For each condition, the kinds of hole that each argument may be. */
const SIGNATURES = {
  compiles: [],
  mutable: [NAMED],
  initialized: [NAMED],
  local: [NAMED],
  borrowed: [NAMED],
  copy: [TYPED],
  needs_drop: [TYPED],
  mentions: [CODE, NAMED],
  jumps: [CODE],
  pure: [CODE],
  disjoint: [NAMED, NAMED],
  used_later: [NAMED],
  shadows: [["stmts", "expr", "pat"]],
  panics: [CODE],
  in_closure: [],
} satisfies Record<string, (readonly HoleKind[])[]>;

export type ConditionName = keyof typeof SIGNATURES;

type Fail = (span: Span | undefined, message: string) => never;

export function readLaw(text: string, options: RunOptions): Law {
  const source = new SourceText(cleanPaste(text).text);
  const fail: Fail = (span, message) => {
    throw new MalformedLaw(message, source.line(span?.lo ?? 0));
  };
  const edition = options.edition ?? DEFAULT_EDITION;
  const variants = variantsFor(options);
  const settings: Setting[] = [];
  let syntax: LawSyntax;
  try {
    syntax = parseLaw(source.text, { edition, variants }, (words, span) => {
      const setting = readSetting(words, options, (message) => fail(span, message));
      settings.push(setting);
      return { edition: setting.options.edition ?? edition, variants: setting.variants };
    });
  } catch (error) {
    if (error instanceof FatalError) fail(error.diagnostic.span, error.message);
    if (error instanceof Unsupported || error instanceof LimitExceeded)
      fail(error.span, error.message);
    throw error;
  }
  const main = syntax.items.find((item) => item.kind === "fn" && item.ident.name === "main");
  if (main) fail(main.span, "a law has no `fn main`: the generated context provides it");
  for (const hole of syntax.holes) checkTies(syntax, hole, fail);
  for (const condition of syntax.conditions) checkCondition(syntax, condition, fail);
  checkUses(syntax, fail);
  return { ...syntax, source, settings };
}

export function holeNamed({ holes }: LawSyntax, name: string | undefined): LawHole | undefined {
  return holes.find((hole) => hole.name === name);
}

/** The search chooses its type. */
export function isFree({ kind, type, inner }: LawHole): boolean {
  return kind !== "stmts" && !type && inner.length === 0;
}

/** The hole at the end of a chain of `<$x>`. All holes of a chain have its type. */
export function typeSource(law: LawSyntax, hole: LawHole): LawHole {
  const tied = hole.type ? undefined : holeNamed(law, hole.inner[0]);
  return tied ? typeSource(law, tied) : hole;
}

function checkTies(law: LawSyntax, hole: LawHole, fail: Fail, outer: LawHole[] = []): void {
  for (const name of hole.inner) {
    const tied = holeNamed(law, name);
    if (!tied) fail(hole.span, `the hole \`${name}\` is not declared by \`for\``);
    if (tied.kind === "stmts")
      fail(hole.span, `\`${name}\` is a \`stmts\` hole, so it has no type`);
    const chain = [...outer, hole];
    if (chain.includes(tied)) fail(hole.span, `the type of \`${name}\` is tied to itself`);
    checkTies(law, tied, fail, chain);
  }
}

/** A type or a pattern cannot stand where an expression does. */
function checkUses(law: LawSyntax, fail: Fail): void {
  const look = (expr: ast.Expr): void => {
    const { name, kind } = holeNamed(law, expr.kind === "hole" ? expr.name : nameOf(expr)) ?? {};
    if (kind !== "ty" && kind !== "pat") return;
    fail(expr.span, `\`${name}\` is a \`${kind}\` hole, but an expression must stand here`);
  };
  for (const template of law.templates) rewriting({ expr: seeing(look) }).block(template);
}

function checkCondition(law: LawSyntax, { name, args, span }: LawCondition, fail: Fail): void {
  if (!Object.hasOwn(SIGNATURES, name)) {
    fail(span, `unknown condition \`${name}\`; known: ${Object.keys(SIGNATURES).join(", ")}`);
  }
  const signature: (readonly HoleKind[])[] = SIGNATURES[name as ConditionName];
  if (args.length !== signature.length) {
    const wanted = ["no hole", "one hole", "two holes"][signature.length];
    fail(span, `\`${name}\` takes ${wanted}, found ${args.length}`);
  }
  signature.forEach((kinds, at) => {
    const { kind } = holeNamed(law, args[at])!;
    if (kinds.includes(kind)) return;
    const wanted = kinds.map((known) => `\`${known}\``).join(" or ");
    fail(
      span,
      `\`${name}\` needs a hole of kind ${wanted} there, but \`${args[at]}\` is \`${kind}\``,
    );
  });
}

/** What the conditions demand of these holes, if they speak of them. */
export function demanded(
  law: LawSyntax,
  name: ConditionName,
  ...args: string[]
): boolean | undefined {
  const found = law.conditions.find(
    (condition) => condition.name === name && args.every((arg, at) => condition.args[at] === arg),
  );
  return found && !found.negated;
}
