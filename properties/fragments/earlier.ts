/** The snippets before this one in a thread, from which it takes the names that it lacks. */
import { cleanPaste } from "../../semantics/paste.ts";
import type { SyntaxOptions } from "../../semantics/syntax/parse.ts";
import { isGroup, textOf } from "../../semantics/syntax/lex/tokens.ts";
import { assume, type Sketch, STAND_IN } from "./sketch.ts";
import type { Declaration } from "./text/frames.ts";
import { withoutNoise } from "./text/noise.ts";
import {
  membersOf,
  namesOfImpl,
  isEllipsis,
  nameOfPart,
  type Part,
  partsOf,
  tokensOf,
  wordsIn,
} from "./text/outline.ts";
import { BREAK, unpatched } from "./text/patched.ts";

const textOfPart = ({ part, text }: Declaration): string => text.slice(part.lo, part.hi);

function declarationsIn(snippet: string, language: SyntaxOptions): Declaration[] {
  const { text } = withoutNoise(unpatched(cleanPaste(snippet).text)).code;
  return partsOf(tokensOf(text, language)).flatMap((part) => {
    const body = part.tokens.at(-1);
    const isMain = part.kind === "fn" && nameOfPart(part) === "main" && isGroup(body);
    return (isMain ? partsOf(body.tokens) : [part]).map((one) => ({ part: one, text }));
  });
}

export class Earlier {
  /** The latest first. */
  private readonly declarations: Declaration[];

  /** With `signaturesOnly`, functions come without their bodies, which may have errors. */
  constructor(
    snippets: readonly string[],
    language: SyntaxOptions,
    private readonly own: readonly Part[],
    private readonly signaturesOnly = false,
  ) {
    this.declarations = snippets.flatMap((snippet) => declarationsIn(snippet, language)).reverse();
  }

  get types(): Declaration[] {
    return this.declarations.filter(({ part }) => part.kind === "struct" || part.kind === "enum");
  }

  private written({ part, text }: Declaration): string {
    const body = part.tokens.at(-1);
    if (part.kind !== "fn" || !isGroup(body)) return textOfPart({ part, text });
    const isElided = body.tokens.length === 0 || body.tokens.some(isEllipsis);
    if (!this.signaturesOnly && !isElided) return textOfPart({ part, text });
    return `${text.slice(part.lo, body.span.lo)}{ ${STAND_IN}() }`;
  }

  /** The impls of a type, without what a later snippet defines again. */
  private implsOf(name: string): string[] {
    const keysOf = (part: Part): string[] => {
      const { trait } = namesOfImpl(part);
      return trait ? [trait] : membersOf(part).flatMap((member) => nameOfPart(member) ?? []);
    };
    const isFor = (part: Part): boolean => part.kind === "impl" && namesOfImpl(part).type === name;
    const lone = this.own.flatMap((part) => (part.kind === "fn" && nameOfPart(part)) || []);
    const defined = new Set([...lone, ...this.own.filter(isFor).flatMap(keysOf)]);
    return this.declarations
      .filter(({ part }) => isFor(part))
      .flatMap(({ part, text }) => {
        const { trait } = namesOfImpl(part);
        if (trait && defined.has(trait)) return [];
        const members = membersOf(part).filter(
          (member) => member.kind !== "..." && (trait || !defined.has(nameOfPart(member) ?? "")),
        );
        for (const key of keysOf(part)) defined.add(key);
        const head = text.slice(part.lo, part.tokens.at(-1)!.span.lo);
        const body = members.map((member) => this.written({ part: member, text }));
        return [`${head}{`, ...body, "}"].join("\n");
      });
  }

  /** Adds the latest item or import of this name, if there is one that the sketch lacks. */
  addItems(sketch: Sketch, name: string): boolean {
    const found = this.declarations.find(
      ({ part }) => !["statement", "impl", "use"].includes(part.kind) && nameOfPart(part) === name,
    );
    if (!found) return this.addImport(sketch, name);
    const item = this.written(found);
    const macro = item.replace(/\/\/.*/g, "").replaceAll("\n", BREAK);
    if (sketch.items.includes(item) || sketch.macros.includes(macro)) return false;
    if (found.part.kind === "macro_rules") sketch.macros.push(macro);
    else sketch.items.push(item, ...this.implsOf(name));
    assume(sketch, `\`${name}\` is that of an earlier snippet.`);
    return true;
  }

  private addImport(sketch: Sketch, name: string): boolean {
    const [path] = this.declarations
      .filter(({ part }) => part.kind === "use")
      .flatMap(({ part }) => importedPaths(part.rest))
      .filter((one) => one.split(/::| as /).at(-1) === name && !sketch.imports.includes(one));
    if (path) sketch.imports.push(path);
    return path !== undefined;
  }

  /** Adds the latest `let` of this name, before those that were added for its sake. */
  addVariable(sketch: Sketch, name: string, at: number): boolean {
    const found = this.declarations.find(
      ({ part }) => textOf(part.tokens[0]) === "let" && nameOfPart(part) === name,
    );
    if (!found || this.signaturesOnly) return false;
    const words = wordsIn(found.part.tokens);
    const isOpen = words.includes("...") || words.filter((word) => word === name).length > 1;
    const statement = textOfPart(found).replace(/\n\s*/g, BREAK);
    if (isOpen || statement.includes("//")) return false;
    const text = BREAK + statement + BREAK;
    if (sketch.edits.some((edit) => edit.text === text)) return true;
    const opener = sketch.edits.findIndex(({ lo }) => lo === at);
    sketch.edits.splice(opener + 1, 0, { lo: at, hi: at, text });
    // What the earlier snippet went on to do with it is not repeated.
    sketch.cannotRun = true;
    assume(sketch, `\`${name}\` is declared as in an earlier snippet.`);
    return true;
  }
}

/** `a::{b, c::d}` gives `a::b` and `a::c::d`. */
function importedPaths(tokens: Part["rest"]): string[] {
  const paths: string[] = [];
  let prefix = "";
  for (const token of [...tokens, undefined]) {
    const word = textOf(token) ?? ",";
    if (isGroup(token)) paths.push(...importedPaths(token.tokens).map((path) => prefix + path));
    else if (word === "," || word === ";") paths.push(prefix);
    prefix = word === "," || word === ";" ? "" : prefix + (word === "as" ? " as " : word);
  }
  return paths.filter((path) => path !== "").map((path) => path.replace(/::self$/, ""));
}
