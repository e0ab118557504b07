/** Text for a terminal, in which nothing that a user or a program wrote can act as a command. */

export type Tone = "good" | "bad" | "warn" | "note" | "dim" | "bold";
export type Paint = (tone: Tone, text: string) => string;

const SGR: Record<Tone, string> = {
  good: "1;32",
  bad: "1;31",
  warn: "1;33",
  note: "1;34",
  dim: "2",
  bold: "1",
};

export const PLAIN: Paint = (_tone, text) => text;
export const COLOURED: Paint = (tone, text) => `\x1b[${SGR[tone]}m${text}\x1b[0m`;

const CONTROL = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line, with control and direction characters spelled out. */
export function safe(text: string): string {
  return text.replace(CONTROL, (char) => {
    if (char === "\t") return "    ";
    return char === "\n" ? "\\n" : `\\u{${char.charCodeAt(0).toString(16)}}`;
  });
}

export function safeLines(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n").map(safe);
}

export function indent(lines: readonly string[], by = "  "): string[] {
  return lines.map((line) => (line === "" ? line : by + line));
}

/** A program's output behind a bar, so that it cannot pass for a verdict. */
export function quoted(text: string, paint: Paint): string[] {
  return safeLines(text).map((line) => `${paint("dim", "│")} ${line}`);
}
