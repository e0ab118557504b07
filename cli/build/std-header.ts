/** Reads the header of an impl, as rustdoc writes it, down to the heads of its types. */
import { ANY, dynHead, factKey, head, type Head } from "../../semantics/library/impl-heads.ts";

/** A link becomes one token that starts with `@`, so that it differs from a parameter. */
function tokensOf(html: string): string[] {
  const text = html
    .replace(/<div class="where">.*/s, "")
    .replace(/\b(\w+::)+(?=<a )/g, "")
    .replace(
      /<a class="(?:struct|enum|union|trait|type)"[^>]*title="\w+ \w+::([\w:]+)">[\w:]+<\/a>/g,
      (_, full: string) => {
        const path = full.split("::");
        return ` @${factKey(path.slice(0, -1), path.at(-1) ?? "")} `;
      },
    )
    .replace(/<[^>]*>/g, "")
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">")
    .replaceAll("&amp;", "&");
  return text.match(/@[\w:]+|->|::|'\w+|[\w₁₂ₙ]+|\S/g) ?? [];
}

const PRIMITIVE = /^([iuf](\d+|size)|bool|char|str|!)$/;

class HeaderReader {
  private at = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly isFnPtr: boolean,
  ) {}

  eat(token: string): boolean {
    const found = this.tokens[this.at] === token;
    if (found) this.at++;
    return found;
  }

  private next(): string {
    return this.tokens[this.at++] ?? "";
  }

  private eatLifetime(): boolean {
    const token = this.tokens[this.at] ?? "";
    return token.startsWith("'") && this.eat(token);
  }

  /** Skips to just after the bracket that closes the one already read. */
  skipGroup(): void {
    for (let depth = 1; depth > 0 && this.at < this.tokens.length;) {
      const token = this.next();
      if ("<([".includes(token)) depth++;
      else if (">)]".includes(token)) depth--;
    }
  }

  private list(close: string): Head[] {
    const types: Head[] = [];
    while (!this.eat(close) && this.at < this.tokens.length) {
      if (!this.eat(",") && !this.eatLifetime()) types.push(this.type());
    }
    return types;
  }

  private object(): Head {
    const traits: string[] = [];
    do {
      if (!this.eatLifetime()) traits.push(this.type().name);
    } while (this.eat("+"));
    return dynHead(traits);
  }

  type(): Head {
    const token = this.next();
    switch (token) {
      case "&":
        this.eatLifetime();
        return head(this.eat("mut") ? "&mut" : "&", this.type());
      case "*":
        return head(`*${this.next()}`, this.type());
      case "[": {
        const item = this.type();
        const isArray = this.eat(";");
        this.skipGroup();
        return head(isArray ? "array" : "slice", item);
      }
      case "(": {
        const variadic = this.tokens[this.at]?.endsWith("₁");
        const types = this.list(")");
        return variadic ? head("tuple") : head(`tuple${types.length}`, ...types);
      }
      case "<":
        this.skipGroup();
        this.at += 2;
        return ANY;
      case "dyn":
        return this.object();
    }
    if (token.startsWith("@"))
      return head(token.slice(1), ...(this.eat("<") ? this.list(">") : []));
    return PRIMITIVE.test(token) ? head(token) : this.isFnPtr ? head("fn") : ANY;
  }
}

/** `Self`, then the trait's arguments, of which the first `defaulted` are `Self` if left out. */
export function parseImplHeader(html: string, defaulted: number): Head[] {
  const reader = new HeaderReader(tokensOf(html), html.includes("marker::FnPtr"));
  reader.eat("impl");
  if (reader.eat("<")) reader.skipGroup();
  const first = reader.type();
  if (!reader.eat("for")) return [first];
  const self = reader.type();
  return first.args.length < defaulted ? [self, self] : [self, ...first.args];
}
