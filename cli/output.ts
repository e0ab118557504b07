/** Prints each result as it arrives, in the form asked for, and writes the report at the end. */
import type { RunResult } from "../machine/result.ts";
import { counted } from "../properties/describe.ts";
import type { ClaimResult, PropertyResult } from "../properties/result.ts";
import {
  type Annotation,
  claimAnnotations,
  propertyAnnotations,
  runAnnotations,
} from "../reports/annotations.ts";
import {
  type CrossChecked,
  crossChecksOf,
  crossCheckSuffix,
  describeCrossCheck,
  summariseCrossChecks,
  withCrossCheck,
} from "../reports/cross-check.ts";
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
  summariseProbes,
} from "../reports/outcome.ts";
import { isProbe, placeOf } from "../reports/probes.ts";
import { claimLines, propertyLines } from "../reports/terminal/claims.ts";
import { crossCheckLines, runLines, verdictText } from "../reports/terminal/run.ts";
import { listingOf } from "../reports/terminal/snippet.ts";
import { safe } from "../reports/terminal/text.ts";
import { VERSION } from "../reports/version.ts";
import { isUnderActions } from "./actions.ts";
import {
  annotate,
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

export function checkReportPath(html: string | undefined, inputs: readonly string[]): void {
  if (html === undefined) return;
  if (html === "") throw new InputError("--html needs the name of a file");
  if (/\.(md|markdown|rs)$/i.test(html) || inputs.some((input) => isSameFile(input, html))) {
    throw new InputError(`--html would overwrite ${html}; give it the name of a new .html file`);
  }
}

export class Output {
  private readonly paint = terminalPaint();
  private readonly standings: Standing[] = [];
  private readonly crossChecks: CrossChecked[] = [];
  private warnings = 0;
  private probed = 0;
  private readonly files: { file: string; markdown: string; claims: ClaimResult[] }[] = [];
  private readonly runs: { file: string; source: string; result: RunResult }[] = [];
  private readonly properties: PropertyResult[] = [];

  constructor(
    private readonly flags: Flags,
    inputs: readonly string[],
  ) {
    checkReportPath(flags.html, inputs);
  }

  run(file: string, source: string, result: RunResult & CrossChecked): void {
    raiseStatus(standingOfRun(result));
    if (this.flags.html) this.runs.push({ file, source, result });
    this.emit(
      { file, ...result },
      () => runMarkdown(file, source, result),
      () => [
        ...runLines(result, listingOf(file, source), this.paint, this.flags.trace),
        ...crossCheckLines(result, this.paint),
        `${safe(file)}: ${verdictText(result, this.paint)}${crossCheckSuffix(result)}`,
      ],
    );
    this.noteCrossCheck(file, result);
    this.annotate(() => runAnnotations(file, result));
  }

  /** The claims that follow are of this file. */
  startFile(file: string, markdown: string): void {
    if (this.flags.html) this.files.push({ file, markdown, claims: [] });
  }

  /** `extra` holds further JSON fields. */
  claim(claim: ClaimResult & CrossChecked, extra?: object): void {
    this.count(claim);
    this.emit(
      { ...claim, ...extra },
      () => claimMarkdown(claim),
      () => claimLines(claim, this.paint, this.flags.trace),
    );
    this.noteCrossCheck(placeOf(claim), claim);
    if (claim.malformed)
      notify(`borrowlab: ${claim.file}:${claim.malformed.line}: ${claim.reason}`);
    this.annotate(() => claimAnnotations(claim));
  }

  /** It was shown before. The terminal only recalls it, if it is not as marked. */
  unchangedClaim(claim: ClaimResult & CrossChecked): void {
    this.count(claim);
    this.countCrossCheck(claim);
    const isSettled = withCrossCheck(standingOfClaim(claim), claim) === "passed";
    if (isSettled || this.flags.json || this.flags.markdown) return;
    printLines([`${claimLines(claim, this.paint)[0]} (unchanged)`]);
  }

  property(property: PropertyResult, extra?: object): void {
    raiseStatus(standingOfProperty(property));
    this.properties.push(property);
    this.emit(
      { ...property, ...extra },
      () => propertyMarkdown(property),
      () => propertyLines(property, this.paint, this.flags.trace),
    );
    this.annotate(() => propertyAnnotations(property));
  }

  async finish(): Promise<void> {
    const { json, markdown, html } = this.flags;
    const command = commandLine();
    this.annotate(() =>
      problems.map((message) => ({ level: "error", title: "borrowlab", message })),
    );
    if (!json && this.standings.length > 0) {
      const isProbing = this.probed === this.standings.length;
      const counts = isProbing
        ? summariseProbes(this.standings)
        : summarise(this.standings, this.warnings);
      const summary = counts + summariseCrossChecks(this.crossChecks);
      const rest = problems.length > 0 ? `; ${counted(problems.length, "problem")}` : "";
      print(`${markdown ? "" : "\n"}${summary}${rest}.\n`);
    }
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

  private count(claim: ClaimResult): void {
    const standing = standingOfClaim(claim);
    this.standings.push(standing);
    if (isProbe(claim)) this.probed++;
    this.warnings += claim.warnings?.length ?? 0;
    if (standing !== "failed" || !this.flags.bless) raiseStatus(standing);
    this.files.at(-1)?.claims.push(claim);
  }

  private countCrossCheck(result: CrossChecked): void {
    raiseStatus(withCrossCheck("passed", result));
    if (result.crossCheck) this.crossChecks.push({ crossCheck: result.crossCheck });
  }

  private annotate(annotations: () => Annotation[]): void {
    const { json, markdown } = this.flags;
    if (isUnderActions()) annotate(annotations(), json === true || markdown === true);
  }

  /** Where the result goes to a file or a pipe, the user still hears of its cross-check. */
  private noteCrossCheck(subject: string, result: CrossChecked): void {
    this.countCrossCheck(result);
    if (process.stdout.isTTY && !this.flags.json) return;
    for (const check of crossChecksOf(result)) {
      notify(`cross-check of ${subject}${describeCrossCheck(check)}`);
    }
  }

  private emit(json: object, markdown: () => string, terminal: () => string[]): void {
    if (this.flags.json) print(jsonLine(json, this.flags));
    else if (this.flags.markdown) print(markdown());
    else printLines(terminal());
  }
}
