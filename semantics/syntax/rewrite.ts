/** Copies a syntax tree. A subclass overrides the methods for the nodes that it changes or notes. */
import type * as ast from "./ast.ts";
import { mapParts } from "./rewrite-rule.ts";

export class Rewriter {
  file(file: ast.SourceFile): ast.SourceFile {
    return { ...file, items: this.items(file.items) };
  }

  ident(ident: ast.Ident): ast.Ident {
    const { name, span, hygiene } = ident;
    return hygiene ? { name, span, hygiene } : { name, span };
  }

  /** Narrows a list of fields, arms, parameters or elements before it is copied. */
  protected kept<T extends { attrs?: ast.Attribute[] }>(nodes: T[]): T[] {
    return nodes;
  }

  exprs(exprs: ast.Expr[]): ast.Expr[] {
    return this.kept(exprs).map((expr) => this.expr(expr));
  }

  types(types: ast.Type[]): ast.Type[] {
    return types.map((type) => this.type(type));
  }

  patterns(patterns: ast.Pattern[]): ast.Pattern[] {
    return patterns.map((pattern) => this.pattern(pattern));
  }

  items(items: ast.Item[]): ast.Item[] {
    return items.map((item) => this.item(item));
  }

  stmts(stmts: ast.Stmt[]): ast.Stmt[] {
    return stmts.map((stmt) => this.stmt(stmt));
  }

  block(block: ast.Block): ast.Block {
    return { ...block, stmts: this.stmts(block.stmts), tail: block.tail && this.expr(block.tail) };
  }

  macroCall(call: ast.MacroCall): ast.MacroCall {
    if (call.use) return { ...call, use: mapParts(call.use, (part) => this.part(part)) };
    return { ...call, args: call.args && this.exprs(call.args) };
  }

  /** A part of a proposal's syntax. The tokens that it was parsed from may no longer fit it. */
  private part(part: ast.TokenTree): ast.TokenTree {
    if (part.kind !== "fragment") return part;
    const bare = { ...part, tokens: [] };
    if (part.expr) return { ...bare, expr: this.expr(part.expr) };
    if (part.pattern) return { ...bare, pattern: this.pattern(part.pattern) };
    if (part.type) return { ...bare, type: this.type(part.type) };
    if (part.stmt) return { ...bare, stmt: this.stmt(part.stmt) };
    return part.item ? { ...bare, item: this.item(part.item) } : part;
  }

  stmt(stmt: ast.Stmt): ast.Stmt {
    switch (stmt.kind) {
      case "let":
        return {
          kind: "let",
          attrs: stmt.attrs,
          super: stmt.super,
          span: stmt.span,
          init: stmt.init && this.expr(stmt.init),
          else: stmt.else && this.block(stmt.else),
          type: stmt.type && this.type(stmt.type),
          pattern: this.pattern(stmt.pattern),
        };
      case "expr":
        return { ...stmt, expr: this.expr(stmt.expr) };
      case "item":
        return { ...stmt, item: this.item(stmt.item) };
      case "hole":
        return { ...stmt };
    }
  }

  expr(expr: ast.Expr): ast.Expr {
    switch (expr.kind) {
      case "literal":
      case "underscore":
      case "hole":
        return { ...expr };
      case "path":
        return { ...expr, path: this.path(expr.path) };
      case "unary":
      case "borrow":
      case "try":
        return { ...expr, operand: this.expr(expr.operand) };
      case "binary":
        return { ...expr, left: this.expr(expr.left), right: this.expr(expr.right) };
      case "assign":
      case "assignOp":
        return { ...expr, target: this.expr(expr.target), value: this.expr(expr.value) };
      case "cast":
        return { ...expr, operand: this.expr(expr.operand), type: this.type(expr.type) };
      case "call":
        return { ...expr, callee: this.expr(expr.callee), args: this.exprs(expr.args) };
      case "methodCall":
        return {
          ...expr,
          receiver: this.expr(expr.receiver),
          method: this.segment(expr.method),
          args: this.exprs(expr.args),
        };
      case "field":
        return { ...expr, base: this.expr(expr.base) };
      case "index":
        return { ...expr, base: this.expr(expr.base), index: this.expr(expr.index) };
      case "range":
        return {
          ...expr,
          start: expr.start && this.expr(expr.start),
          end: expr.end && this.expr(expr.end),
        };
      case "tuple":
      case "array":
        return { ...expr, items: this.exprs(expr.items) };
      case "repeat":
        return { ...expr, item: this.expr(expr.item), length: this.expr(expr.length) };
      case "struct":
        return {
          ...expr,
          path: this.path(expr.path),
          fields: this.kept(expr.fields).map((field) => ({
            ...field,
            value: this.expr(field.value),
          })),
          base: typeof expr.base === "object" ? this.expr(expr.base) : expr.base,
        };
      case "closure":
        return {
          ...expr,
          params: this.params(expr.params),
          output: expr.output && this.type(expr.output),
          body: this.expr(expr.body),
        };
      case "macro":
        return { ...expr, call: this.macroCall(expr.call) };
      case "variant":
        return { ...expr, exprs: this.exprs(expr.exprs), types: this.types(expr.types) };
      case "block":
        return {
          ...expr,
          label: expr.label && this.ident(expr.label),
          block: this.block(expr.block),
        };
      case "if":
        return {
          ...expr,
          condition: this.condition(expr.condition),
          then: this.block(expr.then),
          else: expr.else && this.expr(expr.else),
        };
      case "let":
        return { ...expr, value: this.expr(expr.value), pattern: this.pattern(expr.pattern) };
      case "match":
        return {
          ...expr,
          scrutinee: this.expr(expr.scrutinee),
          arms: this.kept(expr.arms).map((arm) => this.arm(arm)),
        };
      case "loop":
        return {
          ...expr,
          label: expr.label && this.ident(expr.label),
          body: this.block(expr.body),
        };
      case "while":
        return {
          ...expr,
          label: expr.label && this.ident(expr.label),
          condition: this.condition(expr.condition),
          body: this.block(expr.body),
        };
      case "for":
        return {
          ...expr,
          label: expr.label && this.ident(expr.label),
          iterable: this.expr(expr.iterable),
          pattern: this.pattern(expr.pattern),
          body: this.block(expr.body),
        };
      case "break":
        return {
          ...expr,
          label: expr.label && this.ident(expr.label),
          value: expr.value && this.expr(expr.value),
        };
      case "continue":
        return { ...expr, label: expr.label && this.ident(expr.label) };
      case "return":
        return { ...expr, value: expr.value && this.expr(expr.value) };
    }
  }

  /** An expression that may be, or chain, a `let`. */
  condition(expr: ast.Expr): ast.Expr {
    return this.expr(expr);
  }

  guard(expr: ast.Expr): ast.Expr {
    return this.condition(expr);
  }

  arm(arm: ast.Arm): ast.Arm {
    return {
      ...arm,
      pattern: this.pattern(arm.pattern),
      guard: arm.guard && this.guard(arm.guard),
      body: this.expr(arm.body),
    };
  }

  params(params: ast.Param[]): ast.Param[] {
    return this.kept(params).map((param) => ({
      ...param,
      pattern: this.pattern(param.pattern),
      type: param.type && this.type(param.type),
    }));
  }

  pattern(pattern: ast.Pattern): ast.Pattern {
    switch (pattern.kind) {
      case "wild":
      case "rest":
        return { ...pattern };
      case "ident":
        return {
          kind: "ident",
          mutable: pattern.mutable,
          byRef: pattern.byRef,
          span: pattern.span,
          ident: this.ident(pattern.ident),
          sub: pattern.sub && this.pattern(pattern.sub),
        };
      case "literal":
        return { ...pattern, value: this.expr(pattern.value) };
      case "range":
        return {
          ...pattern,
          start: pattern.start && this.expr(pattern.start),
          end: pattern.end && this.expr(pattern.end),
        };
      case "ref":
        return { ...pattern, target: this.pattern(pattern.target) };
      case "path":
        return { ...pattern, path: this.path(pattern.path) };
      case "tupleStruct":
        return { ...pattern, path: this.path(pattern.path), items: this.patterns(pattern.items) };
      case "struct":
        return {
          ...pattern,
          path: this.path(pattern.path),
          fields: this.kept(pattern.fields).map((field) => ({
            ...field,
            pattern: this.pattern(field.pattern),
          })),
        };
      case "tuple":
      case "slice":
        return { ...pattern, items: this.patterns(pattern.items) };
      case "or":
        return { ...pattern, alternatives: this.patterns(pattern.alternatives) };
      case "macro":
        return { ...pattern, call: this.macroCall(pattern.call) };
    }
  }

  type(type: ast.Type): ast.Type {
    switch (type.kind) {
      case "path":
        return { ...type, path: this.path(type.path) };
      case "ref":
        return {
          ...type,
          lifetime: type.lifetime && this.ident(type.lifetime),
          target: this.type(type.target),
        };
      case "ptr":
        return { ...type, target: this.type(type.target) };
      case "tuple":
        return { ...type, items: this.types(type.items) };
      case "array":
        return { ...type, item: this.type(type.item), length: this.expr(type.length) };
      case "slice":
        return { ...type, item: this.type(type.item) };
      case "fn":
        return {
          ...type,
          binder: this.genericParams(type.binder),
          params: this.types(type.params),
          output: type.output && this.type(type.output),
        };
      case "dyn":
      case "impl":
        return { ...type, bounds: this.bounds(type.bounds) };
      case "never":
      case "infer":
        return { ...type };
      case "macro":
        return { ...type, call: this.macroCall(type.call) };
      case "variant":
        return {
          ...type,
          lifetime: type.lifetime && this.ident(type.lifetime),
          exprs: this.exprs(type.exprs),
          types: this.types(type.types),
        };
    }
  }

  path(path: ast.Path): ast.Path {
    const copy = { ...path, segments: path.segments.map((segment) => this.segment(segment)) };
    if (path.qualifier) {
      const { type, trait } = path.qualifier;
      copy.qualifier = { type: this.type(type), trait: trait && this.path(trait) };
    }
    return copy;
  }

  segment({ ident, args }: ast.PathSegment): ast.PathSegment {
    return args
      ? { ident: this.ident(ident), args: this.genericArgs(args) }
      : { ident: this.ident(ident) };
  }

  genericArgs(list: ast.GenericArgs): ast.GenericArgs {
    const args = list.args.map((arg): ast.GenericArg => {
      if (arg.kind === "type") return { ...arg, type: this.type(arg.type) };
      if (arg.kind === "const") return { ...arg, value: this.expr(arg.value) };
      return { ...arg, lifetime: this.ident(arg.lifetime) };
    });
    const constraints = list.constraints.map((constraint) => ({
      ...constraint,
      args: constraint.args && this.genericArgs(constraint.args),
      equals: constraint.equals && this.type(constraint.equals),
      bounds: constraint.bounds && this.bounds(constraint.bounds),
    }));
    return { ...list, args, constraints };
  }

  bounds(bounds: ast.Bound[]): ast.Bound[] {
    return bounds.map((bound) => {
      if (bound.kind === "lifetime") return { ...bound, lifetime: this.ident(bound.lifetime) };
      if (bound.kind === "use")
        return { ...bound, captures: bound.captures.map((name) => this.ident(name)) };
      return { ...bound, binder: this.genericParams(bound.binder), path: this.path(bound.path) };
    });
  }

  genericParams(params: ast.GenericParam[]): ast.GenericParam[] {
    return this.kept(params).map((param): ast.GenericParam => {
      const ident = this.ident(param.ident);
      if (param.kind === "const") {
        return {
          ...param,
          ident,
          type: this.type(param.type),
          default: param.default && this.expr(param.default),
        };
      }
      const bounds = this.bounds(param.bounds);
      if (param.kind === "lifetime") return { ...param, ident, bounds };
      return { ...param, ident, bounds, default: param.default && this.type(param.default) };
    });
  }

  generics({ params, where }: ast.Generics): ast.Generics {
    return {
      params: this.genericParams(params),
      where: where.map((predicate) => {
        const bounds = this.bounds(predicate.bounds);
        if (predicate.kind === "lifetime") {
          return { ...predicate, lifetime: this.ident(predicate.lifetime), bounds };
        }
        const binder = this.genericParams(predicate.binder);
        return { ...predicate, binder, type: this.type(predicate.type), bounds };
      }),
    };
  }

  fields(fields: ast.FieldDef[], shape: ast.Shape): ast.FieldDef[] {
    return this.kept(fields).map((field, index) => ({
      ...field,
      ident: shape === "tuple" ? { ...field.ident, name: String(index) } : field.ident,
      type: this.type(field.type),
    }));
  }

  item(item: ast.Item): ast.Item {
    switch (item.kind) {
      case "fn":
        return {
          ...item,
          generics: this.generics(item.generics),
          params: this.params(item.params),
          output: item.output && this.type(item.output),
          body: item.body && this.block(item.body),
        };
      case "struct":
      case "union":
        return {
          ...item,
          generics: this.generics(item.generics),
          fields: this.fields(item.fields, item.shape),
        };
      case "enum":
        return {
          ...item,
          generics: this.generics(item.generics),
          variants: this.kept(item.variants).map((variant) => ({
            ...variant,
            fields: this.fields(variant.fields, variant.shape),
            discriminant: variant.discriminant && this.expr(variant.discriminant),
          })),
        };
      case "trait":
        return {
          ...item,
          generics: this.generics(item.generics),
          supertraits: this.bounds(item.supertraits),
          items: this.items(item.items),
        };
      case "impl":
        return {
          ...item,
          generics: this.generics(item.generics),
          trait: item.trait && this.path(item.trait),
          selfType: this.type(item.selfType),
          items: this.items(item.items),
        };
      case "const":
      case "static":
        return { ...item, type: this.type(item.type), value: item.value && this.expr(item.value) };
      case "type":
        return {
          ...item,
          generics: this.generics(item.generics),
          bounds: this.bounds(item.bounds),
          type: item.type && this.type(item.type),
        };
      case "mod":
        return { ...item, items: item.items && this.items(item.items) };
      case "macro":
        return { ...item, call: this.macroCall(item.call) };
      case "use":
      case "externCrate":
      case "macroRules":
        return { ...item };
    }
  }
}
