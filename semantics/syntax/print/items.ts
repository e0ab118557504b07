/** Prints items. */
import type * as ast from "../ast.ts";
import { ExpressionPrinter, lines } from "./expressions.ts";
import { printAttributes, printIdent } from "./names.ts";
import { printTokens } from "./tokens.ts";

export class Printer extends ExpressionPrinter {
  file({ attrs, items }: ast.SourceFile): string {
    return `${printAttributes(attrs, "\n", "#!")}${this.items(items).join("\n")}\n`;
  }

  /** Blank lines set off the items that take several lines. */
  private items(items: readonly ast.Item[]): string[] {
    const printed = items.map((item) => this.item(item));
    return printed.map((text, index) => {
      const isSetOff = index > 0 && (text + printed[index - 1]).includes("\n");
      return isSetOff ? `\n${text}` : text;
    });
  }

  item(item: ast.Item): string {
    return (
      printAttributes(item.attrs, "\n") + this.visibility(item.visibility) + this.declaration(item)
    );
  }

  private visibility(visibility: ast.Visibility): string {
    if (visibility.kind !== "restricted") return visibility.kind === "public" ? "pub " : "";
    const path = this.path(visibility.path, false);
    return ["crate", "self", "super"].includes(path) ? `pub(${path}) ` : `pub(in ${path}) `;
  }

  private declaration(item: ast.Item): string {
    const params = "generics" in item ? this.genericParams(item.generics.params) : "";
    const where = "generics" in item ? this.whereClause(item.generics) : "";
    const name = ("ident" in item ? printIdent(item.ident) : "") + params;
    switch (item.kind) {
      case "fn": {
        const inputs = item.params.map((param, index) =>
          item.hasSelf && index === 0 ? this.selfParam(param) : this.param(param),
        );
        const output = item.output ? ` -> ${this.type(item.output)}` : "";
        const head = `${item.const ? "const " : ""}${this.qualifiers(item)}fn ${name}(${inputs.join(", ")})`;
        return head + output + where + (item.body ? ` ${this.block(item.body)}` : ";");
      }
      case "struct":
      case "union":
        if (item.shape !== "named") return `struct ${name}${this.fields(item)}${where};`;
        return `${item.kind} ${name}${where}${this.fields(item)}`;
      case "enum":
        return `enum ${name}${where} ${lines(item.variants.map((variant) => this.variant(variant)))}`;
      case "trait": {
        const head = `${this.qualifiers(item)}${item.auto ? "auto " : ""}trait ${name}`;
        return `${head}${this.boundedBy(item.supertraits)}${where} ${lines(this.items(item.items))}`;
      }
      case "impl": {
        const trait = item.trait
          ? `${item.negative ? "!" : ""}${this.path(item.trait, false)} for `
          : "";
        const head = `${this.qualifiers(item)}impl${params} ${trait}${this.type(item.selfType)}`;
        return `${head}${where} ${lines(this.items(item.items))}`;
      }
      case "const":
      case "static": {
        const value = item.value ? ` = ${this.expr(item.value)}` : "";
        return `${item.kind} ${item.mutable ? "mut " : ""}${name}: ${this.type(item.type)}${value};`;
      }
      case "type":
        return `type ${name}${this.boundedBy(item.bounds)}${item.type ? ` = ${this.type(item.type)}` : ""}${where};`;
      case "mod":
        return `mod ${name}${item.items ? ` ${lines(this.items(item.items))}` : ";"}`;
      case "use":
        return `use ${printUseTree(item.tree)};`;
      case "externCrate":
        return `extern crate ${name}${item.rename ? ` as ${printIdent(item.rename)}` : ""};`;
      case "macroRules":
        return `macro_rules! ${name} { ${printTokens(item.tokens)} }`;
      case "macro":
        return (
          this.macroCall(item.call) + (item.call.delimiter === "{" || item.call.use ? "" : ";")
        );
    }
  }

  private selfParam(param: ast.Param): string {
    return this.param(param)
      .replace(/: Self$/, "")
      .replace(/^self: (&(?:'\w+ )?(?:mut )?)Self$/, "$1self");
  }

  private variant(variant: ast.EnumVariant): string {
    const value = variant.discriminant ? ` = ${this.expr(variant.discriminant)}` : "";
    return `${printAttributes(variant.attrs, "\n")}${printIdent(variant.ident)}${this.fields(variant)}${value},`;
  }

  private fields({ shape, fields }: { shape: ast.Shape; fields: readonly ast.FieldDef[] }): string {
    if (shape === "unit") return "";
    const parts = fields.map(({ attrs, visibility, ident, type }) => {
      const name = shape === "named" ? `${printIdent(ident)}: ` : "";
      return printAttributes(attrs, " ") + this.visibility(visibility) + name + this.type(type);
    });
    return shape === "tuple"
      ? `(${parts.join(", ")})`
      : ` ${lines(parts.map((part) => `${part},`))}`;
  }
}

function printUseTree(tree: ast.UseTree): string {
  const parts = tree.prefix.map(printIdent);
  if (tree.kind === "glob") parts.push("*");
  if (tree.kind === "nested") parts.push(`{${tree.trees.map(printUseTree).join(", ")}}`);
  const rename = tree.kind === "simple" && tree.rename ? ` as ${printIdent(tree.rename)}` : "";
  return (tree.global ? "::" : "") + parts.join("::") + rename;
}
