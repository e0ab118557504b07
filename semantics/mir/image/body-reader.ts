/** Decodes the library's bodies, one at a time. */
import type { Def } from "../../names/def.ts";
import type { Span } from "../../span.ts";
import { NO_SPAN } from "../../span.ts";
import type { ArithmeticOp } from "../../syntax/ast.ts";
import type { CallOrigin, CastKind } from "../../thir/thir.ts";
import type { ClosureKind } from "../../types/ty.ts";
import type { BasicBlock, BlockId, Body, BorrowKind, ClosureInfo, Constant } from "../mir.ts";
import type { LocalDecl, Operand, Place, Projection, Rvalue } from "../mir.ts";
import type { Statement, Terminator } from "../mir.ts";
import type { MirImage } from "./format.ts";
import { keyOf } from "./format.ts";
import { TermReader } from "./term-reader.ts";

const NO_ARG_SPANS: Span[] = [];

export class BodyReader extends TermReader {
  private span: Span = NO_SPAN;

  constructor(private readonly image: MirImage) {
    super(image.data);
  }

  /** Undefined if the image lacks it. */
  bodyOf(def: Def): Body | undefined {
    const { index } = this.image;
    const label = ` ${keyOf(def)}=`;
    const start = index.indexOf(label) + label.length;
    if (start < label.length) return undefined;
    this.span = def.span;
    return this.readAt(Number(index.slice(start, index.indexOf(" ", start))), () => this.body(def));
  }

  private body(def: Def): Body {
    return {
      def,
      span: this.span,
      argCount: this.number(),
      locals: this.list(this.local),
      blocks: this.list(this.block),
      promoteds: this.list(() => this.body(def)),
      closure: this.closure(),
    };
  }

  private closure(): ClosureInfo | undefined {
    const kind = this.word() as ClosureKind | "";
    return kind ? { kind, ty: this.ty(), move: false, head: this.span, upvars: [] } : undefined;
  }

  private readonly local = (): LocalDecl => {
    const ty = this.ty();
    const name = this.word() || undefined;
    return { ty, mutable: true, name, span: this.span, userTy: undefined, role: undefined };
  };

  private readonly block = (): BasicBlock => ({
    statements: this.list(this.statement),
    terminator: this.terminator(),
    cleanup: this.flag(),
  });

  private optionalBlock(): BlockId | undefined {
    const number = this.number();
    return number === 0 ? undefined : number - 1;
  }

  private readonly step = (): Projection => {
    const kind = this.word() as Projection["kind"];
    const ty = this.ty();
    if (kind === "deref") return { kind, ty };
    const first = this.number();
    switch (kind) {
      case "field":
        return { kind, index: first, ty };
      case "downcast":
        return { kind, variant: first, ty };
      case "index":
        return { kind, local: first, ty };
      case "constantIndex":
        return { kind, offset: first, minLength: this.number(), fromEnd: this.flag(), ty };
      case "subslice":
        return { kind, from: first, to: this.number(), fromEnd: this.flag(), ty };
    }
  };

  private place(): Place {
    return { local: this.number(), projection: this.list(this.step) };
  }

  private constant(kind: Constant["kind"]): Constant {
    switch (kind) {
      case "int":
        return { kind, value: BigInt(this.word()) };
      case "float":
        return { kind, value: Number(this.word()) };
      case "str":
        return { kind, value: this.word() };
      case "bytes":
        return { kind, value: this.list(() => this.number()) };
      case "zeroSized":
        return { kind };
      case "item":
        return { kind, def: this.def(), args: this.list(this.term) };
      case "param":
        return { kind, param: this.ty() };
      case "static":
        return { kind, def: this.def() };
      case "promoted":
        return { kind, index: this.number() };
    }
  }

  private readonly operand = (): Operand => {
    const kind = this.word() as "copy" | "move" | Constant["kind"];
    if (kind === "copy" || kind === "move") return { kind, place: this.place() };
    return { kind: "constant", value: this.constant(kind), ty: this.ty(), span: this.span };
  };

  private rvalue(kind: Rvalue["kind"]): Rvalue {
    const { operand, ty } = this;
    switch (kind) {
      case "use":
        return { kind, operand: operand() };
      case "ref":
        return { kind, borrow: this.word() as BorrowKind, place: this.place() };
      case "rawPtr":
        return { kind, mutable: this.flag(), place: this.place() };
      case "binary":
        return { kind, op: this.word() as ArithmeticOp, left: operand(), right: operand() };
      case "unary":
        return { kind, op: this.word() as "-" | "!", operand: operand() };
      case "cast":
        return { kind, cast: this.word() as CastKind, operand: operand(), ty: ty() };
      case "variantIndex":
      case "length":
        return { kind, place: this.place() };
      case "repeat":
        return { kind, operand: operand(), ty: ty() };
      case "aggregate":
        return { kind, ty: ty(), variant: this.number(), operands: this.list(operand) };
    }
  }

  private readonly statement = (): Statement => {
    const { span } = this;
    const kind = this.word() as "storageDead" | "mention" | Rvalue["kind"];
    if (kind === "storageDead") return { kind, local: this.number(), span };
    const place = this.place();
    if (kind === "mention") return { kind, place, span };
    return { kind: "assign", place, value: this.rvalue(kind), unwind: this.optionalBlock(), span };
  };

  private terminator(): Terminator {
    const { span, operand } = this;
    const kind = this.word() as Exclude<Terminator["kind"], "falseEdge">;
    switch (kind) {
      case "goto":
        return { kind, target: this.number(), span };
      case "switch":
        return {
          kind,
          operand: operand(),
          values: this.list(() => BigInt(this.word())),
          targets: this.list(() => this.number()),
          otherwise: this.number(),
          span,
        };
      case "call":
        return {
          kind,
          callee: operand(),
          args: this.list(operand),
          argSpans: NO_ARG_SPANS,
          destination: this.place(),
          target: this.optionalBlock(),
          unwind: this.optionalBlock(),
          origin: this.word() as CallOrigin,
          nameSpan: undefined,
          span,
        };
      case "drop":
        return {
          kind,
          place: this.place(),
          target: this.number(),
          unwind: this.optionalBlock(),
          boxShell: this.flag(),
          span,
        };
      case "boundsCheck":
        return {
          kind,
          index: operand(),
          length: operand(),
          target: this.number(),
          unwind: this.optionalBlock(),
          span,
        };
      default:
        return { kind, span };
    }
  }
}
