/** Renders the library's results as `--markdown` and `--html` do. */
import type { RunResult } from "../machine/result.ts";
import { checkText } from "../properties/options.ts";
import type { ClaimResult, PropertyResult } from "../properties/result.ts";
import { claimMarkdown, markdownFooter, propertyMarkdown, runMarkdown } from "./markdown.ts";
import { summariseClaims } from "./outcome.ts";
import { VERSION } from "./version.ts";

/** The result of `run` does not hold its program, so that goes beside it. */
type RunWithSource = RunResult & { readonly source: string; readonly file?: string };

export type Renderable = ClaimResult | PropertyResult | RunWithSource;

const UNNAMED = "main.rs";

const isClaim = (result: Renderable): result is ClaimResult => "kind" in result;
const isProperty = (result: Renderable): result is PropertyResult => "property" in result;
const isRun = (result: Renderable): result is RunWithSource => "verdict" in result;

function listOf(results: Renderable | readonly Renderable[]): Renderable[] {
  const list = [results].flat();
  for (const result of list) {
    const isObject = typeof result === "object" && result !== null;
    if (!isObject || ![isClaim, isProperty, isRun].some((is) => is(result))) {
      throw new TypeError("the results must be those that borrowlab's functions return");
    }
    if (isRun(result)) checkText("the `source` beside the result of `run`", result.source);
  }
  return list;
}

/** A reply to paste into a thread. */
export function renderMarkdown(results: Renderable | readonly Renderable[]): string {
  const list = listOf(results);
  const parts = list.map((result) => {
    if (isClaim(result)) return claimMarkdown(result);
    if (isProperty(result)) return propertyMarkdown(result);
    return runMarkdown(result.file ?? UNNAMED, result.source, result);
  });
  const claims = list.filter(isClaim);
  const summary = claims.length > 0 ? `${summariseClaims(claims)}.\n\n` : "";
  return parts.join("") + summary + markdownFooter(undefined, []);
}

/** One self-contained page. `files` holds the claim files' texts by name, for their prose. */
export async function renderHtml(
  results: Renderable | readonly Renderable[],
  files: Readonly<Record<string, string>> = {},
): Promise<string> {
  const list = listOf(results);
  const texts = new Map(Object.entries(files));
  for (const [name, text] of texts) checkText(`the text of \`${name}\``, text);
  const claims = list.filter(isClaim);
  const { renderReport } = await import("./html/report.ts");
  return renderReport({
    version: VERSION,
    files: [...new Set(claims.map(({ file }) => file))].map((file) => ({
      file,
      markdown: texts.get(file),
      claims: claims.filter((claim) => claim.file === file),
    })),
    runs: list
      .filter(isRun)
      .map((result) => ({ file: result.file ?? UNNAMED, source: result.source, result })),
    properties: list.filter(isProperty),
  });
}
