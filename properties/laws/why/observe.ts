/** Judges a law's cases again, noting which further conditions each would break. */
import { finish } from "../../../semantics/staged.ts";
import type { Trial } from "../../campaign/subject.ts";
import type { Sketch } from "../../generate/sketch.ts";
import { type Condition, writeCondition } from "../conditions.ts";
import { judgeCase } from "../judge.ts";
import { type Law, typeSource } from "../law.ts";
import type { Plan } from "../plan.ts";
import { type Symptom, symptomOf } from "./symptoms.ts";

/** The conditions that a repair may add. Each asks for the tamer of its two cases. */
export function candidatesFor(law: Law): Condition[] {
  const of = (...kinds: string[]): string[] =>
    law.holes.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);
  const named = of("var", "place");
  const code = of("expr", "stmts");
  const typed = law.holes
    .filter((hole) => hole.kind !== "stmts" && hole.kind !== "pat")
    .filter((hole) => typeSource(law, hole) === hole && (!hole.type || hole.inner.length > 0))
    .map(({ name }) => name);
  const each = (holes: string[], ...names: string[]): [string, ...string[]][] =>
    holes.flatMap((hole) => names.map((name): [string, string] => [name, hole]));
  const written: [string, ...string[]][] = [
    ...each(named, "local", "!borrowed", "initialized", "!mutable", "mutable", "!used_later"),
    ...each(typed, "!needs_drop", "copy"),
    ...each(code, "!jumps", "!panics", "!shadows", "pure"),
    ...code.flatMap((hole) =>
      named.map((other): [string, ...string[]] => ["!mentions", hole, other]),
    ),
    ...of("place").flatMap((place, at, places) =>
      named
        .filter((other) => !places.slice(at).includes(other))
        .map((other): [string, ...string[]] => ["disjoint", other, place]),
    ),
    ["!in_closure"],
    ["compiles"],
  ];
  const given = new Set(law.conditions.map((one) => writeCondition({ ...one, negated: false })));
  return written
    .map(([name, ...args]) => ({ name: name.replace("!", ""), negated: name[0] === "!", args }))
    .filter((one) => !given.has(writeCondition({ ...one, negated: false })));
}

export interface Observation {
  readonly status: Trial["status"];
  /** Every side ran. */
  readonly ran: boolean;
  /** The candidates that would set the case aside. */
  readonly broken: ReadonlySet<Condition>;
  /** Of a failure. */
  readonly symptom?: Symptom;
}

export function observe(plan: Plan, sketch: Sketch, conditions: readonly Condition[]): Observation {
  const broken = new Set<Condition>();
  const { status, runs } = finish(judgeCase(plan, sketch, { conditions, broken }));
  const ran = runs.every(({ verdict }) => verdict !== "rejected");
  return { status, ran, broken, symptom: status === "failed" ? symptomOf(runs) : undefined };
}
