import { expect, test } from "vitest";
import { verdictOf } from "../../machine/driver/conclude.ts";
import { checkSource } from "../../machine/run.ts";
import { freshMachine } from "../../machine/driver/start.ts";
import { readRuleFile, ruleFiles, RULES_FOLDER } from "../support/rule-files.ts";

function observe(program, hotCalls: number) {
  const machine = freshMachine({ main: program.main }, program.source, {});
  machine.hotCalls = hotCalls;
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
      if (!accepted) continue;
      const plain = observe(program, Infinity);
      const tightened = observe(program, 1);
      expect(tightened.seen, name).toEqual(plain.seen);
      saved += plain.steps - tightened.steps;
    }
    expect(saved).toBeGreaterThan(0);
  },
  60_000,
);
