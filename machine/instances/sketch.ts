/** Writes the small monomorphic bodies of shims and drop glue. */
import type * as mir from "../../semantics/mir/mir.ts";
import type { Def } from "../../semantics/names/def.ts";
import { NO_SPAN } from "../../semantics/span.ts";
import { INTS } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { Instance, type InstanceKind } from "./instance.ts";

const span = NO_SPAN;

export function local(index: mir.Local): mir.Place {
  return { local: index, projection: [] };
}

export function project(place: mir.Place, ...steps: mir.Projection[]): mir.Place {
  return { local: place.local, projection: [...place.projection, ...steps] };
}

export function read(place: mir.Place): mir.Operand {
  return { kind: "copy", place };
}

export function zeroSized(ty: Ty): mir.Operand {
  return { kind: "constant", value: { kind: "zeroSized" }, ty, span };
}

export function usize(value: bigint): mir.Operand {
  return { kind: "constant", value: { kind: "int", value }, ty: INTS.usize, span };
}

export function assign(place: mir.Place, value: mir.Rvalue): mir.Statement {
  return { kind: "assign", place, value, span };
}

/** Where to go on, normally and on a panic. */
export interface Exits {
  readonly target: mir.BlockId;
  readonly unwind?: mir.BlockId;
}

/** Blocks are added last first, so that each knows its successors. */
export class Sketch {
  private readonly locals: mir.LocalDecl[] = [];
  private readonly blocks: mir.BasicBlock[] = [];
  private readonly argCount: number;
  readonly returning: mir.BlockId;
  readonly resuming: mir.BlockId;

  constructor(
    private readonly def: Def,
    inputs: readonly Ty[],
    output: Ty,
  ) {
    for (const ty of [output, ...inputs]) this.temporary(ty);
    this.argCount = inputs.length;
    this.jump([], 0);
    this.returning = this.block([], { kind: "return", span });
    this.resuming = this.block([], { kind: "resume", span }, true);
  }

  temporary(ty: Ty): mir.Place {
    return local(this.locals.push({ ty, mutable: true, span }) - 1);
  }

  block(statements: mir.Statement[], terminator: mir.Terminator, cleanup = false): mir.BlockId {
    return this.blocks.push({ statements, terminator, cleanup }) - 1;
  }

  jump(statements: mir.Statement[], target: mir.BlockId, cleanup = false): mir.BlockId {
    return this.block(statements, { kind: "goto", target, span }, cleanup);
  }

  /** Points a block made by `jump` elsewhere, which is how a loop is closed. */
  redirect(block: mir.BlockId, target: mir.BlockId): void {
    this.blocks[block]!.terminator = { kind: "goto", target, span };
  }

  call(
    callee: mir.Operand,
    args: mir.Operand[],
    destination: mir.Place,
    exits: Exits,
  ): mir.BlockId {
    const argSpans = args.map(() => span);
    return this.block([], {
      kind: "call",
      callee,
      args,
      argSpans,
      destination,
      origin: "call",
      span,
      ...exits,
    });
  }

  /** Without `unwind`, the drop is itself part of a cleanup. */
  drop(place: mir.Place, exits: Exits, boxShell = false): mir.BlockId {
    return this.block(
      [],
      { kind: "drop", place, boxShell, span, ...exits },
      exits.unwind === undefined,
    );
  }

  branch(value: mir.Rvalue, ty: Ty, targets: mir.BlockId[], cleanup = false): mir.BlockId {
    const choice = this.temporary(ty);
    const listed = targets.slice(0, -1);
    const values = listed.map((_, index) => BigInt(index));
    const otherwise = targets.at(-1)!;
    return this.block(
      [assign(choice, value)],
      { kind: "switch", operand: read(choice), values, targets: listed, otherwise, span },
      cleanup,
    );
  }

  finish(first: mir.BlockId, kind: InstanceKind = "shim"): Instance {
    this.redirect(0, first);
    const { def, argCount, locals, blocks } = this;
    return new Instance({ def, span, argCount, locals, blocks, promoteds: [] }, [], kind);
  }
}
