/** Writes an inferred type as a sketch's text. */
import { genericsOf } from "../../../semantics/items/queries.ts";
import type { Def } from "../../../semantics/names/def.ts";
import { defPath } from "../../../semantics/names/describe.ts";
import { openSignature } from "../../../semantics/typeck/calls.ts";
import { showTy } from "../../../semantics/types/print.ts";
import { type Arg, type Args, isRegion, type Ty } from "../../../semantics/types/ty.ts";
import { type Hole, holeText, newHole, type Sketch } from "../sketch.ts";
import type { Survey } from "./survey.ts";

const PRELUDE = /^(Vec|String|Option|Box|Iterator|Fn|FnMut|FnOnce|Send|Sync)$/;

/** Stands where a type cannot be written. */
export const UNNAMEABLE = "{unnameable}";

function pathOf(def: Def): string {
  if (def.crate.isLibrary) return PRELUDE.test(def.name) ? def.name : defPath(def);
  for (let outer = def.parent; outer; outer = outer.parent) {
    if (outer.kind !== "mod") return UNNAMEABLE;
  }
  return defPath(def);
}

/** Each variable that is still open becomes a hole, as part of `whole`. */
export function spell(sketch: Sketch, cx: Survey, whole: Hole, inferred: Ty): string {
  const list = (args: Args): string => args.map(write).join(", ");
  const angled = (parts: string[]): string => (parts[0] ? `<${parts.join(", ")}>` : "");
  const signature = (inputs: Args, output: Ty): string => `(${list(inputs)}) -> ${write(output)}`;

  function write(arg: Arg): string {
    if (isRegion(arg)) return "'?";
    const ty = cx.infer.shallow(arg);
    switch (ty.kind) {
      case "infer": {
        const known = cx.holeOf(ty);
        if (known !== undefined) return holeText(known);
        const role = whole.role === "value" ? "field" : whole.role;
        cx.holes.set(sketch.holes.length, ty);
        return newHole(sketch, `${whole.subject}_item`, role);
      }
      case "adt": {
        if (sketch.types.get(ty.def.name)?.borrows) return ty.def.name;
        const { params } = genericsOf(ty.def);
        const given = ty.args.filter((one, index) => params[index]!.default?.() !== one);
        return pathOf(ty.def) + angled(given.map(write));
      }
      case "ref":
        return `&'? ${ty.mutable ? "mut " : ""}${write(ty.target)}`;
      case "ptr":
        return `*${ty.mutable ? "mut" : "const"} ${write(ty.target)}`;
      case "tuple":
        return `(${list(ty.items)}${ty.items.length === 1 ? "," : ""})`;
      case "array":
        return `[${write(ty.item)}; ${write(ty.length)}]`;
      case "slice":
        return `[${write(ty.item)}]`;
      case "fnPtr": {
        const { inputs, output } = openSignature(ty);
        return `fn${signature(inputs, output).replaceAll("&'? ", "&")}`;
      }
      case "dyn": {
        const [inputs] = ty.args;
        const isCall = inputs?.kind === "tuple" && ty.principal?.name.startsWith("Fn");
        const bindings = ty.assoc.map(({ def, ty: bound }) => `${def.name} = ${write(bound)}`);
        const args = isCall
          ? signature(inputs.items, ty.assoc[0]!.ty).replaceAll("&'? ", "&")
          : angled([...ty.args.map(write), ...bindings]);
        const principal = ty.principal ? [pathOf(ty.principal) + args] : [];
        const bounds = [...principal, ...ty.autoTraits.map(pathOf)];
        return bounds.length > 1 ? `(dyn ${bounds.join(" + ")})` : `dyn ${bounds[0]}`;
      }
      case "param":
        if (!/^\w+$/.test(ty.name) || ty.name === "Self") return UNNAMEABLE;
        sketch.generics.add(ty.name);
        return ty.name;
      case "closure":
      case "fnDef":
      case "opaque":
      case "projection":
      case "never":
      case "error":
        return UNNAMEABLE;
      default:
        return showTy(ty);
    }
  }
  return write(inferred);
}

/** What a field or a variable has to be, if a reference to it coerces to one to `type`. */
export function sized(type: string): string {
  if (type === "str") return "String";
  if (type === "std::path::Path") return "std::path::PathBuf";
  if (/^\(?dyn /.test(type)) return `Box<${type}>`;
  return /^\[.*\]$/.test(type) && !/; \w+\]$/.test(type) ? `Vec<${type.slice(1, -1)}>` : type;
}

/** The parameter that people would write for this argument, which takes others too. */
export function asParameter(type: string): string {
  if (type.includes(UNNAMEABLE)) return anyLike(type);
  return type.replace(/^&'\? String$/, "&'? str").replace(/^&'\? Vec<(.*)>$/, "&'? [$1]");
}

/** A parameter for any argument that is passed in the same way. */
export function anyLike(type: string): string {
  const reference = /^&'\? (mut )?/.exec(type)?.[0];
  return reference ? `${reference}(impl ?Sized)` : "impl Sized";
}
