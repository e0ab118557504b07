/** The control-flow IR that the borrow checker and the machine share, shaped like rustc's MIR. */
import type { Def } from "../names/def.ts";
import type { Span } from "../span.ts";
import type { ArithmeticOp, ComparisonOp } from "../syntax/ast.ts";
import type { CallOrigin, CastKind, Scalar, UserTy } from "../thir/thir.ts";
import type { Args, ClosureKind, Ty } from "../types/ty.ts";

export type Local = number;
export type BlockId = number;

/** Locals 1 to `argCount` are the arguments. A closure's first is its environment. */
export const RETURN_PLACE: Local = 0;

export interface LocalDecl {
  readonly ty: Ty;
  /** True for temporaries. */
  readonly mutable: boolean;
  /** Set for the user's variables. */
  readonly name?: string;
  readonly span: Span;
  readonly userTy?: UserTy;
  readonly role?:
    /** Inside a match guard, a binding is a reference to the matched place. */
    | { kind: "guardRef" }
    /** Holds the address of a static, which is used as `*local`. */
    | { kind: "staticRef"; def: Def }
    /** Holds the result of an overloaded `*` or `[]`. */
    | { kind: "overloaded"; origin: "deref" | "index" }
    /** Bound by value in a pattern; a bad move is reported at the matched expression. */
    | { kind: "patternBinding"; scrutinee: Span }
    | { kind: "dropFlag" };
}

/** `ty` is the type of the place after this projection. */
export type Projection = { readonly ty: Ty } &
  /** Of a reference, raw pointer or `Box`. */
  (
    | { kind: "deref" }
    /** Of a struct, union, tuple or closure; after a `downcast`, of an enum. */
    | { kind: "field"; index: number }
    | { kind: "downcast"; variant: number }
    | { kind: "index"; local: Local }
    /** With `fromEnd`, the element at `length - offset`. Never `fromEnd` on an array. */
    | { kind: "constantIndex"; offset: number; minLength: number; fromEnd: boolean }
    /** Elements `from..to`; with `fromEnd`, `from..length - to`. Never `fromEnd` on an array. */
    | { kind: "subslice"; from: number; to: number; fromEnd: boolean }
  );

export interface Place {
  readonly local: Local;
  readonly projection: readonly Projection[];
}

export type Constant =
  | Scalar
  /** The one value of a zero-sized type: `()` or a `fnDef`. */
  | { kind: "zeroSized"; userTy?: UserTy }
  | { kind: "item"; def: Def; args: Args; userArgs?: Args }
  | { kind: "param"; param: Ty }
  /** The address of a static: a `&T`, or a `*mut T` for a `static mut`. */
  | { kind: "static"; def: Def }
  /** The value of `promoteds[index]`, evaluated once. Its regions are all `'static`. */
  | { kind: "promoted"; index: number };

export type Operand =
  | { kind: "copy" | "move"; place: Place }
  | { kind: "constant"; value: Constant; ty: Ty; span: Span };

/** `fake` keeps a match guard or an index expression from changing what was inspected. */
export type BorrowKind = "shared" | "mut" | "twoPhase" | "unique" | "fake";

export type Rvalue =
  | { kind: "use"; operand: Operand }
  /** An `implicit` borrow is one that type checking inserted, through at most one pointer. */
  | { kind: "ref"; borrow: BorrowKind; place: Place; implicit?: boolean }
  | { kind: "rawPtr"; mutable: boolean; place: Place }
  /** Panics as a debug build does: on overflow, division by zero and too wide a shift. */
  | { kind: "binary"; op: ArithmeticOp | ComparisonOp; left: Operand; right: Operand }
  | { kind: "unary"; op: "-" | "!"; operand: Operand }
  | { kind: "cast"; cast: CastKind; operand: Operand; ty: Ty }
  /** The index of the enum's variant, as a `usize`. */
  | { kind: "variantIndex"; place: Place }
  /** The length of an array or slice. Reads no element. */
  | { kind: "length"; place: Place }
  | { kind: "repeat"; operand: Operand; ty: Ty }
  /**
   * A tuple, array, closure or ADT, by `ty`, with operands in field order.
   * For a union, `variant` is the index of the one field given.
   */
  | { kind: "aggregate"; ty: Ty; variant: number; operands: Operand[]; userTy?: UserTy };

export type Statement = { readonly span: Span } &
  /** `unwind` is where a panic of `binary` or `unary` goes. The checker has a `falseEdge` for it. */
  (
    | { kind: "assign"; place: Place; value: Rvalue; unwind?: BlockId }
    /**
     * Arguments, the return place and locals that are never named here live for the whole call.
     * A local may be dead already at its `storageDead`, or live at its `storageLive`.
     */
    | { kind: "storageLive" | "storageDead"; local: Local }
    /** A use that only the borrow checker sees. */
    | { kind: "fakeRead"; place: Place; cause: "let" | "match" | "guard" | "index" }
    /** Evaluates the place without reading it, as `let _ = place` does. */
    | { kind: "mention"; place: Place }
    /** The place's type is a subtype of, or equal to, what the user wrote. */
    | { kind: "ascribe"; place: Place; userTy: UserTy; exact: boolean }
  );

/** Without `unwind`, a panic leaves the function with nothing more to drop. */
export type Terminator = { readonly span: Span } & (
  | { kind: "goto"; target: BlockId }
  /** On an integer, `bool` or `char`. */
  | { kind: "switch"; operand: Operand; values: bigint[]; targets: BlockId[]; otherwise: BlockId }
  /** Goes to `target`. The borrow checker assumes that it may go to `imaginary` too. */
  | { kind: "falseEdge"; target: BlockId; imaginary: BlockId }
  | {
      kind: "call";
      callee: Operand;
      args: Operand[];
      argSpans: Span[];
      destination: Place;
      /** Absent if the call cannot return. */
      target?: BlockId;
      unwind?: BlockId;
      origin: CallOrigin;
      nameSpan?: Span;
    }
  /**
   * As built: drops whatever is still initialised in the place. After elaboration: drops it all.
   * `replace` marks the drop of the old value in an assignment. `boxShell`, which only
   * elaboration makes, frees a `Box` whose content is gone.
   */
  | {
      kind: "drop";
      place: Place;
      target: BlockId;
      unwind?: BlockId;
      replace?: boolean;
      boxShell?: boolean;
    }
  | { kind: "boundsCheck"; index: Operand; length: Operand; target: BlockId; unwind?: BlockId }
  | { kind: "return" }
  /** Ends a cleanup path: unwinding goes on in the caller, unless it is a second panic's. */
  | { kind: "resume"; aborts?: boolean }
  | { kind: "unreachable" }
);

export interface BasicBlock {
  statements: Statement[];
  terminator: Terminator;
  /** Runs only while unwinding. A panic in it aborts, after the drops of its `unwind`, if any. */
  cleanup: boolean;
}

export interface Upvar {
  /** The captured place in the user's names: `x`, `x.field`, `*x`. */
  readonly name: string;
  readonly mode: "value" | "shared" | "unique" | "mut";
  /** Whether the captured place may be written in the body that declares it. */
  readonly mutable: boolean;
  /** The use that decided the mode. */
  readonly span: Span;
  /** The use that decided how much is captured. */
  readonly pathSpan: Span;
  readonly declared: Span;
}

export interface ClosureInfo {
  /** Local 1 is `&ty`, `&mut ty` or `ty` by this. The written parameters follow, untupled. */
  readonly kind: ClosureKind;
  readonly ty: Ty;
  readonly move: boolean;
  readonly head: Span;
  /** The use that made it `FnMut` or `FnOnce`. */
  readonly kindSpan?: Span;
  readonly upvars: readonly Upvar[];
}

export interface Body {
  readonly def: Def;
  readonly span: Span;
  readonly argCount: number;
  readonly locals: LocalDecl[];
  /** Execution starts at block 0. */
  readonly blocks: BasicBlock[];
  /**
   * Promoted borrows and `const` blocks, with this body's generics. In these, as in a constant's
   * body, a local with no `storageDead` outlives the evaluation.
   */
  readonly promoteds: Body[];
  readonly closure?: ClosureInfo;
  /** Among `promoteds`, marks a `const` block: it is evaluated even if it never runs. */
  readonly constBlock?: boolean;
}
