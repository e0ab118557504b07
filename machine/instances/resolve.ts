/** Finds the instance that a function item stands for, once its types are known. */
import { bug } from "../../semantics/diagnostics.ts";
import { hasAttr } from "../../semantics/items/queries.ts";
import { executableMirOf } from "../../semantics/mir/executable.ts";
import type { Body } from "../../semantics/mir/mir.ts";
import type { Def } from "../../semantics/names/def.ts";
import { defPath } from "../../semantics/names/describe.ts";
import { resolveInstance } from "../../semantics/traits/instance.ts";
import { tyAt } from "../../semantics/types/fold.ts";
import { fnDefTy } from "../../semantics/types/make.ts";
import type { Args, Ty, TyOf } from "../../semantics/types/ty.ts";
import { ErroneousProgram } from "../layout/erroneous.ts";
import { crateOf } from "../layout/mono.ts";
import { tyQuery } from "../layout/ty-query.ts";
import { Instance, type InstanceKind } from "./instance.ts";
import {
  callOnceShim,
  callThroughShim,
  cloneShim,
  closurePointerShim,
  constructorShim,
  forwardingShim,
} from "./shims.ts";

function asFnDef(ty: Ty): TyOf<"fnDef"> {
  return ty.kind === "fnDef" ? ty : bug("a callee that is no function item");
}

function bodyOf(def: Def): Body {
  const body = executableMirOf(def);
  if (body) return body;
  if (!def.crate.isLibrary) throw new ErroneousProgram(`\`${def.name}\` has errors`);
  const errors = def.crate.diagnostics.filter(({ level }) => level === "error");
  return bug(`the library's \`${defPath(def)}\` has errors: ${errors.at(-1)?.message}`);
}

function kindOf(def: Def): InstanceKind {
  if (def.kind === "fn" || def.kind === "closure") return "function";
  return "mutable" in def.node && def.node.mutable === true ? "mutableConstant" : "constant";
}

const instanceOfItem = tyQuery((ty) => {
  const { def, args } = asFnDef(ty);
  if (def.kind === "struct" || def.kind === "variant") return constructorShim(asFnDef(ty));
  return new Instance(bodyOf(def), args, kindOf(def));
});

/** For a definition that has a body of its own. `args` are monomorphic. */
export function itemInstance(def: Def, args: Args): Instance {
  return instanceOfItem(fnDefTy(def, args));
}

export type Callee = Instance | "virtual" | "intrinsic";

const resolved = tyQuery((ty): { callee: Callee } => ({ callee: resolve(asFnDef(ty)) }));

export function calleeOf(item: TyOf<"fnDef">): Callee {
  return resolved(item).callee;
}

function resolve(item: TyOf<"fnDef">): Callee {
  const { def, args } = item;
  if (def.crate.isLibrary && hasAttr(def, "intrinsic")) return "intrinsic";
  if (def.parent?.kind !== "trait") return instanceOfItem(item);
  const instance = resolveInstance(crateOf(item), def, args);
  switch (instance.kind) {
    case "item":
      return itemInstance(instance.def, instance.args);
    case "virtual":
      return "virtual";
    case "clone":
      return cloneShim(item, instance.ty);
    case "call": {
      const { callee, via } = instance;
      const inputs = tyAt(args, 1);
      if (callee.kind !== "closure") return callThroughShim(def, callee, via, inputs);
      const body = itemInstance(callee.def, callee.args);
      if (via !== "FnOnce" || body.body.closure!.kind === "FnOnce") return body;
      return callOnceShim(body, callee, inputs);
    }
  }
}

/** What a pointer to a function item, or to a closure without captures, points to. */
export const reified: (ty: Ty) => Instance = tyQuery((ty) => {
  if (ty.kind === "closure") return closurePointerShim(itemInstance(ty.def, ty.args), ty);
  const callee = calleeOf(asFnDef(ty));
  return typeof callee === "string" ? forwardingShim(asFnDef(ty)) : callee;
});

/** A trait object's method, for the type that its vtable names. */
export function methodFor(method: TyOf<"fnDef">, self: Ty): Instance {
  return reified(fnDefTy(method.def, [self, ...method.args.slice(1)]));
}

export function constantInstance(def: Def, args: Args): Instance {
  const found = resolveInstance(crateOf(fnDefTy(def, args)), def, args);
  return found.kind === "item" ? itemInstance(found.def, found.args) : bug("a built-in constant");
}
