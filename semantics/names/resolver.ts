/** The state of a walk over one item, and the look-up of a single name in it. */
import { Unsupported } from "../diagnostics.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { Crate, Def, DefKind, LifetimeResolution, Namespace, Resolved } from "./def.ts";
import { Definition, isAdt, isAnonConst, isContainer, writtenGenerics } from "./definition.ts";
import type { ConstRole } from "./definition.ts";
import { lookupInModule, UNRESOLVED } from "./lookup.ts";
import type { NameBinding } from "./module.ts";
import { lookupInPreludes } from "./preludes.ts";
import { report } from "./report.ts";
import type { OpaqueMentions, Resolutions } from "./resolve.ts";
import type { Jumpable } from "./resolve-jump.ts";
import type { BoundLifetime, Elision } from "./resolve-lifetime.ts";
import type { Scope } from "./scope.ts";
import { scopeInside } from "./scope.ts";
import { hygieneBeyond, sameHygiene, Variables } from "./variables.ts";

/** What `impl Trait` means where the walk is; otherwise, the place that forbids it. */
export type ImplTraitContext = "argument" | "return" | { readonly forbiddenIn: string };

const NO_IMPL_TRAIT: ImplTraitContext = { forbiddenIn: "this position" };
/** Positions below this are those of an item's members. */
const FIRST_NESTED_POSITION = 1 << 16;

function local(resolved: Resolved): NameBinding {
  return { resolved, visibleIn: undefined };
}

export class Resolver {
  readonly item: Def;
  readonly crate: Crate;
  readonly variables = new Variables();
  /** The item, or the closure or anonymous constant inside it, where the walk is. */
  owner: Def;
  scope: Scope;
  jumps: Jumpable | undefined;
  elision: Elision = { kind: "missing" };
  binders: BoundLifetime | undefined;
  /** Collects the lifetimes met, and those of them that the type determines. */
  met: Set<LifetimeResolution> | undefined;
  constrained: Set<LifetimeResolution> | undefined;
  /** The lifetimes of one parameter, of which the result may borrow. */
  candidates: Set<LifetimeResolution> | undefined;
  implTrait = NO_IMPL_TRAIT;
  opaques: OpaqueMentions[] = [];
  /** Why generic parameters cannot be named here, if they cannot. */
  genericsBan: Exclude<ConstRole, "block"> | "constType" | undefined;
  /** In a parameter's default: the parameters that are not declared yet. */
  undeclared: readonly ast.GenericParam[] | undefined;
  private positions = FIRST_NESTED_POSITION;

  constructor(readonly out: Resolutions) {
    this.item = this.owner = out.item;
    this.crate = out.item.crate;
    this.scope = scopeInside(out.item);
  }

  error(code: string | null, span: Span, message: string): void {
    this.out.hasErrors = true;
    report(this.crate, code, span, message);
  }

  reservePositions(count: number): number {
    this.positions += count;
    return this.positions - count;
  }

  define(kind: DefKind, name: string, node: ast.Expr | ast.Type): Def {
    const position = this.reservePositions(1);
    const def = new Definition(kind, name, this.crate, this.owner, node, position, this.scope);
    this.out.answers.set(node, def);
    if (kind !== "closure" && !isAnonConst(def, "block")) this.out.nested.push(def);
    return def;
  }

  /** Notes which traits a method call or an associated path can see. */
  recordScope(node: object): void {
    if (this.scope.kind === "module") (this.out.modules ??= new Map()).set(node, this.scope);
  }

  /** Variables are interleaved with blocks' items, as either can shadow the other. */
  lookupVariable(ident: ast.Ident): NameBinding | undefined {
    let variable = this.variables.named(ident.name);
    let { hygiene } = ident;
    let inConstant = false;
    for (let rib = this.variables.rib; variable; rib = rib.outer) {
      for (; variable && (!rib || variable.height > rib.height); variable = variable.shadowed) {
        if (!sameHygiene(variable.ident.hygiene, hygiene)) continue;
        if (!inConstant) return local({ kind: "local", binding: variable.binding });
        this.error("E0435", ident.span, "attempt to use a non-constant value in a constant");
        return local(UNRESOLVED);
      }
      if (!rib || (rib.kind === "block" && lookupInModule(rib.module, ident.name, "value"))) break;
      inConstant ||= rib.kind === "constant";
      hygiene = hygieneBeyond(rib, hygiene);
    }
    return undefined;
  }

  /** Looks among generic parameters, `Self`, items and preludes. */
  lookupItem(ident: ast.Ident, namespace: Namespace): NameBinding | undefined {
    let outside = false;
    for (let scope: Scope | undefined = this.scope; scope; scope = scope.outer) {
      if (scope.kind === "module") {
        const binding = lookupInModule(scope, ident.name, namespace);
        if (binding) return binding;
        continue;
      }
      const resolved = declaredBy(scope.def, ident.name, namespace);
      if (resolved) return local(this.admits(resolved, ident, outside) ? resolved : UNRESOLVED);
      outside ||= !isContainer(scope.def.parent);
    }
    return lookupInPreludes(this.crate, ident.name, namespace);
  }

  private admits(resolved: Resolved, ident: ast.Ident, outside: boolean): boolean {
    const refuse = (code: string | null, message: string): false => {
      this.error(code, ident.span, message);
      return false;
    };
    if (outside) return refuse("E0401", "can't use generic parameters from outer item");
    const isSelf = resolved.kind === "self";
    if (isSelf) for (const opaque of this.opaques) opaque.self = true;
    if (this.undeclared && isSelf && isAdt(resolved.owner)) {
      return refuse("E0735", "generic parameters cannot use `Self` in their defaults");
    }
    if (this.undeclared?.some((param) => param.ident.name === ident.name)) {
      return refuse("E0128", "generic parameter defaults cannot reference later parameters");
    }
    if (!this.genericsBan || (isSelf && !isGenericSelf(resolved.owner))) return true;
    if (
      resolved.kind === "self" &&
      resolved.owner.kind === "impl" &&
      this.genericsBan === "repeat"
    ) {
      throw new Unsupported("a generic `Self` in the length of an array expression", ident.span);
    }
    if (this.genericsBan === "constType") {
      return refuse("E0770", "the type of const parameters must not depend on other parameters");
    }
    const place =
      this.genericsBan === "discriminant" ? "enum discriminant values" : "const operations";
    return refuse(null, `generic parameters may not be used in ${place}`);
  }
}

function isGenericSelf(owner: Def): boolean {
  return owner.kind === "trait" || writtenGenerics(owner).params.length > 0;
}

function declaredBy(owner: Def, name: string, namespace: Namespace): Resolved | undefined {
  if (name === "Self") {
    const hasSelf =
      namespace === "type" ? isContainer(owner) || isAdt(owner) : owner.kind === "impl";
    return hasSelf ? { kind: "self", owner } : undefined;
  }
  const kind = namespace === "type" ? "type" : "const";
  for (const param of writtenGenerics(owner).params) {
    if (param.kind === kind && param.ident.name === name) return { kind: "param", owner, name };
  }
  return undefined;
}
