/** The rules that keep a matcher unambiguous, whatever syntax Rust may gain. */
import type { Edition } from "../../ast.ts";
import { syntaxError } from "../../error.ts";
import { textOf } from "../../lex/tokens.ts";
import { type Piece, type Variable, variablesOf } from "./definition.ts";

const AFTER_EXPRESSION = ["=>", ",", ";"];
const AFTER_PATTERN = ["=>", ",", "=", "if", "in"];
const AFTER_TYPE = ["{", "[", "=>", ",", ">", ">>", "=", ":", ";", "|", "as", "where", "$block"];
const AFTER_VISIBILITY = /^(?!priv$)(?:[\p{L}_'].*|[,([!*&?<]|&&|<<|::|\$(?:ident|ty|path))$/u;

export function checkMatcher(matcher: readonly Piece[], edition: Edition): void {
  checkDistinct(matcher);
  checkFollowers(matcher, [], edition);
}

export function checkDistinct(matcher: readonly Piece[]): void {
  const seen = new Set<string>();
  for (const { name, span } of variablesOf(matcher)) {
    if (seen.has(name)) syntaxError(span, `duplicate matcher binding \`$${name}\``);
    seen.add(name);
  }
}

function checkFollowers(pieces: readonly Piece[], after: readonly Piece[], edition: Edition): void {
  pieces.forEach((piece, index) => {
    if (piece.kind === "token") return;
    if (piece.kind === "group") return checkFollowers(piece.pieces, [], edition);
    const followers = firstOf(pieces.slice(index + 1), after);
    if (piece.kind === "variable") {
      for (const follower of followers) checkFollower(piece, follower, edition);
      return;
    }
    if (piece.separator) followers.push({ kind: "token", token: piece.separator });
    else if (piece.pieces.every(mayBeEmpty)) {
      syntaxError(piece.span, "repetition matches empty token tree");
    }
    checkFollowers(piece.pieces, followers, edition);
  });
}

export function mayBeEmpty(piece: Piece): boolean {
  if (piece.kind === "variable") return piece.specifier === "vis";
  return piece.kind === "repetition" && piece.operator !== "+";
}

/** The pieces that can come first, with `after` where all may be absent. */
export function firstOf(pieces: readonly Piece[], after: readonly Piece[]): Piece[] {
  const [first, ...rest] = pieces;
  if (!first) return [...after];
  if (first.kind !== "repetition") return [first];
  const later = firstOf(rest, after);
  return [...firstOf(first.pieces, later), ...(first.operator === "+" ? [] : later)];
}

function checkFollower({ name, specifier }: Variable, follower: Piece, edition: Edition): void {
  if (follower.kind === "repetition") return;
  let text = follower.kind === "variable" ? `$${follower.specifier}` : undefined;
  if (follower.kind === "group") text = follower.delimiter;
  if (follower.kind === "token") text = textOf(follower.token);
  if (text === undefined || mayFollow(specifier, text, edition)) return;
  syntaxError(
    follower.kind === "token" ? follower.token.span : follower.span,
    `\`$${name}:${specifier}\` is followed by \`${text}\`, which is not allowed for \`${specifier}\` fragments`,
  );
}

function mayFollow(specifier: string, text: string, edition: Edition): boolean {
  switch (specifier) {
    case "expr":
    case "expr_2021":
    case "stmt":
      return AFTER_EXPRESSION.includes(text);
    case "pat":
      return AFTER_PATTERN.includes(text) || (text === "|" && edition < 2021);
    case "pat_param":
      return AFTER_PATTERN.includes(text) || text === "|";
    case "path":
    case "ty":
      return AFTER_TYPE.includes(text);
    case "vis":
      return AFTER_VISIBILITY.test(text);
    default:
      return true;
  }
}
