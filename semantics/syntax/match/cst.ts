import { required } from "../../diagnostics.ts";
import type { Span } from "../../span.ts";
import type { TokenTree } from "../ast.ts";
import type { Input } from "./input.ts";
import type { RawNode } from "./ohm-internals.ts";

/**
 * A match of a rule, or of a terminal. Its parts are asked for by the name of their rule or the
 * text of their terminal; repetitions and options are flattened away.
 */
export class Cst {
  /** The rule's name, or the token's text. */
  readonly name: string;
  private parts: Cst[] | undefined;

  constructor(
    private readonly raw: RawNode,
    readonly start: number,
    readonly input: Input,
  ) {
    const { text, width } = input.cells[start]!;
    this.name = raw.ruleName ?? (width > 1 ? text.slice(0, raw.matchLength) : text);
  }

  get end(): number {
    return this.start + this.raw.matchLength;
  }

  get span(): Span {
    return this.input.spanOf(this.start, this.end);
  }

  /** The span without the attributes in front. */
  get ownSpan(): Span {
    const first = this.children.find((child) => child.name !== "Attribute") ?? this;
    return this.input.spanOf(first.start, this.end);
  }

  /** The first token. */
  get token(): TokenTree {
    return required(this.input.cells[this.start]!.token, "token");
  }

  /** The text of the first token. */
  get text(): string {
    return this.input.cells[this.start]!.text;
  }

  /** Parts of one name are in source order. */
  get children(): Cst[] {
    if (!this.parts) this.flatten(this.raw, (this.parts = []));
    return this.parts;
  }

  /** The alternative that matched. */
  get inner(): Cst {
    return this.children[0]!;
  }

  get last(): Cst {
    return this.children.at(-1)!;
  }

  optional(name: string): Cst | undefined {
    for (const child of this.children) if (child.name === name) return child;
    return undefined;
  }

  one(name: string): Cst {
    return this.optional(name) ?? required<Cst>(undefined, `${name} in ${this.name}`);
  }

  has(name: string): boolean {
    return this.optional(name) !== undefined;
  }

  all<T>(name: string, build: (node: Cst, index: number) => T): T[] {
    const built: T[] = [];
    for (const child of this.children) {
      if (child.name === name) built.push(build(child, built.length));
    }
    return built;
  }

  maybe<T>(name: string, build: (node: Cst) => T): T | undefined {
    const child = this.optional(name);
    return child && build(child);
  }

  private flatten({ children, childOffsets }: RawNode, parts: Cst[]): void {
    if (!children) return;
    for (let index = 0; index < children.length; index++) {
      const child = children[index]!;
      if (child.children && !child.ruleName) this.flatten(child, parts);
      else parts.push(new Cst(child, this.start + childOffsets![index]!, this.input));
    }
  }
}
