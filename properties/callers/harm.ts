/** What does this error prevent? Looks for the harm where a rejected program's own run shows none. */
import type { Prevented, RunOptions, RunResult } from "../../machine/result.ts";
import { checkAst, checkSource, DEFAULT_EDITION } from "../../machine/run.ts";
import { cleanPaste } from "../../semantics/paste.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import { SourceText } from "../../semantics/source.ts";
import { finish } from "../../semantics/staged.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { parseProgram } from "../../semantics/syntax/parse.ts";
import { conclude } from "../campaign/conclude.ts";
import { runSlice } from "../campaign/slice.ts";
import { DEFAULT_SEED } from "../campaign/spec.ts";
import type { Subject } from "../campaign/subject.ts";
import { errorCodes } from "../describe.ts";
import { runText } from "../evaluate.ts";
import { answer } from "../fragments/answer.ts";
import type { Answer } from "../fragments/result.ts";
import { presented } from "./present.ts";
import { sitesAt } from "./sites.ts";
import { callerSubject, PLAIN_UB, withCallerLimits } from "./subject.ts";
import { Target, withEmptyMain } from "./target.ts";

const CALLERS = 400;
/** Polonius is held to be sound, so what it accepts gets only a short look. */
const CALLERS_AFTER_POLONIUS = 100;
const POLONIUS = "polonius";
const TIGHT =
  "a collection that has to grow takes no more room than it needs, so the next insertion moves its contents";

/** What one aliasing model forbids and the other allows is none. */
function isHarm(run: Prevented | undefined): boolean {
  return run?.verdict === "ub" && !run.allowedBy;
}

/** The run that shows the harm, with std's real capacities if they do. */
function harmIn(text: string, options: RunOptions): Prevented | undefined {
  const own = runText(text, options).prevented;
  return isHarm(own) ? own : harmByChoice(text, options);
}

function harmByChoice(text: string, options: RunOptions): Prevented | undefined {
  const tight = runText(text, { ...options, tightCapacity: true }).prevented;
  return isHarm(tight) ? { ...tight!, assumptions: [TIGHT] } : undefined;
}

/** The user's functions, and how a caller is added to the text without a change to it. */
interface Setting {
  readonly items: readonly ast.Item[];
  readonly options: RunOptions;
  whole(caller: string, name: string): string;
}

const isMain = (item: ast.Item): item is ast.FnItem =>
  item.kind === "fn" && item.ident.name === "main";

function settingOf(text: string, options: RunOptions): Setting {
  const syntax = { edition: options.edition ?? DEFAULT_EDITION, variants: variantsFor(options) };
  const { file, impliedMain } = parseProgram(text, syntax, options.test);
  const main = file.items.find(isMain);
  const outer = file.items.filter((item) => item !== main);
  const before = `${text.trimEnd()}\n\n`;
  const renamed = (caller: string, to: string): string => caller.replace(/^fn main\b/m, to);
  if (!main) {
    return { items: outer, options: { test: false }, whole: (caller) => before + caller };
  }
  if (!impliedMain) {
    const whole: Setting["whole"] = (caller, name) =>
      before + renamed(caller, `#[test]\nfn ${name}`);
    return { items: outer, options: { test: true }, whole };
  }
  const closed = main.body!.tail ? `${text.trimEnd()}\n;\n` : before;
  const inner = main.body!.stmts.flatMap((stmt) => (stmt.kind === "item" ? [stmt.item] : []));
  const whole: Setting["whole"] = (caller, name) =>
    `${closed}${renamed(caller, `fn ${name}`)}${name}();\n`;
  return { items: [...outer, ...inner], options: {}, whole };
}

/** Undefined unless a function that others can call is rejected. */
function targetOf(text: string, { items }: Setting, options: RunOptions): Target | undefined {
  const { program } = finish(checkAst(withEmptyMain(items), options, new SourceText(text)));
  if (!program?.runnable) return undefined;
  const spans = program.diagnostics.flatMap(({ level, span }) => (level === "error" ? [span] : []));
  const { crate } = program;
  // UB could as well be the doing of the text's own `unsafe` code.
  if (sitesAt(crate, spans).length === 0 || crate.usesUnsafe) return undefined;
  const target = new Target({ text, items, crate, options, sitesOf: (own) => sitesAt(own, spans) });
  return target.functions.length > 0 ? target : undefined;
}

type Findings = Prevented | Pick<Prevented, "searched">;

function searchCallers(text: string, own: RunResult, given: RunOptions, runs: number): Findings {
  const setting = settingOf(text, given);
  const options = withCallerLimits({ ...given, explain: false, trace: false, test: undefined });
  const target = targetOf(text, setting, options);
  if (!target) return { searched: { callers: 0, reached: 0 } };
  const shown: RunOptions = { ...given, ...setting.options };
  const name = target.words.has("harm") ? `harm${text.length}` : "harm";
  const whole = (caller: string): string => setting.whole(caller, name);
  const model = given.model === "none" ? "none" : "tree";
  const subject: Subject = {
    ...callerSubject(target, {
      options: { ...options, model, tightCapacity: true },
      miss: "the caller did not come to the rejected code",
      failureOf(hasUb) {
        if (!hasUb({ model: "none" })) return hasUb({ model: "stacked" }) ? "aliasing" : undefined;
        return hasUb({ model: "none", tightCapacity: false }) ? PLAIN_UB : `${PLAIN_UB}, if tight`;
      },
    }),
    sidesOf(sketch) {
      const quiet = { ...shown, trace: false };
      const source = presented(target, sketch, whole, (program) => !!harmIn(program, quiet));
      const checked = runText(source, { ...shown, checkOnly: true });
      const addsNoError = errorCodes(checked).join() === errorCodes(own).join();
      return [{ source, ...((addsNoError && harmIn(source, shown)) || checked) }];
    },
    summarize: () => "",
  };
  const spec = { subject: { api: text }, options, seed: DEFAULT_SEED, runs };
  const tally = runSlice({ spec, subject }, 0, runs);
  if (tally.failure === undefined) return { searched: { callers: runs, reached: tally.satisfied } };
  // Harm that the printed text does not show can be neither claimed nor denied.
  return conclude({ spec, subject }, tally).counterexample?.left ?? {};
}

function poloniusVerdict(text: string, options: RunOptions): Prevented["polonius"] {
  if (options.with?.includes(POLONIUS)) return undefined;
  const { result } = checkSource(text, { ...options, with: [...(options.with ?? []), POLONIUS] });
  if (result.verdict === "ok") return "accepted";
  return result.verdict === "rejected" ? "rejected" : undefined;
}

/** As `answer`. With `explain`, it searches where the run that was prevented does no harm. */
export function runExplained(pasted: string, options: RunOptions = {}): Answer {
  const result = answer(pasted, options);
  const { prevented } = result;
  // One schedule is replayed as it is.
  if (!prevented || isHarm(prevented) || options.schedule !== undefined) return result;
  const { text } = cleanPaste(pasted);
  const byChoice = harmByChoice(text, options);
  if (byChoice) return { ...result, prevented: byChoice };
  const polonius = poloniusVerdict(text, options);
  const runs = polonius === "accepted" ? CALLERS_AFTER_POLONIUS : CALLERS;
  const findings = searchCallers(text, result, options, runs);
  if ("verdict" in findings) return { ...result, prevented: findings };
  return { ...result, prevented: { ...prevented, ...findings, ...(polonius && { polonius }) } };
}
