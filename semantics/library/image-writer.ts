/** Encodes the library's syntax tree, at build time. */
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { BASE, FIRST_DIGIT, FIRST_SHAPE, type Image, type Shape, TAG } from "./image-format.ts";

type Fields = Record<string, unknown>;

/** What the resolver reads of every item of a module that it opens. */
const EAGER_ITEM_KEYS = new Set(["ident", "tree", "rename"]);
const BULKY_ITEM_KEYS = new Set(["body", "items", "value"]);

export function writeImage(
  root: ast.SourceFile,
  files: readonly string[],
  lineOf: (span: Span) => number,
): { image: Image; data: string } {
  const writer = new ImageWriter(lineOf);
  const offset = writer.chunk([root]);
  const shapes = [...writer.shapes.keys()].map((shape) => JSON.parse(shape) as Shape);
  const image = { shapes, strings: [...writer.strings.keys()], files, root: offset };
  return { image, data: [...writer.chunks.keys()].join("") };
}

function digits(value: number): string {
  if (value < BASE) return String.fromCharCode(FIRST_DIGIT + BASE + value);
  return String.fromCharCode(FIRST_DIGIT + (value % BASE)) + digits(Math.floor(value / BASE));
}

function indexIn(table: Map<string, number>, key: string): number {
  if (!table.has(key)) table.set(key, table.size);
  return table.get(key)!;
}

class ImageWriter {
  readonly shapes = new Map<string, number>();
  readonly strings = new Map<string, number>();
  readonly chunks = new Map<string, number>();
  private size = 0;

  constructor(private readonly lineOf: (span: Span) => number) {}

  chunk(values: readonly unknown[]): number {
    const text = values.map((value) => this.value(value)).join("");
    if (!this.chunks.has(text)) {
      this.chunks.set(text, this.size);
      this.size += text.length;
    }
    return this.chunks.get(text)!;
  }

  private value(value: unknown): string {
    if (typeof value === "boolean") return digits(value ? TAG.true : TAG.false);
    if (typeof value === "number") return digits(TAG.number) + digits(value);
    if (typeof value === "string") return digits(TAG.string) + digits(indexIn(this.strings, value));
    if (Array.isArray(value)) {
      return (
        digits(TAG.array) + digits(value.length) + value.map((item) => this.value(item)).join("")
      );
    }
    const fields = value as Fields;
    if (!("lo" in fields)) return this.object(fields);
    const span = value as Span;
    return digits(TAG.span) + digits(span.file) + digits(this.lineOf(span));
  }

  private object(node: Fields): string {
    const fields = node.kind === "macroRules" ? { ...node, tokens: [] } : node;
    const all = Object.keys(fields).filter((key) => key !== "kind" && fields[key] !== undefined);
    const isItem = "visibility" in fields && "kind" in fields;
    const keys = isItem ? all.filter((key) => EAGER_ITEM_KEYS.has(key)) : all;
    const late = all.filter((key) => !keys.includes(key));
    const lazy = [
      late.filter((key) => !BULKY_ITEM_KEYS.has(key)),
      late.filter((key) => BULKY_ITEM_KEYS.has(key)),
    ].filter((group) => group.length > 0);
    const shape: Shape = { kind: fields.kind as string | undefined, keys, lazy };
    return (
      digits(FIRST_SHAPE + indexIn(this.shapes, JSON.stringify(shape))) +
      keys.map((key) => this.value(fields[key])).join("") +
      lazy.map((group) => digits(this.chunk(group.map((key) => fields[key])))).join("")
    );
  }
}
