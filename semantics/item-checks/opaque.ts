/** A returned `impl Trait`: its `use<…>` list, and that its hidden type is finite. */
import { Unsupported } from "../diagnostics.ts";
import type { Def } from "../names/def.ts";
import { report } from "../names/report.ts";
import type * as ast from "../syntax/ast.ts";
import { hiddenTypeOf } from "../traits/hidden-types.ts";
import { childrenOf } from "../types/fold.ts";
import type { Arg } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { genericsOf, paramArg } from "../items/generics.ts";
import { capturedLifetimes, captureList, mentionedLifetimes } from "../items/opaque.ts";

export function checkOpaque(opaque: Def): void {
  checkCaptures(opaque);
  if (opaque.crate.isLibrary || !(opaque.parent?.node as ast.FnItem).body) return;
  const reached = new Set<Def>();
  const visit = (term: Arg): void => {
    if (isRegion(term) || !(term.flags & Has.Opaque)) return;
    if (term.kind === "opaque" && !reached.has(term.def) && !term.def.crate.isLibrary) {
      reached.add(term.def);
      visit(hiddenTypeOf(term.def));
    }
    for (const child of childrenOf(term)) visit(child);
  };
  visit(hiddenTypeOf(opaque));
  if (reached.has(opaque)) {
    report(opaque.crate, "E0720", opaque.span, "cannot resolve opaque type: it contains itself");
  }
}

function checkCaptures(opaque: Def): void {
  const { crate, span } = opaque;
  const { bounds } = opaque.node as Extract<ast.Type, { kind: "impl" }>;
  const list = captureList(opaque);
  if (!list) return;
  const fail = (message: string, where = span): void => report(crate, null, where, message);
  if (bounds.filter(({ kind }) => kind === "use").length > 1) fail("duplicate `use<...>` bound");
  const names = list.captures.map(({ name }) => name);
  for (const [index, { name, span: where }] of list.captures.entries()) {
    if (name === "'static")
      fail("expected lifetime parameter in `use<...>`, found `'static`", where);
    else if (names.indexOf(name) < index) fail(`cannot capture parameter \`${name}\` twice`, where);
    else if (name.startsWith("'") && index > 0 && !names[index - 1]!.startsWith("'")) {
      fail(`expected lifetime parameter before \`${names[index - 1]}\``, where);
    }
  }
  const captured = capturedLifetimes(opaque);
  const { params, parentCount } = genericsOf(opaque);
  const inTrait = opaque.parent?.parent?.kind === "trait";
  if (params.some(({ kind, name }) => kind !== "lifetime" && !names.includes(name))) {
    fail("`impl Trait` must mention all type and const parameters in scope in `use<...>`");
  }
  const ofTrait = inTrait ? params.slice(0, parentCount) : [];
  const missing =
    mentionedLifetimes(opaque).some(
      (term) => term.kind === "regionParam" && !captured.includes(term),
    ) || ofTrait.some(({ kind, name }) => kind === "lifetime" && !names.includes(name));
  if (missing) fail("`impl Trait` captures a lifetime that is not mentioned in `use<...>`");
  // An omitted lifetime stands as `'static`, which would falsify a where-clause about it.
  const omitsBounded = params.some(
    (param) => param.kind === "lifetime" && !param.late && !captured.includes(paramArg(param)),
  );
  if (inTrait && omitsBounded && !missing) {
    throw new Unsupported("a `use<...>` in a trait that omits an early-bound lifetime", list.span);
  }
}
