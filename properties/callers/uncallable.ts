/** What of an API no caller can be generated for. */
import { defPath } from "../../semantics/names/describe.ts";
import type { Span } from "../../semantics/span.ts";
import { lex } from "../../semantics/syntax/lex/lexer.ts";
import { textOf } from "../../semantics/syntax/lex/tokens.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { fnTraitKind } from "../../semantics/traits/builtin.ts";
import { tyAt } from "../../semantics/types/fold.ts";
import { showTy } from "../../semantics/types/print.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { ApiFunction } from "../generate/api/functions.ts";
import { instancesOf, type OpenParam } from "../generate/api/instantiate.ts";
import { canMake } from "../generate/api/makers.ts";
import { canBeNamed } from "../generate/api/visibility.ts";
import { I32, isStd, typesIn } from "../generate/types/shapes.ts";
import { isApiType } from "./api-types.ts";
import { honestTypesFor } from "./adversaries.ts";
import type { Target } from "./target.ts";

const MOST_INSTANCES = 8;

/** `fmt` is called by printing. */
const isFormatter = (type: Ty): boolean =>
  type.kind === "ref" && isStd(type.target, "fmt::Formatter");

/** Some function has its struct in a result, or passes it to a closure. */
function mayBeGiven({ functions }: Target, input: Ty): boolean {
  const wanted = input.kind === "ref" ? input.target : input;
  const has = (type: Ty): boolean =>
    (type.kind === "adt" && wanted.kind === "adt" && type.def === wanted.def) ||
    typesIn(type).some(has);
  const gives = ({ inputs, output, predicates }: ApiFunction): boolean =>
    (has(output) && !inputs.some(has)) ||
    predicates.some(
      (bound) => bound.kind === "trait" && fnTraitKind(bound.trait) && has(tyAt(bound.args, 1)),
    );
  return isApiType(wanted) && functions.some(gives);
}

function nameOf({ def, args }: ApiFunction): string {
  const owner = def.parent!.kind === "trait" && showTy(tyAt(args, 0));
  return (owner ? `${owner}::${def.name}` : defPath(def)).replace(/^api::/, "");
}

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
    const lacking = inputs.find(
      (input) => !canMake(input) && !isFormatter(input) && !mayBeGiven(target, input),
    );
    if (!lacking) return undefined;
    missing ??= lacking;
    if (++count === MOST_INSTANCES) break;
  }
  if (!missing) return "no type was found that meets its bounds";
  return `no safe way was found to make a \`${showTy(missing)}\``;
}

/** An impl of a trait for a private type is none of the API, unless a value of it gets out. */
function isOfPrivateType({ def, args }: ApiFunction): boolean {
  const self = def.parent!.kind === "trait" ? tyAt(args, 0) : undefined;
  return self?.kind === "adt" && !canBeNamed(self.def);
}

/** A sentence for each function that cannot be called, and whether any other can. */
export function uncallable(target: Target): { leftOut: string[]; hasCallable: boolean } {
  const obstacles = target.functions.map((fn) => obstacleTo(target, fn));
  const leftOut = target.functions.flatMap((fn, at) =>
    obstacles[at] && !isOfPrivateType(fn)
      ? `\`${nameOf(fn)}\` cannot be called: ${obstacles[at]}`
      : [],
  );
  return { leftOut, hasCallable: obstacles.includes(undefined) };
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
