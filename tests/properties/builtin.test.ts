import { describe, expect, test } from "vitest";
import { rustcHost } from "../../cli/rustc-batch.ts";
import { runSource } from "../../machine/run.ts";
import { propertyCampaign, testProperty } from "../../properties/builtin/fuzz.ts";
import { programSource } from "../../properties/campaign/slice.ts";
import { campaignOf } from "../../properties/subjects.ts";
import { hasTool } from "../support/tools.ts";

const KNOCK_OUTS = "0381 0382 0499 0502 0503 0505 0506 0507 0515 0594 0596 0597 0716"
  .split(" ")
  .map((number) => `E${number}`);

test("soundness holds, near the line between accepted and rejected", async () => {
  const { result, programs, accepted } = await testProperty("soundness", { runs: 600 });
  expect(result).toBe("holds");
  expect(accepted / programs).toBeGreaterThan(0.25);
  expect(accepted / programs).toBeLessThan(0.75);
});

test.each(KNOCK_OUTS)("without %s, soundness falls", async (code) => {
  const run = { allow: [code] };
  const { counterexample } = await testProperty("soundness", { runs: 20_000, run, trace: true });
  const { verdict, diagnostics, trace, source } = counterexample!.left;
  expect(verdict).toBe("ub");
  expect(diagnostics.map((diagnostic) => diagnostic.code)).toContain(code);
  expect(trace?.steps.length).toBeGreaterThan(0);
  expect(source.slice(source.indexOf("fn main")).split("\n").length).toBeLessThanOrEqual(14);
});

test.each(["progress", "drops", "roundtrip", "mut-block", "shadowing", "machine"] as const)(
  "%s holds",
  async (property) => {
    const { result, reason, satisfied } = await testProperty(property, { runs: 120 });
    expect(result, reason).toBe("holds");
    expect(satisfied).toBeGreaterThan(40);
  },
);

test("`drops` and `progress` fall when values can be moved out of references", async () => {
  const options = { runs: 20_000, run: { allow: ["E0507"], model: "none" as const } };
  const { counterexample } = await testProperty("drops", options);
  expect(counterexample?.summary).toMatch(/is dropped twice/);
  expect((await testProperty("progress", options)).result).toBe("refuted");
});

describe.each([
  ["mut-block", ".mut {"],
  ["mut-assign", "    mut "],
  ["tilde", "~"],
  ["update-block", "☃"],
  ["uniq-ref", "&uniq "],
  ["mut-shr", "&mut_shr "],
  ["super-let", "super let "],
  ["defer", "defer {"],
  ["write-only-ref", "&write "],
  ["frozen-ref", "&frozen "],
])("with %s", (variant, syntax) => {
  const options = { runs: 80, run: { with: [variant] } };

  test("accepted programs use its syntax, are sound and print as they parse", async () => {
    const spec = propertyCampaign("soundness", options);
    const sources = Array.from({ length: 200 }, (_, at) => programSource(campaignOf(spec), at));
    const using = sources.filter((source) => source.includes(syntax));
    expect(using.some((source) => runSource(source, options.run).verdict === "ok")).toBe(true);
    expect((await testProperty("soundness", options)).result).toBe("holds");
    expect((await testProperty("roundtrip", { ...options, runs: 30 })).result).toBe("holds");
  });
});

test("with polonius, many programs are accepted that NLL rejects, and they are sound", async () => {
  const run = { with: ["polonius"] };
  const campaign = campaignOf(propertyCampaign("soundness", { run }));
  const sources = Array.from({ length: 150 }, (_, at) => programSource(campaign, at));
  const gained = sources
    .filter((source) => runSource(source, { checkOnly: true }).verdict === "rejected")
    .filter((source) => runSource(source, { ...run, checkOnly: true }).verdict === "ok");
  expect(gained.length).toBeGreaterThan(1);
  expect((await testProperty("soundness", { runs: 100, run })).result).toBe("holds");
});

describe.runIf(hasTool("rustc"))("rustc", () => {
  test("agrees with its nightly Polonius and `super let`", async () => {
    const options = { runs: 60, run: { with: ["polonius", "super-let"] }, host: rustcHost() };
    expect((await testProperty("rustc", options)).result).toBe("holds");
  });

  test("agrees on generated programs", async () => {
    const { result, counterexample } = await testProperty("rustc", {
      runs: 300,
      host: rustcHost(),
    });
    expect(counterexample).toBeUndefined();
    expect(result).toBe("holds");
  });

  test("gives each program of a batch its own answer", () => {
    const bodies = [
      'print!("a");',
      "let a = 1; a = 2;",
      'print!("b"); panic!();',
      "let a: i32 = true;",
      "let a = 1 / 0;",
    ];
    expect(
      rustcHost().rustc!(
        bodies.map((body) => `fn main() {\n${body}\n}`),
        2024,
      ),
    ).toEqual([
      { verdict: "ok", codes: [], stdout: "a" },
      { verdict: "rejected", codes: ["E0384"], stdout: "" },
      { verdict: "panic", codes: [], stdout: "b" },
      { verdict: "rejected", codes: ["E0308"], stdout: "" },
      { verdict: "rejected", codes: ["unconditional_panic"], stdout: "" },
    ]);
  });
});

test("a compiler that disagrees refutes `rustc`", async () => {
  const rustc = (sources) => sources.map(() => ({ verdict: "ok", codes: [], stdout: "?" }));
  const { counterexample } = await testProperty("rustc", { runs: 1, host: { rustc } });
  expect(counterexample?.summary).toBe(
    "With borrowlab the program prints nothing where with rustc it prints `?`.",
  );
});
