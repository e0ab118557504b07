/**
 * Removes temporaries that only carry a value to the next statement: `t = x; y = t + 1` becomes
 * `y = x + 1`. No access to memory moves, and no verdict of an aliasing model changes.
 */
import type { Ty } from "../types/ty.ts";
import type { BasicBlock, Body, Local, Operand, Place, Rvalue } from "./mir.ts";
import type { Statement, Terminator } from "./mir.ts";
import { isIndirect, operandsOf, placeTy, prefixOf, terminatorOperands } from "./places.ts";
import { isUnion } from "./shapes.ts";

type Assign = Extract<Statement, { kind: "assign" }>;
type Rewrite = (operand: Operand) => Operand;

/** Stands for the count of a local that a pointer may reach. */
const ADDRESSED = Infinity;
/** A definition and a use. */
const CARRIER_MENTIONS = 2;

function countMentions(body: Body): number[] {
  const counts = body.locals.map(() => 0);
  const mention = (place: Place, addressed = false): void => {
    counts[place.local]! += addressed && !isIndirect(place) ? ADDRESSED : 1;
    for (const step of place.projection) if (step.kind === "index") counts[step.local]!++;
  };
  const read = (operand: Operand): void => {
    if (operand.kind !== "constant") mention(operand.place);
  };
  for (const { statements, terminator } of body.blocks) {
    for (const statement of statements) {
      if (statement.kind === "mention") mention(statement.place);
      if (statement.kind !== "assign") continue;
      const { place, value } = statement;
      mention(place, place.projection.length > 0);
      if ("place" in value) mention(value.place, value.kind === "ref" || value.kind === "rawPtr");
      else operandsOf(value).forEach(read);
    }
    terminatorOperands(terminator).forEach(read);
    if (terminator.kind === "drop") mention(terminator.place, true);
    if (terminator.kind === "call") mention(terminator.destination);
  }
  return counts;
}

function rewriteRvalue(value: Rvalue, rewrite: Rewrite): Rvalue {
  if (value.kind === "binary") {
    return { ...value, left: rewrite(value.left), right: rewrite(value.right) };
  }
  if (value.kind === "aggregate") return { ...value, operands: value.operands.map(rewrite) };
  return "operand" in value ? { ...value, operand: rewrite(value.operand) } : value;
}

function rewriteTerminator(terminator: Terminator, rewrite: Rewrite): Terminator {
  if (terminator.kind === "switch") return { ...terminator, operand: rewrite(terminator.operand) };
  if (terminator.kind === "call") return { ...terminator, args: terminator.args.map(rewrite) };
  return terminator;
}

function isScalar({ kind }: Ty): boolean {
  return kind === "int" || kind === "bool" || kind === "char" || kind === "float" || kind === "ptr";
}

class Forwarder {
  private readonly mentions: number[];
  private statements: (Statement | undefined)[] = [];
  /** By carrier, the index of its copy among `statements`, while the source is unchanged. */
  private readonly copies = new Map<Local, { index: number; from: Place }>();

  constructor(private readonly body: Body) {
    this.mentions = countMentions(body);
  }

  forward(block: BasicBlock): BasicBlock {
    this.statements = [];
    this.copies.clear();
    for (const statement of block.statements) {
      if (statement.kind === "assign") this.assign(statement);
      else this.statements.push(statement);
      if (statement.kind === "storageDead") this.invalidate(statement.local);
    }
    const { terminator, cleanup } = block;
    const rewritten = this.copies.size > 0 ? rewriteTerminator(terminator, this.take) : terminator;
    const statements = this.statements.filter((statement) => statement !== undefined);
    return { statements, terminator: rewritten, cleanup };
  }

  private isUsedOnce({ local, projection }: Place): boolean {
    const isTemporary = local > this.body.argCount && this.body.locals[local]!.name === undefined;
    return isTemporary && projection.length === 0 && this.mentions[local] === CARRIER_MENTIONS;
  }

  /** The machine retags the user's copies, but not the library's. */
  private isCarrier(place: Place): boolean {
    const { body } = this;
    return this.isUsedOnce(place) && (body.def.crate.isLibrary || isScalar(placeTy(body, place)));
  }

  /** The reference that the statement reborrows whole, at the same type. */
  private reborrowed({ place, value }: Assign): Place | undefined {
    if (value.kind !== "ref" || value.place.projection.at(-1)?.kind !== "deref") return undefined;
    const pointer = prefixOf(value.place, value.place.projection.length - 1);
    return placeTy(this.body, pointer) === placeTy(this.body, place) ? pointer : undefined;
  }

  /** `t = &x; y = &*t` becomes `y = &x`: the tag in between could never be told from that of `y`. */
  private joinBorrows(statement: Assign, pointer: Place): boolean {
    const { place, value } = statement;
    const last = this.statements.at(-1);
    if (last?.kind !== "assign" || last.value.kind !== "ref" || value.kind !== "ref") return false;
    if (last.value.borrow !== value.borrow || last.place.local !== pointer.local) return false;
    if (!this.isUsedOnce(pointer) || place.projection.length > 0) return false;
    this.statements[this.statements.length - 1] = { ...last, place };
    return true;
  }

  /** Reading it touches no memory and cannot fail. */
  private isUnaliased(place: Place): boolean {
    return (
      this.mentions[place.local] !== ADDRESSED &&
      place.projection.every(
        ({ kind }, length) =>
          kind === "downcast" || (kind === "field" && !isUnion(placeTy(this.body, place, length))),
      )
    );
  }

  private invalidate(written: Local): void {
    for (const [carrier, { from }] of this.copies) {
      if (from.local === written) this.copies.delete(carrier);
    }
  }

  private readonly take: Rewrite = (operand) => {
    if (operand.kind === "constant" || operand.place.projection.length > 0) return operand;
    const copy = this.copies.get(operand.place.local);
    if (!copy) return operand;
    this.copies.delete(operand.place.local);
    this.statements[copy.index] = undefined;
    return { kind: "copy", place: copy.from };
  };

  /** `t = a + b; x = t` becomes `x = a + b`. */
  private retargetLast({ place, value }: Assign): boolean {
    const last = this.statements.at(-1);
    if (last?.kind !== "assign" || last.value.kind !== "binary") return false;
    if (value.kind !== "use" || value.operand.kind === "constant") return false;
    if (value.operand.place.local !== last.place.local || !this.isCarrier(last.place)) return false;
    if (!this.isUnaliased(place)) return false;
    this.statements[this.statements.length - 1] = { ...last, place };
    return true;
  }

  private assign(original: Assign): void {
    const { place } = original;
    let { value } = original;
    const pointer = this.reborrowed(original);
    if (pointer && this.joinBorrows(original, pointer)) return this.invalidate(place.local);
    if (pointer && this.body.def.crate.isLibrary) {
      value = { kind: "use", operand: { kind: "copy", place: pointer } };
    }
    if (this.copies.size > 0) value = rewriteRvalue(value, this.take);
    const statement = value === original.value ? original : { ...original, value };
    if (!this.retargetLast(statement)) this.statements.push(statement);
    this.invalidate(place.local);
    if (value.kind !== "use" || value.operand.kind === "constant") return;
    const from = value.operand.place;
    if (this.statements.at(-1) === statement && this.isCarrier(place) && this.isUnaliased(from)) {
      this.copies.set(place.local, { index: this.statements.length - 1, from });
    }
  }
}

export function forwardCopies(body: Body): Body {
  const forwarder = new Forwarder(body);
  return { ...body, blocks: body.blocks.map((block) => forwarder.forward(block)) };
}
