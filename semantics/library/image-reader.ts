/** Decodes the library's syntax tree as it is touched. */
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import { DIGITS, FIRST_SHAPE, type Image, LAST_DIGITS, type Shape, TAG } from "./image-format.ts";

/** For each lazy group of a node: its offset, or its values once they are read. */
const GROUPS = Symbol("groups");

interface Decoded {
  [key: string]: unknown;
  [GROUPS]?: (number | unknown[])[];
}

export class ImageReader {
  private at = 0;
  private readonly prototypes = new Map<Shape, object>();

  constructor(
    private readonly image: Image,
    private readonly data: string,
  ) {}

  root(): ast.SourceFile {
    return this.valueAt(this.image.root, { lo: 1, hi: 1, file: 1 }) as ast.SourceFile;
  }

  private valueAt(offset: number, span: Span): unknown {
    const { at } = this;
    this.at = offset;
    const value = this.value(span);
    this.at = at;
    return value;
  }

  private number(): number {
    for (let value = 0, scale = 1; ; scale *= DIGITS.base) {
      const code = this.data.charCodeAt(this.at++);
      if (code < DIGITS.first) return value + (code - LAST_DIGITS.first) * scale;
      value += (code - DIGITS.first) * scale;
    }
  }

  private value(span: Span): unknown {
    const tag = this.number();
    if (tag >= FIRST_SHAPE) return this.object(this.image.shapes[tag - FIRST_SHAPE]!, span);
    if (tag === TAG.string) return this.image.strings[this.number()];
    if (tag === TAG.shared) return this.valueAt(this.number(), span);
    if (tag === TAG.number) return this.number();
    if (tag !== TAG.array) return tag === TAG.true;
    const values: unknown[] = [];
    for (let count = this.number(); count > 0; count--) values.push(this.value(span));
    return values;
  }

  private object(shape: Shape, outer: Span): Decoded {
    const { kind, spans, keys, lazy } = shape;
    const node: Decoded =
      lazy.length > 0 ? (Object.create(this.prototypeOf(shape)) as Decoded) : {};
    let span = outer;
    if (shape.isPlaced) {
      const file = this.number();
      const line = this.number();
      span = { lo: line, hi: line, file };
    }
    if (kind !== undefined) node.kind = kind;
    for (let index = 0; index < keys.length; index++) node[keys[index]!] = this.value(span);
    for (let index = 0; index < spans.length; index++) node[spans[index]!] = span;
    if (lazy.length > 0) node[GROUPS] = lazy.map(() => this.number());
    return node;
  }

  /** Lazy fields are inherited getters, so an item of the library must not be copied by spreading. */
  private prototypeOf(shape: Shape): object {
    let prototype = this.prototypes.get(shape);
    if (prototype) return prototype;
    this.prototypes.set(shape, (prototype = {}));
    const read = (node: Required<Decoded>, group: number): unknown[] => {
      const values = node[GROUPS][group]!;
      if (typeof values !== "number") return values;
      return (node[GROUPS][group] = this.valueAt(values, node.span as Span) as unknown[]);
    };
    shape.lazy.forEach((keys, group) => {
      keys.forEach((key, index) => {
        Object.defineProperty(prototype, key, {
          get(this: Required<Decoded>): unknown {
            return read(this, group)[index];
          },
        });
      });
    });
    return prototype;
  }
}
