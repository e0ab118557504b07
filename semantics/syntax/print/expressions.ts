/** Prints expressions and statements, with parentheses only where the grammar needs them. */
import type * as ast from "../ast.ts";
import { CLOSERS } from "../lex/lexer.ts";
import type { Fragment } from "../lex/tokens.ts";
import { BINARY_PRECEDENCE, BLOCK_LIKE, PRECEDENCE } from "../precedence.ts";
import { printUse } from "./matcher.ts";
import { printAttributes, printIdent, printLiteral } from "./names.ts";
import { printTokens } from "./tokens.ts";
import { TypePrinter, braced, tuple } from "./types.ts";

const WIDEST_INLINE_BLOCK = 60;

/** What surrounds an expression, as far as that can change how it is read. */
interface Surroundings {
  /** A brace after a path would open the body of an `if` or the like. */
  readonly inCondition?: boolean;
  /** It starts a statement, which a block-like expression would end. */
  readonly startsStatement?: boolean;
  /** The operator that follows it. */
  readonly next?: string;
}

export function lines(parts: readonly string[]): string {
  if (parts.length === 0) return "{}";
  return `{\n${parts.join("\n").replace(/^(?=.)/gm, "    ")}\n}`;
}

export abstract class ExpressionPrinter extends TypePrinter {
  abstract item(item: ast.Item): string;

  expr(expr: ast.Expr): string {
    return this.operand(expr, PRECEDENCE.jump, {});
  }

  /** What a part of a proposal's syntax holds. A statement goes without its semicolon. */
  fragment(part: ast.TokenTree): string {
    if (part.kind !== "fragment") return printTokens([part]);
    if (part.expr) return this.expr(part.expr);
    if (part.pattern) return this.pattern(part.pattern);
    if (part.type) return this.type(part.type);
    if (part.item) return this.item(part.item);
    if (!part.stmt) return printTokens(part.tokens);
    const text = this.stmt(part.stmt);
    return part.stmt.kind === "item" ? text : text.replace(/;$/, "");
  }

  private proposalUse(use: ast.ProposalUse, around: Surroundings): string {
    const { leading, trailing, tight } = use.rule;
    return printUse(use, (part, variable) => {
      const { expr, pattern } = part as Fragment;
      if (pattern) return this.singlePattern(pattern);
      if (expr && variable === leading) {
        const text = this.operand(expr, PRECEDENCE.postfix, { ...around, next: "." });
        return text.endsWith(".") ? `(${text})` : text;
      }
      if (expr && variable === trailing) {
        return this.operand(expr, PRECEDENCE.prefix, { ...around, startsStatement: false });
      }
      if (!expr || !tight.has(variable)) return this.fragment(part);
      return this.operand(expr, PRECEDENCE.prefix, { inCondition: true, next: "" });
    });
  }

  macroCall({ path, delimiter, tokens, args, repeat, use }: ast.MacroCall): string {
    if (use) return this.proposalUse(use, {});
    const content =
      args?.map((arg) => this.expr(arg)).join(repeat ? "; " : ", ") ?? printTokens(tokens);
    const body =
      delimiter === "{"
        ? ` ${braced(content ? [content] : [])}`
        : delimiter + content + CLOSERS[delimiter];
    return `${this.path(path, true)}!${body}`;
  }

  stmts(stmts: readonly ast.Stmt[], tail?: ast.Expr): string[] {
    const printed = stmts.map((stmt) => this.stmt(stmt));
    return tail ? [...printed, this.statementExpr(tail)] : printed;
  }

  protected block({ attrs, stmts, tail }: ast.Block, mayInline = false): string {
    const parts = this.stmts(stmts, tail);
    if (attrs) parts.unshift(printAttributes(attrs, "", "#!"));
    const only = parts.length === 1 && tail && mayInline ? parts[0]! : "\n";
    return only.length <= WIDEST_INLINE_BLOCK && !only.includes("\n")
      ? `{ ${only} }`
      : lines(parts);
  }

  private stmt(stmt: ast.Stmt): string {
    switch (stmt.kind) {
      case "let": {
        const keyword = stmt.super ? "super let" : "let";
        const head = `${printAttributes(stmt.attrs, "\n")}${keyword} ${this.param({ ...stmt, attrs: undefined })}`;
        if (!stmt.init) return `${head};`;
        const value = this.expr(stmt.init);
        if (!stmt.else) return `${head} = ${value};`;
        const isAmbiguous =
          value.endsWith("}") || this.precedence(stmt.init) <= BINARY_PRECEDENCE["&&"];
        return `${head} = ${isAmbiguous ? `(${value})` : value} else ${this.block(stmt.else)};`;
      }
      case "expr": {
        const text = this.statementExpr(stmt.expr);
        const isClosed = !stmt.semicolon && this.isBlockLike(stmt.expr) && text.endsWith("}");
        return isClosed || text.endsWith(";") ? text : `${text};`;
      }
      case "item":
        return this.item(stmt.item);
      case "hole":
        return stmt.name;
    }
  }

  private statementExpr(expr: ast.Expr): string {
    return this.operand(expr, PRECEDENCE.jump, { startsStatement: !this.isBlockLike(expr) });
  }

  private isBlockLike(expr: ast.Expr): boolean {
    if (expr.kind === "macro") {
      return expr.call.delimiter === "{" || expr.call.use?.rule.blockLike === true;
    }
    if (expr.kind === "variant") return this.productionOf(expr, false).blockLike === true;
    return BLOCK_LIKE.has(expr.kind);
  }

  private precedence(expr: ast.Expr): number {
    switch (expr.kind) {
      case "closure":
      case "return":
      case "break":
        return PRECEDENCE.jump;
      case "assign":
      case "assignOp":
        return PRECEDENCE.assign;
      case "range":
        return PRECEDENCE.range;
      case "binary":
        return BINARY_PRECEDENCE[expr.op];
      case "let":
        return PRECEDENCE.scrutinee;
      case "cast":
        return PRECEDENCE.cast;
      case "unary":
      case "borrow":
        return PRECEDENCE.prefix;
      case "macro":
        return expr.call.use?.rule.trailing ? PRECEDENCE.prefix : PRECEDENCE.postfix;
      case "variant": {
        const { position, ohm } = this.productionOf(expr, false);
        if (position === "primary" && /\bExpr\s*$/.test(ohm)) return PRECEDENCE.jump;
        return position === "prefix" ? PRECEDENCE.prefix : PRECEDENCE.postfix;
      }
      default:
        return PRECEDENCE.postfix;
    }
  }

  private operand(expr: ast.Expr, least: number, around: Surroundings): string {
    const { next } = around;
    const isOpenEnded = this.precedence(expr) === PRECEDENCE.jump;
    const needsParentheses =
      // A closure or a jump takes all that follows, so it needs none at the very end.
      (isOpenEnded
        ? next !== undefined || (around.inCondition && least > 0)
        : this.precedence(expr) < least) ||
      (around.inCondition &&
        (expr.kind === "struct" || expr.kind === "return" || expr.kind === "break")) ||
      (around.startsStatement && this.isBlockLike(expr) && next !== "." && next !== "?") ||
      (expr.kind === "cast" && (next === "<" || next === "<<"));
    const text = needsParentheses ? `(${this.bare(expr, {})})` : this.bare(expr, around);
    return printAttributes(expr.attrs, " ") + text;
  }

  private list(exprs: readonly ast.Expr[]): string {
    return exprs.map((expr) => this.expr(expr)).join(", ");
  }

  private head(expr: ast.Expr): string {
    return this.operand(expr, PRECEDENCE.jump, { inCondition: true });
  }

  private bare(expr: ast.Expr, around: Surroundings): string {
    const left = (part: ast.Expr, least: number, next: string): string =>
      this.operand(part, least, { ...around, next });
    const right = (part: ast.Expr, least: number): string =>
      this.operand(part, least, { ...around, startsStatement: false });
    const base = (part: ast.Expr, next: string): string => {
      const text = left(part, PRECEDENCE.postfix, next);
      return text.endsWith(".") || (next === "(" && part.kind === "field") ? `(${text})` : text;
    };
    switch (expr.kind) {
      case "unary":
        return expr.op + right(expr.operand, PRECEDENCE.prefix);
      case "borrow": {
        const mode = (expr.raw ? "raw " : "") + (expr.mutable ? "mut " : expr.raw ? "const " : "");
        return `&${mode}${right(expr.operand, PRECEDENCE.prefix)}`;
      }
      case "binary": {
        const level = BINARY_PRECEDENCE[expr.op];
        const first = left(expr.left, level === PRECEDENCE.compare ? level + 1 : level, expr.op);
        return `${first} ${expr.op} ${right(expr.right, level + 1)}`;
      }
      case "assign":
      case "assignOp": {
        const op = expr.kind === "assign" ? "=" : `${expr.op}=`;
        return `${left(expr.target, PRECEDENCE.range + 1, op)} ${op} ${right(expr.value, PRECEDENCE.assign)}`;
      }
      case "cast":
        return `${left(expr.operand, PRECEDENCE.cast, "as")} as ${this.singleType(expr.type)}`;
      case "range": {
        const start = expr.start ? left(expr.start, PRECEDENCE.range + 1, "..") : "";
        const end = expr.end ? right(expr.end, PRECEDENCE.range + 1) : "";
        const op = (start.endsWith(".") ? " " : "") + (expr.inclusive ? "..=" : "..");
        return start + op + (around.inCondition && end.startsWith("{") ? `(${end})` : end);
      }
      case "call":
        return `${base(expr.callee, "(")}(${this.list(expr.args)})`;
      case "methodCall":
        return `${base(expr.receiver, ".")}.${this.segment(expr.method, true)}(${this.list(expr.args)})`;
      case "field": {
        const owner = base(expr.base, ".");
        return `${expr.base.kind === "literal" ? `(${owner})` : owner}.${printIdent(expr.field)}`;
      }
      case "index":
        return `${base(expr.base, "[")}[${this.expr(expr.index)}]`;
      case "try":
        return `${base(expr.operand, "?")}?`;
      case "let":
        return `let ${this.pattern(expr.pattern)} = ${right(expr.value, PRECEDENCE.scrutinee)}`;
      case "break":
      case "continue":
      case "return": {
        const label = expr.kind !== "return" && expr.label ? ` ${expr.label.name}` : "";
        const value =
          expr.kind !== "continue" && expr.value ? right(expr.value, PRECEDENCE.jump) : "";
        return expr.kind + label + (value && (/^'\w+:/.test(value) ? ` (${value})` : ` ${value}`));
      }
      case "closure": {
        const params = expr.params.map((param) => this.param(param)).join(", ");
        const output = expr.output ? `-> ${this.type(expr.output)} ` : "";
        return `${expr.move ? "move " : ""}|${params}| ${output}${right(expr.body, PRECEDENCE.jump)}`;
      }
      case "macro":
        return expr.call.use ? this.proposalUse(expr.call.use, around) : this.macroCall(expr.call);
      case "variant": {
        const production = this.productionOf(expr, false);
        const part = (inner: ast.Expr): string => {
          if (production.position === "postfix" && inner === expr.exprs[0]) return base(inner, ".");
          const isLast = production.position === "prefix" && inner === expr.exprs.at(-1);
          return isLast ? right(inner, PRECEDENCE.prefix) : this.expr(inner);
        };
        const types = expr.types.map((type) => this.type(type));
        return production.printNode?.(expr, part) ?? production.print!(expr.exprs.map(part), types);
      }
      default:
        return this.atom(expr);
    }
  }

  private atom(expr: ast.Expr): string {
    const label = "label" in expr && expr.label ? `${expr.label.name}: ` : "";
    switch (expr.kind) {
      case "literal":
        return printLiteral(expr.literal);
      case "path":
        return this.path(expr.path, true);
      case "tuple":
        return tuple(expr.items.map((item) => this.expr(item)));
      case "array":
        return `[${this.list(expr.items)}]`;
      case "repeat":
        return `[${this.expr(expr.item)}; ${this.expr(expr.length)}]`;
      case "struct":
        return this.struct(expr);
      case "block":
        return label + (expr.mode ? `${expr.mode} ` : "") + this.block(expr.block, true);
      case "if":
        return `if ${this.head(expr.condition)} ${this.block(expr.then)}${this.otherwise(expr.else)}`;
      case "match":
        return `match ${this.head(expr.scrutinee)} ${lines(expr.arms.map((arm) => this.arm(arm)))}`;
      case "loop":
        return `${label}loop ${this.block(expr.body)}`;
      case "while":
        return `${label}while ${this.head(expr.condition)} ${this.block(expr.body)}`;
      case "for":
        return `${label}for ${this.pattern(expr.pattern)} in ${this.head(expr.iterable)} ${this.block(expr.body)}`;
      case "hole":
        return expr.name;
      default:
        return "_";
    }
  }

  private otherwise(expr: ast.Expr | undefined): string {
    if (!expr) return "";
    return ` else ${expr.kind === "block" ? this.block(expr.block) : this.expr(expr)}`;
  }

  private struct({ path, fields, base }: ast.Expr & { kind: "struct" }): string {
    const parts = fields.map(({ attrs, ident, value, shorthand }) => {
      const name = printIdent(ident);
      const text = this.expr(value);
      return printAttributes(attrs, " ") + (shorthand && text === name ? name : `${name}: ${text}`);
    });
    if (base) parts.push(`..${base === "rest" ? "" : this.expr(base)}`);
    return `${this.path(path, true)} ${braced(parts)}`;
  }

  private arm({ attrs, pattern, guard, body }: ast.Arm): string {
    const head =
      printAttributes(attrs, "\n") +
      this.pattern(pattern) +
      (guard ? ` if ${this.expr(guard)}` : "");
    return `${head} => ${this.statementExpr(body)}${body.kind === "block" && !body.mode ? "" : ","}`;
  }
}
