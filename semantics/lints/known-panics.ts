/**
 * `arithmetic_overflow` and `unconditional_panic`. They reject programs, so this propagates
 * constants exactly as far as rustc does and no further.
 */
import type { Diagnostic } from "../diagnostics.ts";
import { opMayPanic, PANICKING_OPS } from "../mir/build/rvalue.ts";
import type { BlockId, Body, Local, Operand, Place, Rvalue } from "../mir/mir.ts";
import type { Statement, Terminator } from "../mir/mir.ts";
import { isIndirect, operandTy, successors } from "../mir/places.ts";
import { elaboratedMirOf } from "../mir/queries.ts";
import { intRange, isUnion, wrapInt } from "../mir/shapes.ts";
import type { Span } from "../span.ts";
import { Has } from "../types/ty.ts";
import { lint } from "./catalog.ts";
import type { Known } from "./known-values.ts";
import { cast, convert, exactResult } from "./known-values.ts";

type Binary = Extract<Rvalue, { kind: "binary" }>;

/** A local that is written once is known everywhere; one written more often, within a block. */
const WRITTEN_ONCE = 1;
/** A local that is ever borrowed or dropped is never known. */
const ESCAPES = Infinity;

function countWrites(body: Body): number[] {
  const writes = body.locals.map(({ ty }, local): number =>
    isUnion(ty) ? ESCAPES : local >= 1 && local <= body.argCount ? 1 : 0,
  );
  const count = (place: Place, amount: number): void => {
    if (!isIndirect(place)) writes[place.local]! += amount;
  };
  for (const { statements, terminator } of body.blocks) {
    for (const statement of statements) {
      if (statement.kind !== "assign") continue;
      const { place, value } = statement;
      count(place, 1);
      if (value.kind === "ref" || value.kind === "rawPtr") count(value.place, ESCAPES);
    }
    if (terminator.kind === "call") count(terminator.destination, 1);
    if (terminator.kind === "drop") count(terminator.place, ESCAPES);
  }
  return writes;
}

class KnownPanics {
  readonly found: Diagnostic[] = [];
  private readonly values: Known[];
  private readonly writes: number[];
  private knownInBlock: Local[] = [];

  constructor(private readonly body: Body) {
    this.writes = countWrites(body);
    this.values = body.locals.map(() => undefined);
  }

  run(): void {
    const visited = new Set<BlockId>();
    const pending: BlockId[] = [0];
    for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
      if (visited.has(id)) continue;
      visited.add(id);
      const { statements, terminator, cleanup } = this.body.blocks[id]!;
      if (cleanup) continue;
      for (const statement of statements) this.visitStatement(statement);
      pending.push(...this.visitTerminator(terminator));
      this.endBlock();
    }
  }

  private endBlock(): void {
    for (const local of this.knownInBlock) this.values[local] = undefined;
    this.knownInBlock = [];
  }

  private read({ local, projection }: Place): Known {
    let value = this.values[local];
    for (const step of projection) {
      const index = step.kind === "index" ? this.values[step.local] : undefined;
      const position = step.kind === "field" ? step.index : Number(index);
      value = typeof value === "object" ? value.fields[position] : undefined;
    }
    return value;
  }

  private operand(operand: Operand): Known {
    if (operand.kind !== "constant") return this.read(operand.place);
    const { value, ty } = operand;
    if (value.kind === "int" || value.kind === "float") return value.value;
    if (value.kind !== "item" || convert(0n, ty) === undefined) return undefined;
    if (value.args.some((arg) => arg.flags & Has.Param)) return undefined;
    const { crate } = this.body.def;
    if (crate.diagnostics.some(({ level }) => level === "error")) return undefined;
    const result = crate.evaluate(value.def, value.args);
    return "value" in result && result.value.kind === "int" ? result.value.value : undefined;
  }

  private scalar(operand: Operand): bigint | undefined {
    const value = this.operand(operand);
    return typeof value === "bigint" ? value : undefined;
  }

  private overflows(span: Span): undefined {
    this.found.push(lint("arithmetic_overflow", "this arithmetic operation will overflow", span));
  }

  private panics(text: string, span: Span): undefined {
    const diagnostic = lint("unconditional_panic", "this operation will panic at runtime", span);
    this.found.push({ ...diagnostic, labels: [{ span, text }] });
  }

  private binary({ op, ...operands }: Binary, span: Span): Known {
    const ty = operandTy(this.body, operands.left);
    const left = this.scalar(operands.left);
    const right = this.scalar(operands.right);
    const checked = ty.kind === "int" && opMayPanic(op, ty);
    // In rustc's MIR the check is an assertion, which ends the block.
    if (checked) this.endBlock();
    if (right === undefined) return undefined;
    if (!checked) return left === undefined ? undefined : exactResult(op, left, right);
    const shifts = op === "<<" || op === ">>";
    if (shifts && (right < 0n || right >= ty.bits)) return this.overflows(span);
    if (op === "/" || op === "%") {
      if (right === 0n) return this.panics("attempt to divide by zero", span);
      if (right === -1n && left === intRange(ty)[0]) return this.panics("it would overflow", span);
    }
    if (left === undefined) return undefined;
    const exact = exactResult(op, left, right);
    const wrapped = wrapInt(ty, exact);
    return shifts || wrapped === exact ? wrapped : this.overflows(span);
  }

  private rvalue(value: Rvalue, span: Span): Known {
    switch (value.kind) {
      case "use":
        return this.operand(value.operand);
      case "binary":
        return this.binary(value, span);
      case "unary": {
        const ty = operandTy(this.body, value.operand);
        const operand = this.scalar(value.operand);
        if (opMayPanic(value.op, ty)) this.endBlock();
        if (operand === undefined) return undefined;
        if (value.op === "!") return convert(~operand, ty);
        return convert(-operand, ty) === -operand ? -operand : this.overflows(span);
      }
      case "cast":
        return cast(this.operand(value.operand), operandTy(this.body, value.operand), value.ty);
      case "aggregate":
        return { variant: value.variant, fields: value.operands.map((each) => this.operand(each)) };
      case "variantIndex": {
        const inspected = this.read(value.place);
        return typeof inspected === "object" ? BigInt(inspected.variant) : undefined;
      }
      default:
        return undefined;
    }
  }

  private visitStatement(statement: Statement): void {
    if (statement.kind === "storageLive" || statement.kind === "storageDead") {
      this.values[statement.local] = undefined;
    }
    if (statement.kind !== "assign") return;
    const value = this.rvalue(statement.value, statement.span);
    const { local, projection } = statement.place;
    const writes = this.writes[local]!;
    if (writes === ESCAPES || isIndirect(statement.place)) return;
    this.values[local] = projection.length === 0 ? value : undefined;
    if (writes > WRITTEN_ONCE) this.knownInBlock.push(local);
  }

  /** Returns the blocks that may follow. */
  private visitTerminator(terminator: Terminator): BlockId[] {
    if (terminator.kind === "switch") {
      const value = this.scalar(terminator.operand);
      if (value !== undefined) {
        return [terminator.targets[terminator.values.indexOf(value)] ?? terminator.otherwise];
      }
    }
    if (terminator.kind === "boundsCheck") {
      const length = this.scalar(terminator.length);
      const index = length === undefined ? undefined : this.scalar(terminator.index);
      if (index !== undefined && index >= length!) {
        const text = `index out of bounds: the length is ${length} but the index is ${index}`;
        this.panics(text, terminator.span);
      }
    }
    return successors(terminator);
  }
}

function mayPanic(body: Body): boolean {
  return body.blocks.some(
    ({ statements, terminator }) =>
      terminator.kind === "boundsCheck" ||
      statements.some(
        (statement) =>
          statement.kind === "assign" &&
          (statement.value.kind === "binary" || statement.value.kind === "unary") &&
          PANICKING_OPS.has(statement.value.op),
      ),
  );
}

export function lintKnownPanics(built: Body): Diagnostic[] {
  if (!mayPanic(built)) return [];
  const search = new KnownPanics(elaboratedMirOf(built.def));
  search.run();
  return search.found;
}
