/** Callers as the subject of a campaign: one fails if the checker accepts it and it reaches UB. */
import type { ModelName } from "../../machine/aliasing/model.ts";
import type { RunOptions, RunResult } from "../../machine/result.ts";
import type { Checked } from "../../machine/run.ts";
import { finish, type Staged } from "../../semantics/staged.ts";
import { make } from "../../semantics/syntax/build.ts";
import { sampleAt } from "../campaign/sample.ts";
import { CampaignError } from "../campaign/spec.ts";
import type { Trial } from "../campaign/subject.ts";
import { run, undecidedTrial } from "../evaluate.ts";
import type { Choices } from "../generate/choices.ts";
import type { Sketch } from "../generate/sketch.ts";
import type { Shrinkable } from "../shrink/shrink.ts";
import { type Caller, cutTo, generateCaller } from "./caller.ts";
import { hasBareVariable, pruned, smallerCallers } from "./edits.ts";
import { exercisedImpls } from "./impls.ts";
import { type Sample, Survey } from "./steering.ts";
import type { Target } from "./target.ts";

/** Far more than a caller needs, and little enough to waste on an endless loop. */
const CALLER_STEPS = 60_000;
/** A race shows in any schedule that does not order the two accesses, so few are needed. */
const CALLER_SCHEDULES = 3;

export function withCallerLimits(options: RunOptions): RunOptions {
  const { maxSteps = CALLER_STEPS, maxExecutions = CALLER_SCHEDULES } = options;
  return { ...options, maxSteps, maxExecutions };
}

/** The kind of a failure that is UB under no aliasing model at all. */
export const PLAIN_UB = "undefined behaviour";
const SHARPENING_CALLERS = 80;

export interface Question {
  /** The options of each caller's first run. */
  readonly options: RunOptions;
  /** The kind of failure that a caller with UB shows, if it counts. `hasUb` runs it again. */
  failureOf(hasUb: (changes: RunOptions) => boolean): string | undefined;
  /** Why a caller that came to no site says nothing. */
  readonly miss: string;
}

/** A search's surveys, which a worn subject's successor takes over. */
let latest: { key: string; survey: Survey } | undefined;

function surveyOf({ text, options }: Target, { miss }: Question, seed: number): Survey {
  const key = JSON.stringify([text, options, miss, seed]);
  if (latest?.key !== key) latest = { key, survey: new Survey(seed) };
  return latest.survey;
}

type Judged = readonly [Trial, Sample];

function judgeRun(target: Target, question: Question, caller: Caller, checked: Checked): Judged {
  const runWith = (changes: RunOptions): RunResult =>
    finish(run(checked, { ...question.options, ...changes }));
  const [result, coverage] = target.meter.measure(() => runWith({}));
  const ran = { accepted: true, runs: [result] };
  // To leave schedules untried is within the bounds.
  const isCut = result.verdict === "limit" && result.allSchedules === false;
  if (result.verdict === "limit" && !isCut) {
    return [{ ...ran, status: "filtered", detail: "the caller ran into a limit" }, coverage];
  }
  const open = !isCut && undecidedTrial(ran.runs);
  if (open) return [open, coverage];
  const reached = [...coverage.sites, ...exercisedImpls(target, caller, result)];
  const opening = result.verdict === "ok" ? caller.opening : undefined;
  const sample = { ...coverage, sites: reached, opening };
  const detail =
    result.verdict === "ub" && (reached.length > 0 || target.isUnsafeAlone)
      ? question.failureOf((changes) => runWith(changes).verdict === "ub")
      : undefined;
  if (detail !== undefined) return [{ ...ran, status: "failed", detail, reached }, sample];
  if (reached.length === 0) return [{ ...ran, status: "filtered", detail: question.miss }, sample];
  return [{ ...ran, status: "passed", reached }, sample];
}

function* judge(target: Target, question: Question, caller: Caller): Staged<Judged> {
  const checked = yield* target.check(caller);
  yield;
  if (checked.accepted) return judgeRun(target, question, caller, checked);
  const runs = [checked.result];
  const rejected = { status: "filtered", detail: "the caller was rejected" } as const;
  return [
    undecidedTrial(runs) ?? { ...rejected, accepted: false, runs },
    { sites: [], features: [] },
  ];
}

/** UB that needs no aliasing model settles more, so a few callers go on from this one to find some. */
function sharpen(target: Target, question: Question, found: Caller): Caller {
  const isPlain = (caller: Caller, asked: Question): boolean =>
    finish(judge(target, asked, caller))[0].detail?.startsWith(PLAIN_UB) ?? false;
  if (isPlain(found, question)) return found;
  const lenient: Question = { ...question, options: { ...question.options, model: "none" } };
  const { opening } = found;
  const extend = (choices: Choices): Caller => {
    const kept = cutTo(opening, choices.between(1, opening.marks.length));
    return generateCaller(target, choices, kept, choices.between(1, 6));
  };
  for (let index = 0; index < SHARPENING_CALLERS; index++) {
    const caller = sampleAt(extend, 0, index);
    if (isPlain(caller, lenient)) return caller;
  }
  return found;
}

export type CallerSubject = Omit<Shrinkable, "summarize">;

export function callerSubject(target: Target, question: Question): CallerSubject {
  const origins = new WeakMap<Sketch, (sample: Sample) => void>();
  const measure = (caller: Caller): Sample => finish(judge(target, question, caller))[1];
  const failureOf = (sketch: Sketch): string | undefined => {
    const [{ status, detail }] = finish(judge(target, question, sketch as Caller));
    return status === "failed" ? detail : undefined;
  };
  return {
    options: question.options,
    reserved: target.words,
    isWorn: () => target.support.isWorn(),
    generate(choices, size, { seed, index }) {
      const survey = surveyOf(target, question, seed);
      const caller = survey.callerAt(target, index, [choices, size], measure);
      origins.set(caller, (sample) => survey.note(index, sample));
      return caller;
    },
    enumerate() {
      throw new CampaignError("callers cannot be enumerated");
    },
    *judge(sketch) {
      const [trial, sample] = yield* judge(target, question, sketch as Caller);
      origins.get(sketch)?.(sample);
      return trial;
    },
    sharpen(sketch) {
      const sharpest = sharpen(target, question, sketch as Caller);
      const failure = failureOf(sharpest);
      return pruned(sharpest, (smaller) => failureOf(smaller) === failure);
    },
    edits: (sketch) => smallerCallers(target, sketch),
    isWellFormed: (sketch) => !hasBareVariable(sketch),
    isShownBy: ([side]) => side?.verdict === "ub",
    programs(sketch) {
      const { imports, adversaries } = target.partsOf(sketch);
      return [make.file([...imports, ...adversaries, ...sketch.functions])];
    },
  };
}

/** Those under which a program has UB, unless it has some without any. */
export function modelsNeeded(hasUb: (changes: RunOptions) => boolean): ModelName[] {
  if (hasUb({ model: "none" })) return [];
  return (["stacked", "tree"] as const).filter((model) => hasUb({ model }));
}
