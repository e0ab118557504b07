import { withWarnings } from "../../properties/claims/read.ts";
import { counted } from "../../properties/describe.ts";
import type { Mark } from "../../properties/import/import.ts";
import type { ImportResult } from "../../properties/import/result.ts";
import { unobserved } from "../../properties/import/marks.ts";
import type { Thread } from "../../properties/import/thread.ts";
import type { ClaimResult } from "../../properties/result.ts";
import { jsonLine } from "../../reports/json.ts";
import { VERSION } from "../../reports/version.ts";
import { LIMITS } from "../../semantics/limits.ts";
import { commandLine, isolated, notify, print, problems } from "../console.ts";
import { decide } from "../decide.ts";
import { Download } from "../download.ts";
import { isSameFile, readWholeText, writeAtomically } from "../files.ts";
import { type Flags, runOptionsOf } from "../options.ts";
import { checkReportPath } from "../output.ts";
import { Sandbox } from "../sandbox.ts";
import { isAddress, siteOf } from "../sites.ts";
import { InputError, Unfinished } from "../status.ts";

export interface ImportFlags extends Flags {
  readonly output?: string;
  readonly timeout: number;
}

type Importer = typeof import("../../properties/import/import.ts");

async function readThread(source: string, flags: ImportFlags, importer: Importer): Promise<Thread> {
  if (!isAddress(source)) {
    return importer.readSaved((await readWholeText(source, LIMITS.claimFileBytes)).text, source);
  }
  const { kind, api, token } = siteOf(source);
  const download = new Download(flags.timeout, token);
  const read = kind === "github" ? importer.readGitHub : importer.readDiscourse;
  return read(api, (address) => download.get(address));
}

function markIn(sandbox: Sandbox, flags: Flags): Mark {
  const options = runOptionsOf(flags);
  return async (snippet, earlier) => {
    const blocks = await sandbox.decide(
      "a snippet",
      () => sandbox.call("mark", snippet, earlier, options),
      (reason) => unobserved(snippet, options, reason),
    );
    if (sandbox.interrupted) throw new Unfinished("it was interrupted, and nothing was written");
    if (blocks.some(({ verdict }) => verdict === "limit")) await sandbox.renew();
    return blocks;
  };
}

/** The report that `check --html` would write for the claim file. */
async function reportOn(
  markdown: string,
  file: string,
  flags: Flags,
  sandbox: Sandbox,
): Promise<string> {
  const claims: ClaimResult[] = [];
  for (const claim of withWarnings(await sandbox.call("read", markdown, file))) {
    claims.push((await decide(claim, flags, sandbox)).result);
  }
  const { renderReport } = await import("../../reports/html/report.ts");
  const files = [{ file, markdown, claims }];
  return renderReport({
    version: VERSION,
    command: commandLine(),
    files,
    runs: [],
    properties: [],
    problems,
  });
}

function summaryOf({ posts, claims }: ImportResult): string {
  const snippets = claims.at(-1)?.snippet ?? 0;
  const stale = claims.filter(({ asQuoted }) => asQuoted === false).map(({ snippet }) => snippet);
  const rest = stale.length > 0 ? `; not as its post quotes: snippet ${stale.join(", ")}` : "";
  return `Found ${counted(snippets, "Rust snippet")} in ${counted(posts, "post")}${rest}.`;
}

async function write(path: string, text: string): Promise<void> {
  await isolated(path, () => {
    writeAtomically(path, { text, encoding: "utf-8" });
    notify(`Wrote ${path}`);
  });
}

async function importTo(source: string, flags: ImportFlags, importer: Importer): Promise<void> {
  const thread = await readThread(source, flags, importer);
  const sandbox = new Sandbox(flags, "run");
  sandbox.catchInterrupts();
  try {
    const result = await importer.importThread(thread, markIn(sandbox, flags), flags.proposals);
    const { output, html, json } = flags;
    if (json) print(jsonLine({ source, ...result }));
    if (output !== undefined) await write(output, result.markdown);
    else if (!json) print(result.markdown);
    if (html !== undefined)
      await write(html, await reportOn(result.markdown, output ?? "thread.md", flags, sandbox));
    for (const gap of thread.gaps ?? []) notify(gap);
    notify(summaryOf(result));
  } finally {
    await sandbox.close();
  }
}

export async function importSource(source: string, flags: ImportFlags): Promise<void> {
  const { output } = flags;
  checkReportPath(flags.html, [source]);
  if (output === "") throw new InputError("--output needs the name of a file");
  if (output !== undefined && (output === flags.html || isSameFile(source, output))) {
    throw new InputError(`--output would overwrite ${output}; give it the name of a new file`);
  }
  const importer = await import("../../properties/import/import.ts");
  // An address may hold a password.
  await isolated(source.replace(/\/\/[^/]*@/, "//"), () =>
    importTo(source, flags, importer).catch((error: unknown) => {
      throw error instanceof importer.ImportError ? new InputError(error.message) : error;
    }),
  );
}
