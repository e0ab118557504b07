/** Prints types, paths, generics and patterns. */
import { required } from "../../diagnostics.ts";
import type { Production } from "../../variants/variant.ts";
import type * as ast from "../ast.ts";
import { printAttributes, printIdent } from "./names.ts";

export function tuple(items: readonly string[]): string {
  return `(${items.join(", ")}${items.length === 1 && items[0] !== ".." ? "," : ""})`;
}

export function braced(items: readonly string[]): string {
  return items.length > 0 ? `{ ${items.join(", ")} }` : "{}";
}

export abstract class TypePrinter {
  constructor(private readonly productions: readonly Production[]) {}

  abstract expr(expr: ast.Expr): string;
  abstract macroCall(call: ast.MacroCall): string;

  protected productionOf({ form }: ast.VariantSyntax, isType: boolean): Production {
    const found = this.productions.find(
      (production) => production.form === form && (production.position === "typePrefix") === isType,
    );
    return required(found, `variant for the syntax \`${form}\``);
  }

  type(type: ast.Type): string {
    switch (type.kind) {
      case "path":
        return this.path(type.path, false);
      case "ref": {
        const lifetime = type.lifetime ? `${type.lifetime.name} ` : "";
        return `&${lifetime}${type.mutable ? "mut " : ""}${this.singleType(type.target)}`;
      }
      case "ptr":
        return `*${type.mutable ? "mut" : "const"} ${this.singleType(type.target)}`;
      case "tuple":
        return tuple(type.items.map((item) => this.type(item)));
      case "array":
        return `[${this.type(type.item)}; ${this.expr(type.length)}]`;
      case "slice":
        return `[${this.type(type.item)}]`;
      case "fn": {
        const params = type.params.map((param) => this.type(param)).join(", ");
        const output = type.output ? ` -> ${this.singleType(type.output)}` : "";
        return `${this.binder(type.binder)}${this.qualifiers(type)}fn(${params})${output}`;
      }
      case "dyn":
        return (type.bare ? "" : "dyn ") + this.bounds(type.bounds);
      case "impl":
        return `impl ${this.bounds(type.bounds)}`;
      case "never":
        return "!";
      case "infer":
        return "_";
      case "macro":
        return this.macroCall(type.call);
      case "variant": {
        const exprs = type.exprs.map((expr) => this.expr(expr));
        const text = this.productionOf(type, true).print!(
          exprs,
          type.types.map((part) => this.singleType(part)),
        );
        return type.lifetime ? text.replace("&", `&${type.lifetime.name} `) : text;
      }
    }
  }

  /** A type where no `+` may follow. */
  protected singleType(type: ast.Type): string {
    const isSum = (type.kind === "dyn" || type.kind === "impl") && type.bounds.length > 1;
    return isSum ? `(${this.type(type)})` : this.type(type);
  }

  protected qualifiers({ unsafe, abi }: { unsafe?: boolean; abi?: string }): string {
    return (unsafe ? "unsafe " : "") + (abi === undefined ? "" : `extern "${abi}" `);
  }

  path({ global, qualifier, segments }: ast.Path, inExpr: boolean): string {
    const trait = qualifier?.trait ? ` as ${this.path(qualifier.trait, false)}` : "";
    const start = qualifier ? `<${this.type(qualifier.type)}${trait}>::` : global ? "::" : "";
    return start + segments.map((segment) => this.segment(segment, inExpr)).join("::");
  }

  protected segment({ ident, args }: ast.PathSegment, inExpr: boolean): string {
    return printIdent(ident) + (args ? (inExpr ? "::" : "") + this.genericArgs(args) : "");
  }

  private genericArgs({ args, constraints, parenthesized }: ast.GenericArgs): string {
    const [inputs] = args;
    if (parenthesized && inputs?.kind === "type" && inputs.type.kind === "tuple") {
      const output = this.singleType(constraints[0]!.equals!);
      const params = inputs.type.items.map((item) => this.type(item)).join(", ");
      return `(${params})${output === "()" ? "" : ` -> ${output}`}`;
    }
    const parts = args.map((arg) => {
      if (arg.kind === "lifetime") return arg.lifetime.name;
      return arg.kind === "type" ? this.type(arg.type) : this.expr(arg.value);
    });
    for (const { ident, args: own, equals, bounds = [] } of constraints) {
      const name = this.segment({ ident, args: own }, false);
      parts.push(equals ? `${name} = ${this.type(equals)}` : `${name}: ${this.bounds(bounds)}`);
    }
    return `<${parts.join(", ")}>`;
  }

  protected bounds(bounds: readonly ast.Bound[]): string {
    const parts = bounds.map((bound) => {
      if (bound.kind === "lifetime") return bound.lifetime.name;
      if (bound.kind === "use") return `use<${bound.captures.map(printIdent).join(", ")}>`;
      return this.binder(bound.binder) + (bound.maybe ? "?" : "") + this.path(bound.path, false);
    });
    return parts.join(" + ");
  }

  protected boundedBy(bounds: readonly ast.Bound[]): string {
    return bounds.length > 0 ? `: ${this.bounds(bounds)}` : "";
  }

  private binder(params: readonly ast.GenericParam[]): string {
    return params.length > 0 ? `for${this.genericParams(params)} ` : "";
  }

  protected genericParams(params: readonly ast.GenericParam[]): string {
    const parts = params.map((param) => {
      const attrs = printAttributes(param.attrs, " ");
      const name = printIdent(param.ident);
      if (param.kind === "const") {
        const value = param.default ? ` = ${this.expr(param.default)}` : "";
        return `${attrs}const ${name}: ${this.type(param.type)}${value}`;
      }
      const value = param.kind === "type" && param.default ? ` = ${this.type(param.default)}` : "";
      return attrs + name + this.boundedBy(param.bounds) + value;
    });
    return parts.length > 0 ? `<${parts.join(", ")}>` : "";
  }

  protected whereClause({ where }: ast.Generics): string {
    const parts = where.map((predicate) => {
      const subject =
        predicate.kind === "lifetime"
          ? predicate.lifetime.name
          : this.binder(predicate.binder) + this.type(predicate.type);
      return `${subject}: ${this.bounds(predicate.bounds)}`;
    });
    return parts.length > 0 ? ` where ${parts.join(", ")}` : "";
  }

  pattern(pattern: ast.Pattern): string {
    const items = "items" in pattern ? pattern.items.map((item) => this.pattern(item)) : [];
    switch (pattern.kind) {
      case "wild":
        return "_";
      case "rest":
        return "..";
      case "ident": {
        const reference = pattern.byRef ? (pattern.byRef === "mut" ? "ref mut " : "ref ") : "";
        const sub = pattern.sub ? ` @ ${this.singlePattern(pattern.sub)}` : "";
        return (pattern.mutable ? "mut " : "") + reference + printIdent(pattern.ident) + sub;
      }
      case "literal":
        return this.expr(pattern.value);
      case "range": {
        const [start, end] = [pattern.start, pattern.end].map((bound) =>
          bound ? this.expr(bound) : "",
        );
        return `${start}${pattern.inclusive ? "..=" : ".."}${end}`;
      }
      case "ref": {
        const { target, mutable } = pattern;
        const isAmbiguous =
          target.kind === "range" || (!mutable && target.kind === "ident" && target.mutable);
        return (
          (mutable ? "&mut " : "&") +
          (isAmbiguous ? `(${this.pattern(target)})` : this.singlePattern(target))
        );
      }
      case "path":
        return this.path(pattern.path, true);
      case "tupleStruct":
        return `${this.path(pattern.path, true)}(${items.join(", ")})`;
      case "struct": {
        const fields = pattern.fields.map(({ attrs, ident, pattern: value, shorthand }) => {
          const isShort = shorthand && value.kind === "ident" && value.ident.name === ident.name;
          return (
            printAttributes(attrs, " ") +
            (isShort ? "" : `${printIdent(ident)}: `) +
            this.pattern(value)
          );
        });
        return `${this.path(pattern.path, true)} ${braced(pattern.rest ? [...fields, ".."] : fields)}`;
      }
      case "tuple":
        return tuple(items);
      case "slice":
        // An open range needs parentheses here.
        return `[${items.map((item) => item.replace(/[^\s.]\S*\.\.$/, "($&)")).join(", ")}]`;
      case "or":
        return pattern.alternatives.map((one) => this.singlePattern(one)).join(" | ");
      case "macro":
        return this.macroCall(pattern.call);
    }
  }

  /** A pattern where no `|` may follow. */
  protected singlePattern(pattern: ast.Pattern): string {
    const isInfix = pattern.kind === "macro" && pattern.call.use?.rule.leading !== undefined;
    return pattern.kind === "or" || isInfix ? `(${this.pattern(pattern)})` : this.pattern(pattern);
  }

  protected param({ attrs, pattern, type }: ast.Param): string {
    return (
      printAttributes(attrs, " ") +
      this.singlePattern(pattern) +
      (type ? `: ${this.type(type)}` : "")
    );
  }
}
