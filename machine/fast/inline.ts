/** Puts small untagged functions into their untagged callers. Such a call has no retags to lose. */
import { LimitExceeded, Unsupported } from "../../semantics/diagnostics.ts";
import type * as mir from "../../semantics/mir/mir.ts";
import { RETURN_PLACE } from "../../semantics/mir/mir.ts";
import { localPlace } from "../../semantics/mir/places.ts";
import { monoArgs } from "../layout/mono.ts";
import type { Call } from "../rules/calls.ts";
import type { Code } from "../state/code.ts";
import { staticCallee } from "./calls.ts";
import type { Draft } from "./draft.ts";
import { rewriteBlock, type Rewriter } from "./rewrite.ts";

/** Sizes are in blocks that are not cleanup. */
const LARGEST_CALLEE = 12;
const LARGEST_RESULT = 80;
const DEEPEST = 6;

const sizeOf = (blocks: readonly mir.BasicBlock[]): number =>
  blocks.filter(({ cleanup }) => !cleanup).length;

/** Adds the code's locals and blocks, with their types made monomorphic. */
function append(draft: Draft, code: Code): void {
  const firstLocal = draft.locals.length;
  const firstBlock = draft.blocks.length;
  const step = (projection: mir.Projection): mir.Projection => {
    const ty = code.mono(projection.ty);
    return projection.kind === "index"
      ? { kind: "index", ty, local: projection.local + firstLocal }
      : { ...projection, ty };
  };
  const constant = (value: mir.Constant): mir.Constant => {
    if (value.kind === "item") return { ...value, args: monoArgs(value.args, code.instance.args) };
    return value.kind === "param" ? { kind: "param", param: code.mono(value.param) } : value;
  };
  const rewriter: Rewriter = {
    place: ({ local, projection }) => ({
      local: local + firstLocal,
      projection: projection.map(step),
    }),
    operand: (operand) =>
      operand.kind === "constant"
        ? { ...operand, ty: code.mono(operand.ty), value: constant(operand.value) }
        : undefined,
  };
  for (const local of code.body.locals) draft.locals.push({ ...local, ty: code.mono(local.ty) });
  for (const block of code.body.blocks) {
    draft.blocks.push(rewriteBlock(block, rewriter, firstBlock));
  }
}

function inlinable(caller: Code, call: Call): Code | undefined {
  if (call.target === undefined) return undefined;
  try {
    const callee = staticCallee(caller, call);
    if (!callee?.untagged) return undefined;
    const { closure, promoteds, blocks } = callee.body;
    return !closure && promoteds.length === 0 && sizeOf(blocks) <= LARGEST_CALLEE
      ? callee
      : undefined;
  } catch (error) {
    // The call may never be reached, and will say so itself if it is.
    if (error instanceof Unsupported || error instanceof LimitExceeded) return undefined;
    throw error;
  }
}

function splice(draft: Draft, site: mir.BasicBlock, call: Call, callee: Code): void {
  const firstLocal = draft.locals.length;
  const firstBlock = draft.blocks.length;
  const { span, unwind } = call;
  const assign = (place: mir.Place, operand: mir.Operand): mir.Statement => ({
    kind: "assign",
    place,
    value: { kind: "use", operand },
    span,
  });
  append(draft, callee);
  call.args.forEach((arg, index) =>
    site.statements.push(assign(localPlace(firstLocal + index + 1), arg)),
  );
  site.terminator = { kind: "goto", target: firstBlock, span };
  for (const block of draft.blocks.slice(firstBlock)) {
    const { statements, terminator, cleanup } = block;
    if (terminator.kind === "return") {
      statements.push(
        assign(call.destination, { kind: "move", place: localPlace(firstLocal + RETURN_PLACE) }),
      );
      for (const local of callee.memoryLocals)
        statements.push({ kind: "storageDead", local: firstLocal + local, span });
      block.terminator = { kind: "goto", target: call.target!, span };
    }
    if (unwind === undefined) continue;
    if (terminator.kind === "resume" && !terminator.aborts) {
      block.terminator = { kind: "goto", target: unwind, span };
    }
    if (cleanup) continue;
    for (const node of [...statements, terminator]) {
      const mayPanic =
        node.kind === "assign" ? node.value.kind === "binary" || node.value.kind === "unary" : true;
      if (!mayPanic) continue;
      if (
        node.kind === "assign" ||
        node.kind === "call" ||
        node.kind === "drop" ||
        node.kind === "boundsCheck"
      ) {
        node.unwind ??= unwind;
      }
    }
  }
}

export function inlineCalls(code: Code): Draft {
  const draft: Draft = { argCount: code.body.argCount, locals: [], blocks: [] };
  append(draft, code);
  const depths = draft.blocks.map(() => 0);
  // The list grows during the walk.
  for (const [index, block] of draft.blocks.entries()) {
    const call = block.terminator;
    if (call.kind !== "call" || block.cleanup || depths[index] === DEEPEST) continue;
    if (sizeOf(draft.blocks) > LARGEST_RESULT) break;
    const callee = inlinable(code, call);
    if (!callee) continue;
    splice(draft, block, call, callee);
    while (depths.length < draft.blocks.length) depths.push(depths[index]! + 1);
  }
  return draft;
}
