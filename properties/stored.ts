/** Reads a result back from its JSON. Fields that a later version added are let through. */
import * as v from "valibot";
import { CampaignError } from "./campaign/spec.ts";
import { LANGUAGE_OPTIONS } from "./options.ts";
import type { Plan } from "./plan.ts";
import type { ClaimResult, PropertyResult } from "./result.ts";

export type Stored = (ClaimResult | PropertyResult) & {
  readonly schema?: number;
  readonly shard?: unknown;
  readonly plan?: Plan;
};

function record(required: v.ObjectEntries, optional: v.ObjectEntries = {}): v.GenericSchema {
  return v.looseObject({ ...required, ...v.partial(v.object(optional)).entries });
}

const text = v.string();
const texts = v.array(text);
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const decision = v.picklist(["holds", "refuted", "undecided"]);
const VERDICTS = ["ok", "rejected", "panic", "ub", "deadlock", "unsupported", "limit"];
const verdict = v.picklist(VERDICTS);

/** It follows the machine's insides, so `merge` records it anew. */
const drawing = v.pipe(
  v.unknown(),
  v.transform(() => undefined),
);

const POSITION = { line: count, column: count, endLine: count, endColumn: count };
const remark = record({ ...POSITION, text }, { role: text });
const remarks = v.array(remark);
const permissions = v.array(record({ name: text, permission: text }, { depth: count }));

const diagnostic = record(
  { ...POSITION, level: v.picklist(["error", "warning"]), code: v.nullable(text), message: text },
  { rule: text, labels: remarks, notes: texts, loans: drawing },
);

const ub = record(
  { ...POSITION, kind: text, message: text },
  {
    rule: text,
    story: remarks,
    permissions: record({ location: text, before: permissions, after: permissions }),
  },
);

const run: v.GenericSchema = v.lazy(() => RUN);
const prevented: v.GenericSchema = v.lazy(() => PREVENTED);
const ignoredTest = record({ verdict: v.literal("ignored") }, { reason: text });
const test = v.lazy((value) => (v.is(ignoredTest, value) ? ignoredTest : run));
const RUN_FIELDS = { verdict, stdout: text, diagnostics: v.array(diagnostic) };
const RUN_EXTRAS = {
  stderr: text,
  reason: text,
  ub,
  panic: record({ message: text, line: count }),
  deadlock: remarks,
  exitCode: v.number(),
  unspecified: texts,
  steps: count,
  outcomes: v.array(record({ verdict, stdout: text }, { schedule: text })),
  executions: count,
  schedule: text,
  models: record({ stacked: run, tree: run }),
  parting: remark,
  prevented,
  tests: v.array(test),
  uncalled: texts,
  trace: drawing,
};
const RUN = record(RUN_FIELDS, RUN_EXTRAS);
const PREVENTED = record(RUN_FIELDS, {
  ...RUN_EXTRAS,
  neverRan: v.array(record({ line: count, function: text })),
  allowedBy: v.picklist(["stacked", "tree"]),
  source: text,
  assumptions: texts,
  searched: record({ callers: count, reached: count }),
});
const side = record(
  { ...RUN_FIELDS, source: text },
  { ...RUN_EXTRAS, plain: text, settings: record({}, { ...LANGUAGE_OPTIONS, allow: texts }) },
);

const SEARCH = {
  seed: v.number(),
  programs: count,
  accepted: count,
  bounds: text,
  rules: v.record(text, count),
};
const COUNTEREXAMPLE = { left: side, summary: text, index: count };
const EXTRAS = {
  reason: text,
  unreached: v.array(count),
  leftOut: texts,
  counterexample: record(COUNTEREXAMPLE, { right: side }),
  scope: text,
  causes: v.array(record({ ...COUNTEREXAMPLE, name: text }, { right: side })),
  conditions: v.nullable(texts),
  repaired: record({ law: text, bounds: text }, { scope: text }),
  unrepaired: text,
  plan: record({ first: text, total: count, position: count, index: count, count, skipped: texts }),
};

const CLAIM = {
  file: text,
  line: count,
  title: text,
  expected: v.picklist(["holds", "refuted"]),
  result: decision,
  source: text,
  // A claim may allow any code, to no effect.
  options: record({}, { ...LANGUAGE_OPTIONS, allow: texts }),
};
const CLAIM_EXTRAS = {
  ...EXTRAS,
  malformed: record({ line: count }),
  proposals: v.array(
    record(
      {
        name: text,
        rules: text,
        examples: v.array(record({ source: text, expansion: text })),
        conflicts: v.array(record({ source: text, effect: v.picklist(["captured", "broken"]) })),
        tried: count,
      },
      { with: texts, line: count },
    ),
  ),
  crossCheck: v.array(
    record(
      { agrees: v.nullable(v.boolean()) },
      { note: text, side: text, rustc: record({}, { version: text }) },
    ),
  ),
  warnings: v.array(record({ file: text, message: text }, { line: count })),
};
const PROGRAM = { ...CLAIM, claim: text, program: text };
const PROPERTY = { property: text, result: decision, seconds: v.number() };

/** What is decided has its evidence. */
function schemaOf({ kind, property, result }: Record<string, unknown>): v.GenericSchema {
  const withEvidence = (
    fields: v.ObjectEntries,
    evidence: v.ObjectEntries,
    extras: v.ObjectEntries,
  ): v.GenericSchema =>
    result === "undecided"
      ? record(fields, { ...evidence, ...extras })
      : record({ ...fields, ...evidence }, extras);
  if (property !== undefined) return withEvidence(PROPERTY, SEARCH, EXTRAS);
  if (kind === "law" || kind === "api") return withEvidence(CLAIM, SEARCH, CLAIM_EXTRAS);
  if (kind === "program") return withEvidence(PROGRAM, { run }, CLAIM_EXTRAS);
  throw new CampaignError("this is not a result of `check --json` or `fuzz --json`");
}

/** Throws a `CampaignError` that names the damaged field. */
export function readStored(value: unknown): Stored {
  const fields = (value ?? {}) as Record<string, unknown>;
  const { issues, output } = v.safeParse(schemaOf(fields), value, { abortEarly: true });
  if (!issues) return output as Stored;
  const [issue] = issues;
  const fault =
    issue.input === undefined ? "is missing" : `cannot be ${issue.received.slice(0, 40)}`;
  throw new CampaignError(`this result is damaged: \`${v.getDotPath(issue)}\` ${fault}`);
}
