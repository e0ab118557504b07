/** Turns a rule's matcher into productions of the ohm grammar. */
import { firstOf, mayBeEmpty } from "../syntax/expand/rules/check-matcher.ts";
import type { Piece, Repetition, Variable } from "../syntax/expand/rules/definition.ts";
import { CLOSERS } from "../syntax/lex/lexer.ts";
import { textOf } from "../syntax/lex/tokens.ts";
import type { RewriteRule } from "../syntax/rewrite-rule.ts";
import type { Production } from "../variants/variant.ts";

export type WrittenRule = Omit<RewriteRule, "parts" | "tight" | "blockLike" | "trailing">;

/** What may come after a piece. */
interface Follow {
  /** ohm expressions that start with a token. A fragment ends where one of them matches. */
  readonly stops: readonly string[];
  /** A block, so that a brace after a path opens no struct. */
  readonly brace?: boolean;
  /** Nothing: the rule may end here. */
  readonly open?: boolean;
}

const FRAGMENTS: Readonly<Record<string, string>> = {
  block: "Block",
  ident: '"<ident>" | "self"',
  item: "Item",
  lifetime: "Lifetime",
  literal: "LiteralExpr",
  meta: "Meta",
  pat_param: "SinglePattern",
  stmt: "BareStmt",
  tt: '"<tt>"',
  ty: "Type",
  vis: "Visibility?",
};

/** No expression goes on past one of these. */
const ENDS_EXPRESSION = /^"(?:[,;)\]}]|=>)"/;

const terminal = (text: string): string => JSON.stringify(text);
const ahead = (expression: string): string => `~(~(${expression}))`;

export function isExpression(piece: Piece | undefined): piece is Variable {
  return piece?.kind === "variable" && piece.specifier.startsWith("expr");
}

function startsWithToken(pieces: readonly Piece[]): boolean {
  return firstOf(pieces, []).every(({ kind }) => kind !== "variable");
}

/** Names of ohm rules are shared by all the proposals of a dialect. */
let serial = 0;

class MatcherGrammar {
  readonly helpers: string[] = [];

  constructor(
    private readonly position: RewriteRule["position"],
    private readonly parts: Map<Piece, string>,
    private readonly tight: Set<Variable>,
    private readonly inCondition = false,
  ) {}

  /** Works from the right, since each fragment has to know what follows it. */
  sequence(pieces: readonly Piece[], after: Follow, closer = ""): string {
    let rest = closer;
    let follow = after;
    for (const piece of pieces.toReversed()) {
      const own = this.piece(piece, follow);
      rest = `${own} ${rest}`;
      follow = this.followAt(piece, rest, follow);
    }
    return rest;
  }

  private followAt(piece: Piece, rest: string, later: Follow): Follow {
    const brace = firstOf([piece], []).some((first) => isBraced(first));
    if (!mayBeEmpty(piece)) return { stops: startsWithToken([piece]) ? [rest] : [], brace };
    const isMarked = piece.kind === "repetition" && startsWithToken(piece.pieces);
    const stops = isMarked ? [this.nameOf(piece), ...later.stops] : later.stops;
    return { stops, brace: brace || later.brace, open: later.open };
  }

  private nameOf(piece: Piece): string {
    if (!this.parts.has(piece)) this.parts.set(piece, `Part${++serial}`);
    return this.parts.get(piece) + (this.inCondition ? "InCondition" : "");
  }

  private piece(piece: Piece, follow: Follow): string {
    if (piece.kind === "token") return terminal(textOf(piece.token)!);
    if (piece.kind === "repetition") return this.repetition(piece, follow);
    if (piece.kind === "group") {
      const closer = terminal(CLOSERS[piece.delimiter]);
      return `${terminal(piece.delimiter)} ${this.sequence(piece.pieces, { stops: [closer] }, closer)}`;
    }
    const name = this.nameOf(piece);
    this.helpers.push(`${name} = ${this.fragment(piece, name, follow)}`);
    return name;
  }

  private repetition(piece: Repetition, follow: Follow): string {
    const { pieces, separator, operator } = piece;
    const name = this.nameOf(piece);
    const between = separator ? terminal(textOf(separator)!) : "";
    const isMarked = startsWithToken(pieces);
    const again = operator === "?" ? [] : between ? [between] : isMarked ? [name] : [];
    const round = this.sequence(pieces, { ...follow, stops: [...again, ...follow.stops] });
    const guard = !isMarked && follow.stops.length > 0 ? `~(${follow.stops.join(" | ")}) ` : "";
    this.helpers.push(`${name} = ${guard}${round}`);
    if (!between) return name + operator;
    return `(${name} (${between} ${name})*)${operator === "*" ? "?" : ""}`;
  }

  private fragment(piece: Variable, name: string, follow: Follow): string {
    if (piece.specifier.startsWith("expr")) return this.expression(piece, name, follow);
    if (piece.specifier === "pat") {
      const isLast = follow.open && this.position === "pat";
      return isLast || follow.stops.some((stop) => stop.startsWith('"|"'))
        ? "SinglePattern"
        : "Pattern";
    }
    if (piece.specifier !== "path") return FRAGMENTS[piece.specifier]!;
    // A type's path would take the parentheses or the `<` after it.
    const endsEarly = follow.open || follow.stops.some((stop) => /^"[(<]/.test(stop));
    return endsEarly ? "ExprPath" : "TraitPath";
  }

  private expression(piece: Variable, name: string, follow: Follow): string {
    const isOperand = follow.open && this.position === "expr";
    const noStruct = follow.brace || (follow.open && this.inCondition);
    const whole = noStruct ? "Condition" : "Expr";
    const stops = follow.stops.filter((stop) => !ENDS_EXPRESSION.test(stop));
    if (stops.length > 0 || isOperand || noStruct) this.tight.add(piece);
    if (stops.length === 0 && !isOperand) return whole;

    // The rules of an expression over again, with a look at what follows before each operator.
    const goOn = stops.length > 0 ? `~(${stops.join(" | ")})` : "";
    const [row, operand, infix] = ["Row", "Operand", "Infix"].map((part) => name + part);
    const primary = noStruct ? "(VariantPrimary | Atom)" : "Primary";
    const postfix = this.inCondition ? "(VariantConditionPostfix | Postfix)" : "Postfix";
    this.helpers.push(
      `${row} = ${operand} (${goOn} ${infix})*`,
      `${operand} = Prefix ${operand} -- prefixed\n| ${primary} (${goOn} ${postfix})* -- postfixed`,
      `${infix} = BinaryOp ${operand} -- binary\n| "as" SingleType -- cast\n| RangeOp ${operand}? -- range`,
    );
    if (!isOperand) return row!;
    // As after `&`, a closure or a jump takes all that follows.
    this.helpers.push(`${name}Alone = ${operand}`);
    return `${ahead("ClosureHead | Return | Break")} ${row} | ${name}Alone`;
  }
}

function isBraced(piece: Piece | undefined): boolean {
  if (piece?.kind === "group") return piece.delimiter === "{";
  return piece?.kind === "variable" && piece.specifier === "block";
}

/** Whether the pieces end in a block, whatever their repetitions match. */
function endsInBlock(pieces: readonly Piece[]): boolean {
  const last = pieces.at(-1);
  if (last?.kind === "variable" && last.specifier === "item") return true;
  if (last?.kind !== "repetition") return isBraced(last);
  return endsInBlock(last.pieces) && (last.operator === "+" || endsInBlock(pieces.slice(0, -1)));
}

/** What keeps a `stmt` rule from taking the start of a longer statement. */
function statementEnd(matcher: readonly Piece[]): string {
  const last = matcher.at(-1);
  if (last?.kind === "token" && textOf(last.token) === ";") return "";
  return endsInBlock(matcher) ? "~Continues" : ahead('";" | StmtsEnd');
}

function positionOf({ position, leading, trailing }: RewriteRule): Production["position"] {
  if (position === "stmt") return "statement";
  if (position === "item") return "item";
  if (position === "pat") return leading ? "patternPostfix" : "pattern";
  return leading ? "postfix" : trailing ? "prefix" : "primary";
}

export function productionsFor(written: WrittenRule): Production[] {
  const { position, matcher, leading } = written;
  const parts = new Map<Piece, string>();
  const tight = new Set<Variable>();
  const last = matcher.at(-1);
  const isExpr = position === "expr";
  const trailing = isExpr && isExpression(last) ? last : undefined;
  const blockLike = isExpr && endsInBlock(matcher);
  const rule: RewriteRule = { ...written, trailing, parts, tight, blockLike };
  const pieces = leading ? matcher.slice(1) : trailing ? matcher.slice(0, -1) : matcher;

  const production = (inCondition: boolean): Production => {
    const grammar = new MatcherGrammar(position, parts, tight, inCondition);
    const body = grammar.sequence(pieces, { stops: [], open: !trailing || !!leading });
    return {
      form: `${written.proposal} ${++serial}`,
      position: inCondition ? "conditionPostfix" : positionOf(rule),
      ohm: position === "stmt" ? body + statementEnd(matcher) : body,
      helpers: grammar.helpers.join("\n"),
      blockLike,
      rule,
    };
  };
  return leading && trailing ? [production(false), production(true)] : [production(false)];
}
