/** The values at which laws about numbers and text tend to fail. */
import type * as ast from "../../semantics/syntax/ast.ts";
import { make } from "../../semantics/syntax/build.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Choices } from "./choices.ts";
import { innerOf } from "./types/shapes.ts";

const INT_CONSTANTS = ["MAX", "MIN"];
const FLOAT_CONSTANTS = ["NAN", "NAN", "NAN", "INFINITY", "MAX", "EPSILON"];
const TEXTS = ["", "é", "A b", " a ", "1"];
const CHARS = ["é", "A", " ", "1"];

/** Undefined for a type that has none. */
export function extreme(choices: Choices, type: Ty): ast.Expr | undefined {
  switch (type.kind) {
    case "int":
      return make.pathExpr(`${type.name}::${choices.pick(INT_CONSTANTS)}`);
    case "float":
      if (choices.percent(70))
        return make.pathExpr(`${type.name}::${choices.pick(FLOAT_CONSTANTS)}`);
      return make.unary("-", make.literal({ kind: "float", digits: "0.0", suffix: type.name }));
    case "char":
      return make.literal({ kind: "char", value: choices.pick(CHARS).charCodeAt(0) });
    case "ref": {
      const isText = innerOf(type).kind === "str" && !type.mutable;
      return isText ? make.str(choices.pick(TEXTS)) : undefined;
    }
    default:
      return undefined;
  }
}
