/**
 * Matches a macro's arguments against one rule. Like rustc it never backtracks: it follows every
 * place in the matcher that the tokens so far can reach, and parses a fragment only where that is
 * the one way on.
 */
import type { Binding, TokenTree } from "../../ast.ts";
import { syntaxError } from "../../error.ts";
import { CLOSERS } from "../../lex/lexer.ts";
import { textOf } from "../../lex/tokens.ts";
import type { Input } from "../../match/input.ts";
import { type Piece, variablesOf } from "./definition.ts";
import { mayBegin, takeFragment } from "./fragments.ts";

/** A step of a compiled matcher. `depth` counts the repetitions around it. */
export type Step =
  | { kind: "token"; text: string | undefined }
  | { kind: "fragment"; name: string; specifier: string; depth: number }
  | { kind: "enter"; names: string[]; depth: number }
  | { kind: "fork" | "jump"; target: number }
  | { kind: "end" };

export function compileMatcher(matcher: readonly Piece[]): Step[] {
  const steps: Step[] = [];
  const add = (piece: Piece, depth: number): void => {
    if (piece.kind === "token") steps.push({ kind: "token", text: textOf(piece.token) });
    else if (piece.kind === "variable") {
      steps.push({ kind: "fragment", name: piece.name, specifier: piece.specifier, depth });
    } else if (piece.kind === "group") {
      steps.push({ kind: "token", text: piece.delimiter });
      for (const inner of piece.pieces) add(inner, depth);
      steps.push({ kind: "token", text: CLOSERS[piece.delimiter] });
    } else {
      const leave: Step = { kind: "fork", target: 0 };
      steps.push({
        kind: "enter",
        names: variablesOf(piece.pieces).map(({ name }) => name),
        depth,
      });
      if (piece.operator !== "+") steps.push(leave);
      const start = steps.length;
      for (const inner of piece.pieces) add(inner, depth + 1);
      if (piece.operator !== "?") {
        steps.push(leave);
        if (piece.separator) steps.push({ kind: "token", text: textOf(piece.separator) });
        steps.push({ kind: "jump", target: start });
      }
      leave.target = steps.length;
    }
  };
  for (const piece of matcher) add(piece, 0);
  steps.push({ kind: "end" });
  return steps;
}

/** What a thread has bound, newest first. Threads share their past. */
interface Log {
  readonly step: Step & { kind: "fragment" | "enter" };
  readonly token?: TokenTree;
  readonly earlier: Log | undefined;
}

interface Thread {
  readonly at: number;
  readonly log: Log | undefined;
}

const MOST_THREADS = 10_000;

/** Returns the bindings, or else the position of the token that no thread could take. */
export function matchRule(steps: readonly Step[], input: Input): Map<string, Binding> | number {
  let threads: Thread[] = [{ at: 0, log: undefined }];
  for (let position = 0; ;) {
    const cell = input.cells[position]!;
    const { tokens, fragments, ends } = advance(steps, threads, input, position);
    const isAtEnd = position === input.length;
    if (isAtEnd && ends.length <= 1) return ends[0] ? replay(ends[0].log) : position;
    const isAmbiguous = fragments.length > 1 || (fragments.length > 0 && tokens.length > 0);
    if (isAtEnd || isAmbiguous) {
      syntaxError(cell.span, "local ambiguity when calling a macro: several ways to match");
    }
    if (fragments[0]) {
      const { at, log } = fragments[0];
      const step = steps[at] as Log["step"] & { kind: "fragment" };
      const [token, end] = takeFragment(step.specifier, input, position);
      threads = [{ at: at + 1, log: { step, token, earlier: log } }];
      position = end;
    } else if (tokens.length > 0) {
      threads = tokens;
      position += cell.width;
    } else return position;
  }
}

/** Runs each thread up to the step at which it needs the token at `position`. */
function advance(
  steps: readonly Step[],
  pending: Thread[],
  input: Input,
  position: number,
): Record<"tokens" | "fragments" | "ends", Thread[]> {
  const cell = input.cells[position]!;
  const tokens: Thread[] = [];
  const fragments: Thread[] = [];
  const ends: Thread[] = [];
  for (let thread, count = 0; (thread = pending.pop()); count++) {
    if (count > MOST_THREADS) syntaxError(cell.span, "a macro's matcher is ambiguous");
    const { at, log } = thread;
    const step = steps[at]!;
    switch (step.kind) {
      case "token":
        if (step.text === cell.text) tokens.push({ at: at + 1, log });
        break;
      case "fragment":
        if (mayBegin(step.specifier, cell, input)) fragments.push(thread);
        break;
      case "enter":
        pending.push({ at: at + 1, log: { step, earlier: log } });
        break;
      case "fork":
        pending.push({ at: step.target, log }, { at: at + 1, log });
        break;
      case "jump":
        pending.push({ at: step.target, log });
        break;
      case "end":
        ends.push(thread);
    }
  }
  return { tokens, fragments, ends };
}

function replay(newest: Log | undefined): Map<string, Binding> {
  const entries: Log[] = [];
  for (let log = newest; log; log = log.earlier) entries.push(log);
  const bindings = new Map<string, Binding>();
  const bind = (name: string, depth: number, value: Binding): void => {
    if (depth === 0) return void bindings.set(name, value);
    let rounds = bindings.get(name) as Binding[];
    for (let level = 1; level < depth; level++) rounds = rounds.at(-1) as Binding[];
    rounds.push(value);
  };
  for (const { step, token } of entries.reverse()) {
    if (step.kind === "fragment") bind(step.name, step.depth, token!);
    else for (const name of step.names) bind(name, step.depth, []);
  }
  return bindings;
}
