/** Encodes the library's syntax tree, at build time. */
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { DIGITS, FIRST_SHAPE, type Image, LAST_DIGITS, type Shape, TAG } from "./image-format.ts";

type Fields = Record<string, unknown>;

/** What the resolver reads of every item of a module that it opens. */
const EAGER_ITEM_KEYS = new Set(["ident", "tree", "rename"]);
const BULKY_ITEM_KEYS = new Set(["body", "items", "value"]);
const SPAN_KEYS = new Set(["span", "opSpan", "head"]);
/** A reference takes about five characters. */
const SHORTEST_SHARED = 8;

/** A distinct value: its own characters, then its parts, then the offsets of its lazy groups. */
interface Value {
  readonly id: number;
  readonly head: string;
  readonly parts: readonly Value[];
  readonly lazy: readonly Value[];
  /** How often other distinct values hold it. */
  uses: number;
  text?: string;
  offset?: number;
}

export function writeImage(
  root: ast.SourceFile,
  files: readonly string[],
  lineOf: (span: Span) => number,
): { image: Image; data: string } {
  const writer = new ImageWriter(lineOf);
  const offset = writer.offsetOf(writer.value(root));
  const shapes = [...writer.shapes.values()].map(([, shape]) => shape);
  return {
    image: { shapes, strings: [...writer.strings.keys()], files, root: offset },
    data: writer.data,
  };
}

function digits(value: number): string {
  if (value < LAST_DIGITS.count) return String.fromCharCode(LAST_DIGITS.first + value);
  const digit = String.fromCharCode(DIGITS.first + (value % DIGITS.base));
  return digit + digits(Math.floor(value / DIGITS.base));
}

function indexIn(table: Map<string, number>, key: string): number {
  if (!table.has(key)) table.set(key, table.size);
  return table.get(key)!;
}

function shapeOf(fields: Fields, isStatement: boolean): Shape {
  const present = Object.keys(fields).filter((key) => key !== "kind" && fields[key] !== undefined);
  const isItem = "visibility" in fields && "kind" in fields;
  const all = present.filter((key) => !SPAN_KEYS.has(key));
  const keys = isItem ? all.filter((key) => EAGER_ITEM_KEYS.has(key)) : all;
  const late = all.filter((key) => !keys.includes(key));
  const lazy = [false, true]
    .map((isBulky) => late.filter((key) => BULKY_ITEM_KEYS.has(key) === isBulky))
    .filter((group) => group.length > 0);
  const spans = present.filter((key) => SPAN_KEYS.has(key));
  return {
    kind: fields.kind as string | undefined,
    isPlaced: isItem || isStatement || undefined,
    spans,
    keys,
    lazy,
  };
}

class ImageWriter {
  readonly shapes = new Map<string, [tag: number, shape: Shape]>();
  readonly strings = new Map<string, number>();
  data = "";
  private readonly values = new Map<string, Value>();

  constructor(private readonly lineOf: (span: Span) => number) {}

  value(value: unknown, isStatement = false): Value {
    if (typeof value === "boolean") return this.intern([value ? TAG.true : TAG.false]);
    if (typeof value === "number") return this.intern([TAG.number, value]);
    if (typeof value === "string") return this.intern([TAG.string, indexIn(this.strings, value)]);
    if (!Array.isArray(value)) return this.object(value as Fields, isStatement);
    return this.array(value.map((item) => this.value(item, isStatement)));
  }

  private array(items: readonly Value[]): Value {
    return this.intern([TAG.array, items.length], items);
  }

  private object(node: Fields, isStatement: boolean): Value {
    const fields = node.kind === "macroRules" ? { ...node, tokens: [] } : node;
    let signature = `${isStatement} ${String(fields.kind)}`;
    for (const key in fields) if (fields[key] !== undefined) signature += ` ${key}`;
    if (!this.shapes.has(signature)) {
      this.shapes.set(signature, [FIRST_SHAPE + this.shapes.size, shapeOf(fields, isStatement)]);
    }
    const [tag, { isPlaced, keys, lazy }] = this.shapes.get(signature)!;
    const span = fields.span as Span;
    const field = (key: string): Value =>
      this.value(fields[key], key === "stmts" || key === "tail");
    return this.intern(
      isPlaced ? [tag, span.file, this.lineOf(span)] : [tag],
      keys.map(field),
      lazy.map((group) => this.array(group.map(field))),
    );
  }

  private intern(
    numbers: readonly number[],
    parts: readonly Value[] = [],
    lazy: readonly Value[] = [],
  ): Value {
    let key = numbers.join();
    for (const { id } of parts) key += ` ${id}`;
    for (const { id } of lazy) key += ` ${id}`;
    let value = this.values.get(key);
    if (!value) {
      const head = numbers.map(digits).join("");
      this.values.set(key, (value = { id: this.values.size, head, parts, lazy, uses: 0 }));
      for (const part of parts) part.uses++;
    }
    return value;
  }

  private textOf(value: Value): string {
    const partOf = (part: Value): string => {
      const text = this.textOf(part);
      const isShared = part.uses > 1 && text.length >= SHORTEST_SHARED;
      return isShared ? digits(TAG.shared) + digits(this.offsetOf(part)) : text;
    };
    return (value.text ??=
      value.head +
      value.parts.map(partOf).join("") +
      value.lazy.map((group) => digits(this.offsetOf(group))).join(""));
  }

  offsetOf(value: Value): number {
    if (value.offset === undefined) {
      const text = this.textOf(value);
      value.offset = this.data.length;
      this.data += text;
    }
    return value.offset;
  }
}
