/** Runs a range of a campaign's programs. Program `i` depends only on the spec and on `i`. */
import { finishAll } from "../../semantics/staged.ts";
import { printFile } from "../../semantics/syntax/print.ts";
import { releaseSharedTerms } from "../../semantics/types/intern.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type { Sketch } from "../generate/sketch.ts";
import { Enumeration } from "./enumeration.ts";
import { sampleAt } from "./sample.ts";
import type { Host } from "./spec.ts";
import type { Campaign, Subject, Trial } from "./subject.ts";
import { bump, emptyTally, type Tally } from "./tally.ts";
import { countUses } from "./uses.ts";

const BATCH = 500;
/** More programs in lockstep would keep more memory alive than their shared code saves time. */
const LOCKSTEP = 10;
const enumerations = new WeakMap<Subject, Enumeration<Sketch>>();

function enumerationOf(subject: Subject, size: number): Enumeration<Sketch> {
  let enumeration = enumerations.get(subject);
  if (enumeration?.maxSize !== size) {
    enumeration = new Enumeration((choices, exact) => subject.enumerate(choices, exact), size);
    enumerations.set(subject, enumeration);
  }
  return enumeration;
}

/** The numbers of the campaign's programs: `from` to just before `to`. */
export function campaignRange({ spec, subject }: Campaign): { from: number; to: number } {
  const from = spec.start ?? 0;
  if (subject.obstacle) return { from, to: from };
  const { exhaustive, runs } = spec;
  const end = exhaustive === undefined ? runs : enumerationOf(subject, exhaustive).count();
  return { from, to: Math.max(from, end) };
}

/** A slice length that keeps progress lively without wasting a compilation. */
export function sliceLength({ subject }: Campaign): number {
  return subject.judgeAll ? BATCH : 50;
}

export function sketchAt({ spec, subject }: Campaign, index: number): Sketch {
  if (spec.exhaustive !== undefined) return enumerationOf(subject, spec.exhaustive).at(index);
  const { seed } = spec;
  return sampleAt((choices, size) => subject.generate(choices, size, { seed, index }), seed, index);
}

/** The text of program `index`; for a law, of its left side. */
export function programSource(campaign: Campaign, index: number): string {
  const { subject } = campaign;
  const [file] = subject.programs(sketchAt(campaign, index));
  return printFile(file!, subject.variants ?? variantsFor(subject.options));
}

/** Stops at the first program that refutes the claim. */
export function runSlice(campaign: Campaign, from: number, to: number, host: Host = {}): Tally {
  const { subject } = campaign;
  const tally = emptyTally(from);
  releaseSharedTerms();
  while (tally.to < to) {
    const length = Math.min(subject.judgeAll ? BATCH : LOCKSTEP, to - tally.to);
    const sketches = Array.from({ length }, (_, at) => sketchAt(campaign, tally.to + at));
    const trials =
      subject.judgeAll?.(sketches, host) ??
      finishAll(sketches.map((sketch) => subject.judge(sketch, host)));
    for (const trial of trials) {
      record(tally, trial);
      if (tally.failure !== undefined) return tally;
    }
  }
  return tally;
}

function record(tally: Tally, { status, detail = "", accepted, runs, reached = [] }: Trial): void {
  for (const goal of reached) bump((tally.reached ??= {}), String(goal));
  if (status === "failed") tally.failure = tally.to;
  if (status === "passed" || status === "failed") tally.satisfied++;
  else bump(tally[status], detail);
  if (accepted) tally.accepted++;
  if (accepted && (status === "passed" || status === "failed")) countUses(tally, runs);
  tally.to++;
  const rules = new Set<string>();
  for (const { diagnostics, ub } of runs) {
    for (const { level, rule, code } of diagnostics) {
      if (level === "error") rules.add(rule ?? code ?? "error");
    }
    if (ub) rules.add(ub.rule ?? ub.kind);
  }
  for (const rule of rules) bump(tally.rules, rule);
}
