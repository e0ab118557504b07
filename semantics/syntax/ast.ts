/**
 * Rust's surface syntax. Nodes are plain data and are never mutated. Expansion returns a fresh
 * tree without macro, hole or variant nodes, so later phases may key tables by node.
 */
import type { Span } from "../span.ts";
import type { RewriteRule } from "./rewrite-rule.ts";

export type Edition = 2018 | 2021 | 2024;

export interface Node {
  readonly span: Span;
}

export interface Ident extends Node {
  readonly name: string;
  /** For a name written in a macro's body: the expansion that produced it. */
  readonly hygiene?: Hygiene;
}

/** Two locals or labels are the same name only if their chains of expansions match. */
export interface Hygiene {
  readonly expansion: number;
  /** The `id` of the `macro_rules!` item, where a name not bound by the expansion is looked up. */
  readonly macro: number;
  /** The name's hygiene in the macro's definition. */
  readonly outer?: Hygiene;
}

export type Delimiter = "(" | "[" | "{";

/** `site` is the `$name` in a macro's body for which the token was substituted. */
export type TokenTree = Node & { site?: Span } & (
    | { kind: "ident" | "lifetime" | "literal"; text: string; hygiene?: Hygiene }
    | { kind: "punct"; text: string }
    | { kind: "group"; delimiter: Delimiter; tokens: TokenTree[] }
    /** What a macro's `$name:specifier` matched. The parse of its tokens, where it has one, counts. */
    | {
        kind: "fragment";
        specifier: string;
        tokens: TokenTree[];
        expr?: Expr;
        pattern?: Pattern;
        type?: Type;
        stmt?: Stmt;
        item?: Item;
      }
  );

/** What a variable matched: one token, or one binding for each round of a repetition. */
export type Binding = TokenTree | Binding[];

/** Syntax that a proposal's rule adds. Each of its parts is a fragment. */
export interface ProposalUse {
  readonly rule: RewriteRule;
  readonly bindings: ReadonlyMap<string, Binding>;
}

/** `#[name]`, `#[name = "value"]` or `#[name(args)]`. A path's segments are joined by `::`. */
export interface Attribute extends Node {
  name: string;
  value?: string;
  /** The value as written, if it is not a string literal. */
  tokens?: TokenTree[];
  args?: Attribute[];
  /** Why it has none of the three forms, which only a tool's attribute may do. */
  flaw?: string;
}

export interface MacroCall extends Node {
  path: Path;
  delimiter: Delimiter;
  tokens: TokenTree[];
  /**
   * The parsed arguments of a library macro that takes expressions. They count instead of
   * `tokens`, which generators leave empty.
   */
  args?: Expr[];
  /** The two `args` are those of `vec![item; length]`. */
  repeat?: boolean;
  /** It is no call as written, but expands as one does. `path` names the proposal. */
  use?: ProposalUse;
}

/** Syntax that a variant adds. The variant prints and desugars it. */
export interface VariantSyntax extends Node {
  kind: "variant";
  form: string;
  exprs: Expr[];
  types: Type[];
  lifetime?: Lifetime;
}

/** A law's `$name` in statement or expression position. As a binding it is an `Ident` `$name`. */
export interface Hole extends Node {
  kind: "hole";
  /** With its `$`. */
  name: string;
}

export interface Path extends Node {
  /** Starts with `::`. The library's macros reach it as `::std`. */
  global?: boolean;
  /** `<type>::…` or `<type as trait>::…`; `segments` is what follows. */
  qualifier?: { type: Type; trait?: Path };
  segments: PathSegment[];
}

export interface PathSegment {
  ident: Ident;
  args?: GenericArgs;
}

/** `Fn(A, B) -> C` is held as `Fn<(A, B), Output = C>` with `parenthesized` set. */
export interface GenericArgs extends Node {
  args: GenericArg[];
  constraints: AssocConstraint[];
  parenthesized?: boolean;
}

/** A bare path is parsed as a type, even where it names a constant. */
export type GenericArg =
  | { kind: "lifetime"; lifetime: Lifetime }
  | { kind: "type"; type: Type }
  | { kind: "const"; value: Expr };

export interface AssocConstraint extends Node {
  ident: Ident;
  args?: GenericArgs;
  equals?: Type;
  bounds?: Bound[];
}

/** The name includes its quote: `'a`, `'static`, `'_`. Labels are spelled the same way. */
export type Lifetime = Ident;

export type Bound = Node &
  (
    | { kind: "trait"; path: Path; binder: GenericParam[]; maybe?: boolean }
    | { kind: "lifetime"; lifetime: Lifetime }
    | { kind: "use"; captures: Ident[] }
  );

export type GenericParam = Node & { ident: Ident } & (
    | { kind: "lifetime"; bounds: Bound[] }
    | { kind: "type"; bounds: Bound[]; default?: Type }
    | { kind: "const"; type: Type; default?: Expr }
  ) & { attrs?: Attribute[] };

export type WherePredicate = Node &
  (
    | { kind: "type"; binder: GenericParam[]; type: Type; bounds: Bound[] }
    | { kind: "lifetime"; lifetime: Lifetime; bounds: Bound[] }
  );

export interface Generics {
  params: GenericParam[];
  where: WherePredicate[];
}

export type Type = Node &
  (
    | { kind: "path"; path: Path }
    | { kind: "ref"; lifetime?: Lifetime; mutable: boolean; target: Type }
    | { kind: "ptr"; mutable: boolean; target: Type }
    | { kind: "tuple"; items: Type[] }
    | { kind: "array"; item: Type; length: Expr }
    | { kind: "slice"; item: Type }
    | {
        kind: "fn";
        binder: GenericParam[];
        unsafe: boolean;
        abi?: string;
        params: Type[];
        output?: Type;
      }
    | { kind: "dyn"; bounds: Bound[]; bare?: boolean }
    | { kind: "impl"; bounds: Bound[] }
    | { kind: "never" }
    | { kind: "infer" }
    | { kind: "macro"; call: MacroCall }
    | VariantSyntax
  );

export type Literal =
  /** `digits` is decimal, without separators. `text` is the spelling, where there was one. */
  | { kind: "int" | "float"; digits: string; suffix?: string; text?: string }
  | { kind: "bool"; value: boolean }
  | { kind: "char" | "byte"; value: number }
  /** `hygiene` is that of the names which a format string captures. */
  | { kind: "str"; value: string; text?: string; hygiene?: Hygiene }
  | { kind: "byteStr" | "cStr"; value: number[] };

export type Pattern = Node &
  (
    | { kind: "wild" }
    | { kind: "rest" }
    /** A binding, unless the name resolves to a constant or a unit struct or variant. */
    | { kind: "ident"; ident: Ident; mutable: boolean; byRef?: "shared" | "mut"; sub?: Pattern }
    /** A literal, perhaps negated. */
    | { kind: "literal"; value: Expr }
    | { kind: "range"; start?: Expr; end?: Expr; inclusive: boolean }
    | { kind: "ref"; mutable: boolean; target: Pattern }
    | { kind: "path"; path: Path }
    | { kind: "tupleStruct"; path: Path; items: Pattern[] }
    | { kind: "struct"; path: Path; fields: FieldPattern[]; rest: boolean }
    | { kind: "tuple"; items: Pattern[] }
    | { kind: "slice"; items: Pattern[] }
    | { kind: "or"; alternatives: Pattern[] }
    | { kind: "macro"; call: MacroCall }
  );

export interface FieldPattern extends Node {
  attrs?: Attribute[];
  ident: Ident;
  pattern: Pattern;
  shorthand: boolean;
}

export type ArithmeticOp = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type ComparisonOp = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type BinaryOp = ArithmeticOp | ComparisonOp | "&&" | "||";

/** Parentheses leave no node: the inner expression takes their span, as in rustc. */
export type Expr = Node & { attrs?: Attribute[] } & (
    | { kind: "literal"; literal: Literal }
    | { kind: "path"; path: Path }
    | { kind: "unary"; op: "-" | "!" | "*"; operand: Expr }
    | { kind: "borrow"; mutable: boolean; raw?: boolean; operand: Expr }
    | { kind: "binary"; op: BinaryOp; opSpan: Span; left: Expr; right: Expr }
    | { kind: "assign"; opSpan: Span; target: Expr; value: Expr }
    | { kind: "assignOp"; op: ArithmeticOp; opSpan: Span; target: Expr; value: Expr }
    | { kind: "cast"; operand: Expr; type: Type }
    | { kind: "call"; callee: Expr; args: Expr[] }
    | { kind: "methodCall"; receiver: Expr; method: PathSegment; args: Expr[] }
    | { kind: "field"; base: Expr; field: Ident }
    | { kind: "index"; base: Expr; index: Expr }
    | { kind: "range"; start?: Expr; end?: Expr; inclusive: boolean }
    | { kind: "tuple"; items: Expr[] }
    | { kind: "array"; items: Expr[] }
    | { kind: "repeat"; item: Expr; length: Expr }
    /** `base` is `"rest"` for the bare `..` of a destructuring assignment. */
    | { kind: "struct"; path: Path; fields: FieldInit[]; base?: Expr | "rest" }
    | { kind: "block"; block: Block; label?: Lifetime; mode?: "unsafe" | "const" | "defer" }
    | { kind: "if"; condition: Expr; then: Block; else?: Expr }
    | { kind: "let"; pattern: Pattern; value: Expr }
    | { kind: "match"; scrutinee: Expr; arms: Arm[] }
    | { kind: "loop"; label?: Lifetime; body: Block }
    | { kind: "while"; label?: Lifetime; condition: Expr; body: Block }
    | { kind: "for"; label?: Lifetime; pattern: Pattern; iterable: Expr; body: Block }
    | { kind: "break"; label?: Lifetime; value?: Expr }
    | { kind: "continue"; label?: Lifetime }
    | { kind: "return"; value?: Expr }
    | { kind: "try"; operand: Expr }
    /** `head` spans `move |params| -> output`. */
    | { kind: "closure"; move: boolean; head: Span; params: Param[]; output?: Type; body: Expr }
    | { kind: "underscore" }
    | { kind: "macro"; call: MacroCall }
    | Hole
    | VariantSyntax
  );

export interface FieldInit extends Node {
  attrs?: Attribute[];
  ident: Ident;
  value: Expr;
  shorthand: boolean;
}

export interface Arm extends Node {
  attrs?: Attribute[];
  pattern: Pattern;
  guard?: Expr;
  body: Expr;
}

export interface Block extends Node {
  /** Its inner attributes. Those of a function's body belong to the function. */
  attrs?: Attribute[];
  stmts: Stmt[];
  tail?: Expr;
}

export type Stmt = Node &
  (
    | {
        kind: "let";
        attrs?: Attribute[];
        /** `super let`: its variables live as long as a temporary in place of the block would. */
        super?: boolean;
        pattern: Pattern;
        type?: Type;
        init?: Expr;
        else?: Block;
      }
    /** A macro call as a statement is an `expr` statement; it may expand to several. */
    | { kind: "expr"; expr: Expr; semicolon: boolean }
    | { kind: "item"; item: Item }
    | Hole
  );

/** Only a closure's parameter may lack its type. `&self` is held as `self: &Self`. */
export interface Param extends Node {
  attrs?: Attribute[];
  pattern: Pattern;
  type?: Type;
}

/** `pub(crate)`, `pub(super)` and `pub(in path)` all carry their path. */
export type Visibility = { kind: "private" | "public" } | { kind: "restricted"; path: Path };

/** A tuple field is named by its index. */
export interface FieldDef extends Node {
  attrs: Attribute[];
  visibility: Visibility;
  ident: Ident;
  type: Type;
}

export type Shape = "named" | "tuple" | "unit";

export interface EnumVariant extends Node {
  attrs: Attribute[];
  ident: Ident;
  shape: Shape;
  fields: FieldDef[];
  discriminant?: Expr;
  /** Parsed for the sake of macros, but an error. */
  visibility?: Visibility;
}

export type UseTree = Node & { global?: boolean; prefix: Ident[] } & (
    { kind: "simple"; rename?: Ident } | { kind: "glob" } | { kind: "nested"; trees: UseTree[] }
  );

interface ItemBase extends Node {
  attrs: Attribute[];
  visibility: Visibility;
}

export interface FnItem extends ItemBase {
  kind: "fn";
  ident: Ident;
  generics: Generics;
  /** From the first keyword to the end of the return type. */
  head: Span;
  const?: boolean;
  unsafe?: boolean;
  abi?: string;
  /** The first of `params` is `self`. */
  hasSelf: boolean;
  params: Param[];
  output?: Type;
  body?: Block;
}

export interface StructItem extends ItemBase {
  kind: "struct" | "union";
  ident: Ident;
  generics: Generics;
  shape: Shape;
  fields: FieldDef[];
}

export interface EnumItem extends ItemBase {
  kind: "enum";
  ident: Ident;
  generics: Generics;
  variants: EnumVariant[];
}

export interface TraitItem extends ItemBase {
  kind: "trait";
  ident: Ident;
  generics: Generics;
  unsafe?: boolean;
  auto?: boolean;
  supertraits: Bound[];
  items: Item[];
}

export interface ImplItem extends ItemBase {
  kind: "impl";
  generics: Generics;
  unsafe?: boolean;
  negative?: boolean;
  trait?: Path;
  selfType: Type;
  items: Item[];
}

export interface ConstItem extends ItemBase {
  kind: "const" | "static";
  ident: Ident;
  mutable?: boolean;
  type: Type;
  value?: Expr;
}

export interface TypeItem extends ItemBase {
  kind: "type";
  ident: Ident;
  generics: Generics;
  bounds: Bound[];
  type?: Type;
}

export interface ModItem extends ItemBase {
  kind: "mod";
  ident: Ident;
  /** Absent for `mod name;`. */
  items?: Item[];
}

export type Item =
  | FnItem
  | StructItem
  | EnumItem
  | TraitItem
  | ImplItem
  | ConstItem
  | TypeItem
  | ModItem
  | (ItemBase & { kind: "use"; tree: UseTree })
  | (ItemBase & { kind: "externCrate"; ident: Ident; rename?: Ident })
  /** Survives expansion, with an `id`, to mark the scope that its hygiene refers to. */
  | (ItemBase & { kind: "macroRules"; ident: Ident; tokens: TokenTree[]; id?: number })
  | (ItemBase & { kind: "macro"; call: MacroCall });

export interface SourceFile extends Node {
  attrs: Attribute[];
  items: Item[];
}
