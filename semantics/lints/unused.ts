/** `unused_variables` and `unused_assignments`. */
import type { Diagnostic } from "../diagnostics.ts";
import type { Body } from "../mir/mir.ts";
import type { Span } from "../span.ts";
import type { Expr } from "../thir/thir.ts";
import { forEachChild } from "../thir/visit.ts";

import { isFromLibraryMacro, lint } from "./catalog.ts";
import type { Slot } from "./liveness.ts";
import { Liveness } from "./liveness.ts";

interface Write {
  readonly span: Span;
  live: boolean;
}

function isExempt(name: string, span: Span): boolean {
  return name.startsWith("_") || name === "self" || isFromLibraryMacro(span);
}

function neverRead(what: string, span: Span): Diagnostic {
  return lint("unused_assignments", `value ${what} is never read`, span);
}

/** The writes to each slot, in the order of the blocks. One written in several branches is one. */
function writesBySlot(liveness: Liveness): Map<Slot, Write[]> {
  const writes = new Map<Slot, Write[]>();
  liveness.forEachWrite((slot, live, node) => {
    const known = writes.get(slot) ?? [];
    writes.set(slot, known);
    const twin = known.find((write) => write.span === node.span);
    if (twin) twin.live ||= live;
    else known.push({ span: node.span, live });
  });
  return writes;
}

/** A guard reads its arm's variables through references, which share their spans. */
function usedInGuards(body: Body, liveness: Liveness): Set<Span> {
  const guardRefs = body.locals.filter(
    ({ role }, local) => role?.kind === "guardRef" && liveness.used.has(local),
  );
  return new Set(guardRefs.map(({ span }) => span));
}

function declaredLocals(body: Body): Set<Slot> {
  const declared = new Set<Slot>();
  for (let local = 1; local <= body.argCount; local++) declared.add(local);
  for (const statement of body.blocks.flatMap((block) => block.statements)) {
    if (statement.kind === "storageLive") declared.add(statement.local);
  }
  return declared;
}

/** `assignments` are the spans of the writes that the user spelled with `=` or `+=`. */
export function lintUnused(body: Body, assignments: ReadonlySet<Span>): Diagnostic[] {
  const liveness = new Liveness(body);
  const writes = writesBySlot(liveness);
  const guarded = usedInGuards(body, liveness);
  const found: Diagnostic[] = [];
  const reportDead = (name: string, candidates: readonly Write[]): void => {
    for (const { span, live } of candidates) {
      if (!live) found.push(neverRead(`assigned to \`${name}\``, span));
    }
  };

  for (const local of declaredLocals(body)) {
    const { name, span, role } = body.locals[local]!;
    if (role?.kind === "guardRef") continue;
    if (name === undefined || isExempt(name, span) || guarded.has(span)) continue;
    const own = writes.get(local) ?? [];
    if (liveness.used.has(local)) {
      if (local <= body.argCount && !liveness.isLiveOnEntry(local)) {
        found.push(neverRead(`passed to \`${name}\``, span));
      }
      reportDead(name, own);
      continue;
    }
    const later = own.filter((write) => assignments.has(write.span));

    const message =
      later.length > 0
        ? `variable \`${name}\` is assigned to, but never used`
        : `unused variable: \`${name}\``;
    found.push(lint("unused_variables", message, span));
    reportDead(name, later);
  }

  body.closure?.upvars.forEach(({ name, mode, span }, index) => {
    const slot = body.locals.length + index;
    if (isExempt(name, span)) return;
    if (mode === "value" && !liveness.isLiveOnEntry(slot) && writes.has(slot)) {
      found.push(neverRead(`captured by \`${name}\``, span));
    }
    reportDead(name, writes.get(slot) ?? []);
  });
  return found;
}

export function assignmentSpans(value: Expr, spans = new Set<Span>()): Set<Span> {
  if (value.kind === "assign" || value.kind === "assignOp") {
    spans.add(value.span).add(value.target.span);
  }
  if (value.kind === "closure") assignmentSpans(value.closure.body.value, spans);
  forEachChild(value, (child) => assignmentSpans(child, spans));
  return spans;
}
