/**
 * A body after type checking, with nothing left implicit: coercions, autoderef, autoref, binding
 * modes and overloaded operators are spelled out, and `for`, `while`, `?`, ranges and destructuring
 * assignment are desugared as rustc does. Types are normalised, with regions erased.
 */
import type { Binding, Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type { ArithmeticOp, Attribute, ComparisonOp } from "../syntax/ast.ts";
import type { Args, ClosureKind, Ty } from "../types/ty.ts";

/** A type as the user wrote it: named lifetimes are kept, all others are erased. */
export type UserTy = Ty;

export interface Variable {
  readonly binding: Binding;
  ty: Ty;
  /** Declared with `mut`. */
  readonly mutable: boolean;
  /** The function, constant or closure whose body declares it. */
  readonly owner: Def;
}

/** The identity of a loop or labelled block. */
export interface JumpTarget {
  readonly label?: string;
}

export type CastKind =
  /** Between integers, floats, `bool` and `char`. */
  | "numeric"
  | "enumToInt"
  | "ptrToPtr"
  /** The coercion of `*mut T` to `*const T`, which keeps the target's regions. */
  | "mutToConstPtr"
  /** `*const [T; N]` to `*const T`. */
  | "arrayToPtr"
  /** Exposes the provenance. Also from a function pointer. */
  | "ptrToInt"
  | "intToPtr"
  | "fnPtrToPtr"
  | "reifyFn"
  | "closureToFnPtr"
  | "unsafeFnPtr"
  /** Of a reference, a raw pointer or a library pointer; `dyn` upcasts too. */
  | "unsize";

export type Scalar =
  /** An integer (negative where the type is signed), `bool` or `char`. */
  | { kind: "int"; value: bigint }
  | { kind: "float"; value: number }
  | { kind: "str"; value: string }
  | { kind: "bytes"; value: readonly number[] };

export type CallOrigin = "call" | "method" | "operator" | "deref" | "index" | "for" | "try";

export type Expr = { ty: Ty; span: Span; attrs?: readonly Attribute[] } & (
  | { kind: "literal"; value: Scalar }
  /** Also a variable of an enclosing body, which the closure's `captures` then cover. */
  | { kind: "variable"; variable: Variable }
  | { kind: "static"; def: Def }
  | { kind: "const"; def: Def; args: Args; userArgs?: Args }
  | { kind: "constParam"; param: Ty }
  | { kind: "constBlock"; body: Expr }
  /** The value of a `fnDef` type. A trait's method is named by the trait's own item. */
  | { kind: "function"; userTy?: UserTy }
  /** Of a reference, raw pointer or `Box`. An `implicit` one is a step of autoderef. */
  | { kind: "deref"; implicit?: boolean; operand: Expr }
  | { kind: "field"; base: Expr; index: number }
  /** Of an array or slice, by `usize`. */
  | { kind: "index"; base: Expr; index: Expr }
  /** An `implicit` borrow is an adjustment: unlike a written `&`, it extends no temporary. */
  | { kind: "borrow"; mutable: boolean; twoPhase?: boolean; implicit?: boolean; operand: Expr }
  | { kind: "rawBorrow"; mutable: boolean; implicit?: boolean; operand: Expr }
  /** The next four are on primitives only, but raw pointers are compared too. */
  | { kind: "unary"; op: "-" | "!"; operand: Expr }
  | { kind: "binary"; op: ArithmeticOp | ComparisonOp; left: Expr; right: Expr }
  | { kind: "logical"; op: "&&" | "||"; left: Expr; right: Expr }
  | { kind: "assignOp"; op: ArithmeticOp; target: Expr; value: Expr }
  | { kind: "assign"; target: Expr; value: Expr }
  | { kind: "cast"; cast: CastKind; implicit?: boolean; operand: Expr }
  | { kind: "neverToAny"; operand: Expr }
  /** The operand as a value, not a place: a cast that only coerces, or a desugaring's wrapper. */
  | { kind: "use"; operand: Expr; userTy?: UserTy }
  /**
   * The callee is a `fnDef` or `fnPtr`. Anything else is called through `Fn::call`,
   * `FnMut::call_mut` or `FnOnce::call_once`, with its arguments in a tuple.
   */
  | { kind: "call"; callee: Expr; args: Expr[]; origin: CallOrigin; nameSpan?: Span }
  | { kind: "tuple"; items: Expr[] }
  | { kind: "array"; items: Expr[] }
  | { kind: "repeat"; item: Expr }
  /** Fields are in the order written. A direct call of a constructor is one of these too. */
  | { kind: "adt"; variant: number; fields: FieldInit[]; base?: Expr; userTy?: UserTy }
  | { kind: "closure"; closure: Closure }
  /** A `deferred` one, as a statement, runs on each way out of the block around it. */
  | { kind: "block"; block: Block; target?: JumpTarget; unsafe?: boolean; deferred?: boolean }
  /** `while c { b }` is `loop { if c { b } else { break } }`. */
  | { kind: "if"; condition: Expr; then: Expr; else?: Expr }
  | { kind: "let"; pattern: Pattern; value: Expr }
  | { kind: "match"; scrutinee: Expr; arms: Arm[]; origin: "match" | "for" | "try" }
  /** Drops the operand's temporaries as soon as it has its value, as around a `for` loop. */
  | { kind: "dropTemps"; operand: Expr }
  | { kind: "loop"; target: JumpTarget; body: Expr }
  | { kind: "break"; target: JumpTarget; value?: Expr }
  | { kind: "continue"; target: JumpTarget }
  | { kind: "return"; value?: Expr }
);

export type ExprOf<K extends Expr["kind"]> = Extract<Expr, { kind: K }>;

export interface FieldInit {
  index: number;
  value: Expr;
}

export interface Arm {
  pattern: Pattern;
  guard?: Expr;
  body: Expr;
  span: Span;
}

export interface Block {
  stmts: Stmt[];
  tail?: Expr;
  span: Span;
}

export type Stmt = { span: Span; attrs?: readonly Attribute[] } & (
  | {
      kind: "let";
      super?: boolean;
      pattern: Pattern;
      userTy?: UserTy;
      userTySpan?: Span;
      init?: Expr;
      else?: Expr;
    }
  | { kind: "expr"; expr: Expr }
);

/** `ty` is the type of the place that the pattern is matched against. */
export type Pattern = { ty: Ty; span: Span } & (
  | { kind: "wild" }
  | { kind: "binding"; variable: Variable; mode: "value" | "ref" | "refMut"; sub?: Pattern }
  | { kind: "deref"; target: Pattern }
  /** A tuple, struct or union; with `variant`, an enum. Fields not listed are ignored. */
  | {
      kind: "fields";
      variant?: number;
      fields: { index: number; pattern: Pattern }[];
      userTy?: UserTy;
    }
  /** A `str` constant has the type `&str`. Named constants are expanded to their structure. */
  | { kind: "constant"; value: Scalar }
  | { kind: "range"; start?: Scalar; end?: Scalar; inclusive: boolean }
  /** An array or slice. `rest` is `wild` or a binding. */
  | { kind: "slice"; prefix: Pattern[]; rest?: Pattern; suffix: Pattern[] }
  | { kind: "or"; alternatives: Pattern[] }
);

export interface Capture {
  /** A `variable` under `field` and `deref` nodes. Capture `i` is field `i` of the closure. */
  place: Expr;
  /** `unique` borrows an immutable variable in order to write through the `&mut` in it. */
  mode: "value" | "shared" | "unique" | "mut";
  /** The use that decided the mode. */
  span: Span;
  /** The use that decided how much is captured. */
  pathSpan: Span;
}

export interface Closure {
  def: Def;
  kind: ClosureKind;
  move: boolean;
  head: Span;
  captures: Capture[];
  /** Places that it matches on without capturing all of them. They must still be initialised. */
  fakeReads?: Expr[];
  /** The use that made it `FnMut` or `FnOnce`. */
  kindSpan?: Span;
  body: Body;
}

export interface Param {
  pattern: Pattern;
  ty: Ty;
  /** For a closure's parameter with a written type. */
  userTy?: UserTy;
}

export interface Body {
  def: Def;
  /** For a closure: its type. `params` are then the written ones, without the environment. */
  closureTy?: Ty;
  params: Param[];
  returnTy: Ty;
  userReturnTy?: UserTy;
  /** The function's own `impl Trait` types are replaced by their hidden types throughout. */
  value: Expr;
  span: Span;
}
