/**
 * Drop elaboration. A `drop` as built means "drop what is initialised". Afterwards it is gone,
 * certain, guarded by a flag, or split into drops of the parts.
 */
import type { Span } from "../../span.ts";
import type { Env } from "../../traits/env.ts";
import { envOf } from "../../traits/env.ts";
import { needsDrop } from "../../traits/properties.ts";
import { BOOL } from "../../types/make.ts";
import type { Point } from "../dataflow.ts";
import { Cfg, solveForward } from "../dataflow.ts";
import type { BasicBlock, BlockId, Body, Local, Operand, Statement, Terminator } from "../mir.ts";
import type { MoveEvent, MovePath } from "../move-paths.ts";
import { maybe, MoveData } from "../move-paths.ts";
import { localPlace } from "../places.ts";
import type { DropState } from "./ladder.ts";
import { DropLadder } from "./ladder.ts";

interface TrackedDrop {
  readonly block: BasicBlock;
  readonly terminator: Extract<Terminator, { kind: "drop" }>;
  readonly path: MovePath;
  readonly state: DropState;
}

/** A drop of a place without a move path, such as `*r` in `*r = new`, is certain as it is. */
function findTrackedDrops(data: MoveData): TrackedDrop[] {
  const { cfg } = data;
  const [atInit, atUninit] = (["initialized", "uninitialized"] as const).map((which) => {
    const analysis = maybe(which, data);
    const entries = solveForward(cfg, analysis);
    return (block: BlockId) => {
      const state = entries[block]!;
      const end = cfg.terminatorPoint(block);
      for (let point = cfg.starts[block]!; point < end; point++) analysis.apply(state, point);
      return state;
    };
  });
  const drops: TrackedDrop[] = [];
  for (const id of cfg.order) {
    const block = cfg.body.blocks[id]!;
    const { terminator } = block;
    if (terminator.kind !== "drop") continue;
    const path = data.exact(terminator.place);
    if (!path) continue;
    const state = { initialized: atInit!(id), uninitialized: atUninit!(id) };
    drops.push({ block, terminator, path, state });
  }
  return drops;
}

class DropFlags {
  readonly locals = new Map<MovePath, Local>();
  private readonly body: Body;

  constructor(private readonly data: MoveData) {
    this.body = data.cfg.body;
  }

  /** Gives a flag to each part of the dropped place whose state only the run can tell. */
  require({ path, state }: TrackedDrop, env: Env): void {
    for (let index = path.index; index < path.end; index++) {
      if (!state.initialized.has(index) || !state.uninitialized.has(index)) continue;
      const part = this.data.paths[index]!;
      if (this.locals.has(part) || !needsDrop(env, part.ty)) continue;
      const { span } = this.body.locals[part.place.local]!;
      const flag = { ty: BOOL, mutable: true, span, role: { kind: "dropFlag" } } as const;
      this.locals.set(part, this.body.locals.push(flag) - 1);
    }
  }

  /** The statements that record the state of a path and its parts. */
  set(path: MovePath, initialized: boolean, span: Span): Statement[] {
    const statements: Statement[] = [];
    for (let index = path.index; index < path.end; index++) {
      const flag = this.locals.get(this.data.paths[index]!);
      if (flag === undefined) continue;
      const value = { kind: "int", value: initialized ? 1n : 0n } as const;
      const operand: Operand = { kind: "constant", value, ty: BOOL, span };
      const place = localPlace(flag);
      statements.push({ kind: "assign", place, value: { kind: "use", operand }, span });
    }
    return statements;
  }

  /** A block that runs the statements on the way to `target`. */
  onEdge(statements: Statement[], target: BlockId, span: Span): BlockId {
    if (statements.length === 0) return target;
    const { blocks } = this.body;
    const terminator: Terminator = { kind: "goto", target, span };
    return blocks.push({ statements, terminator, cleanup: blocks[target]!.cleanup }) - 1;
  }

  maintain(): void {
    const { cfg, roots } = this.data;
    for (const id of cfg.order) this.maintainIn(this.body.blocks[id]!, cfg.starts[id]!);
    const initial = roots.flatMap((root, local) =>
      this.set(root, local >= 1 && local <= this.body.argCount, this.body.locals[local]!.span),
    );
    // Nothing jumps back to the entry block, so this runs once.
    const entry = this.body.blocks[0]!;
    entry.statements = [...initial, ...entry.statements];
  }

  private updates(point: Point, kinds: readonly MoveEvent["kind"][], span: Span): Statement[] {
    const events = this.data.events[point]?.filter((event) => kinds.includes(event.kind)) ?? [];
    return events.flatMap((event) => this.set(event.path, event.kind !== "move", span));
  }

  private maintainIn(block: BasicBlock, start: Point): void {
    const { terminator } = block;
    const { span } = terminator;
    const end = start + block.statements.length;
    block.statements = block.statements.flatMap((statement, index) => [
      statement,
      ...this.updates(start + index, ["move", "init"], statement.span),
    ]);
    block.statements.push(...this.updates(end, ["move"], span));
    if (terminator.kind === "call" && terminator.target !== undefined) {
      terminator.target = this.onEdge(this.updates(end, ["return"], span), terminator.target, span);
    }
  }
}

/** Changes the body in place. It may be one that the borrow checker rejects. */
export function elaborateDrops(body: Body): void {
  const env = envOf(body.def);
  const data = new MoveData(new Cfg(body, "runtime"));
  const drops = findTrackedDrops(data);
  const flags = new DropFlags(data);
  for (const drop of drops) flags.require(drop, env);
  if (flags.locals.size > 0) flags.maintain();

  for (const { block, terminator, path, state } of drops) {
    const { span, unwind } = terminator;
    const clearing = (target: BlockId): BlockId =>
      flags.onEdge(flags.set(path, false, span), target, span);
    const target = new DropLadder(body, env, flags.locals, state, span).drop(path, {
      target: clearing(terminator.target),
      unwind: unwind === undefined ? undefined : clearing(unwind),
      cleanup: block.cleanup,
    });
    block.terminator = { kind: "goto", target, span };
  }
}
