/** The inside of the sandbox: the work that it can be asked for, and the loop that answers. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { desugarSource } from "../machine/driver/desugar.ts";
import type { RunOptions, RunResult } from "../machine/result.ts";
import { testProperty } from "../properties/builtin/fuzz.ts";
import { runExplained } from "../properties/callers/harm.ts";
import { programSource } from "../properties/campaign/slice.ts";
import { CampaignError, type PropertyName } from "../properties/campaign/spec.ts";
import type { Tally } from "../properties/campaign/tally.ts";
import { decideClaim } from "../properties/claims/decide.ts";
import { type Claim, type ClaimFile, readClaimFile } from "../properties/claims/read.ts";
import { markSnippet } from "../properties/import/marks.ts";
import type { MarkedBlock } from "../properties/import/result.ts";
import type { Snippet } from "../properties/import/observe.ts";
import type { ClaimResult, PropertyResult } from "../properties/result.ts";
import { campaignOf } from "../properties/subjects.ts";
import { type BookSettings, openBook } from "./book.ts";
import { tuneForSearch } from "./engine.ts";
import { withFileErrors } from "./files.ts";
import type { Flags } from "./options.ts";
import { type CampaignRun, Searches } from "./searches.ts";
import { InputError } from "./status.ts";

export type Request =
  | { readonly kind: "start"; readonly flags: Flags; readonly purpose: "search" | "run" }
  | { readonly kind: "call"; readonly name: keyof Tasks; readonly args: readonly unknown[] }
  /** End the search that is running, with its result so far. */
  | { readonly kind: "stop" }
  | { readonly kind: "end" };

type Cause = "input" | "memory" | "stack" | "bug";

export type Reply =
  | { readonly kind: "progress"; readonly tally: Tally; readonly end: number }
  | { readonly kind: "value"; readonly value: unknown }
  | { readonly kind: "error"; cause: Cause; readonly message: string; readonly stack?: string };

export interface Searched<Result> {
  readonly result: Result;
  readonly campaign?: CampaignRun;
}

export class Tasks {
  constructor(private readonly searches: Searches) {}

  read(markdown: string, file: string, book?: BookSettings): ClaimFile & { filesRead: string[] } {
    const filesRead: string[] = [];
    const opened = book && openBook(book, (other) => filesRead.push(other));
    return { ...readClaimFile(markdown, file, opened), filesRead };
  }

  run(source: string, options: RunOptions): RunResult {
    return runExplained(source, options);
  }

  async claim(claim: Claim): Promise<Searched<ClaimResult>> {
    if (claim.kind !== "program") this.searches.announce();
    const result = await decideClaim(claim, this.searches.options);
    return { result, campaign: this.searches.takeLatest() };
  }

  mark(snippet: Snippet, earlier: readonly string[], options: RunOptions): MarkedBlock[] {
    return markSnippet(snippet, earlier, options);
  }

  async property(property: PropertyName): Promise<Searched<PropertyResult>> {
    this.searches.announce();
    const result = await testProperty(property, this.searches.options);
    return { result, campaign: this.searches.takeLatest() };
  }

  emit(folder: string, property: PropertyName, { spec, tally }: CampaignRun): void {
    for (let index = tally.from; index < tally.to; index++) {
      const source = programSource(campaignOf(spec), index);
      const name = `${property.replaceAll("-", "_")}_${String(index).padStart(6, "0")}.rs`;
      const plain = desugarSource(source, spec.options) ?? source;
      withFileErrors(`write to ${folder}`, () => writeFileSync(join(folder, name), plain));
    }
  }
}

/** Runs on a thread of its own, so that work which never yields does not outlive a killed command. */
const WATCH_PARENT = `
  const parent = require("node:worker_threads").workerData;
  setInterval(() => process.ppid === parent || process.kill(process.pid, "SIGKILL"), 500);`;

function causeOf(error: NodeJS.ErrnoException): Cause {
  if (error instanceof InputError || error instanceof CampaignError) return "input";
  if (error.code === "ERR_WORKER_OUT_OF_MEMORY") return "memory";
  if (!(error instanceof RangeError)) return "bug";
  if (/call stack/.test(error.message)) return "stack";
  return /allocation failed|maximum size|string length/.test(error.message) ? "memory" : "bug";
}

function reply(message: Reply): void {
  process.send!(message, () => undefined);
}

async function answer(tasks: Tasks, name: keyof Tasks, args: readonly unknown[]): Promise<void> {
  try {
    reply({ kind: "value", value: await Reflect.apply(tasks[name], tasks, args) });
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    reply({ kind: "error", cause: causeOf(error), message: error.message, stack: error.stack });
  }
}

export function serve(): void {
  if (!process.send) throw new InputError("this command is for borrowlab's own use");
  const parent = process.ppid;
  let searches: Searches;
  // A terminal sends Ctrl-C here too, and the command decides what it means.
  process.on("SIGINT", () => undefined);
  process.on("disconnect", () => process.exit());
  process.on("message", (request: Request) => {
    if (request.kind === "start") {
      if (request.purpose === "search") tuneForSearch();
      new Worker(WATCH_PARENT, { eval: true, workerData: parent, execArgv: [] }).unref();
      searches = new Searches(request.flags, (tally, end) =>
        reply({ kind: "progress", tally, end }),
      );
    } else if (request.kind === "call")
      void answer(new Tasks(searches), request.name, request.args);
    else if (request.kind === "stop") searches.interrupted = true;
    else void searches.close().finally(() => process.exit());
  });
}
