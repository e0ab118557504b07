/** Reads the claims of the files and folders that `check` is given. */
import { resolve } from "node:path";
import type { LineRange } from "../properties/claims/includes.ts";
import { type Claim, type ClaimFile, withWarnings } from "../properties/claims/read.ts";
import type { ClaimWarning } from "../properties/result.ts";
import { LIMITS } from "../semantics/limits.ts";
import { bookOf, type BookSettings } from "./book.ts";
import { isolated, notify, reportError } from "./console.ts";
import { readWholeText, type TextFile } from "./files.ts";
import { readFolder } from "./folders.ts";
import type { Flags } from "./options.ts";
import type { Sandbox } from "./sandbox.ts";
import { InputError } from "./status.ts";

const HOW_TO_CLAIM = "a claim is a ```rust or ```law block";
const WHOLE: LineRange = [1, Infinity];

interface Source {
  readonly path: string;
  readonly file: TextFile;
  readonly book?: BookSettings;
}

export interface Input extends Source {
  readonly claims: readonly Claim[];
}

/** A file that was read, and the parts of it that count: a book may include only some lines. */
interface Reading extends Source {
  readonly content: ClaimFile;
  readonly ranges: LineRange[];
}

function covers({ ranges }: Reading, { line = 1 }: { readonly line?: number }): boolean {
  return ranges.some(([first, last]) => first <= line && line <= last);
}

export class ClaimFiles {
  readonly inputs: Input[] = [];
  /** What could not be read. Each has been reported. */
  readonly skipped: string[] = [];

  /** `onRead` hears of the other files that the claims depend on. */
  constructor(
    private readonly flags: Flags,
    private readonly sandbox: Sandbox,
    private readonly onRead?: (file: string) => void,
  ) {}

  async add(given: string): Promise<void> {
    const inputs = await isolated(given, () => this.readPath(given));
    if (inputs) this.inputs.push(...inputs);
    else this.skipped.push(given);
  }

  private async readPath(given: string): Promise<Input[]> {
    const folder = readFolder(given);
    const readings = new Map<string, Reading>();
    const skippedBefore = this.skipped.length;
    for (const path of folder?.files ?? [given]) {
      const reading = await isolated(path, () =>
        this.readFile(path, bookOf(path, this.flags.edition, this.onRead), WHOLE, readings),
      );
      if (!reading) this.skipped.push(path);
      else if (folder && reading.content.claims.length + reading.content.parts.length === 0) {
        notify(`borrowlab: ${path}: no claims found`);
      }
    }
    const all = [...readings.values()];
    const found = all.flatMap((one) => one.content.claims.filter((claim) => covers(one, claim)));
    const ofBooks = new Map(all.map(({ book }) => [book?.folder, book?.warning]));
    const warnings: ClaimWarning[] = [
      ...(folder?.warnings ?? []),
      ...[...ofBooks.values()].filter((warning) => warning !== undefined),
      ...all.flatMap((one) => one.content.warnings.filter((warning) => covers(one, warning))),
    ];
    if (found.length === 0 && this.skipped.length === skippedBefore) {
      const hint = given.endsWith(".rs") ? "for a Rust file, use `borrowlab run`" : HOW_TO_CLAIM;
      for (const link of folder?.warnings ?? []) notify(`borrowlab: ${link.file}: ${link.message}`);
      reportError(new InputError(`no claims found; ${hint}`), given);
      this.skipped.push(given);
    }
    const claims = withWarnings({ claims: found, warnings });
    return all
      .map(({ path, file, book }) => {
        return { path, file, book, claims: claims.filter((one) => one.file === path) };
      })
      .filter((input) => input.claims.length > 0);
  }

  private async readFile(
    path: string,
    book: BookSettings | undefined,
    range: LineRange,
    readings: Map<string, Reading>,
  ): Promise<Reading> {
    let reading = readings.get(resolve(path));
    if (!reading) {
      const file = await readWholeText(path, LIMITS.claimFileBytes);
      const { filesRead, ...content } = await this.sandbox.call("read", file.text, path, book);
      for (const other of filesRead) this.onRead?.(other);
      reading = { path, file, book, content, ranges: [] };
      readings.set(resolve(path), reading);
    }
    if (reading.ranges.some((known) => known.join() === range.join())) return reading;
    reading.ranges.push(range);
    for (const part of reading.content.parts) {
      if (covers(reading, part)) await this.readFile(part.file, book, part.range, readings);
    }
    return reading;
  }
}
