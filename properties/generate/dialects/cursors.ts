/** A function that moves `&mut` cursors over two linked lists. It always ends. */
import { NO_SPAN } from "../../../semantics/span.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { parseFile } from "../../../semantics/syntax/parse.ts";
import { respanning } from "../../../semantics/syntax/walk.ts";
import type { Choices } from "../choices.ts";

const MAX_DEPTH = 3;
const LINK = "Option<Box<Node>>";

interface Position {
  readonly depth: number;
  /** Whether `node` is bound, by a look at a cursor. */
  readonly atNode: boolean;
  readonly inLoop: boolean;
}

class Walk {
  private readonly cursors: readonly string[];

  /** Cursors that move are rejected by both checkers more often than not. */
  private readonly moves: number;

  constructor(private readonly choices: Choices) {
    this.moves = choices.pick([0, 1]);
    this.cursors = choices.pick([["at"], ["at"], ["at"], ["at", "at", "other"], ["at", "head"]]);
  }

  body(): string {
    const { choices } = this;
    const start = choices.percent(12) ? `: &'a mut ${LINK}` : "";
    const source = this.cursors.includes("head") ? "spare" : "head";
    const other = this.cursors.includes("other") ? "let mut other = &mut *spare;" : "";
    const top = { depth: 0, atNode: false, inLoop: false };
    return `let mut fuel = 0; let mut at${start} = &mut *${source}; ${other}
      ${this.look(top)} ${this.steps(top, 0)} ${choices.pick([this.cursor(), this.cursor(), source, "spare"])}`;
  }

  private cursor(): string {
    return this.choices.pick(this.cursors);
  }

  private test({ atNode }: Position): string {
    return atNode && this.choices.percent(60) ? "node.value > 1" : "fuel % 2 == 1";
  }

  private steps(position: Position, least = 1): string {
    const count = this.choices.between(least, 2);
    return Array.from({ length: count }, () => this.step(position)).join(" ");
  }

  /** Binds `node` to what a cursor points at. */
  private look(outer: Position): string {
    const { choices } = this;
    const cursor = this.cursor();
    const link = choices.pick([cursor, cursor, `&mut *${cursor}`, `${cursor}.as_deref_mut()`]);
    const without = { ...outer, depth: outer.depth + 1 };
    const inside = { ...without, atNode: true };
    switch (choices.pick(["while", "if", "else", "guard"])) {
      case "while":
        return `while let Some(node) = ${link} {
          fuel += 1; if fuel > 6 { break; } ${this.steps({ ...inside, inLoop: true })} }`;
      case "if":
        return `if let Some(node) = ${link} { ${this.steps(inside)} }`;
      case "else":
        return `if let Some(node) = ${link} { ${this.steps(inside)} } else { ${this.step(without)} }`;
      default:
        return `match ${link} { Some(node) if ${this.test(inside)} => { ${this.steps(inside)} }
          _ => { ${this.steps(without, 0)} } }`;
    }
  }

  private step(position: Position): string {
    const { depth, atNode, inLoop } = position;
    const inner = { ...position, depth: depth + 1 };
    const [nests, node] = [Number(depth < MAX_DEPTH), Number(atNode)];
    const move = node * this.moves;
    const cursor = this.cursor();
    return this.choices.among<() => string>([
      [8 * move, () => `${cursor} = &mut node.next;`],
      [8 * node, () => `if ${this.test(position)} { return &mut node.next; }`],
      [3 * node, () => "node.value += 1;"],
      [move, () => `{ let slot = &mut ${cursor}; *slot = &mut node.next; }`],
      [
        move,
        () => `{ let seen = std::cell::Cell::new(&mut node.next); ${cursor} = seen.into_inner(); }`,
      ],
      [3 * Number(inLoop), () => `if ${this.test(position)} { break; }`],
      [atNode ? 1 : 4, () => `*${cursor} = None;`],
      [atNode ? 1 : 4, () => `println!("{}", ${cursor}.is_some());`],
      [1, () => `${cursor} = &mut *${this.choices.pick(["spare", "head", this.cursor()])};`],
      [1, () => `if ${this.test(position)} { return ${cursor}; }`],
      [nests * (atNode ? 1 : 3), () => this.look(position)],
      [
        2 * nests,
        () => `if ${this.test(position)} { ${this.steps(inner)} } else { ${this.step(inner)} }`,
      ],
    ])();
  }
}

/** It takes and returns nothing, and prints what became of its lists. */
export function cursorFunction(choices: Choices, name: string): ast.FnItem {
  const text = `fn ${name}() {
    struct Node { value: i32, next: ${LINK} }
    fn walk<'a>(mut head: &'a mut ${LINK}, spare: &'a mut ${LINK}) -> &'a mut ${LINK} {
      ${new Walk(choices).body()}
    }
    let link = |value, next| Some(Box::new(Node { value, next }));
    let (mut first, mut second) = (link(1, link(2, link(3, None))), link(4, None));
    println!("{:?}", walk(&mut first, &mut second).as_ref().map(|node| node.value));
    println!("{} {}", first.is_some(), second.is_some());
  }`;
  return respanning(() => NO_SPAN).file(parseFile(text)).items[0] as ast.FnItem;
}
