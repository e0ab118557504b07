/** Decodes the library's syntax tree as it is touched. */
import type * as ast from "../syntax/ast.ts";
import { BASE, FIRST_DIGIT, FIRST_SHAPE, type Image, type Shape, TAG } from "./image-format.ts";

/** For each lazy group of a node: the offset of its chunk, or its values once they are read. */
const CHUNKS = Symbol("chunks");

interface Decoded {
  [key: string]: unknown;
  [CHUNKS]?: (number | unknown[])[];
}

export class ImageReader {
  private at = 0;
  private readonly prototypes = new Map<Shape, object>();

  constructor(
    private readonly image: Image,
    private readonly data: string,
  ) {}

  root(): ast.SourceFile {
    return this.chunk(this.image.root, 1)[0] as ast.SourceFile;
  }

  private chunk(offset: number, count: number): unknown[] {
    this.at = offset;
    return this.values(count);
  }

  private values(count: number): unknown[] {
    const values: unknown[] = [];
    while (values.length < count) values.push(this.value());
    return values;
  }

  private number(): number {
    for (let value = 0, scale = 1; ; scale *= BASE) {
      const digit = this.data.charCodeAt(this.at++) - FIRST_DIGIT;
      if (digit >= BASE) return value + (digit - BASE) * scale;
      value += digit * scale;
    }
  }

  private value(): unknown {
    const tag = this.number();
    switch (tag) {
      case TAG.string:
        return this.image.strings[this.number()];
      case TAG.span: {
        const file = this.number();
        const line = this.number();
        return { lo: line, hi: line, file };
      }
      case TAG.array:
        return this.values(this.number());
      case TAG.false:
      case TAG.true:
        return tag === TAG.true;
      case TAG.number:
        return this.number();
      default:
        return this.object(this.image.shapes[tag - FIRST_SHAPE]!);
    }
  }

  private object(shape: Shape): Decoded {
    const { kind, keys, lazy } = shape;
    const node: Decoded =
      lazy.length > 0 ? (Object.create(this.prototypeOf(shape)) as Decoded) : {};
    if (kind !== undefined) node.kind = kind;
    for (let index = 0; index < keys.length; index++) node[keys[index]!] = this.value();
    if (lazy.length > 0) node[CHUNKS] = lazy.map(() => this.number());
    return node;
  }

  /** Lazy fields are inherited getters, so an item of the library must not be copied by spreading. */
  private prototypeOf(shape: Shape): object {
    let prototype = this.prototypes.get(shape);
    if (prototype) return prototype;
    this.prototypes.set(shape, (prototype = {}));
    const read = this.chunk.bind(this);
    shape.lazy.forEach((keys, group) => {
      keys.forEach((key, index) => {
        Object.defineProperty(prototype, key, {
          get(this: Required<Decoded>): unknown {
            let values = this[CHUNKS][group]!;
            if (typeof values === "number")
              values = this[CHUNKS][group] = read(values, keys.length);
            return values[index];
          },
        });
      });
    });
    return prototype;
  }
}
