/** Finding the code that a call runs, once every type is known. */
import { bug } from "../diagnostics.ts";
import { assocItem, genericsOf } from "../items/queries.ts";
import { lang } from "../library/lang.ts";
import type { Crate, Def } from "../names/def.ts";
import { NO_SPAN } from "../span.ts";
import { childrenOf, tyAt } from "../types/fold.ts";
import { ERASED } from "../types/make.ts";
import { showPredicate } from "../types/print.ts";
import type { Arg, Args, ClosureKind, Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { fnTraitKind } from "./builtin.ts";
import type { Env } from "./env.ts";
import { monoEnv } from "./env.ts";
import { Fulfillment } from "./fulfill.ts";
import { Inference } from "./infer.ts";
import { traitRefOf } from "./project.ts";
import { normalizeErased } from "./properties.ts";
import { confirm, select } from "./select.ts";

export type Instance =
  /** A function, constructor or constant with a body of its own, or a trait's default. */
  | { kind: "item"; def: Def; args: Args }
  /** The trait's method `def` of a `dyn` type: resolve again with the concrete type as `args[0]`. */
  | { kind: "virtual"; def: Def; args: Args }
  /** `call`, `call_mut` or `call_once`, by `via`, of a closure, `fnDef` or `fnPtr`. */
  | { kind: "call"; callee: Ty; via: ClosureKind }
  /** `Clone::clone` of a tuple, array or closure, part by part; of any other type, a copy. */
  | { kind: "clone"; ty: Ty };

function normalizeAll(env: Env, args: Args): Arg[] {
  return args.map((arg) => (isRegion(arg) ? ERASED : normalizeErased(env, arg)));
}

/** `args` mention no parameter. Also resolves a trait's associated constant. */
export function resolveInstance(crate: Crate, def: Def, args: Args): Instance {
  const instance = tryResolveInstance(monoEnv(crate), def, args);
  if (instance) return instance;
  return bug(`no impl for ${showPredicate({ kind: "trait", ...traitRefOf({ def, args }) })}`);
}

/** Undefined if the answer depends on a parameter. */
export function tryResolveInstance(env: Env, def: Def, written: Args): Instance | undefined {
  const args = normalizeAll(env, written);
  if (def.parent?.kind !== "trait") return { kind: "item", def, args };
  const goal = traitRefOf({ def, args });
  const self = tyAt(args, 0);
  const inference = new Inference(env);
  const candidate = select(inference, goal, 0);
  if (typeof candidate === "string") return undefined;
  switch (candidate.kind) {
    case "callable":
      return { kind: "call", callee: self, via: fnTraitKind(goal.trait)! };
    case "structural":
      if (def.name === "clone_from" && self.kind === "array") {
        const inLibrary = lang("array::clone_from");
        const parts = [...childrenOf(self)];
        const own = genericsOf(inLibrary).params.map(({ kind }) =>
          kind === "lifetime" ? ERASED : parts.shift()!,
        );
        return { kind: "item", def: inLibrary, args: own };
      }
      return def.name === "clone" ? { kind: "clone", ty: self } : { kind: "item", def, args };
    case "carried":
      return self.kind === "dyn" ? { kind: "virtual", def, args } : undefined;
    case "impl":
      break;
    default:
      return undefined;
  }
  const item = assocItem(candidate.impl, def.name, "value");
  if (!item) return { kind: "item", def, args };
  const confirmed = confirm(inference, goal, candidate, 0);
  if (!confirmed?.implArgs) return undefined;
  if (inference.resolveArgs(confirmed.implArgs).some((arg) => arg.flags & Has.Infer)) {
    const fulfillment = new Fulfillment(inference);
    for (const predicate of confirmed.nested) fulfillment.register({ predicate, span: NO_SPAN });
    fulfillment.solvePending();
  }
  // The impl's method may name or elide other lifetimes than the trait's does.
  const ownTypes = args.slice(goal.args.length).filter((arg) => !isRegion(arg));
  const { params, parentCount } = genericsOf(item);
  const own = params
    .slice(parentCount)
    .map((param) => (param.kind === "lifetime" ? ERASED : ownTypes.shift()!));
  return { kind: "item", def: item, args: [...inference.resolveArgs(confirmed.implArgs), ...own] };
}
