/** Errors about universal regions: the body needs more than its signature promises. */
import type { Diagnostic, Label } from "../../diagnostics.ts";
import { hasSelf, implTraitRef } from "../../items/queries.ts";
import type { Local } from "../../mir/mir.ts";
import { showTy } from "../../types/print.ts";
import type { Analysis } from "../analysis.ts";
import type { RegionId, TypeTest } from "../regions/constraints.ts";
import { STATIC_ID } from "../regions/constraints.ts";
import { regionsIn } from "../regions/universal.ts";
import { violation } from "../rules.ts";
import { regionName, subjectOf } from "./explain.ts";

/** The first written parameter whose type has the region. */
function parameterWith({ typed }: Analysis, region: RegionId): Local | undefined {
  const { inputs, closure } = typed.universals;
  const index = inputs.findIndex(
    (input, position) => !(closure && position === 0) && regionsIn(input).includes(region),
  );
  return index < 0 ? undefined : index + 1;
}

/** The parameter or captured variable that the user knows the region by. */
function variableWith(analysis: Analysis, region: RegionId, lifetime: string): Label | undefined {
  const { body, typed } = analysis;
  const captures = typed.universals.closure?.upvars;
  const types = captures?.kind === "tuple" ? captures.items : [];
  const upvar = body.closure?.upvars[types.findIndex((ty) => regionsIn(ty).includes(region))];
  const role = "declaration";
  if (upvar) {
    return {
      span: upvar.declared,
      text: `\`${upvar.name}\` is declared outside the closure, and its type has ${lifetime}`,
      role,
    };
  }
  const parameter = parameterWith(analysis, region);
  if (parameter === undefined) return undefined;
  const { name, span } = body.locals[parameter]!;
  const text = `the type of ${name ? `\`${name}\`` : "this parameter"} has the lifetime ${lifetime}`;
  return { span, text, role };
}

/** Where a named lifetime is declared: on the function, or on the impl or trait around it. */
function definitionOf({ typed: { universals } }: Analysis, region: RegionId): Label | undefined {
  const name = universals.nameOf(region);
  for (const owner of [universals.item, universals.item.parent]) {
    const params = owner && "generics" in owner.node ? owner.node.generics.params : [];
    const span = params.find(({ ident }) => ident.name === name)?.ident.span;
    if (span) return { span, text: `lifetime \`${name}\` defined here`, role: "declaration" };
  }
  return undefined;
}

/** A parameter whose elided lifetime would have to be the named one. */
function parameterToAnnotate(
  analysis: Analysis,
  named: RegionId,
  elided: RegionId,
): Local | undefined {
  const { universals } = analysis.typed;
  const { item } = universals;
  if (universals.closure || named === STATIC_ID) return undefined;
  if (!universals.nameOf(named) || universals.nameOf(elided)) return undefined;
  const parameter = parameterWith(analysis, elided);
  const inTraitImpl = item.parent?.kind === "impl" && implTraitRef(item.parent) !== undefined;
  return inTraitImpl || (parameter === 1 && hasSelf(item)) ? undefined : parameter;
}

export function regionError(analysis: Analysis, longer: RegionId, shorter: RegionId): Diagnostic {
  const { body, typed } = analysis;
  const { universals } = typed;
  const cause = analysis.blame(longer, shorter);
  const { category, span } = cause;
  let elided = 0;
  const [first, second] = [longer, shorter].map((region) => {
    if (region === universals.environment) return "the borrow of the closure for this call";
    return `\`${universals.nameOf(region) ?? `'${++elided}`}\``;
  }) as [string, string];
  const carriers = [variableWith(analysis, longer, first), variableWith(analysis, shorter, second)];
  const introductions = [
    definitionOf(analysis, longer) ?? carriers[0],
    definitionOf(analysis, shorter) ?? carriers[1],
  ].filter((label) => label !== undefined);
  const inResult =
    !carriers[1] && !universals.nameOf(shorter) && regionsIn(universals.output).includes(shorter);
  const demand = `${first} outlives ${second}${inResult ? ", the lifetime of the result" : ""}`;
  const text = `${subjectOf(cause)} requires that ${demand}`;
  const labels = [...introductions, { span, text, role: "conflict" } as const];

  const parameter =
    parameterToAnnotate(analysis, shorter, longer) ??
    parameterToAnnotate(analysis, longer, shorter);
  if (parameter !== undefined) {
    const { name } = body.locals[parameter]!;
    const message = `explicit lifetime required in ${name ? `the type of \`${name}\`` : "parameter type"}`;
    return violation("lifetime-needs-name", span, message, labels);
  }
  if (universals.isLocal(longer) && !universals.isLocal(shorter)) {
    if (
      category === "return" &&
      longer === universals.environment &&
      body.closure?.kind === "FnMut"
    ) {
      const message = "captured variable cannot escape `FnMut` closure body";
      return violation("capture-escapes", span, message, labels);
    }
    const escapes = body.closure
      ? category === "argument" || category === "assignment"
      : category === "argument" && body.def.kind === "fn";
    if (escapes && carriers.some(Boolean)) {
      const message = `borrowed data escapes outside of ${body.closure ? "closure" : "function"}`;
      return violation("borrow-escapes", span, message, labels);
    }
  }
  return violation("lifetime-too-short", span, "lifetime may not live long enough", labels);
}

export function typeTestError(analysis: Analysis, test: TypeTest): Diagnostic {
  const { subject, span } = test;
  const region = analysis.solution.representative(test.region);
  const kind = subject.kind === "param" ? "parameter type" : "associated type";
  const message = `the ${kind} \`${showTy(subject)}\` may not live long enough`;
  if (region === undefined) return violation("lifetime-too-short", span, message);
  const labels = [{ span, text: `it must be valid for ${regionName(analysis, region)}` }];
  if (region === STATIC_ID) return violation("type-outlives-static", span, message, labels);
  const named = analysis.typed.universals.nameOf(region) !== undefined;
  return violation(
    named ? "type-outlives-named" : "type-outlives-anonymous",
    span,
    message,
    labels,
  );
}

export function placeholderError(
  analysis: Analysis,
  placeholder: RegionId,
  other: RegionId,
): Diagnostic {
  const { span } = analysis.blame(placeholder, other);
  const labels = [{ span, text: "this has to work for every lifetime, but works only for some" }];
  const { constraints } = analysis.typed;
  const path = constraints.pathTo(placeholder, (region) => region === other)?.path ?? [];
  const ofProjection = path.some(({ cause }) => cause.projection);
  if (constraints.placeholders.get(placeholder) === "bound" && !ofProjection) {
    return violation("impl-not-general", span, "implementation is not general enough", labels);
  }
  const message = "mismatched types: one type is more general than the other";
  return violation("type-not-general", span, message, labels);
}
