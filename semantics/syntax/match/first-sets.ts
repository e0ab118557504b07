/** The tokens with which each rule can start, so that the matcher skips hopeless alternatives. */
import type { OpenGrammar, PExpr } from "./ohm-internals.ts";

export class FirstSets {
  /** Null for a rule that can match without taking a token. */
  private readonly known = new Map<string, Set<string> | null>();
  private readonly ofNullable = new Map<string, Set<string>>();

  constructor(private readonly grammar: OpenGrammar) {}

  /** The `key`s and texts of the cells at which the rule may match. */
  of(rule: string): Set<string> | null {
    let keys = this.known.get(rule);
    if (keys === undefined) {
      const found = new Set<string>();
      const isNullable = this.collect(this.grammar.rules[rule]!.body, found);
      if (isNullable) this.ofNullable.set(rule, found);
      keys = isNullable ? null : found;
      this.known.set(rule, keys);
    }
    return keys;
  }

  /** Returns whether the expression can match without taking a token. */
  private collect(expr: PExpr, keys: Set<string>): boolean {
    if (expr.obj !== undefined) {
      // Any token may start it.
      if (expr.obj === "<tt>") return true;
      if (expr.obj === "<group>") keys.add("(").add("[").add("{");
      else keys.add(expr.obj === "<digits.>" ? "<literal>" : expr.obj);
      return false;
    }
    if (expr.ruleName !== undefined) {
      const inner = this.of(expr.ruleName);
      for (const key of inner ?? this.ofNullable.get(expr.ruleName)!) keys.add(key);
      return inner === null;
    }
    if (expr.factors) return expr.factors.every((factor) => this.collect(factor, keys));
    if (expr.terms) return expr.terms.filter((term) => this.collect(term, keys)).length > 0;
    if (expr.expr && expr.minNumMatches !== undefined) {
      return this.collect(expr.expr, keys) || expr.minNumMatches === 0;
    }
    return true;
  }
}
