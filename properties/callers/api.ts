/** Is this API sound? The subject that `probe` and `rust,sound` search. */
import type { ModelName } from "../../machine/aliasing/model.ts";
import type { RunOptions } from "../../machine/result.ts";
import { checkAst, checkSource, DEFAULT_EDITION } from "../../machine/run.ts";
import { bug, FatalError, LimitExceeded, Unsupported } from "../../semantics/diagnostics.ts";
import { cleanPaste } from "../../semantics/paste.ts";
import { SourceText } from "../../semantics/source.ts";
import { finish } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import { parseFile } from "../../semantics/syntax/parse.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type { Subject } from "../campaign/subject.ts";
import { describeEnd } from "../describe.ts";
import { runText } from "../evaluate.ts";
import type { Side } from "../result.ts";
import { presented } from "./present.ts";
import { unsafeSitesOf } from "./sites.ts";
import { MOST_MOVES } from "./steering.ts";
import { callerSubject, modelsNeeded, PLAIN_UB, withCallerLimits } from "./subject.ts";
import { Target, withEmptyMain } from "./target.ts";
import { uncallable, unsafeInMacros } from "./uncallable.ts";

const MODELS = { stacked: "Stacked Borrows", tree: "Tree Borrows" } as const;
const UNDER = { ...MODELS, both: "both aliasing models", none: "no aliasing model" } as const;

/** Its `crate::` paths must still find its public items. */
const usesCratePaths = (text: string): boolean => /\bcrate\s*::/.test(text);

function wrapped(text: string, options: RunOptions): ast.Item[] | undefined {
  const variants = variantsFor(options);
  try {
    const file = parseFile(text, { edition: options.edition ?? DEFAULT_EDITION, variants });
    const visibility = { kind: "private" } as const;
    const api: ast.Item = { ...file, kind: "mod", ident: make.ident("api"), visibility };
    return usesCratePaths(text) ? [api, ...parseFile("use api::*;").items] : [api];
  } catch (error) {
    if ([FatalError, Unsupported, LimitExceeded].some((kind) => error instanceof kind)) return;
    throw error;
  }
}

function obstructed(obstacle: string, options: RunOptions, goals: readonly number[] = []): Subject {
  const none = (): never => bug("a caller of an API that has none");
  const stubs = { generate: none, enumerate: none, judge: none, programs: none, summarize: none };
  return { options, obstacle, goals, ...stubs };
}

/** The target, or why there is none. */
function targetOf(text: string, options: RunOptions): Target | string {
  const items = wrapped(text, options);
  const checked = items
    ? finish(checkAst(withEmptyMain(items), options, new SourceText(text)))
    : checkSource(text, { ...options, test: false });
  const { accepted, result, program } = checked;
  if (items && accepted) {
    const { crate } = program!;
    return new Target({ text, items, crate, options, sitesOf: unsafeSitesOf, isUnsafeAlone: true });
  }
  if (accepted) return "it has statements outside any function, so it is no API";
  if (result.verdict !== "rejected") return `it could not be checked: ${result.reason}`;
  const { line } = result.diagnostics.find(({ level }) => level === "error")!;
  return `it does not compile: at line ${line}, it ${describeEnd(result)}`;
}

function modelSentence(needs: readonly ModelName[]): string {
  const [first, second] = needs;
  if (!first) return "This needs no aliasing model.";
  if (second) return "This needs an aliasing model, and Stacked and Tree Borrows both forbid it.";
  const other = MODELS[first === "tree" ? "stacked" : "tree"];
  return `This needs an aliasing model: ${MODELS[first]} forbids it, and ${other} allows it.`;
}

/** Lines are counted as if `linesBefore` stood before the text. */
export function apiSubject(pasted: string, given: RunOptions, linesBefore = 0): Subject {
  const own = cleanPaste(pasted).text;
  const text = "\n".repeat(linesBefore) + own;
  const settings = withCallerLimits(given);
  const target = targetOf(text, settings);
  if (typeof target === "string") return obstructed(target, settings);
  const source = new SourceText(text);
  const goals = [...target.sites.map(({ span }) => span), ...unsafeInMacros(target)].map(({ lo }) =>
    source.line(lo),
  );
  const { leftOut, hasCallable } = uncallable(target);
  if (goals.length === 0) {
    return obstructed("it has no `unsafe` block or impl for a caller to reach", settings);
  }
  if (!hasCallable) {
    const why = leftOut[0] ?? "it has no safe function that is `pub`, so nothing can call it";
    return obstructed(why, settings, goals);
  }
  const glob = usesCratePaths(text) ? "use api::*;\n" : "";
  const whole = (caller: string): string => `mod api {\n${own.trimEnd()}\n}\n${glob}\n${caller}`;
  return {
    ...callerSubject(target, {
      options: settings,
      miss: "the caller reached no `unsafe` code",
      failureOf: (hasUb) => (hasUb({ model: "none" }) ? PLAIN_UB : "an aliasing violation"),
    }),
    goals,
    leftOut,
    limits: `each of at most ${MOST_MOVES} moves and ${settings.maxExecutions} schedules, under ${UNDER[given.model ?? "stacked"]}`,
    sidesOf(sketch, shown): Side[] {
      const hasUb = (program: string, changes: RunOptions = {}): boolean =>
        runText(program, { ...settings, ...changes }).verdict === "ub";
      const program = presented(target, sketch, whole, hasUb);
      const needsModel = modelsNeeded((changes) => hasUb(program, changes));
      const edition = given.edition ?? DEFAULT_EDITION;
      return [{ source: program, edition, needsModel, ...runText(program, shown) }];
    },
    summarize: ([side]) =>
      `This safe caller ${describeEnd(side!)}. ${modelSentence(side!.needsModel ?? [])}`,
  };
}
