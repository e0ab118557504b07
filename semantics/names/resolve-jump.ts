/** Finding the loop or block that a `break` or `continue` leaves. */
import type * as ast from "../syntax/ast.ts";
import type { Resolver } from "./resolver.ts";
import { hygieneBeyond, sameHygiene } from "./variables.ts";

type Jump = Extract<ast.Expr, { kind: "break" | "continue" }>;

export interface Jumpable {
  /** `condition` is that of a `while`; a closure or a constant is a `barrier`. */
  readonly kind: "loop" | "condition" | "block" | "barrier";
  readonly expr: ast.Expr;
  readonly label: ast.Lifetime | undefined;
  /** The height of the stack of variables, which places it among macro definitions. */
  readonly height: number;
  readonly outer: Jumpable | undefined;
}

export function enterJumpable(
  r: Resolver,
  kind: Jumpable["kind"],
  expr: ast.Expr,
  label?: ast.Lifetime,
): void {
  r.jumps = { kind, expr, label, height: r.variables.height, outer: r.jumps };
}

export function leaveJumpable(r: Resolver): void {
  r.jumps = r.jumps?.outer;
}

function labelled(r: Resolver, label: ast.Lifetime): Jumpable | undefined {
  let { hygiene } = label;
  let { rib } = r.variables;
  let beyondBarrier = false;
  for (let target = r.jumps; target; target = target.outer) {
    for (; rib && rib.height >= target.height; rib = rib.outer) {
      hygiene = hygieneBeyond(rib, hygiene);
    }
    beyondBarrier ||= target.kind === "barrier";
    if (target.label?.name !== label.name || !sameHygiene(target.label.hygiene, hygiene)) continue;
    if (!beyondBarrier) return target;
    r.error("E0767", label.span, `use of unreachable label \`${label.name}\``);
    return undefined;
  }
  r.error("E0426", label.span, `use of undeclared label \`${label.name}\``);
  return undefined;
}

function innermostLoop(r: Resolver, jump: Jump): Jumpable | undefined {
  const target = r.jumps;
  const word = `\`${jump.kind}\``;
  if (target?.kind === "loop") return target;
  if (target?.kind === "condition") {
    r.error("E0590", jump.span, `${word} with no label in the condition of a \`while\` loop`);
  } else if (target?.kind === "block") {
    r.error("E0695", jump.span, `unlabeled ${word} inside of a labeled block`);
  } else if (target?.expr.kind === "closure") {
    r.error("E0267", jump.span, `${word} inside of a closure`);
  } else r.error("E0268", jump.span, `${word} outside of a loop`);
  return undefined;
}

export function resolveJump(r: Resolver, jump: Jump): void {
  const target = jump.label ? labelled(r, jump.label) : innermostLoop(r, jump);
  if (!target) {
    if (jump.label && r.jumps?.kind === "barrier") innermostLoop(r, jump);
    return;
  }
  const { kind } = target.expr;
  if (jump.kind === "continue" && kind === "block") {
    r.error("E0696", jump.span, "`continue` pointing to a labeled block");
  } else if (jump.kind === "break" && jump.value && (kind === "while" || kind === "for")) {
    r.error("E0571", jump.span, `\`break\` with value from a \`${kind}\` loop`);
  } else r.out.answers.set(jump, target.expr);
}
