/** `any::type_name`: a type with the full path of each definition. */
import { Unsupported } from "../../semantics/diagnostics.ts";
import { genericsOf } from "../../semantics/items/queries.ts";
import { stdHomeOf } from "../../semantics/library/coverage.ts";
import type { Def } from "../../semantics/names/def.ts";
import { showTy } from "../../semantics/types/print.ts";
import type { Args, Ty } from "../../semantics/types/ty.ts";
import { isRegion } from "../../semantics/types/ty.ts";
import { mono } from "../layout/mono.ts";

function pathOf(def: Def): string {
  if (def.crate.isLibrary) {
    const home = stdHomeOf(def);
    if (!home) throw new Unsupported(`the \`type_name\` of \`${def.name}\``);
    return `${home}::${def.name}`;
  }
  if (!def.parent) return "main";
  if (def.kind === "impl") throw new Unsupported("the `type_name` of an item in an impl");
  return `${pathOf(def.parent)}::${def.kind === "closure" ? "{{closure}}" : def.name}`;
}

function withoutDefaults(def: Def, args: Args): Args {
  const { params } = genericsOf(def);
  const last = args.findLastIndex((arg, index) => {
    const fallback = params[index]?.default?.();
    return !fallback || mono(fallback, args) !== arg;
  });
  return args.slice(0, last + 1);
}

function withArgs(def: Def, args: Args, lifetimes: boolean): string {
  const shown = args.flatMap((arg) =>
    isRegion(arg) ? (lifetimes ? ["'_"] : []) : [typeName(arg)],
  );
  return shown.length > 0 ? `${pathOf(def)}<${shown.join(", ")}>` : pathOf(def);
}

export function typeName(ty: Ty): string {
  switch (ty.kind) {
    case "adt":
      return withArgs(ty.def, withoutDefaults(ty.def, ty.args), true);
    case "fnDef":
    case "closure":
      return withArgs(ty.def, ty.args, false);
    case "ref":
      return `&${ty.mutable ? "mut " : ""}${typeName(ty.target)}`;
    case "ptr":
      return `*${ty.mutable ? "mut" : "const"} ${typeName(ty.target)}`;
    case "tuple":
      return `(${ty.items.map(typeName).join(", ")}${ty.items.length === 1 ? "," : ""})`;
    case "array":
      return `[${typeName(ty.item)}; ${typeName(ty.length)}]`;
    case "slice":
      return `[${typeName(ty.item)}]`;
    case "fnPtr": {
      const output = typeName(ty.output);
      const head = `${ty.unsafe ? "unsafe " : ""}fn(${ty.inputs.map(typeName).join(", ")})`;
      return output === "()" ? head : `${head} -> ${output}`;
    }
    case "dyn": {
      if (ty.assoc.length > 0) throw new Unsupported(`the \`type_name\` of \`${showTy(ty)}\``);
      const principal = ty.principal ? [withArgs(ty.principal, ty.args, true)] : [];
      return `dyn ${[...principal, ...ty.autoTraits.map(pathOf)].join(" + ")}`;
    }
    default:
      return showTy(ty);
  }
}
