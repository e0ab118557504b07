/** Parses and expands the library model into the image that the product loads. */
import { existsSync, readFileSync } from "node:fs";
import { FatalError, LimitExceeded, Unsupported } from "../../semantics/diagnostics.ts";
import { writeImage } from "../../semantics/library/image-writer.ts";
import { indexLibrary } from "../../semantics/library/index-library.ts";
import { SourceText } from "../../semantics/source.ts";
import type { Span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { expandFile } from "../../semantics/syntax/expand/expand.ts";
import { parseFile } from "../../semantics/syntax/parse.ts";
import { ROOT, generate } from "./generated.ts";

const FOLDER = "semantics/std/";
const EDITION = 2024;
const INPUTS = [
  "cli/build/library.ts",
  "semantics/library/image-format.ts",
  "semantics/library/image-writer.ts",
  "semantics/library/index-library.ts",
  "semantics/std",
  "semantics/syntax",
];

export async function buildLibrary(): Promise<void> {
  await generate("semantics/library/image.generated.ts", INPUTS, () => {
    const loader = new Loader();
    const file = loader.library();
    const { image, data } = writeImage(file, loader.paths, (span) => loader.lineOf(span));
    const constants = {
      TABLES: JSON.stringify(image),
      INDEX: JSON.stringify(indexLibrary(file)),
      DATA: data,
    };
    return Object.entries(constants)
      .map(([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`)
      .join("");
  });
}

class Loader {
  readonly paths: string[] = [];
  private readonly sources: SourceText[] = [];
  private readonly errors: string[] = [];

  /** Throws one error that lists every file that is at fault. */
  library(): ast.SourceFile {
    const parsed = this.load("lib.rs", "");
    const expanded =
      parsed && this.attempt(() => expandFile(parsed, { edition: EDITION, isLibrary: true }));
    for (const { span, message } of expanded?.diagnostics ?? []) this.report(span, message);
    if (!expanded || this.errors.length > 0) throw new Error(this.errors.join("\n"));
    return expanded.file;
  }

  lineOf(span: Span): number {
    return this.sources[span.file - 1]?.line(span.lo) ?? 0;
  }

  private load(path: string, folder: string): ast.SourceFile | undefined {
    const text = readFileSync(new URL(FOLDER + path, ROOT), "utf8");
    this.paths.push(path);
    const file = this.sources.push(new SourceText(text));
    const parsed = this.attempt(() => parseFile(text, { edition: EDITION, file }));
    return parsed && { ...parsed, items: this.withModules(parsed.items, folder) };
  }

  private withModules(items: readonly ast.Item[], folder: string): ast.Item[] {
    return items.map((item) => {
      if (item.kind !== "mod") return item;
      const base = folder + item.ident.name;
      if (item.items) return { ...item, items: this.withModules(item.items, `${base}/`) };
      const path = [`${base}.rs`, `${base}/mod.rs`].find((one) =>
        existsSync(new URL(FOLDER + one, ROOT)),
      );
      if (!path) this.report(item.span, `no file for the module \`${item.ident.name}\``);
      const loaded = path ? this.load(path, `${base}/`) : undefined;
      return {
        ...item,
        attrs: [...item.attrs, ...(loaded?.attrs ?? [])],
        items: loaded?.items ?? [],
      };
    });
  }

  private attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof FatalError) this.report(error.diagnostic.span, error.message);
      else if (error instanceof Unsupported || error instanceof LimitExceeded)
        this.report(error.span, error.message);
      else throw error;
      return undefined;
    }
  }

  private report(span: Span | undefined, message: string): void {
    const place = (at: Span): string => `${FOLDER}${this.paths[at.file - 1]}:${this.lineOf(at)}`;
    const call = span?.expansion ? ` (expanded from ${place(span.expansion.callSite)})` : "";
    this.errors.push(`${span ? place(span) : FOLDER}: ${message}${call}`);
  }
}
