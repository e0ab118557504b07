import { runSource } from "../../machine/run.ts";
import { decideClaim } from "../../properties/claims/decide.ts";
import { readClaims } from "../../properties/claims/read.ts";
import { renderReport } from "../../reports/html/report.ts";
import { EXAMPLES } from "../../reports/playground/examples.ts";

const BLANK = { version: "1.2.3", command: "borrowlab check", files: [], runs: [], properties: [] };

export const example = (title) => EXAMPLES.find((one) => one.title === title).text;

export const fenced = (title, info, text) =>
  `## ${title}\n\n\`\`\`${info}\n${text.trim()}\n\`\`\`\n\n`;

export async function reportOfClaims(markdown, file = "claims.md", command = BLANK.command) {
  const claims = [];
  for (const claim of readClaims(markdown, file)) {
    claims.push(await decideClaim(claim, { trace: true, run: { explain: true } }));
  }
  return renderReport({ ...BLANK, command, files: [{ file, markdown, claims }] });
}

export function reportOfProgram(source, options = {}) {
  const result = runSource(source, { trace: true, explain: true, ...options });
  return renderReport({ ...BLANK, runs: [{ file: "a.rs", source, result }] });
}

/** Markup that would show itself by an element, a request or a dialog. */
export const MARKUP = `</script></title><!--<img id=injected src=x onerror=alert(1)>`;
