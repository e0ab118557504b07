/** The `println!` by which generated programs show values. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
export function debugPrint(values: readonly ast.Expr[]): ast.Expr {
  return make.macro("println", [make.str(values.map(() => "{:?}").join(" ")), ...values]);
}
