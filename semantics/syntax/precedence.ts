import type { BinaryOp } from "./ast.ts";

/** How tightly each form of expression binds, for the parser and the printer alike. */
export const PRECEDENCE = {
  jump: 0,
  assign: 1,
  range: 2,
  /** The value of a `let` condition. */
  scrutinee: 5,
  compare: 5,
  cast: 12,
  prefix: 13,
  postfix: 14,
} as const;

export const BINARY_PRECEDENCE: Record<BinaryOp, number> = {
  "||": 3,
  "&&": 4,
  "==": 5,
  "!=": 5,
  "<": 5,
  "<=": 5,
  ">": 5,
  ">=": 5,
  "|": 6,
  "^": 7,
  "&": 8,
  "<<": 9,
  ">>": 9,
  "+": 10,
  "-": 10,
  "*": 11,
  "/": 11,
  "%": 11,
};

/** The kinds of expression that end a statement without a semicolon. */
export const BLOCK_LIKE: ReadonlySet<string> = new Set([
  "block",
  "if",
  "match",
  "loop",
  "while",
  "for",
]);
