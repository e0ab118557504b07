/** The hooks through which a proposed language change alters the grammar or one rule. */
import type { Diagnostic } from "../diagnostics.ts";
import type { Crate } from "../names/def.ts";
import type * as mir from "../mir/mir.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { RewriteRule } from "../syntax/rewrite-rule.ts";
import type * as thir from "../thir/thir.ts";

/** One production that a variant adds. Its `Expr`, `Block` and `Type` parts fill a `VariantSyntax`. */
export interface Production {
  readonly form: string;
  /**
   * `postfix` follows an expression and `prefix` precedes one, binding as `.field` and `&` do; that
   * expression comes first, or last, in `exprs`. `typePrefix` precedes a type, as `&` does.
   * A `statement` is `blockLike`, or a proposal's rule, as are the other positions.
   */
  readonly position:
    | "postfix"
    | "prefix"
    | "primary"
    | "typePrefix"
    | "conditionPostfix"
    | "statement"
    | "item"
    | "pattern"
    | "patternPostfix";
  /** The body of an ohm rule, over the rules of `rust.ohm`. */
  readonly ohm: string;
  /** Further ohm rules, which the body applies. */
  readonly helpers?: string;
  /** The rule of a proposal that it was made from, which builds and prints its uses. */
  readonly rule?: RewriteRule;
  /** It may stand as a statement without a semicolon. */
  readonly blockLike?: boolean;
  print?(exprs: readonly string[], types: readonly string[]): string;
  /** Preferred to `print` where the parts' own text is not enough. */
  printNode?(node: ast.VariantSyntax, print: (expr: ast.Expr) => string): string;
}

/** A write to, or a mutable borrow of, a place. */
export interface Mutation {
  readonly body: mir.Body;
  readonly place: mir.Place;
  readonly kind: "assign" | "reassign" | "borrow";
  readonly span: Span;
}

export interface Variant {
  readonly name: string;
  /** The lint that it adds. */
  readonly lint?: string;
  readonly summary: string;
  readonly productions?: readonly Production[];
  /**
   * Expansion calls these on each node whose children are already expanded, so they also reach
   * macro arguments. They return undefined to keep the node.
   */
  desugarExpr?(expr: ast.Expr): ast.Expr | undefined;
  desugarType?(type: ast.Type): ast.Type | undefined;
  /** Called on a statement before its children. */
  desugarStmt?(stmt: ast.Stmt): ast.Stmt[] | undefined;
  /** Further errors in a body that type-checked. */
  checkTyped?(body: thir.Body): Diagnostic[];
  /** Overrides the borrow checker's answer to "may this place be mutated here?". */
  permits?(mutation: Mutation): boolean | undefined;
  /** Whether a `&T` of this definition's crate lets the `&mut` inside `T` be written through. */
  readonly sharedKeepsWrites?: boolean;
  /** Whether a loan is followed through the control flow, in place of its region. */
  readonly loansFollowFlow?: boolean;
  /** The nightly feature whose syntax it lets through. */
  readonly feature?: string;
  /** The nightly flag with which rustc has this variant too. */
  readonly rustcFlag?: string;
  /**
   * Rewrites a program, which was checked as `crate`, into standard Rust. The first of the results
   * that is accepted or rejected as the program was counts.
   */
  toStandard?(file: ast.SourceFile, crate: Crate): ast.SourceFile[];
}
