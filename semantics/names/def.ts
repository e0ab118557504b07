/** Definitions: everything that a path can name, and the bodies that hang off them. */
import type { Diagnostic } from "../diagnostics.ts";
import type { Span } from "../span.ts";
import type * as ast from "../syntax/ast.ts";
import type { ConstEvaluator } from "../types/const-value.ts";
import type { TermTable } from "../types/term-table.ts";
import type { Variant } from "../variants/variant.ts";

/** The library, which lives as long as the process, or one user's program. */
export interface Crate {
  readonly isLibrary: boolean;
  /** It is compiled as by `rustc --test`, so `main` is a function like any other. */
  readonly isTest: boolean;
  readonly edition: ast.Edition;
  readonly root: Def;
  /** A checked crate whose items count as this one's own, which has no module, trait or impl. */
  readonly base: Crate | undefined;
  readonly variants: readonly Variant[];
  /** Every query about one of this crate's definitions reports here, once. */
  readonly diagnostics: Diagnostic[];
  /** Holds the types that mention this crate, so that they are freed with it. */
  readonly types: TermTable;
  readonly evaluate: ConstEvaluator;
  /** Set by the checks, on finding an unsafe operation or impl that the user wrote. */
  usesUnsafe: boolean;
}

export type DefKind =
  | "mod"
  | "struct"
  | "union"
  | "enum"
  | "variant"
  | "trait"
  | "impl"
  | "typeAlias"
  | "assocType"
  /** Free, or associated when the parent is a trait or an impl. So is `const`. */
  | "fn"
  | "const"
  | "static"
  /** An array length, a const argument, a discriminant or a `const` block. */
  | "anonConst"
  | "closure"
  /** An `impl Trait` in return position. */
  | "opaque";

export interface Def {
  /** Unique in the process. A library definition has the same id in every process. */
  readonly id: number;
  readonly kind: DefKind;
  readonly name: string;
  readonly crate: Crate;
  readonly parent: Def | undefined;
  readonly span: Span;
  readonly attrs: readonly ast.Attribute[];
  readonly node: ast.SourceFile | ast.Item | ast.EnumVariant | ast.Expr | ast.Type;
  /** The module inside which it can be named; undefined if it is public. */
  readonly visibleIn: Def | undefined;
  /** Slots of `defQuery`. */
  readonly memo: unknown[];
}

/** A variable. The alternatives of an or-pattern share one. */
export interface Binding {
  readonly name: string;
  readonly span: Span;
}

/** What the leading segments of a path name. */
export type Resolved =
  | { kind: "def"; def: Def }
  | { kind: "local"; binding: Binding }
  | { kind: "primitive"; name: string }
  /** A type or const parameter that `owner` declares. */
  | { kind: "param"; owner: Def; name: string }
  /** `Self`, inside this impl, trait or type definition. */
  | { kind: "self"; owner: Def }
  /** `<T>::…`: the path's qualifier, with every segment left for type checking. */
  | { kind: "qualified" }
  /** Already reported. */
  | { kind: "error" };

export interface PathResolution {
  readonly base: Resolved;
  /** How many trailing segments are left for type checking: 1 in `Vec::new`. */
  readonly unresolved: number;
}

export type Namespace = "type" | "value";

/** The syntax that binds a higher-ranked lifetime: a trait bound, a `fn` type or a `where` clause. */
export type Binder = ast.Bound | ast.Type | ast.WherePredicate | ast.Path;

/** There is one object for each parameter and each bound lifetime. */
export type LifetimeResolution =
  | { kind: "static" }
  /** `position` counts the lifetimes of `owner`: the declared ones, then the elided. */
  | { kind: "param"; owner: Def; position: number }
  | { kind: "bound"; binder: Binder }
  /** Elided in a body. */
  | { kind: "infer" }
  | { kind: "error" };
