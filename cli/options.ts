/** The flags that the commands share. */
import { type Command, InvalidArgumentError, Option } from "commander";
import type { RunOptions } from "../machine/result.ts";
import { parseSchedule } from "../machine/search/schedule.ts";
import { OWNERSHIP_CODES } from "../semantics/ownership-codes.ts";
import { VARIANTS, variantsNamed } from "../semantics/variants/registry.ts";

export interface Flags {
  readonly json?: boolean;
  readonly markdown?: boolean;
  readonly html?: string;
  readonly trace?: boolean;
  readonly test?: boolean;
  readonly explain?: boolean;
  readonly crossCheck?: boolean;
  readonly why?: boolean;
  readonly bless?: boolean;
  readonly edition?: string;
  readonly model?: RunOptions["model"];
  readonly with?: string[];
  readonly proposals?: RunOptions["proposals"];
  readonly allow?: string[];
  readonly maxSteps?: number;
  readonly maxExecutions?: number;
  readonly plainMachine?: boolean;
  readonly schedule?: string;
  readonly seed?: number;
  readonly runs?: number;
  readonly start?: number;
  readonly time?: number;
  readonly exhaustive?: number;
  readonly jobs?: number;
  readonly shard?: { readonly index: number; readonly count: number };
  readonly emit?: string;
}

const MAX_JOBS = 256;

function integer(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^-?\d[\d_]*$/.test(text) ? Number(text.replaceAll("_", "")) : NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? "or more" : `to ${most}`;
    throw new InvalidArgumentError(`Give a whole number${least < 0 ? "" : `, ${least} ${range}`}.`);
  };
}

export function seconds(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("Give a number of seconds above 0.");
}

function shard(text: string): Flags["shard"] {
  const [index = 0, count = 0] = /^\d{1,9}\/\d{1,9}$/.test(text) ? text.split("/").map(Number) : [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Give I/N, with I from 1 to N.");
}

/** A repeatable flag, which also takes a comma-separated list. */
function someOf(known: readonly string[]): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => {
    const names = text.split(",");
    if (names.every((name) => known.includes(name))) return [...new Set([...earlier, ...names])];
    throw new InvalidArgumentError(`Allowed choices are ${known.join(", ")}.`);
  };
}

const isClaimFile = (word: string): boolean => /\.(?:md|markdown)$/i.test(word);

/** Replaces each file after `--with` by its proposals. Only then is Markdown's parser loaded. */
async function loadProposals(command: Command): Promise<void> {
  const words = command.opts<Flags>().with ?? [];
  const paths = words.filter(isClaimFile);
  if (paths.length === 0) return;
  const names = words.filter((word) => !isClaimFile(word));
  const language = await (await import("./proposals.ts")).languageWith(names, paths);
  command.setOptionValue("with", language.with).setOptionValue("proposals", language.proposals);
}

function variantList(text: string, earlier: string[] = []): string[] {
  const words = [...new Set([...earlier, ...text.split(",")])];
  try {
    const variants = variantsNamed(words.filter((word) => !isClaimFile(word)));
    return [...variants.map(({ name }) => name), ...words.filter(isClaimFile)];
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

export function schedule(text: string): string {
  if (parseSchedule(text)) return text;
  throw new InvalidArgumentError("Give a schedule as a result printed it, such as 0x2,1,2:1.");
}

export function addOutputFlags(command: Command): Command {
  return command
    .option("--json", "print one JSON object a line")
    .addOption(new Option("--markdown", "print a reply to paste into a thread").conflicts("json"))
    .option("--html <file>", "also write one self-contained report")
    .option("--trace", "show the steps of each run");
}

export function addLanguageFlags(command: Command): Command {
  const variants = VARIANTS.map(({ name }) => name);
  const editions = ["2018", "2021", "2024"];
  const models = ["stacked", "tree", "both", "none"];
  return command
    .addOption(new Option("--edition <year>", "2024 by default").choices(editions))
    .addOption(new Option("--model <name>", "aliasing model, stacked by default").choices(models))
    .option(
      "--with <variant>",
      `switch on a variant (${variants.join(", ")}) or the proposals of FILE.md`,
      variantList,
    )
    .hook("preAction", loadProposals)
    .option("--allow <code>", "run in spite of this ownership error", someOf(OWNERSHIP_CODES))
    .option("--max-steps <n>", "the machine's step limit", integer(1))
    .option("--max-executions <n>", "how many schedules of threads to explore at most", integer(1))
    .option("--plain-machine", "run by the plain rules, with no optimisation");
}

export function addSearchFlags(command: Command): Command {
  return command
    .option("--seed <n>", "seed of the generated programs", integer(Number.MIN_SAFE_INTEGER))
    .option("--runs <n>", "how many programs to try for each law or property", integer(1))
    .option("--time <seconds>", "search each law or property for this long", seconds)
    .option("--exhaustive <size>", "try every program up to this size", integer(0))
    .option("--start <n>", "go on with a stopped search from this program", integer(0))
    .option("--jobs <n>", "threads to search on, one a core by default", integer(1, MAX_JOBS))
    .addOption(
      new Option("--shard <i/n>", "run one slice, for `merge`").argParser(shard).conflicts("time"),
    );
}

export function addCrossCheckFlag(command: Command): Command {
  return command.option(
    "--cross-check",
    "also ask rustc. This compiles the programs and runs them natively, with your rights",
  );
}

export function runOptionsOf(flags: Flags): RunOptions {
  return {
    edition: flags.edition === undefined ? undefined : (Number(flags.edition) as 2024),
    model: flags.model,
    with: flags.with,
    proposals: flags.proposals,
    allow: flags.allow,
    maxSteps: flags.maxSteps,
    maxExecutions: flags.maxExecutions,
    plainMachine: flags.plainMachine,
  };
}

export function wantsTrace(flags: Flags): boolean {
  return flags.trace === true || flags.html !== undefined;
}
