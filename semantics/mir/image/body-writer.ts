/** Encodes runnable bodies, at build time. Locals that no statement names are left out. */
import { bug } from "../../diagnostics.ts";
import { signatureOf } from "../../items/queries.ts";
import type { Def } from "../../names/def.ts";
import { Has } from "../../types/ty.ts";
import type { BlockId, Body, Constant, Local, Operand, Place, Projection } from "../mir.ts";
import type { Rvalue, Statement, Terminator } from "../mir.ts";
import { closuresOf, elaboratedMirOf } from "../queries.ts";
import type { MirImage } from "./format.ts";
import { keyOf } from "./format.ts";
import { list, NotEncodable, TermWriter } from "./term-writer.ts";

function optional(block: BlockId | undefined): number {
  return block === undefined ? 0 : block + 1;
}

class BodyWriter {
  private readonly renumbered = new Map<Local, Local>();

  constructor(
    private readonly terms: TermWriter,
    private readonly body: Body,
  ) {
    for (let local = 0; local <= body.argCount; local++) this.local(local);
  }

  write(): number[] {
    const { terms, body } = this;
    const blocks = list(body.blocks, ({ statements, terminator, cleanup }) => [
      ...list(
        statements.filter(({ kind }) => kind !== "storageLive"),
        (statement) => this.statement(statement),
      ),
      ...[terms.word(terminator.kind), ...this.terminator(terminator), Number(cleanup)],
    ]);
    return [
      body.argCount,
      ...list([...this.renumbered.keys()], (local) => {
        const { ty, name } = body.locals[local]!;
        return [terms.term(ty), terms.word(name ?? "")];
      }),
      ...blocks,
      ...list(body.promoteds, (inner) => new BodyWriter(terms, inner).write()),
      ...(body.closure ? [terms.word(body.closure.kind), terms.term(body.closure.ty)] : []),
      ...(body.closure ? [] : [terms.word("")]),
    ];
  }

  private local(local: Local): Local {
    if (!this.renumbered.has(local)) this.renumbered.set(local, this.renumbered.size);
    return this.renumbered.get(local)!;
  }

  private step(step: Projection): number[] {
    switch (step.kind) {
      case "deref":
        return [];
      case "field":
        return [step.index];
      case "downcast":
        return [step.variant];
      case "index":
        return [this.local(step.local)];
      case "constantIndex":
        return [step.offset, step.minLength, Number(step.fromEnd)];
      case "subslice":
        return [step.from, step.to, Number(step.fromEnd)];
    }
  }

  private place({ local, projection }: Place): number[] {
    const { terms } = this;
    return [
      this.local(local),
      ...list(projection, (step) => [
        terms.word(step.kind),
        terms.term(step.ty),
        ...this.step(step),
      ]),
    ];
  }

  private constant(value: Constant): number[] {
    const { terms } = this;
    switch (value.kind) {
      case "int":
      case "float":
      case "str":
        return [terms.word(Object.is(value.value, -0) ? "-0" : String(value.value))];
      case "bytes":
        return list(value.value, (byte) => [byte]);
      case "zeroSized":
        return [];
      case "item":
        return [terms.def(value.def), ...terms.args(value.args)];
      case "param":
        return [terms.term(value.param)];
      case "static":
        return [terms.def(value.def)];
      case "promoted":
        return [value.index];
    }
  }

  private readonly operand = (operand: Operand): number[] => {
    const { terms } = this;
    if (operand.kind !== "constant")
      return [terms.word(operand.kind), ...this.place(operand.place)];
    const { value, ty } = operand;
    return [terms.word(value.kind), ...this.constant(value), terms.term(ty)];
  };

  private rvalue(value: Rvalue): number[] {
    const { terms, operand } = this;
    switch (value.kind) {
      case "use":
        return operand(value.operand);
      case "ref":
        return [terms.word(value.borrow), ...this.place(value.place)];
      case "rawPtr":
        return [Number(value.mutable), ...this.place(value.place)];
      case "binary":
        return [terms.word(value.op), ...operand(value.left), ...operand(value.right)];
      case "unary":
        return [terms.word(value.op), ...operand(value.operand)];
      case "cast":
        return [terms.word(value.cast), ...operand(value.operand), terms.term(value.ty)];
      case "variantIndex":
      case "length":
        return this.place(value.place);
      case "repeat":
        return [...operand(value.operand), terms.term(value.ty)];
      case "aggregate":
        return [terms.term(value.ty), value.variant, ...list(value.operands, operand)];
    }
  }

  private statement(statement: Statement): number[] {
    const { terms } = this;
    switch (statement.kind) {
      case "assign": {
        const { place, value, unwind } = statement;
        return [
          terms.word(value.kind),
          ...this.place(place),
          ...this.rvalue(value),
          optional(unwind),
        ];
      }
      case "storageDead":
        return [terms.word(statement.kind), this.local(statement.local)];
      case "mention":
        return [terms.word(statement.kind), ...this.place(statement.place)];
      default:
        return bug(`a ${statement.kind} in runnable MIR`);
    }
  }

  private terminator(terminator: Terminator): number[] {
    const { terms, operand } = this;
    switch (terminator.kind) {
      case "goto":
        return [terminator.target];
      case "switch":
        return [
          ...operand(terminator.operand),
          ...list(terminator.values, (value) => [terms.word(String(value))]),
          ...list(terminator.targets, (target) => [target]),
          terminator.otherwise,
        ];
      case "call":
        return [
          ...operand(terminator.callee),
          ...list(terminator.args, operand),
          ...this.place(terminator.destination),
          ...[optional(terminator.target), optional(terminator.unwind)],
          terms.word(terminator.origin),
        ];
      case "drop": {
        const { place, target, unwind, boxShell } = terminator;
        return [...this.place(place), target, optional(unwind), Number(boxShell ?? false)];
      }
      case "boundsCheck": {
        const { index, length, target, unwind } = terminator;
        return [...operand(index), ...operand(length), target, optional(unwind)];
      }
      default:
        return [];
    }
  }
}

/** An item and its closures are encoded together, or not at all. */
function writeItem(terms: TermWriter, def: Def): string {
  const closures = [...closuresOf(def).keys()];
  // Type checking would define such a closure again, to reveal the `impl Trait`.
  const hidesType = def.kind === "fn" && (signatureOf(def).output.flags & Has.Opaque) !== 0;
  if (hidesType && closures.length > 0) throw new NotEncodable();
  terms.def(def);
  return [def, ...closures]
    .map(
      (each) =>
        `${keyOf(each)}=${terms.entry(new BodyWriter(terms, elaboratedMirOf(each)).write())} `,
    )
    .join("");
}

/** What cannot be encoded is left out, to be compiled when a program needs it. */
export function writeMirImage(defs: readonly Def[]): MirImage {
  const terms = new TermWriter();
  let index = " ";
  for (const def of defs) {
    try {
      index += writeItem(terms, def);
    } catch (error) {
      if (!(error instanceof NotEncodable)) throw error;
    }
  }
  return { index, data: terms.data };
}
