/** Fills what a poster left out: `...`, a comment in place of code, a body. */
import type { TokenTree } from "../../../semantics/syntax/ast.ts";
import { type Group, isGroup, textOf } from "../../../semantics/syntax/lex/tokens.ts";
import { anyValue, assume, lineAt, newHole, type Sketch, STAND_IN } from "../sketch.ts";
import { requiredMethodsOf } from "../trait-impls.ts";
import {
  endsInLoop,
  membersOf,
  namesOfImpl,
  isEllipsis,
  nameOfPart,
  ownerOf,
  type Part,
  partsOf,
  wordsIn,
} from "./outline.ts";

/** What a group's tokens are. */
type Content =
  | "items"
  | "declarations"
  | "block"
  | "arms"
  | "fields"
  | "parameters"
  | "pattern"
  | "literal"
  | "arguments"
  | "elements"
  | "format";

interface Place {
  readonly content: Content;
  readonly group?: Group;
  /** The item whose body the group is. */
  readonly item?: Part;
}

const FORMATS = /^(e?print(ln)?|format|panic|todo|unimplemented|unreachable)$/;
const SAYS_OMITTED = /\.\.|…|\b(snip|omitted|elided|etc|more|other|rest|todo)\b/i;

function contentOf(tokens: readonly TokenTree[], at: number, outer: Content, item?: Part): Content {
  const { delimiter } = tokens[at] as Group;
  const [previous = "", next = ""] = [textOf(tokens[at - 1]), textOf(tokens[at + 1])];
  const kind = item?.kind ?? "";
  if (outer === "fields" || kind === "struct" || kind === "enum") return "fields";
  if (kind === "fn") return delimiter === "{" ? "block" : "parameters";
  if (delimiter === "{" && /^(trait|extern)$/.test(kind)) return "declarations";
  if (delimiter === "{" && /^(impl|mod)$/.test(kind)) return "items";
  const start = tokens.slice(0, at).findLastIndex((t) => isGroup(t, "{") || textOf(t) === ";");
  const head = tokens.slice(start + 1, at).map(textOf);
  const isBound = next === "=" && head.includes("let");
  if (outer === "pattern" || next === "=>" || next === "in" || isBound) return "pattern";
  if (previous === "!" && FORMATS.test(textOf(tokens[at - 2]) ?? "")) return "format";
  if (delimiter !== "{") return delimiter === "(" ? "arguments" : "elements";
  const keyword = head.findLast((word) => /^(match|if|while|for|=>|->)$/.test(word ?? ""));
  if (keyword === "match") return "arms";
  return /^[A-Z]/.test(previous) && (!keyword || keyword === "=>") ? "literal" : "block";
}

class Filler {
  private readonly completedImpls = new Set<Group>();

  constructor(
    private readonly sketch: Sketch,
    private readonly parts: readonly Part[],
  ) {}

  fill(tokens: readonly TokenTree[], place: Place): void {
    const hasItems = ["items", "declarations", "block"].includes(place.content);
    const parts = hasItems ? partsOf(tokens) : [];
    for (const [at, token] of tokens.entries()) {
      const item = parts.find((part) => part.tokens.includes(token));
      if (item && ["macro_rules", "use", "#!"].includes(item.kind)) continue;
      if (isGroup(token)) {
        const content = contentOf(tokens, at, place.content, item);
        this.fill(token.tokens, { content, group: token, item });
      } else if (isPlaceholder(tokens, at, place.content)) this.placeholder(tokens, at, place);
      else if (lacksOperand(tokens, at)) {
        const { hi } = token.span;
        if (this.sketch.text.slice(hi, tokens[at + 1]!.span.lo).trim() === "") continue;
        this.put(hi, hi, ` ${this.operand(tokens, at + 1, place.content)}`, "some value");
      } else if (textOf(token) === ";" && item?.kind === "fn" && place.content !== "declarations") {
        this.put(token.span.lo, token.span.hi, ` { ${this.result(item)} }`, "the body");
      }
    }
    if (!tokens.some(isEllipsis)) this.trailingComment(tokens, place);
  }

  private put(lo: number, hi: number, text: string, meaning: string, isArguments = false): void {
    this.sketch.edits.push({ lo, hi, text, isArguments });
    assume(this.sketch, `What is left out on line ${lineAt(this.sketch, lo)} is ${meaning}.`);
  }

  private operand(tokens: readonly TokenTree[], at: number, content: Content): string {
    const previous = textOf(tokens[at - 1]);
    if (previous === ":" && content !== "literal") return newHole(this.sketch, "unnamed", "field");
    return anyValue(this.sketch, subjectOf(tokens, at), previous === "=>" ? "()" : undefined);
  }

  /** What the trait of an `impl` requires, and the poster left out. */
  private requiredMembers({ item, group }: Place): string {
    const trait = item?.kind === "impl" ? namesOfImpl(item).trait : undefined;
    if (!trait || !group || this.completedImpls.has(group)) return "";
    this.completedImpls.add(group);
    const declared = this.parts.find((part) => part.kind === "trait" && nameOfPart(part) === trait);
    const signatures = declared
      ? membersOf(declared)
          .filter((member) => member.kind === "fn" && textOf(member.tokens.at(-1)) === ";")
          .map(({ lo, hi }) => this.sketch.text.slice(lo, hi - 1).replace(/\/\/.*|\n/g, " "))
      : requiredMethodsOf(trait);
    const written = partsOf(group.tokens).map(nameOfPart);
    return signatures
      .filter((signature) => !written.includes(/\bfn (\w+)/.exec(signature)?.[1]))
      .map((signature) => `${signature} { ${STAND_IN}() }`)
      .join(" ");
  }

  /** The value of a block. Only behind `impl Trait` does a function's need a type. */
  private result(item: Part | undefined): string {
    if (item?.kind !== "fn") return anyValue(this.sketch, "block", "()");
    const output = item.rest.slice(item.rest.map(textOf).lastIndexOf("->"), -1);
    return wordsIn(output).includes("impl") ? anyValue(this.sketch, "result") : `${STAND_IN}()`;
  }

  private placeholder(tokens: readonly TokenTree[], at: number, place: Place): void {
    const { sketch } = this;
    const { lo, hi } = tokens[at]!.span;
    const { content } = place;
    const [previous = "", next = ""] = [textOf(tokens[at - 1]), textOf(tokens[at + 1])];
    const withComma = next === "," ? tokens[at + 1]!.span.hi : hi;
    const isType = previous === ":" && content !== "literal";
    if (isType || previous === "->" || (previous === "<" && /^>|,/.test(next))) {
      return this.put(lo, hi, newHole(sketch, "unnamed", "field"), "some type");
    }
    if (content === "pattern") return this.put(lo, hi, "..", "the rest of a pattern");
    if (!standsAlone(tokens, at)) {
      const endsLine = /^[^\S\n]*(\/\/.*)?\n\s*\w/.test(sketch.text.slice(hi));
      const isStatement = content === "block" || content === "items";
      const end = previous === "=" && isStatement && endsLine && next !== "else" ? ";" : "";
      return this.put(lo, hi, this.operand(tokens, at, content) + end, "some value");
    }
    const harmless = "code that leaves the variables alone";
    switch (content) {
      case "fields":
        this.open(place);
        return this.put(lo, withComma, "", "other fields or variants");
      case "parameters":
        return this.put(lo, withComma, "", "other parameters");
      case "literal":
        return this.put(lo, withComma, `..${STAND_IN}()`, "the other fields");
      case "arms": {
        if (next === "=>") return this.put(lo, hi, "_", "a pattern for the other cases");
        const isLast = withComma === tokens.at(-1)!.span.hi;
        const arm = `_ ${isLast ? "" : `if ${STAND_IN}() `}=> ${anyValue(sketch, "arm", "()")},`;
        return this.put(lo, withComma, arm, `other arms, with ${harmless}`);
      }
      case "format":
        return this.put(lo, hi, previous ? `${STAND_IN}::<i32>()` : '"…"', "a message");
      case "arguments":
      case "elements":
        return this.put(
          lo,
          hi,
          anyValue(sketch, "element"),
          "other values",
          content !== "elements",
        );
      case "block": {
        const statement = `${STAND_IN}::<()>();`;
        const end = next === ";" ? tokens[at + 1]!.span.hi : hi;
        const isTail = end === tokens.at(-1)!.span.hi;
        sketch.skipsStatements ||= !isTail || !place.item;
        return this.put(lo, end, isTail ? this.result(place.item) : statement, harmless);
      }
      default:
        sketch.cannotRun ||= !place.group;
        sketch.skipsStatements ||= !place.group;
        return this.put(
          lo,
          next === ";" ? tokens[at + 1]!.span.hi : hi,
          this.requiredMembers(place),
          harmless,
        );
    }
  }

  private trailingComment(tokens: readonly TokenTree[], place: Place): void {
    const { sketch } = this;
    const { content, group, item } = place;
    if (!group) return;
    const last = tokens.at(-1);
    const from = last?.span.hi ?? group.span.lo + 1;
    const comment = sketch.text.slice(from, group.span.hi - 1);
    if (comment.trim() === "" || (last && !SAYS_OMITTED.test(comment))) return;
    const at = from + comment.search(/\S/);
    const isSeparated = !last || /^[,;]$/.test(textOf(last) ?? "") || isGroup(last, "{");
    if (content === "fields") this.open(place);
    if (!isSeparated) return;
    const add = (text: string, meaning: string): void =>
      this.put(at, at, `${text} `, meaning, content === "arguments");
    if (content === "arms") add(`_ => ${anyValue(sketch, "arm", "()")},`, "other arms");
    else if (content === "items") {
      const members = this.requiredMembers(place);
      if (members) add(members, "the other methods");
    } else if (content === "literal") add(`..${STAND_IN}()`, "the other fields");
    else if (content === "arguments") add(anyValue(sketch, "argument"), "other values");
    else if (content === "block" && (!last || textOf(last) === ";" || endsInLoop(tokens))) {
      add(this.result(item), "code that leaves the variables alone");
    }
  }

  private open({ item, group }: Place): void {
    const name = item && nameOfPart(item);
    if (!name || group?.delimiter !== "{") return;
    const used = wordsIn(group.tokens);
    const unused = ownerOf(item, this.sketch.text).params.filter((param) => !used.includes(param));
    const fields = new Map<string, string>();
    if (unused.length > 0 && item.kind === "struct") fields.set("_rest", phantom(unused));
    const at = group.span.lo + 1;
    this.sketch.openTypes.set(name, { at, shape: "named", fields, variants: new Map() });
  }
}

/** A type that uses these generic parameters. */
export function phantom(params: readonly string[]): string {
  const uses = params.map((param) => (param.startsWith("'") ? `&${param} ()` : param));
  return `std::marker::PhantomData<${uses.length > 1 ? `(${uses.join(", ")})` : uses[0]}>`;
}

/** An operand must come next, and a comment may stand in its place. */
function lacksOperand(tokens: readonly TokenTree[], at: number): boolean {
  const [word = "", next = ""] = [textOf(tokens[at]), textOf(tokens[at + 1])];
  if (/^(if|while|in|match)$/.test(word)) {
    return isGroup(tokens[at + 1], "{") && !isGroup(tokens[at + 2], "{");
  }
  return /^([-+*]?=|=>|:)$/.test(word) && /^[,;=]$/.test(next);
}

function standsAlone(tokens: readonly TokenTree[], at: number): boolean {
  const previous = tokens[at - 1];
  return !previous || isGroup(previous, "{") || /^[,;]$/.test(textOf(previous) ?? "");
}

/** `1...9` is an old range, and `..` means something wherever an expression can stand. */
function isPlaceholder(tokens: readonly TokenTree[], at: number, content: Content): boolean {
  if (isEllipsis(tokens[at])) return tokens[at - 1]?.kind !== "literal";
  if (textOf(tokens[at]) !== "..") return false;
  const next = textOf(tokens[at + 1]);
  if (textOf(tokens[at - 1]) === "=") return next === ";";
  const isLast = at === tokens.length - 1;
  const isExpression = ["pattern", "arguments", "elements", "literal"].includes(content);
  return !isExpression && standsAlone(tokens, at) && (isLast || next === "let");
}

/** The variable or field that is given the value. */
function subjectOf(tokens: readonly TokenTree[], at: number): string {
  const named = tokens[at - 2];
  return named?.kind === "ident" ? named.text : "value";
}

export function fillGaps(sketch: Sketch, tokens: readonly TokenTree[]): void {
  new Filler(sketch, partsOf(tokens)).fill(tokens, { content: "items" });
}
