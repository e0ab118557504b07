/**
 * Where the library's retags are left out. Its borrows are sound, so they can only fail on, or take
 * a permission from, a pointer that other code has misused. Those on entry from other code stay, and
 * so do those from or to a raw pointer or `Box`.
 */
import { variantsOf } from "../../semantics/items/adt.ts";
import { isRegion, type Ty } from "../../semantics/types/ty.ts";
import type { Instance } from "../instances/instance.ts";
import { isLibraryType } from "../layout/layout-of.ts";
import { mono } from "../layout/mono.ts";
import type { Call } from "../rules/calls.ts";
import type { Code } from "../state/code.ts";
import { staticCallee } from "./calls.ts";

/** A safe program misuses no pointer, and no program can do so behind a closed function's back. */
export function needsNoTags(instance: Instance, safe: boolean): boolean {
  return !instance.isUser && (safe || isClosed(instance));
}

/**
 * It cannot call the user's code, and the only references that it can meet are its arguments, which
 * have just been retagged. `Vec::<u8>::push` is closed; `Vec::<&u8>::pop` and `Map::next` are not.
 */
function isClosed({ args, inputs, body }: Instance): boolean {
  const targets = inputs.map((ty) => (ty.kind === "ref" ? ty.target : ty));
  return (
    !body.closure &&
    body.def.crate.isLibrary &&
    [...args, ...targets].every((arg) => isRegion(arg) || isPlainData(arg, new Set()))
  );
}

function isPlainData(ty: Ty, seen: Set<Ty>): boolean {
  if (ty.owner) return false;
  if (seen.has(ty)) return true;
  seen.add(ty);
  const isPlain = (part: Ty): boolean => isPlainData(part, seen);
  switch (ty.kind) {
    case "ref":
    case "dyn":
    case "fnPtr":
    case "fnDef":
    case "closure":
      return false;
    case "ptr":
      return isPlain(ty.target);
    case "array":
    case "slice":
      return isPlain(ty.item);
    case "tuple":
      return ty.items.every(isPlain);
    case "adt":
      // Under Tree Borrows a protected `&mut` to a cell is stricter than its parent, even afterwards.
      if (isLibraryType(ty, "Box") || isLibraryType(ty, "UnsafeCell")) return false;
      if (isLibraryType(ty, "PhantomData")) return true;
      return variantsOf(ty.def).every(({ fields }) =>
        fields.every((field) => isPlain(mono(field.ty, ty.args))),
      );
    default:
      return true;
  }
}

/**
 * The `next` of a `for` loop over one of the library's iterators. The loop's variable has no name,
 * so only the library can reach it, and the items are retagged as the pattern binds them.
 */
export function isLibraryLoop(code: Code, call: Call): boolean {
  if (call.origin !== "for" || call.callee.kind !== "constant") return false;
  const ty = code.mono(call.callee.ty);
  if (ty.kind !== "fnDef" || ty.def.name !== "next" || ty.owner) return false;
  return staticCallee(code, call)?.untagged === true;
}
