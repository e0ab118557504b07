import { Command, CommanderError, Option } from "commander";
import { PROPERTIES } from "../properties/campaign/spec.ts";
import { VERSION } from "../reports/version.ts";
import type { ImportFlags } from "./commands/import.ts";
import { guardStreams, reportError } from "./console.ts";
import { expandPaths } from "./globs.ts";
import type { Flags } from "./options.ts";
import {
  addCrossCheckFlag,
  addLanguageFlags,
  addOutputFlags,
  addSearchFlags,
  schedule,
  seconds,
} from "./options.ts";
import { raiseStatus } from "./status.ts";

const STATUS_HELP = `
Exit status: 0 all ok or as marked; 1 otherwise; 2 bad usage or unreadable input;
3 nothing failed but something is undecided; 70 a bug in borrowlab.`;

const PROPERTY_HELP = Object.entries(PROPERTIES)
  .map(([name, meaning]) => `  ${name.padEnd(11)}${meaning}`)
  .join("\n");

const program = new Command("borrowlab")
  .description("Settles claims about Rust's ownership rules.")
  .version(VERSION)
  .exitOverride()
  .addHelpText("after", STATUS_HELP);

function command(usage: string, summary: string, ...groups: ((to: Command) => Command)[]): Command {
  return groups.reduce((to, add) => add(to), program.command(usage).description(summary));
}

// Each command is loaded when it is asked for: a cold `run` should not pay for the generators.
const COMMON = [addOutputFlags, addLanguageFlags];

command(
  "check <paths...>",
  "decide every claim in Markdown files or folders",
  ...COMMON,
  addSearchFlags,
  addCrossCheckFlag,
)
  .addOption(
    new Option("--why", "list a refuted law's causes, and conditions that repair it").conflicts(
      "shard",
    ),
  )
  .option("--bless", "write the observed results into the claim files")
  .addOption(
    new Option("--watch", "go on, and decide again the claims that change").conflicts([
      "bless",
      "shard",
    ]),
  )
  .action(async (paths: string[], flags: Flags) => {
    await (await import("./commands/check.ts")).check(expandPaths(paths), flags);
  });

command(
  "run <files...>",
  "check and run Rust programs (- is standard input)",
  ...COMMON,
  addCrossCheckFlag,
)
  .option("--test", "run the #[test] functions even if there is a main")
  .option("--explain", "run a rejected program anyway, to show the UB that the error prevents")
  .option("--schedule <schedule>", "replay one schedule of a threaded program", schedule)
  .action(async (files: string[], flags: Flags) => {
    await (await import("./commands/run.ts")).run(expandPaths(files), flags);
  });

command(
  "probe <files...>",
  "search for a safe caller that reaches undefined behaviour through a file's public API",
  ...COMMON,
  addSearchFlags,
  addCrossCheckFlag,
).action(async (files: string[], flags: Flags) => {
  await (await import("./commands/probe.ts")).probe(expandPaths(files), flags);
});

command(
  "fuzz [properties...]",
  "test built-in properties on generated programs",
  ...COMMON,
  addSearchFlags,
)
  .option("--emit <folder>", "save each generated program as a .rs file")
  .addHelpText("after", `\nProperties (all but rustc by default):\n${PROPERTY_HELP}`)
  .action(async (properties: string[], flags: Flags) => {
    await (await import("./commands/fuzz.ts")).fuzz(properties, flags);
  });

command(
  "import <source>",
  "make a claim file from a saved thread, a Discourse topic or a GitHub issue",
  addLanguageFlags,
)
  .option("-o, --output <file>", "write the claim file here, whole or not at all")
  .option("--json", "print one JSON object")
  .addOption(new Option("--markdown", "print the claim file, as by default").conflicts("json"))
  .option("--html <file>", "also write the report on its claims")
  .option("--timeout <seconds>", "how long the download may take", seconds, 120)
  .action(async (source: string, flags: ImportFlags) => {
    await (await import("./commands/import.ts")).importSource(source, flags);
  });

command("desugar <file>", "print a program that uses a variant as standard Rust", addLanguageFlags)
  .option("--json", "print one JSON object")
  .action(async (file: string, flags: Flags) => {
    await (await import("./commands/desugar.ts")).desugar(file, flags);
  });

command("merge <files...>", "combine the JSON results of shards", addOutputFlags).action(
  async (files: string[], flags: Flags) => {
    await (await import("./commands/merge.ts")).merge(expandPaths(files), flags);
  },
);

command("playground", "write one page that does all this in a browser")
  .requiredOption("--html <file>", "the page to write")
  .action(async ({ html }: { html: string }) => {
    await (await import("./commands/playground.ts")).playground(html);
  });

program.command("sandbox", { hidden: true }).action(async () => {
  (await import("./tasks.ts")).serve();
});

// Node ends with status 0 when nothing is left to wait for, finished or not.
const unfinished = (): void => reportError(new Error("the command ended before its work did"));
process.once("beforeExit", unfinished);
guardStreams();

program
  .parseAsync()
  .catch((error: unknown) => {
    if (!(error instanceof CommanderError)) reportError(error);
    else if (error.exitCode !== 0) raiseStatus("malformed");
  })
  .finally(() => process.off("beforeExit", unfinished));
