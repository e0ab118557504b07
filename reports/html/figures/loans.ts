/** The lifetimes of a rejected function's loans, drawn beside its source. */
import type { Element } from "hast";
import { s } from "hastscript";
import type { DiagnosticReport, LoanReport } from "../../../machine/result.ts";
import { type Listing, lineText } from "../listing.ts";
import { clipped } from "../text.ts";
import { SMALL_CHARACTER, drawing, label, rectangle, widest, widthOf } from "./svg.ts";

const ROW = 22;
const LANE = 22;
const KEY_ROW = 16;
const MOST_LOANS = 5;
const MOST_LINES = 40;

export function loansDrawing(error: DiagnosticReport, listing: Listing): Element | undefined {
  const loans = chosenLoans(error.loans ?? []);
  if (loans.length === 0) return undefined;
  const lines = shownLines(loans, error.line);
  const texts = dedented(lines.map((line) => lineText(listing, line)));
  const top = loans.length * KEY_ROW + 8;
  const middleOf = (line: number): number => top + (lines.indexOf(line) + 0.5) * ROW;
  const codeX = loans.length * LANE + widthOf(String(lines.at(-1)), SMALL_CHARACTER) + 16;
  const verdict = `✗ ${error.code ?? "error"}`;
  const verdictX = codeX + widthOf(texts[lines.indexOf(error.line)]!) + 10;
  const keys = loans.map(({ place, mutable, conflicts }) => {
    return `${mutable ? "&mut " : "&"}${clipped(place, 24)}${conflicts ? `: still live at line ${error.line}` : ""}`;
  });
  const width =
    Math.max(
      codeX + widest(texts),
      verdictX + widthOf(verdict),
      loans.length * LANE + widest(keys, SMALL_CHARACTER),
    ) + 8;
  const parts = [
    rectangle({ x: 0, y: middleOf(error.line) - ROW / 2, width, height: ROW }, "conflict"),
  ];
  for (const [index, line] of lines.entries()) {
    parts.push(
      label(codeX - 8, middleOf(line), String(line), "small faint end"),
      label(codeX, middleOf(line), texts[index]!, "source"),
    );
  }
  parts.push(label(verdictX, middleOf(error.line), verdict, "bad strong"));
  for (const [index, loan] of loans.entries()) {
    const x = 10 + index * LANE;
    const keyY = 8 + index * KEY_ROW;
    const live = lines.filter((line) => line === loan.line || loan.liveLines.includes(line));
    const bars = live.map((line) => {
      const from = middleOf(line) - (line === loan.line ? 0 : ROW / 2);
      const to = middleOf(line) + (line === live.at(-1) ? 6 : ROW / 2);
      return `M${x},${from}V${to}`;
    });
    parts.push(
      s(
        "g.loan",
        { class: [loan.mutable ? "mutable" : "shared", loan.conflicts ? "conflicting" : ""] },
        s("path.leader", { d: `M${x + 6},${keyY}H${x}V${middleOf(live[0] ?? error.line)}` }),
        s("path.bar", { d: bars.join("") }),
        lines.includes(loan.line)
          ? s("circle", { cx: x, cy: middleOf(loan.line), r: 5.5 })
          : undefined,
        label(x + 9, keyY, keys[index]!, `small strong ${loan.conflicts ? "bad" : "accent"}`),
      ),
    );
    if (loan.conflicts && loan.line !== error.line) {
      parts.push(
        s("path.cross", { d: `M${x - 7},${middleOf(error.line) - 7}l14,14m0,-14l-14,14` }),
      );
    }
  }
  return drawing(width, top + lines.length * ROW + 2, `Loans: ${keys.join("; ")}`, parts);
}

/** The conflicting loans, then those that last beyond their own line. */
function chosenLoans(loans: readonly LoanReport[]): LoanReport[] {
  const lasting = loans.filter(
    ({ conflicts, line, liveLines }) => !conflicts && liveLines.some((live) => live !== line),
  );
  return [...loans.filter(({ conflicts }) => conflicts), ...lasting]
    .slice(0, MOST_LOANS)
    .sort((a, b) => a.line - b.line);
}

function shownLines(loans: readonly LoanReport[], errorLine: number): number[] {
  const all = [errorLine, ...loans.flatMap(({ line, liveLines }) => [line, ...liveLines])];
  const first = Math.max(Math.min(...all), errorLine - MOST_LINES / 2);
  const last = Math.min(Math.max(...all), errorLine + MOST_LINES / 2);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function dedented(texts: readonly string[]): string[] {
  const spaced = texts.map((text) => text.replaceAll("\t", "    "));
  const indent = Math.min(...spaced.filter((text) => text.trim()).map((text) => text.search(/\S/)));
  return spaced.map((text) => clipped(text.slice(indent), 52));
}
