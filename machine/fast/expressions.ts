/** Finds the locals that are used once, and whose value can be computed right there. */
import { hasAttr } from "../../semantics/items/queries.ts";
import type * as mir from "../../semantics/mir/mir.ts";
import { successors } from "../../semantics/mir/places.ts";
import { forEachPlace, type Node } from "../instances/uses.ts";
import type { Call } from "../rules/calls.ts";
import type { Assign } from "../rules/statements.ts";
import { calledItem, type Draft, nodesOf, Usage } from "./draft.ts";
import { makesTag } from "./propagate.ts";
import { unwindOf } from "./rewrite.ts";

export type Expressions = ReadonlyMap<mir.Local, Assign | Call>;

/** Intrinsics that change nothing and do not panic. */
const PURE =
  /^(size_of|align_of|needs_drop|is_primitive|add|sub|offset|is_null|slice_len|slice_from_raw_parts|(wrapping|overflowing|saturating)_.*)$/;

const CANNOT_PANIC: readonly string[] = ["==", "!=", "<", "<=", ">", ">=", "&", "|", "^", "!"];

interface Pending {
  readonly node: Assign | Call;
  readonly reads: Set<mir.Local>;
  /** It depends on memory. */
  loads: boolean;
  panics: boolean;
}

export function isPureCall(node: Node): node is Call & { target: mir.BlockId } {
  if (node.kind !== "call" || node.target === undefined) return false;
  const def = calledItem(node)?.def;
  return (
    def !== undefined && def.crate.isLibrary && hasAttr(def, "intrinsic") && PURE.test(def.name)
  );
}

class Finder {
  readonly expressions = new Map<mir.Local, Assign | Call>();
  private readonly usage: Usage;
  private readonly pending = new Map<mir.Local, Pending>();

  constructor(private readonly draft: Draft) {
    this.usage = new Usage(draft);
  }

  /** The nodes run one after the other, and nothing jumps in between them. */
  scan(run: readonly Node[]): void {
    this.pending.clear();
    for (const node of run) {
      const summary = this.absorb(node);
      const isValue = node.kind === "assign" || isPureCall(node);
      const written =
        node.kind === "assign" ? node.place : node.kind === "call" ? node.destination : undefined;
      const inSlot = written?.projection.length === 0 && !this.usage.inMemory(written.local);
      const pure = isValue && inSlot && (node.kind === "call" || this.isPure(node.value));
      for (const [local, { loads, panics, reads }] of this.pending) {
        if (panics || (loads && !pure) || (written && reads.has(written.local)))
          this.pending.delete(local);
      }
      if (!pure || this.usage.uses[written.local] !== 1 || !this.usage.isReplaceable(written.local))
        continue;
      this.pending.set(written.local, { ...summary, node });
    }
  }

  private isPure(value: mir.Rvalue): boolean {
    if (value.kind === "cast") return value.cast !== "ptrToInt";
    // Taking a local's address is what puts it in memory, so that statement has to stay.
    const ofLocal =
      value.kind === "ref" && !value.place.projection.some(({ kind }) => kind === "deref");
    return !ofLocal && !makesTag(this.draft, value);
  }

  /** Takes the pending locals that the node uses into it. */
  private absorb(node: Node): Omit<Pending, "node"> {
    const operator = node.kind === "assign" && "op" in node.value ? node.value.op : undefined;
    const summary = {
      reads: new Set<mir.Local>(),
      loads: node.kind === "call",
      panics: operator !== undefined && !CANNOT_PANIC.includes(operator),
    };
    forEachPlace(node, (place, use) => {
      if (use === "write" && place.projection.length === 0) return;
      summary.reads.add(place.local);
      summary.loads ||= this.usage.readsMemory(place);
      const inner = this.pending.get(place.local);
      if (!inner || (inner.panics && !this.panicsAlike(inner.node, node))) return;
      this.expressions.set(place.local, inner.node);
      this.pending.delete(place.local);
      for (const local of inner.reads) summary.reads.add(local);
      summary.loads ||= inner.loads;
      summary.panics ||= inner.panics;
    });
    return summary;
  }

  /** The user must be sure to evaluate its operands, and to unwind to the same cleanup. */
  private panicsAlike(inner: Node, user: Node): boolean {
    const evaluates =
      user.kind === "assign" && (user.value.kind === "use" || user.value.kind === "binary");
    return evaluates && unwindOf(inner) === unwindOf(user);
  }
}

/** Takes their definitions out of the draft. */
export function extractExpressions(draft: Draft): Expressions {
  const { blocks } = draft;
  const predecessors = blocks.map((_, block): number => (block === 0 ? 1 : 0));
  for (const successor of blocks.flatMap(({ terminator }) => successors(terminator)))
    predecessors[successor]!++;
  const next = ({ terminator }: mir.BasicBlock): mir.BasicBlock | undefined =>
    isPureCall(terminator) && predecessors[terminator.target] === 1
      ? blocks[terminator.target]
      : undefined;
  const continuations = new Set(blocks.map(next));

  const finder = new Finder(draft);
  for (const first of blocks.filter((block) => !continuations.has(block))) {
    const run: Node[] = [];
    for (let block: mir.BasicBlock | undefined = first; block; block = next(block))
      run.push(...nodesOf(block));
    finder.scan(run);
  }
  const taken = new Set<Node>(finder.expressions.values());
  for (const block of blocks) {
    const { statements, terminator } = block;
    block.statements = statements.filter((statement) => !taken.has(statement));
    if (taken.has(terminator) && isPureCall(terminator)) {
      block.terminator = { kind: "goto", target: terminator.target, span: terminator.span };
    }
  }
  return finder.expressions;
}
