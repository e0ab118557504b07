/** Gives loose statements their function, lone methods their `impl`, and the program its `main`. */
import type { TokenTree } from "../../../semantics/syntax/ast.ts";
import { isGroup, textOf } from "../../../semantics/syntax/lex/tokens.ts";
import { assume, declareType, newHole, type Sketch, STAND_IN, unusedName } from "../sketch.ts";
import { endsInLoop, nameOfPart, type Owner, ownerOf, type Part, wordsIn } from "./outline.ts";
import { before, BREAK, insertion } from "./patched.ts";

/** Without these gates the same code may still compile, or fail, for another reason. */
const GATES_THAT_CHANGE_MEANING =
  /specialization|ergonomic|reborrow|deref_patterns|ref_pat_|mut_ref$|_fallback|unsized_|dropck|arbitrary_self_types|generic_const_exprs/;

/** False if the fragment needs a nightly compiler. */
export function dropGates(sketch: Sketch, parts: readonly Part[]): boolean {
  for (const { kind, tokens, lo, hi } of parts) {
    if (kind !== "#!") continue;
    sketch.start = hi;
    const [attribute, ...words] = wordsIn(tokens.slice(2));
    if (attribute !== "feature") continue;
    const gates = words.filter((word) => word !== ",");
    if (gates.some((gate) => GATES_THAT_CHANGE_MEANING.test(gate))) return false;
    sketch.edits.push({ lo, hi, text: "" });
    const names = gates.map((gate) => `\`${gate}\``).join(", ");
    assume(
      sketch,
      `The feature gate for ${names} is dropped: stable Rust needs none for this code.`,
    );
  }
  return true;
}

function isMethod({ kind, rest }: Part): boolean {
  const signature = wordsIn(rest.slice(0, -1));
  const parameters = rest.find((token) => isGroup(token, "("));
  const hasSelf = wordsIn(parameters ? [parameters] : []).includes("self");
  return kind === "fn" && (hasSelf || signature.includes("Self"));
}

function mentionsSelf(words: readonly string[]): boolean {
  return words.some((word, at) => word === "Self" || (word === "self" && words[at + 1] !== "::"));
}

export interface Declaration {
  readonly part: Part;
  readonly text: string;
}

/** The declared type that has most of the fields and variants which the code reaches by `self`. */
function ownerFor(sketch: Sketch, words: string[], types: readonly Declaration[]): Owner {
  const members = words.filter((_, at) =>
    /^self\.$|^Self::$/.test(words[at - 2]! + words[at - 1]!),
  );
  const score = ({ part }: Declaration): number =>
    wordsIn(part.rest).filter((word) => members.includes(word)).length;
  const [best] = types.toSorted((a, b) => score(b) - score(a));
  if (best && score(best) > 0) return ownerOf(best.part, best.text);
  const open = types.find(({ part }) => sketch.openTypes.has(nameOfPart(part) ?? ""));
  return open ? ownerOf(open.part, open.text) : declareType(sketch, unusedName(sketch, "This"));
}

/** After a comment on the same line, if the code ends there. */
function after({ text }: Sketch, offset: number): [at: number, separator: string] {
  return /^\s*(\/\/.*\s*)*$/.test(text.slice(offset)) ? [text.length, "\n"] : [offset, BREAK];
}

/** Whether a `break` or `continue` has no loop or label around it. */
function leavesLoop(tokens: readonly TokenTree[]): boolean {
  let inHead = false;
  return tokens.some((token) => {
    if (!isGroup(token)) {
      inHead ||= token.kind === "lifetime" || /^(for|while|loop)$/.test(textOf(token) ?? "");
      return /^(break|continue)$/.test(textOf(token) ?? "");
    }
    if (!inHead || token.delimiter !== "{") return leavesLoop(token.tokens);
    inHead = false;
    return false;
  });
}

function frameStatements(sketch: Sketch, parts: readonly Part[], hasMain: boolean): string {
  const words = wordsIn(parts.flatMap((part) => (part.kind === "statement" ? part.tokens : [])));
  const last = parts.at(-1)!;
  const lastToken = last.tokens.at(-1)!;
  const isMethodBody = mentionsSelf(words);
  const hasTail = textOf(lastToken) !== ";" && textOf(last.tokens[0]) !== "let";
  const returns =
    words.some((word, at) => word === "?" || (word === "return" && words[at + 1] !== ";")) ||
    (hasTail && /^(Ok|Err)$/.test(textOf(last.tokens[0]) ?? ""));
  const isAsync = words.includes("await");
  const isMain = !isMethodBody && !returns && !hasMain && !isAsync;
  const name = isMain ? "main" : unusedName(sketch, "snippet");
  const output = returns ? ` -> ${newHole(sketch, "result", "field", "()")}` : "";
  const head = `${isAsync ? "async " : ""}fn ${name}(${isMethodBody ? "&mut self" : ""})`;
  const isLoopBody = parts.some(({ tokens }) => leavesLoop(tokens));
  const opener = `${head}${output} {${isLoopBody ? " for _ in 0..1 {" : ""}${BREAK}`;
  sketch.edits.push(insertion(before(sketch.text, parts[0]!.lo), opener));

  const endsInValue = returns && hasTail && !isLoopBody && !isGroup(lastToken, "{");
  const [end, separator] = after(sketch, last.hi);
  const semicolon =
    textOf(lastToken) === ";" || endsInValue || endsInLoop(last.tokens) ? "" : `;${BREAK}`;
  const result = returns && !endsInValue ? `${STAND_IN}()${BREAK}` : "";
  sketch.edits.push(
    insertion(end, `${separator}${semicolon}${isLoopBody ? "break; } " : ""}${result}}${BREAK}`),
  );
  if (isLoopBody) assume(sketch, "The statements are one round of a loop.");
  if (!isMain) assume(sketch, `The statements are the body of \`${head}\`.`);
  return isMethodBody ? "" : name;
}

/** `earlier` are the structs and enums of the snippets before this one. */
export function addFrames(sketch: Sketch, parts: readonly Part[], earlier: Declaration[]): void {
  const own = parts.filter(({ kind }) => kind === "struct" || kind === "enum");
  const types = [...own.map((part) => ({ part, text: sketch.text })), ...earlier];
  const first = parts.findIndex(({ kind }) => kind === "statement");
  const body = parts.slice(first, parts.findLastIndex(({ kind }) => kind === "statement") + 1);
  const outside = parts.filter((part) => !body.includes(part));
  const hasMain = outside.some((part) => part.kind === "fn" && nameOfPart(part) === "main");
  const entry = body.length > 0 ? frameStatements(sketch, body, hasMain) : undefined;
  if (!hasMain && entry !== "main") {
    sketch.items.push(entry ? `fn main() { let _ = ${entry}(); }` : "fn main() {}");
  }

  const methods = [
    ...outside.filter(isMethod).map((part) => [part]),
    ...(entry === "" ? [body] : []),
  ];
  if (methods.length === 0) return;
  const owner = ownerFor(sketch, wordsIn(methods.flat().flatMap((part) => part.tokens)), types);
  for (const run of methods) {
    const [hi] = after(sketch, run.at(-1)!.hi);
    sketch.frames.push({ lo: before(sketch.text, run[0]!.lo), hi, owner });
  }
  assume(sketch, `\`self\` is a \`${owner.name}\`: the code stands in its \`impl\`.`);
}
