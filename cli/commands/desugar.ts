import { desugarSource } from "../../machine/driver/desugar.ts";
import { runSource } from "../../machine/run.ts";
import { jsonLine } from "../../reports/json.ts";
import { standingOfRun } from "../../reports/outcome.ts";
import { runLines, verdictText } from "../../reports/terminal/run.ts";
import { listingOf } from "../../reports/terminal/snippet.ts";
import { PLAIN, safeLines } from "../../reports/terminal/text.ts";
import { LIMITS } from "../../semantics/limits.ts";
import { isolated, notify, print, printLines } from "../console.ts";
import { readWholeText } from "../files.ts";
import { type Flags, runOptionsOf } from "../options.ts";
import { raiseStatus } from "../status.ts";

export async function desugar(file: string, flags: Flags): Promise<void> {
  await isolated(file, async () => {
    const { text } = await readWholeText(file, LIMITS.sourceBytes);
    const options = runOptionsOf(flags);
    const checked = runSource(text, { ...options, checkOnly: true });
    const standard = (options.with ?? []).length === 0;
    // Without `--with`, a variant's syntax is an error, and echoing it would hide that.
    const plain = standard && checked.verdict !== "ok" ? undefined : desugarSource(text, options);
    if (flags.json) print(jsonLine({ file, plain: plain ?? null }));
    if (plain !== undefined) {
      if (flags.json) return;
      return process.stdout.isTTY ? printLines(safeLines(plain)) : print(plain);
    }
    runLines(checked, listingOf(file, text), PLAIN).forEach(notify);
    const why = standard
      ? "name its variant with --with"
      : "standard Rust cannot say the same as this program";
    notify(`borrowlab: ${file}: ${why} (as it stands: ${verdictText(checked, PLAIN)})`);
    raiseStatus(checked.verdict === "ok" ? "undecided" : standingOfRun(checked));
  });
}
