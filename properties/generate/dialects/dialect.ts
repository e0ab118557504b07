/** How the generator makes use of one language variant. */
import type * as ast from "../../../semantics/syntax/ast.ts";
import type { Ty } from "../../../semantics/types/ty.ts";
import type { Builder } from "../builder.ts";
import type { StatementForm } from "../statements.ts";
import type { RefKind } from "../types/reference-kinds.ts";

export interface Dialect {
  readonly statements?: readonly StatementForm[];
  /** Sometimes answers with an expression in the variant's syntax. */
  value?(g: Builder, type: Ty): ast.Expr | undefined;
  /** Sometimes rewrites an assignment, or a call of a `&mut self` method. */
  markMutation?(g: Builder, expr: ast.Expr): ast.Expr | undefined;
  readonly reference?: RefKind;
  /** A binding that is written often goes without `mut`. */
  readonly omitsMut?: boolean;
  /** A `&mut` is written through even behind a `&`. */
  readonly writesThroughShared?: boolean;
  /** A cell's binding needs `mut` to be written. */
  readonly cellsNeedMut?: boolean;
}
