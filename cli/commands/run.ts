import type { DiagnosticReport, RunOptions, RunResult } from "../../machine/result.ts";
import { answer } from "../../properties/fragments/answer.ts";
import { LIMITS } from "../../semantics/limits.ts";
import { isolated } from "../console.ts";
import { readText, type TextFile } from "../files.ts";
import { type Flags, runOptionsOf, wantsTrace } from "../options.ts";
import { Output } from "../output.ts";
import type { Sandbox } from "../sandbox.ts";

const TOO_LARGE = `the file's size in bytes is over the limit of ${LIMITS.sourceBytes}`;

function overLimit(reason: string): RunResult {
  return { verdict: "limit", stdout: "", diagnostics: [], reason };
}

function fileWarning(message: string): DiagnosticReport {
  return { level: "warning", code: null, message, line: 1, column: 1, endLine: 1, endColumn: 1 };
}

/** Only a search for harm needs the generators. */
async function runHere(text: string, options: RunOptions): Promise<RunResult> {
  if (!options.explain) return answer(text, options);
  return (await import("../../properties/callers/harm.ts")).runExplained(text, options);
}

async function runApart(
  path: string,
  text: string,
  options: RunOptions,
  sandbox: Sandbox,
): Promise<RunResult> {
  const result = await sandbox.decide(path, () => sandbox.call("run", text, options), overLimit);
  if (result.verdict === "limit") await sandbox.renew();
  return result;
}

function withFileWarnings({ text, encoding }: TextFile, result: RunResult): RunResult {
  const diagnostics = [...result.diagnostics];
  if (encoding !== "utf-8") {
    diagnostics.push(
      fileWarning("this file is UTF-16; rustc would refuse it until it is saved as UTF-8"),
    );
  }
  if (text.trim() === "") {
    diagnostics.push(fileWarning("this file is empty; rustc would refuse it for having no `main`"));
  }
  return { ...result, diagnostics };
}

export async function run(paths: readonly string[], flags: Flags): Promise<void> {
  const output = new Output(flags, paths);
  const options: RunOptions = {
    ...runOptionsOf(flags),
    trace: wantsTrace(flags),
    explain: flags.explain || flags.html !== undefined,
    test: flags.test,
    schedule: flags.schedule,
  };
  // A lone file can take no other with it, and is spared the start of a second process.
  const sandbox =
    paths.length > 1 ? new (await import("../sandbox.ts")).Sandbox(flags, "run") : undefined;
  for (const path of paths) {
    await isolated(path, async () => {
      const file = await readText(path, LIMITS.sourceBytes);
      if (!file) {
        const crossCheck = flags.crossCheck ? { agrees: null, note: TOO_LARGE } : undefined;
        return output.run(path, "", { ...overLimit(TOO_LARGE), crossCheck });
      }
      const result = withFileWarnings(
        file,
        sandbox
          ? await runApart(path, file.text, options, sandbox)
          : await runHere(file.text, options),
      );
      const rustc = flags.crossCheck ? await import("../cross-check.ts") : undefined;
      const crossCheck = await rustc?.crossCheck(file.text, result, options);
      output.run(path, file.text, { ...result, crossCheck });
    });
  }
  await sandbox?.close();
  await output.finish();
}
