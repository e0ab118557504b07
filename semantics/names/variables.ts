/** Local variables and labels in scope, with macro hygiene. */
import type * as ast from "../syntax/ast.ts";
import type { Binding } from "./def.ts";
import type { Module } from "./module.ts";

export interface Variable {
  readonly ident: ast.Ident;
  readonly binding: Binding;
  /** Its place on the stack of everything in scope. */
  readonly height: number;
  readonly shadowed: Variable | undefined;
  /** The variable that was declared before it and is still in scope. */
  readonly previous: Variable | undefined;
}

/** What stands between variables and changes how a name is looked up beyond it. */
export type Rib = { readonly height: number; readonly outer: Rib | undefined } & RibData;

export type RibData =
  { kind: "block"; module: Module } | { kind: "macro"; id: number } | { kind: "constant" };

export function sameHygiene(a: ast.Hygiene | undefined, b: ast.Hygiene | undefined): boolean {
  if (a === b) return true;
  return !!a && !!b && a.expansion === b.expansion && sameHygiene(a.outer, b.outer);
}

export function sameIdent(a: ast.Ident, b: ast.Ident): boolean {
  return a.name === b.name && sameHygiene(a.hygiene, b.hygiene);
}

/** Past a macro's definition, a name from its body means what it means at the definition. */
export function hygieneBeyond(rib: Rib, hygiene: ast.Hygiene | undefined): ast.Hygiene | undefined {
  return rib.kind === "macro" && hygiene?.macro === rib.id ? hygiene.outer : hygiene;
}

export class Variables {
  rib: Rib | undefined;
  private latest: Variable | undefined;
  private readonly latestAt = new Map<object, Variable>();
  private readonly innermost = new Map<string, Variable | undefined>();
  private readonly stack: (Variable | undefined)[] = [];

  get height(): number {
    return this.stack.length;
  }

  declare(ident: ast.Ident, binding: Binding): void {
    const { height, latest: previous } = this;
    const variable = { ident, binding, height, shadowed: this.named(ident.name), previous };
    this.latest = variable;
    this.stack.push(variable);
    this.innermost.set(ident.name, variable);
  }

  pushRib(data: RibData): void {
    this.rib = { ...data, height: this.height, outer: this.rib };
    this.stack.push(undefined);
  }

  /** Ends the scope of everything declared since the stack had this height. */
  truncate(height: number): void {
    while (this.stack.length > height) {
      const variable = this.stack.pop();
      if (variable) {
        this.innermost.set(variable.ident.name, variable.shadowed);
        this.latest = variable.previous;
      } else this.rib = this.rib?.outer;
    }
  }

  named(name: string): Variable | undefined {
    return this.innermost.get(name);
  }

  /** Remembers what is in scope where an item is written. */
  pass(item: ast.Item): void {
    if (this.latest) this.latestAt.set(item, this.latest);
  }

  wasInScope(item: object, ident: ast.Ident): boolean {
    let variable = this.innermost.has(ident.name) ? this.latestAt.get(item) : undefined;
    while (variable && !sameIdent(variable.ident, ident)) variable = variable.previous;
    return variable !== undefined;
  }
}
