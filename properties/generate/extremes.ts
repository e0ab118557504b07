/** The values at which laws about numbers and text tend to fail. */
import type * as ast from "../../semantics/syntax/ast.ts";
import type { Choices } from "./choices.ts";
import { type GenType, SHARED } from "./gen-type.ts";
import * as n from "./nodes.ts";

const INT_CONSTANTS = ["MAX", "MIN"];
const FLOAT_CONSTANTS = ["NAN", "INFINITY", "MAX", "EPSILON"];
const TEXTS = ["", "é", "A b", " a ", "1"];
const CHARS = ["é", "A", " ", "1"];

/** Undefined for a type that has none. */
export function extreme(choices: Choices, type: GenType): ast.Expr | undefined {
  switch (type.kind) {
    case "int":
      return n.named(`${type.name}::${choices.pick(INT_CONSTANTS)}`);
    case "float":
      if (choices.percent(70)) return n.named(`${type.name}::${choices.pick(FLOAT_CONSTANTS)}`);
      return n.unary("-", n.literal({ kind: "float", digits: "0.0", suffix: type.name }));
    case "char":
      return n.literal({ kind: "char", value: choices.pick(CHARS).charCodeAt(0) });
    case "ref": {
      const isText = type.args[0]!.kind === "str" && type.ref === SHARED;
      return isText ? n.str(choices.pick(TEXTS)) : undefined;
    }
    default:
      return undefined;
  }
}
