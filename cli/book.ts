/** Finds the mdBook that a file is a chapter of, and reads its files. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { parse, TomlError } from "smol-toml";
import * as v from "valibot";
import { BadInclude, type Book } from "../properties/claims/includes.ts";
import type { ClaimWarning } from "../properties/result.ts";
import { LIMITS } from "../semantics/limits.ts";
import { readWholeFile, withFileErrors } from "./files.ts";
import { InputError } from "./status.ts";

const MANIFEST = "book.toml";
/** The nearest to 2015, which mdBook takes where a book names none. */
const FALLBACK_EDITION = "2018";

const table = <Entries extends v.ObjectEntries>(
  entries: Entries,
): v.OptionalSchema<v.ObjectSchema<Entries, undefined>, undefined> => v.optional(v.object(entries));
const text = v.optional(v.string());

const SETTINGS = v.object({
  book: table({ src: text }),
  rust: table({ edition: v.optional(v.picklist(["2015", "2018", "2021", "2024"])) }),
  output: table({ html: table({ code: table({ hidelines: table({ rust: text }) }) }) }),
});

/** Plain data, so it can be sent to the sandbox. */
export interface BookSettings extends Omit<Book, "read"> {
  readonly folder: string;
  readonly warning?: ClaimWarning;
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

function readSettings(manifest: string): v.InferOutput<typeof SETTINGS> {
  try {
    return v.parse(SETTINGS, parse(readWholeFile(manifest, LIMITS.sourceBytes).text));
  } catch (error) {
    if (error instanceof TomlError) {
      throw new InputError(`${manifest}:${error.line}: ${error.message.split("\n")[0]}`);
    }
    if (v.isValiError(error)) {
      const [issue] = error.issues;
      throw new InputError(`${manifest}: \`${v.getDotPath(issue)}\` cannot be ${issue.received}`);
    }
    throw error instanceof InputError ? new InputError(`${manifest}: ${error.message}`) : error;
  }
}

/** A file beside the folder of chapters, such as a project's README, is no part of the book. */
export function bookOf(
  file: string,
  editionFlag: string | undefined,
  onRead?: (file: string) => void,
): BookSettings | undefined {
  if (file === "-") return undefined;
  let folder = dirname(resolve(file));
  while (!existsSync(join(folder, MANIFEST))) {
    if (dirname(folder) === folder) return undefined;
    folder = dirname(folder);
  }
  const manifest = join(isAbsolute(file) ? folder : relative(".", folder), MANIFEST);
  onRead?.(manifest);
  const { book, rust, output } = readSettings(manifest);
  const chapters = resolve(folder, book?.src ?? "src");
  if (existsSync(chapters) && !isInside(chapters, resolve(file))) return undefined;
  const settings = { folder, hidelines: output?.html?.code?.hidelines?.rust };
  if (editionFlag !== undefined) return settings;
  if (rust?.edition) return { ...settings, edition: rust.edition };
  const message = `it names no edition, and mdBook's default, 2015, is not modelled; ${FALLBACK_EDITION} stands in for it`;
  return { ...settings, edition: FALLBACK_EDITION, warning: { file: manifest, message } };
}

/** A chapter may come from a stranger's pull request, and must not show other files in a report. */
function readInside(folder: string, file: string): string {
  const outside = new InputError("it is outside the book's folder");
  if (!isInside(folder, resolve(file))) throw outside;
  const real = withFileErrors("read it", () => realpathSync(file));
  if (!isInside(realpathSync(folder), real)) throw outside;
  if (!statSync(real).isFile()) throw new InputError("it is not a file");
  return readWholeFile(real, LIMITS.sourceBytes).text;
}

/** `onRead` hears of each file that is asked for, whether or not it is there. */
export function openBook(settings: BookSettings, onRead?: (file: string) => void): Book {
  return {
    ...settings,
    read(path, from) {
      const file = isAbsolute(path) ? path : join(dirname(from), path);
      try {
        if (path.includes("\0")) throw new InputError("it is no file's name");
        if (isInside(settings.folder, resolve(file))) onRead?.(file);
        return { file, text: readInside(settings.folder, file) };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new BadInclude(`\`${path}\` is not included: ${error.message}`);
      }
    },
  };
}
