/** The log of a job under GitHub Actions, whose runner takes some lines of it for commands. */
import { isAbsolute, relative, resolve, sep } from "node:path";
import type { Annotation } from "../reports/annotations.ts";
import { safe } from "../reports/terminal/text.ts";

const COMMANDS =
  "error|warning|notice|debug|echo|group|endgroup|stop-commands|save-state|(?:add|remove|set)-\\w+";
/** The runner also obeys an older form, `##[name]`, anywhere in a line. */
const COMMAND = new RegExp(`(?<=^[^\\S\\n]{0,4096}):(?=:(?:${COMMANDS})\\b)|#(?=#\\[\\w)`, "gim");

export function isUnderActions(): boolean {
  return process.env.GITHUB_ACTIONS === "true";
}

/** Spells out the start of what the runner would obey. JSON still means the same. */
export function withoutCommands(text: string): string {
  if (!isUnderActions()) return text;
  return text.replace(COMMAND, (char) => (char === ":" ? "\\u003a" : "\\u0023"));
}

function escaped(text: string, special: RegExp): string {
  const lines = withoutCommands(text.split("\n").map(safe).join("\n"));
  return lines.replace(special, (char) => encodeURIComponent(char));
}

/** GitHub finds a file by its path in the repository, wherever the step runs. */
function pathInRepository(file: string): string {
  const path = relative(process.env.GITHUB_WORKSPACE ?? ".", resolve(file));
  const parts = path.split(sep);
  return parts[0] === ".." || isAbsolute(path) ? file : parts.join("/");
}

export function commandFor({ level, file, line, column, title, message }: Annotation): string {
  const place =
    file === undefined || file === "-" ? {} : { file: pathInRepository(file), line, col: column };
  const properties = Object.entries({ ...place, title })
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}=${escaped(String(value), /[%\n:,]/g)}`);
  return `::${level} ${properties.join(",")}::${escaped(message, /[%\n]/g)}\n`;
}
