/** What a search without a counterexample did and did not try, from its own counts. */
import type { RunResult } from "../../machine/result.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { ranked, type Tally, total } from "../campaign/tally.ts";
import type { Sketch } from "../generate/sketch.ts";
import { callsPanic, type Condition, type Evidence, writeCondition } from "./conditions.ts";
import { isFree, type Law } from "./law.ts";
import type { Plan } from "./plan.ts";
import { leadsIntoLoop, type Site } from "./site.ts";

const RAN = "ran";
const IN_LOOP = "a loop around the template";
const RETURNING = "a function with a result around the template";
const UNWINDING = "a panic that unwinds";
const NEVER_GENERATED =
  "The generator writes no threads, async code, traits or generic functions of its own.";
const REASONS_SHOWN = 3;

const panicIn = (hole: string): string => `a \`panic!\` in \`${hole}\``;

/** The ways in which cases differ that syntax shows, each with what a reader would call it. */
function aspectsOf({ holes }: Law): [Condition, string][] {
  const is = (name: string, ...args: string[]): Condition => ({ name, args, negated: false });
  const not = (name: string, ...args: string[]): Condition => ({ name, args, negated: true });
  const named = holes.filter(({ kind }) => kind === "var" || kind === "place");
  const ofHole = ({ name, kind }: LawHole): [Condition, string][] => {
    if (kind === "ty" || kind === "pat") return [];
    if (kind === "var" || kind === "place") {
      return [
        [is("mutable", name), `a mutable \`${name}\``],
        [not("mutable", name), `an immutable \`${name}\``],
        [not("local", name), `\`${name}\` from an outer block`],
        [is("used_later", name), `a later use of \`${name}\``],
      ];
    }
    return [
      [is("jumps", name), `a jump out of \`${name}\``],
      [is("shadows", name), `shadowing in \`${name}\``],
      ...named.map((other): [Condition, string] => [
        is("mentions", name, other.name),
        `a use of \`${other.name}\` in \`${name}\``,
      ]),
    ];
  };
  return [[is("in_closure"), "a closure around the template"], ...holes.flatMap(ofHole)];
}

const codeHoles = ({ holes }: Law): string[] =>
  holes.filter(({ kind }) => kind === "expr" || kind === "stmts").map(({ name }) => name);

/** What a case had, if it passed and all its sides ran. */
export function varietyOf(
  { law }: Plan,
  sketch: Sketch,
  site: Site,
  evidence: Evidence,
  runs: readonly RunResult[],
): string[] {
  return [
    RAN,
    ...aspectsOf(law)
      .filter(([condition]) => evidence.bySyntax(condition) === !condition.negated)
      .map(([, words]) => words),
    ...codeHoles(law)
      .filter((hole) => callsPanic(site.fillings.get(hole)!))
      .map(panicIn),
    ...(site.levels.some(leadsIntoLoop) ? [IN_LOOP] : []),
    ...(sketch.functions.at(-1)!.output ? [RETURNING] : []),
    ...(runs.some(({ verdict }) => verdict === "panic") ? [UNWINDING] : []),
    ...(sketch.notes ?? []),
  ];
}

function listed(parts: readonly string[], last: string): string {
  return parts.length < 2
    ? parts.join("")
    : `${parts.slice(0, -1).join(", ")} ${last} ${parts.at(-1)}`;
}

const figure = (count: number): string => count.toLocaleString("en-US");

function setAside({ filtered, undecided }: Tally): string {
  const reasons: Record<string, number> = {};
  for (const [detail, count] of Object.entries(filtered)) {
    const reason = detail.replace(/(?<=was rejected).*/s, "");
    reasons[reason] = (reasons[reason] ?? 0) + count;
  }
  if (total(undecided) > 0) reasons["borrowlab had no verdict"] = total(undecided);
  const all = ranked(reasons);
  const parts = all
    .slice(0, REASONS_SHOWN)
    .map(([why, count]) => `${figure(count)} because ${why}`);
  const rest = total(Object.fromEntries(all.slice(REASONS_SHOWN)));
  if (rest > 0) parts.push(`${figure(rest)} for other reasons`);
  return parts.length > 0 ? `It set aside ${listed(parts, "and")}.` : "It set none aside.";
}

/** What the law's own conditions rule out is no news. */
function neverVaried({ law, telling }: Plan, reached: Tally["reached"] = {}): string[] {
  const barred = new Set(
    law.conditions.map((one) => writeCondition({ ...one, negated: !one.negated })),
  );
  const isNew = (words: string): boolean => !Object.hasOwn(reached, words);
  const mayPanic = (hole: string): boolean =>
    !barred.has(`panics(${hole})`) && !barred.has(`!pure(${hole})`);
  const shapes = [
    ...aspectsOf(law).flatMap(([one, words]) => (barred.has(writeCondition(one)) ? [] : [words])),
    ...codeHoles(law).filter(mayPanic).map(panicIn),
    ...[IN_LOOP, RETURNING, UNWINDING],
  ].filter(isNew);
  const sentences =
    shapes.length > 0 ? [`None of those that ran had ${listed(shapes, "or")}.`] : [];
  for (const { name } of law.holes.filter(isFree)) {
    const kinds = Object.keys(telling);
    const tried = kinds.filter((kind) => !isNew(`${name} ${kind}`));
    const untried = kinds.filter((kind) => !tried.includes(kind));
    if (untried.length === 0) continue;
    sentences.push(
      tried.length > 0 && tried.length < untried.length
        ? `Of the kinds of type that it aims at, \`${name}\` was only ever ${listed(tried, "or")}.`
        : `Of the kinds of type that it aims at, \`${name}\` was never ${listed(untried, "or")}.`,
    );
  }
  return sentences;
}

/** Those that put the law to the test by running on all its sides. */
export function programsRun({ reached }: Tally): number {
  return reached?.[RAN] ?? 0;
}

/** The `scope` of a law that holds. */
export function describeScope(plan: Plan, tally: Tally): string | undefined {
  const { satisfied, accepted, reached } = tally;
  // A shard of an earlier version did not count what its programs had.
  if (!reached && accepted > 0) return undefined;
  const ran = programsRun(tally);
  const rejected = satisfied - ran;
  const onBoth = plan.law.form === "always" ? "" : " on both sides";
  const others = rejected > 0 ? `, and found ${figure(rejected)} rejected${onBoth}` : "";
  return [
    `The search ran ${figure(ran)} of its programs${onBoth}${others}.`,
    setAside(tally),
    ...neverVaried(plan, reached),
    NEVER_GENERATED,
  ].join(" ");
}
