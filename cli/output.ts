/** Prints each result as it arrives, in the form asked for, and writes the report at the end. */
import type { RunResult } from "../machine/result.ts";
import type { ClaimResult, PropertyResult } from "../properties/result.ts";
import { jsonLine } from "../reports/json.ts";
import {
  claimMarkdown,
  markdownFooter,
  propertyMarkdown,
  runMarkdown,
} from "../reports/markdown.ts";
import type { Standing } from "../reports/outcome.ts";
import {
  standingOfClaim,
  standingOfProperty,
  standingOfRun,
  summarise,
} from "../reports/outcome.ts";
import { claimLines, propertyLines } from "../reports/terminal/claims.ts";
import { runLines, verdictText } from "../reports/terminal/run.ts";
import { listingOf } from "../reports/terminal/snippet.ts";
import { safe } from "../reports/terminal/text.ts";
import { VERSION } from "../reports/version.ts";
import {
  commandLine,
  isolated,
  notify,
  print,
  printLines,
  problems,
  terminalPaint,
} from "./console.ts";
import { isSameFile, writeAtomically } from "./files.ts";
import type { Flags } from "./options.ts";
import { InputError, raiseStatus } from "./status.ts";

export class Output {
  private readonly paint = terminalPaint();
  private readonly standings: Standing[] = [];
  private warnings = 0;
  private readonly files: { file: string; markdown: string; claims: ClaimResult[] }[] = [];
  private readonly runs: { file: string; source: string; result: RunResult }[] = [];
  private readonly properties: PropertyResult[] = [];

  constructor(
    private readonly flags: Flags,
    inputs: readonly string[],
  ) {
    const { html } = flags;
    if (html === undefined) return;
    if (html === "") throw new InputError("--html needs the name of a file");
    if (/\.(md|markdown|rs)$/i.test(html) || inputs.some((input) => isSameFile(input, html))) {
      throw new InputError(`--html would overwrite ${html}; give it the name of a new .html file`);
    }
  }

  /** `extra` holds further JSON fields. */
  run(file: string, source: string, result: RunResult, extra?: object): void {
    raiseStatus(standingOfRun(result));
    if (this.flags.html) this.runs.push({ file, source, result });
    this.emit(
      { file, ...result, ...extra },
      () => runMarkdown(file, source, result),
      () => [
        ...runLines(result, listingOf(file, source), this.paint, this.flags.trace),
        `${safe(file)}: ${verdictText(result, this.paint)}`,
      ],
    );
  }

  /** The claims that follow are of this file. */
  startFile(file: string, markdown: string): void {
    if (this.flags.html) this.files.push({ file, markdown, claims: [] });
  }

  claim(claim: ClaimResult, extra?: object): void {
    const standing = standingOfClaim(claim);
    this.standings.push(standing);
    this.warnings += claim.warnings?.length ?? 0;
    if (standing !== "failed" || !this.flags.bless) raiseStatus(standing);
    this.files.at(-1)?.claims.push(claim);
    this.emit(
      { ...claim, ...extra },
      () => claimMarkdown(claim),
      () => claimLines(claim, this.paint, this.flags.trace),
    );
    if (claim.malformed)
      notify(`borrowlab: ${claim.file}:${claim.malformed.line}: ${claim.reason}`);
  }

  property(property: PropertyResult, extra?: object): void {
    raiseStatus(standingOfProperty(property));
    this.properties.push(property);
    this.emit(
      { ...property, ...extra },
      () => propertyMarkdown(property),
      () => propertyLines(property, this.paint, this.flags.trace),
    );
  }

  async finish(): Promise<void> {
    const { json, markdown, html } = this.flags;
    const command = commandLine();
    if (!json && this.standings.length > 0)
      print(`${markdown ? "" : "\n"}${summarise(this.standings, this.warnings)}.\n`);
    if (markdown) print(`\n${markdownFooter(command, problems)}`);
    if (html === undefined) return;
    await isolated(html, async () => {
      const { renderReport } = await import("../reports/html/report.ts");
      const { files, runs, properties } = this;
      const text = renderReport({ version: VERSION, command, files, runs, properties, problems });
      writeAtomically(html, { text, encoding: "utf-8" });
      notify(`Wrote ${html}`);
    });
  }

  private emit(json: object, markdown: () => string, terminal: () => string[]): void {
    if (this.flags.json) print(jsonLine(json, this.flags));
    else if (this.flags.markdown) print(markdown());
    else printLines(terminal());
  }
}
