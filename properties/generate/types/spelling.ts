/** Writes types and paths as code at the root of a crate must write them. */
import { required } from "../../../semantics/diagnostics.ts";
import type { Crate, Def, Namespace } from "../../../semantics/names/def.ts";
import { defPath } from "../../../semantics/names/describe.ts";
import { lookupLexically } from "../../../semantics/names/lookup.ts";
import { moduleOf } from "../../../semantics/names/module.ts";
import { NO_SPAN as span } from "../../../semantics/span.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { make } from "../../../semantics/syntax/build.ts";
import { fnTraitKind } from "../../../semantics/traits/builtin.ts";
import { isRegion, type Ty, type TyOf } from "../../../semantics/types/ty.ts";
import { canBeNamed, userPathOf } from "../api/visibility.ts";
import { commonPathOf } from "./recipes.ts";
import { refKindOf } from "./reference-kinds.ts";
import { innerOf, lengthOf, writtenArgs } from "./shapes.ts";

export class Spelling {
  private readonly paths = new Map<Def, string>();

  constructor(private readonly crate: Crate) {}

  /** For a definition that `canBeNamed`. `types` are its generic arguments. */
  path(def: Def, types: readonly Ty[] = []): ast.Path {
    let text = this.paths.get(def);
    if (text === undefined) this.paths.set(def, (text = this.textOf(def)));
    const path = make.path(text);
    if (types.length > 0) path.segments.at(-1)!.args = this.args(types);
    return path;
  }

  /** `Owner::<types>::name`. */
  member(owner: Def, name: string, types?: readonly Ty[]): ast.Path {
    const path = this.path(owner, types);
    return { ...path, segments: [...path.segments, { ident: make.ident(name) }] };
  }

  /** A struct, or a variant of an enum. */
  constructorOf(def: Def, types?: readonly Ty[]): ast.Path {
    const isBare = def.kind !== "variant" || this.lookUp(def.name, "value") === def;
    return isBare ? this.path(def, types) : this.member(def.parent!, def.name, types);
  }

  /** With `lifetime` for each of the type's own. A type that cannot be written is `_`. */
  type(type: Ty, lifetime?: string): ast.Type {
    const part = (inner: Ty): ast.Type => this.type(inner, lifetime);
    const syntax = refKindOf(type)?.syntax;
    if (syntax) return make.variant(syntax.form, [], [part(innerOf(type))]);
    switch (type.kind) {
      case "bool":
      case "char":
      case "str":
        return make.namedType(type.kind);
      case "int":
      case "float":
        return make.namedType(type.name);
      case "ref":
        return make.refType(part(type.target), type.mutable, lifetime);
      case "ptr":
        return { span, kind: "ptr", mutable: type.mutable, target: part(type.target) };
      case "tuple":
        return make.tupleType(type.items.map(part));
      case "array":
        return { span, kind: "array", item: part(type.item), length: make.int(lengthOf(type)!) };
      case "slice":
        return { span, kind: "slice", item: part(type.item) };
      case "fnPtr": {
        const [params, output] = [type.inputs.map(part), part(type.output)];
        return { span, kind: "fn", binder: [], unsafe: type.unsafe, params, output };
      }
      case "dyn":
        return { span, kind: "dyn", bounds: this.objectBounds(type) };
      case "adt":
        return canBeNamed(type.def) ? this.adt(type, lifetime) : { span, kind: "infer" };
      default:
        return { span, kind: "infer" };
    }
  }

  /** Generic arguments, of which some may be constants. */
  args(types: readonly Ty[], lifetime?: string): ast.GenericArgs {
    const args = types.map((type): ast.GenericArg => {
      if (type.kind === "const") return { kind: "const", value: make.int(type.value) };
      return { kind: "type", type: this.type(type, lifetime) };
    });
    return { span, args, constraints: [] };
  }

  private adt(type: TyOf<"adt">, lifetime: string | undefined): ast.Type {
    const path = this.path(type.def);
    const generic = this.args(writtenArgs(type), lifetime);
    const lifetimes = (lifetime ? type.args.filter(isRegion) : []).map((): ast.GenericArg => ({
      kind: "lifetime",
      lifetime: make.ident(lifetime!),
    }));
    generic.args.unshift(...lifetimes);
    if (generic.args.length > 0) path.segments.at(-1)!.args = generic;
    return make.namedType(path);
  }

  private objectBounds({ principal, args, assoc, autoTraits }: TyOf<"dyn">): ast.Bound[] {
    const markers = autoTraits.map((trait) => make.bound(this.path(trait)));
    if (!principal) return markers;
    const path = this.path(principal);
    const generic = this.args(args.filter((arg): arg is Ty => !isRegion(arg)));
    for (const { def, ty } of assoc) {
      generic.constraints.push({ span, ident: make.ident(def.name), equals: this.type(ty) });
    }
    if (fnTraitKind(principal)) generic.parenthesized = true;
    if (generic.args.length + assoc.length > 0) path.segments.at(-1)!.args = generic;
    return [make.bound(path), ...markers];
  }

  /** Whether the trait's methods can be called with a dot. */
  isInScope(trait: Def): boolean {
    return this.lookUp(trait.name, "type") === trait;
  }

  private lookUp(name: string, namespace: Namespace): Def | undefined {
    const resolved = lookupLexically(moduleOf(this.crate.root), name, namespace)?.resolved;
    return resolved?.kind === "def" ? resolved.def : undefined;
  }

  private textOf(def: Def): string {
    if (!def.crate.isLibrary) return required(userPathOf(def), `a path to \`${def.name}\``);
    const found = this.lookUp(
      def.name,
      def.kind === "variant" || def.kind === "fn" ? "value" : "type",
    );
    const common = commonPathOf(def);
    if (found === def || (!found && common)) return def.name;
    return common ? `std::${common}` : defPath(def);
  }
}
