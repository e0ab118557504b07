/** What of an API no caller can be generated for. */
import { defPath } from "../../semantics/names/describe.ts";
import type { Span } from "../../semantics/span.ts";
import { lex } from "../../semantics/syntax/lex/lexer.ts";
import { textOf } from "../../semantics/syntax/lex/tokens.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { showTy } from "../../semantics/types/print.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { ApiFunction } from "../generate/api/functions.ts";
import { instancesOf, type OpenParam } from "../generate/api/instantiate.ts";
import { canMake } from "../generate/api/makers.ts";
import { I32, isStd } from "../generate/types/shapes.ts";
import { honestTypesFor } from "./adversaries.ts";
import type { Target } from "./target.ts";

const MOST_INSTANCES = 8;

/** `fmt` is called by printing. */
const isFormatter = (type: Ty): boolean =>
  type.kind === "ref" && isStd(type.target, "fmt::Formatter");

function obstacleTo(target: Target, fn: ApiFunction): string | undefined {
  const preferred = ({ param, bounds }: OpenParam): Ty[] => {
    if (param.kind === "const") return [];
    const names = bounds.flatMap((bound) => (bound.kind === "trait" ? [bound.trait.name] : []));
    const fitting = target.adversaries.filter(({ traits }) =>
      traits.some((one) => names.includes(one)),
    );
    return [
      I32,
      ...fitting.map((one) => target.typeOf(one, I32)),
      ...names.flatMap(honestTypesFor),
    ];
  };
  let [missing, count]: [Ty | undefined, number] = [undefined, 0];
  for (const { inputs } of instancesOf(target.support.crate, fn, { preferred })) {
    const lacking = inputs.find((input) => !canMake(input) && !isFormatter(input));
    if (!lacking) return undefined;
    missing ??= lacking;
    if (++count === MOST_INSTANCES) break;
  }
  if (!missing) return "no type was found that meets its bounds";
  return `no safe way was found to make a \`${showTy(missing)}\``;
}

/** A sentence for each such function. */
export function uncallable(target: Target): string[] {
  return target.functions.flatMap((fn) => {
    const obstacle = obstacleTo(target, fn);
    const name = defPath(fn.def).replace(/^api::/, "");
    return obstacle ? [`\`${name}\` cannot be called: ${obstacle}`] : [];
  });
}

/** The `unsafe` blocks of macros that the API itself never expands, and so neither do its callers. */
export function unsafeInMacros({ text, sites }: Target): Span[] {
  const found: Span[] = [];
  const look = (tokens: readonly ast.TokenTree[], isInMacro: boolean): void =>
    tokens.forEach((token, at) => {
      if (token.kind === "group") {
        return look(token.tokens, isInMacro || textOf(tokens[at - 3]) === "macro_rules");
      }
      const isBlock = textOf(token) === "unsafe" && tokens[at + 1]?.kind === "group";
      const isExpanded = sites.some(({ span }) => span.lo === token.span.lo);
      if (isInMacro && isBlock && !isExpanded) found.push(token.span);
    });
  look(lex(text, { edition: 2021 }), false);
  return found;
}
