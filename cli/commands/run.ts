import type { DiagnosticReport, RunOptions, RunResult } from "../../machine/result.ts";
import { runSource } from "../../machine/run.ts";
import { LIMITS } from "../../semantics/limits.ts";
import { isolated } from "../console.ts";
import { readText, type TextFile } from "../files.ts";
import { type Flags, runOptionsOf, wantsTrace } from "../options.ts";
import { Output } from "../output.ts";

const TOO_LARGE: RunResult = {
  verdict: "limit",
  stdout: "",
  diagnostics: [],
  reason: `the file's size in bytes is over the limit of ${LIMITS.sourceBytes}`,
};

function fileWarning(message: string): DiagnosticReport {
  return { level: "warning", code: null, message, line: 1, column: 1, endLine: 1, endColumn: 1 };
}

function runFile({ text, encoding }: TextFile, options: RunOptions): RunResult {
  const result = runSource(text, options);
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
  for (const path of paths) {
    await isolated(path, async () => {
      const file = await readText(path, LIMITS.sourceBytes);
      if (!file) return output.run(path, "", TOO_LARGE);
      const result = runFile(file, options);
      const rustc = flags.crossCheck ? await import("../cross-check.ts") : undefined;
      const crossCheck = await rustc?.crossCheck(path, file.text, result, options);
      output.run(path, file.text, result, { crossCheck });
    });
  }
  await output.finish();
}
