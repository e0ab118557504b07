import { expect, test } from "vitest";
import { fastEngine } from "../../machine/fast/fast-code.ts";
import { verdictOf } from "../../machine/search/verdict.ts";
import { checkSource } from "../../machine/run.ts";
import { freshMachine } from "../../machine/driver/start.ts";
import { readRuleFile, ruleFiles, RULES_FOLDER } from "../support/rule-files.ts";

const enginesFor = (hotCalls: number) =>
  [false, true].map((safe) => fastEngine({ safe, hotCalls }));
const [COLD, HOT] = [enginesFor(Infinity), enginesFor(1)];

function observe(program, engines) {
  const engine = engines[Number(!program.crate.usesUnsafe)];
  const machine = freshMachine({ main: program.main }, program.source, {}, engine);
  machine.run();
  const { stdout, stderr } = machine.output;
  const heap = machine.memory.live.filter(({ kind }) => kind === "heap").length;
  const seen = { verdict: verdictOf(machine), stdout, stderr, heap, at: machine.halt?.span?.lo };
  return { seen, steps: machine.steps };
}

const folders = ["unsafe/sound.md", "unsafe/aliasing.md", "machine/calls.md"];

test.each(ruleFiles(folders.map((folder) => `${RULES_FOLDER}/${folder}`)))(
  "tightened library functions behave as the plain ones do in %s",
  (path) => {
    let saved = 0;
    for (const { name, source, options } of readRuleFile(path).cases) {
      const { accepted, program } = checkSource(source, options);
      if (!accepted || options.allow.length > 0) continue;
      const plain = observe(program, COLD);
      const tightened = observe(program, HOT);
      expect(tightened.seen, name).toEqual(plain.seen);
      saved += plain.steps - tightened.steps;
    }
    expect(saved).toBeGreaterThan(0);
  },
  60_000,
);
