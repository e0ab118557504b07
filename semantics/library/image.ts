/** The library model, as the build parsed, expanded and indexed it. */
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { Image } from "./image-format.ts";
import { ImageReader } from "./image-reader.ts";
import { DATA, INDEX, TABLES } from "./image.generated.ts";
import type { LibraryIndex } from "./index-library.ts";

let image: Image | undefined;
let root: ast.SourceFile | undefined;
let index: LibraryIndex | undefined;

function tables(): Image {
  return (image ??= JSON.parse(TABLES) as Image);
}

export function libraryAst(): ast.SourceFile {
  return (root ??= new ImageReader(tables(), DATA).root());
}

export function libraryIndex(): LibraryIndex {
  return (index ??= JSON.parse(INDEX) as LibraryIndex);
}

/** The library's spans hold lines in place of offsets. */
export function libraryPosition({ file, lo }: Span): string {
  return `${tables().files[file - 1] ?? "?"}:${lo}`;
}
