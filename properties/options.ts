/** The options that come from outside the type checker's reach: from a caller, or from a file. */
import * as v from "valibot";
import { parseSchedule } from "../machine/search/schedule.ts";
import { OWNERSHIP_CODES } from "../semantics/ownership-codes.ts";
import { variantsFor } from "../semantics/proposals/language.ts";

function oneOf<const Choice extends string | number>(
  choices: readonly Choice[],
): v.GenericSchema<Choice> {
  return v.picklist(choices, `one of ${choices.join(", ")}`);
}

function whole(least = -Infinity): v.GenericSchema<number> {
  const message = `a whole number${least > -Infinity ? `, ${least} or more` : ""}`;
  return v.pipe(v.number(message), v.safeInteger(message), v.minValue(least, message));
}

const flag = v.boolean("true or false");
const text = v.string("a string");

export const LANGUAGE_OPTIONS = {
  edition: oneOf([2018, 2021, 2024]),
  model: oneOf(["stacked", "tree", "both", "none"]),
  with: v.array(text, "an array of names"),
  proposals: v.array(
    v.looseObject(
      { name: text, rules: text, with: v.optional(v.array(text)), line: v.optional(whole(0)) },
      "objects with a `name` and `rules`",
    ),
    "an array of proposals",
  ),
  allow: v.array(oneOf(OWNERSHIP_CODES), "an array of error codes"),
  maxSteps: whole(1),
  maxExecutions: whole(1),
  plainMachine: flag,
};

/** Those of all the library's functions, so that one object can be passed to each. */
const ALL_OPTIONS = {
  ...LANGUAGE_OPTIONS,
  explain: flag,
  trace: flag,
  why: flag,
  test: flag,
  schedule: v.pipe(
    text,
    v.check((schedule) => !!parseSchedule(schedule), "a schedule as a result gave it"),
  ),
  seed: whole(),
  runs: whole(1),
  exhaustive: whole(0),
  file: text,
  signal: v.instance(AbortSignal, "an AbortSignal"),
};

function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function checkText(name: string, value: unknown): void {
  if (typeof value !== "string")
    throw new TypeError(`${name} must be a string, not ${shown(value)}`);
}

/** Throws an error that names the first unknown option or value. */
export function checkOptions(options: unknown): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(`the options must be an object, not ${shown(options)}`);
  }
  const schemas = new Map<string, v.GenericSchema>(Object.entries(ALL_OPTIONS));
  for (const [name, value] of Object.entries(options)) {
    const schema = schemas.get(name);
    if (!schema) {
      const known = [...schemas.keys()].join(", ");
      throw new TypeError(`unknown option \`${name}\`; the options are ${known}`);
    }
    const issue = value === undefined ? undefined : v.safeParse(schema, value).issues?.[0];
    if (issue) {
      throw new TypeError(
        `the option \`${name}\` takes ${issue.message}, not ${shown(issue.input)}`,
      );
    }
  }
  variantsFor(options);
}
