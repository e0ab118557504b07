/** Type checking of bodies: from syntax to THIR. */
import { isLang } from "../library/lang.ts";
import type { Def } from "../names/def.ts";
import { defQuery } from "../names/query.ts";
import type * as ast from "../syntax/ast.ts";
import type { Body } from "../thir/thir.ts";
import { provideHiddenTypes } from "../traits/hidden-types.ts";
import { erase } from "../types/fold.ts";
import { withScratchTerms } from "../types/intern.ts";
import { ERROR } from "../types/make.ts";
import { TermTable } from "../types/term-table.ts";
import type { Ty } from "../types/ty.ts";
import { reportAmbiguity } from "./ambiguity.ts";
import { checkConstant, checkFunction } from "./body.ts";
import { inferCaptures } from "./closures/captures.ts";
import { Checker } from "./context.ts";
import { applyFallback } from "./fallback.ts";
import { definingFunction } from "./opaques.ts";
import { checkTransmute } from "./transmute.ts";
import { Writeback } from "./writeback.ts";
import type { Annotation } from "./written.ts";

/** Empty while the body is being checked, so that a cycle through it ends, and after an error. */
interface Results {
  started?: boolean;
  body?: Body;
  hiddenType?: Ty;
  hasClosures?: boolean;
  annotations?: Annotation[];
}

const resultsOf = defQuery((): Results => ({}));

/** Undefined after an error.  */
export function thirOf(def: Def): Body | undefined {
  const results = resultsOf(def);
  if (results.started) return results.body;
  if (def.kind === "closure") {
    thirOf(def.parent!);
    return results.body;
  }
  results.started = true;
  try {
    withScratchTerms(new TermTable(), () => checkDefinition(def));
  } catch (error) {
    // The library outlives the program whose limit or gap interrupted it.
    results.started = false;
    throw error;
  }
  return results.body;
}

/** Of one function, constant or closure, without those of the closures inside it. */
export function annotationsOf(def: Def): readonly Annotation[] {
  return resultsOf(def).annotations ?? [];
}

/** Spares a search for them. True if it is not known. */
export function mayHaveClosures(def: Def): boolean {
  return resultsOf(def).hasClosures !== false;
}

provideHiddenTypes((opaque) => {
  thirOf(definingFunction(opaque));
  return resultsOf(opaque).hiddenType ?? ERROR;
});

function checkDefinition(def: Def): void {
  const node = def.node as ast.FnItem | ast.ConstItem | ast.Expr;

  const cx = new Checker(def);
  const body = checkSyntax(cx, node);
  if (!body) return;

  cx.tainted ||= cx.resolutions.hasErrors;
  finishInference(cx, body);
  if (cx.tainted) return;

  const writeback = new Writeback(cx, true);
  writeback.body(body);
  const hidden = [...cx.hiddenTypes].map(([opaque, ty]) => {
    return { opaque, ty: erase(cx.infer.resolve(ty)) };
  });
  cx.solve();
  if (cx.tainted) return;
  cx.crate.diagnostics.push(...cx.lateErrors);
  if (cx.lateErrors.length > 0) return;
  resultsOf(def).body = body;
  for (const { owner, ty, equals, span } of cx.annotations) {
    const resolved = {
      owner,
      ty: cx.infer.resolve(ty),
      equals: equals && cx.infer.resolve(equals),
      span,
    };
    (resultsOf(owner).annotations ??= []).push(resolved);
  }
  resultsOf(def).hasClosures = cx.closures.length > 0;
  for (const { closure } of cx.closures) resultsOf(closure.def).body = closure.body;
  for (const { opaque, ty } of hidden) resultsOf(opaque).hiddenType = ty;
  // Sizes may depend on this body's own closures and hidden types, so they come last.
  for (const { ty, span } of cx.unsafeFunctions) {
    if (ty.kind === "fnDef" && isLang(ty.def, "mem::transmute")) checkTransmute(cx, ty.args, span);
  }
}

function checkSyntax(cx: Checker, node: ast.FnItem | ast.ConstItem | ast.Expr): Body | undefined {
  if (!("visibility" in node)) return checkConstant(cx, node);
  if (node.kind === "fn") return node.body && checkFunction(cx, node);
  return node.value && checkConstant(cx, node.value);
}

function finishInference(cx: Checker, body: Body): void {
  cx.solve();
  applyFallback(cx);
  cx.solve();
  for (const check of cx.afterFallback) check();
  const params = new Set(
    body.params.map(({ pattern }) => pattern.kind === "binding" && pattern.variable),
  );
  for (const variable of cx.variables.values()) {
    if (!params.has(variable)) cx.requireSized(variable.ty, variable.binding.span);
  }
  cx.solve();

  const draft = new Writeback(cx, false);
  for (const closure of cx.closures) {
    draft.body(closure.closure.body);
    for (const variable of cx.mentions.get(closure.closure.def)?.keys() ?? []) {
      variable.ty = cx.infer.resolve(variable.ty);
    }
    inferCaptures(cx, closure);
    cx.solve();
  }
  reportAmbiguity(cx);
}
