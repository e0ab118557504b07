/** Builds a law: items, holes, one form with its templates, and conditions. */
import type { Span } from "../../span.ts";
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import { isGroup, textOf } from "../lex/tokens.ts";
import type { Cst } from "../match/cst.ts";
import { type SyntaxOptions, spanBetween } from "../match/input.ts";
import { matchTokens } from "../match/match.ts";
import { rewriting, seeing } from "../walk.ts";
import { buildFile } from "./items.ts";
import { buildIdent } from "./leaves.ts";
import { buildBlock } from "./statements.ts";
import { buildType } from "./types.ts";

const TEMPLATE_COUNTS = { equiv: 2, refines: 2, always: 1 } as const;
const HOLE_KINDS = ["var", "place", "expr", "stmts", "ty", "pat"] as const;

/** The names of holes include their `$`. */
export interface LawHole extends ast.Node {
  name: string;
  kind: (typeof HOLE_KINDS)[number];
  /** `<Type>`. A hole inside it is a path such as `$x`. */
  type?: ast.Type;
  /** The holes inside `type`. Without a `type`, the one hole of `<$x>`. */
  inner: string[];
}

export interface LawCondition extends ast.Node {
  name: string;
  negated: boolean;
  args: string[];
}

export interface LawSyntax extends ast.Node {
  items: ast.Item[];
  holes: LawHole[];
  form: keyof typeof TEMPLATE_COUNTS;
  /** The templates are expressions, not statements. */
  isExpression: boolean;
  templates: ast.Block[];
  conditions: LawCondition[];
}

/** Given the words in a side's `#[…]`, says how its template is to be read. Called once a side. */
export type SideReader = (settings: readonly string[], span: Span) => SyntaxOptions;

export function buildLaw(
  tokens: ast.TokenTree[],
  options: SyntaxOptions,
  span: Span,
  readSide: SideReader = () => options,
): LawSyntax {
  const firstSideAt = (at: number): number => at + (textOf(tokens[at + 1]) === "expr" ? 2 : 1);
  const formAt = tokens.findIndex(
    (token, at) =>
      Object.hasOwn(TEMPLATE_COUNTS, textOf(token) ?? "") && sideAt(tokens, firstSideAt(at)),
  );
  const formToken = tokens[formAt];
  if (!formToken) {
    const message = "a law needs `equiv { … } { … }`, `refines { … } { … }` or `always { … }`";
    syntaxError(tokens.at(-1)?.span ?? span, message);
  }
  const form = textOf(formToken) as LawSyntax["form"];
  const forAt = tokens
    .slice(0, formAt)
    .findIndex((token, at) => textOf(token) === "for" && startsStatement(tokens, at));
  const holesAt = forAt < 0 ? formAt : forAt;
  const { items } = buildFile(matchTokens("File", tokens.slice(0, holesAt), options), span);

  const header = joinHoles(tokens.slice(holesAt, formAt));
  const holes = forAt < 0 ? [] : matchTokens("LawHoles", header, options).all("LawHole", buildHole);
  const declared = new Map<string, LawHole>();
  for (const hole of holes) {
    if (declared.has(hole.name))
      syntaxError(hole.span, `the hole \`${hole.name}\` is declared twice`);
    declared.set(hole.name, hole);
  }
  joinHoles(tokens.slice(holesAt, formAt), declared);

  let end = firstSideAt(formAt);
  const isExpression = end > formAt + 1;
  const sides: WrittenSide[] = [];
  for (let side; (side = sideAt(tokens, end)); end = side.end) sides.push(side);
  if (sides.length !== TEMPLATE_COUNTS[form]) {
    const wanted = form === "always" ? "one block" : "two blocks";
    syntaxError(formToken.span, `\`${form}\` takes ${wanted}, found ${sides.length}`);
  }
  const templates = sides.map(({ settings, block }) =>
    buildBlock(
      matchTokens("Block", joinHoles([block], declared, true), readSide(settings, block.span)),
    ),
  );
  const rest = joinHoles(tokens.slice(end), declared);
  const conditions =
    rest.length > 0
      ? matchTokens("LawConditions", rest, options).all("LawCondition", buildCondition)
      : [];
  return { items, holes, form, isExpression, templates, conditions, span };
}

interface WrittenSide {
  readonly settings: string[];
  readonly block: ast.TokenTree;
  /** The place of the token after it. */
  readonly end: number;
}

/** A template in braces, with the settings before it. */
function sideAt(tokens: readonly ast.TokenTree[], start: number): WrittenSide | undefined {
  const settings: string[] = [];
  let at = start;
  for (; textOf(tokens[at]) === "#"; at += 2) {
    const group = tokens[at + 1];
    if (!isGroup(group, "[")) return undefined;
    const text = group.tokens.map((token) => textOf(token) ?? "…").join("");
    settings.push(...text.replaceAll('"', "").split(","));
  }
  const block = tokens[at];
  return isGroup(block, "{") ? { settings, block, end: at + 1 } : undefined;
}

/** Tells the `for` of the holes from that of an `impl`. */
function startsStatement(tokens: readonly ast.TokenTree[], at: number): boolean {
  return at === 0 || textOf(tokens[at - 1]) === ";" || isGroup(tokens[at - 1], "{");
}

/** Makes one token of each `$name`. Holes for statements get a class of their own in templates. */
function joinHoles(
  tokens: readonly ast.TokenTree[],
  declared?: ReadonlyMap<string, LawHole>,
  inTemplate = false,
): ast.TokenTree[] {
  const joined: ast.TokenTree[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const next = tokens[at + 1];
    if (token.kind === "group") {
      const isMacroBody = textOf(tokens[at - 3]) === "macro_rules";
      joined.push(
        isMacroBody ? token : { ...token, tokens: joinHoles(token.tokens, declared, inTemplate) },
      );
    } else if (textOf(token) === "$" && next?.kind === "ident") {
      const span = spanBetween(token.span, next.span);
      const name: ast.TokenTree = { kind: "ident", text: `$${next.text}`, span };
      const hole = declared?.get(name.text);
      if (declared && !hole)
        syntaxError(span, `the hole \`${name.text}\` is not declared by \`for\``);
      const isStatements = inTemplate && hole?.kind === "stmts";
      joined.push(
        isStatements ? { kind: "fragment", specifier: "stmts", tokens: [name], span } : name,
      );
      at++;
    } else joined.push(token);
  }
  return joined;
}

function holeName({ name, span }: ast.Ident): string {
  return name[0] === "$"
    ? name
    : syntaxError(span, `a hole's name starts with \`$\`: write \`$${name}\``);
}

function buildHole(node: Cst): LawHole {
  const [first, second] = node.all("Ident", buildIdent) as [ast.Ident, ast.Ident];
  const name = holeName(first);
  const kind = HOLE_KINDS.find((known) => known === second.name);
  if (!kind) {
    syntaxError(
      second.span,
      `unknown kind of hole \`${second.name}\`: use ${HOLE_KINDS.join(", ")}`,
    );
  }
  const { span } = node;
  const type = node.maybe("Type", buildType);
  if (type && (kind === "stmts" || kind === "ty")) {
    syntaxError(type.span, `a \`${kind}\` hole has no type`);
  }
  const inner = type ? holesInType(type) : [];
  const isTie = type?.kind === "path" && type.path.segments[0]!.ident.name === inner[0];
  if (isTie && (type.path.segments.length > 1 || type.path.segments[0]!.args)) {
    syntaxError(type.span, `\`${inner[0]}\` stands for a whole type, so nothing may follow it`);
  }
  return { name, kind, type: isTie ? undefined : type, inner, span };
}

export function holesInType(type: ast.Type): string[] {
  const names = new Set<string>();
  rewriting({ path: seeing(({ segments }) => names.add(segments[0]?.ident.name ?? "")) }).type(
    type,
  );
  return [...names].filter((name) => name.startsWith("$"));
}

function buildCondition(node: Cst): LawCondition {
  const [name, ...args] = node.all("Ident", buildIdent);
  return { name: name!.name, negated: node.has("!"), args: args.map(holeName), span: node.span };
}
