/** Errors about values that are missing, and about moves that are not possible. */
import type { Diagnostic, Label } from "../../diagnostics.ts";
import type { Point } from "../../mir/dataflow.ts";
import type { Local, Place } from "../../mir/mir.ts";
import type { MoveEvent, MovePath } from "../../mir/move-paths.ts";
import { placeTy } from "../../mir/places.ts";
import type { Span } from "../../span.ts";
import { showTy } from "../../types/print.ts";
import type { Analysis } from "../analysis.ts";
import type { Mutability } from "../mutability.ts";
import { isPrefix } from "../places.ts";
import type { Rule } from "../rules.ts";
import { violation } from "../rules.ts";
import { describePlace, quotePlace } from "./describe.ts";
import { sameSpan, siteOf } from "./sites.ts";

export type Action = "use" | "borrow" | "assign" | "assignPart";

export interface MissingValue {
  readonly action: Action;
  readonly used: Place;
  /** The place that the message names. */
  readonly named: Place;
  /** The path that may lack its value. */
  readonly path: MovePath;
  readonly point: Point;
  readonly span: Span;
}

const NOUNS: Readonly<Record<Action, string>> = {
  use: "use",
  borrow: "borrow",
  assign: "assign",
  assignPart: "assign to part",
};

export class MoveReporter {
  private readonly uninitialized = new Set<Local>();
  /** By the moves that it blames: one error for all the uses that follow them. */
  private readonly afterMoves = new Map<string, { used: Place; error: Diagnostic }>();
  private readonly illegal: { span: Span; path: MovePath }[] = [];

  constructor(
    private readonly analysis: Analysis,
    private readonly mutability: Mutability,
  ) {}

  missingValue(missing: MissingValue): void {
    const { analysis } = this;
    const { action, used, named, path, point } = missing;
    if (action === "assignPart") this.mutability.excuse(used.local);
    const moves = this.movesReaching(path, point);
    const { span } = siteOf(analysis, point, used, missing.span);
    if (moves.length === 0) return this.neverInitialized(missing, span);

    const key = moves.map((move) => `${move.point}:${move.path.index}`).join();
    const earlier = this.afterMoves.get(key);
    if (earlier && isPrefix(used, earlier.used)) return;
    const partial = moves.some(
      ({ path }) => !isPrefix(path.place, used) && isPrefix(used, path.place),
    );
    const moved = partial ? "partially moved" : "moved";
    const labels = moves.map((move): Label => {
      const again = move.point === point ? ", in previous iteration of loop" : "";
      return { span: this.moveSpan(move), text: `value ${moved} here${again}`, role: "move" };
    });
    labels.push({ span, text: `${NOUNS[action]} occurs here, after the move`, role: "conflict" });
    const subject = describePlace(analysis.body, named);
    const message = `${NOUNS[action]} of ${moved} value${subject ? `: \`${subject}\`` : ""}`;
    const notes = [
      `the value has type \`${showTy(moves[0]!.path.ty)}\`, which does not implement \`Copy\``,
    ];
    const error = { ...violation("use-after-move", span, message, labels), notes };
    if (earlier) analysis.errors.splice(analysis.errors.indexOf(earlier.error), 1);
    analysis.errors.push(error);
    this.afterMoves.set(key, { used, error });
  }

  /** The moves of the path, or of what contains it, after which nothing refills it. */
  movesReaching(path: MovePath, from: Point): MoveEvent[] {
    const { cfg, moves, body } = this.analysis;
    const covers = (other: MovePath): boolean =>
      other.index <= path.index && path.index < other.end;
    const found: MoveEvent[] = [];
    const seen = new Set<Point>();
    const forward: Point[] = [];
    const looping: Point[] = [];
    let reachedStart = false;
    const stepBack = (point: Point, stack: Point[]): void => {
      const block = cfg.blockOf[point]!;
      if (point > cfg.starts[block]!) return void stack.push(point - 1);
      reachedStart ||= block === 0;
      for (const before of cfg.predecessors[block]!) {
        (cfg.rank[before]! >= cfg.rank[block]! ? looping : stack).push(cfg.terminatorPoint(before));
      }
    };
    const search = (stack: Point[]): void => {
      for (let point = stack.pop(); point !== undefined; point = stack.pop()) {
        if (seen.has(point)) continue;
        seen.add(point);
        const events = moves.events[point]?.filter((event) => covers(event.path)) ?? [];
        const move = events.find(({ kind }) => kind === "move");
        if (move) found.push(move);
        else if (!events.some(({ kind }) => kind === "init" || kind === "return"))
          stepBack(point, stack);
      }
    };
    stepBack(from, forward);
    search(forward);
    // A move in an earlier iteration is blamed only if the value was there before the loop.
    const isArgument = path.place.local <= body.argCount;
    if (found.length === 0 && (isArgument || !reachedStart)) search(looping);
    return found;
  }

  /** `blocked` is the index of the projection that nothing can be moved through. */
  illegalMove(place: Place, blocked: number, point: Point, at: Span): void {
    const { analysis } = this;
    const { body, cfg, moves } = analysis;
    const node = cfg.at(point);
    const binds = node.kind === "assign" && node.value.kind === "use" && !node.place.projection[0];
    const role = binds ? body.locals[node.place.local]!.role : undefined;
    const span =
      role?.kind === "patternBinding" ? role.scrutinee : siteOf(analysis, point, place, at).span;
    const path = moves.closest(place);
    if (this.illegal.some((other) => other.path === path && sameSpan(other.span, span))) return;
    this.illegal.push({ span, path });
    const [rule, what] = this.obstacle(place, blocked);
    const text = `this has type \`${showTy(placeTy(body, place))}\`, which does not implement \`Copy\``;
    const labels = [{ span: at, text, role: "move" } as const];
    analysis.errors.push(violation(rule, span, `cannot move out of ${what}`, labels));
  }

  checkSized(place: Place, span: Span): void {
    const ty = placeTy(this.analysis.body, place);
    if (ty.kind !== "str" && ty.kind !== "slice" && ty.kind !== "dyn") return;
    const message = `cannot move a value of type \`${showTy(ty)}\``;
    this.analysis.errors.push(violation("move-unsized", span, message));
  }

  private obstacle(place: Place, blocked: number): [Rule, string] {
    const { body } = this.analysis;
    const base = placeTy(body, place, blocked);
    const ty = `type \`${showTy(base)}\``;
    if (base.kind === "adt")
      return ["move-out-of-drop", `${ty}, which implements the \`Drop\` trait`];
    if (base.kind !== "ref" && base.kind !== "ptr") {
      return ["move-out-of-index", `${ty}, a non-copy ${base.kind}`];
    }
    const name = quotePlace(body, place, "a value");
    const { role } = body.locals[place.local]!;
    const target = placeTy(body, place, blocked + 1);
    const isNamed = role?.kind === "staticRef" || role?.kind === "guardRef";
    if (!isNamed && (target.kind === "array" || target.kind === "slice")) {
      return ["move-out-of-index", `type \`${showTy(target)}\`, a non-copy ${target.kind}`];
    }
    const pointer =
      base.kind === "ptr" ? "raw pointer" : `${base.mutable ? "mutable" : "shared"} reference`;
    let what = `${name} which is behind a ${pointer}`;
    if (role?.kind === "staticRef") what = `static item ${name}`;
    else if (role?.kind === "guardRef") what = `${name} in pattern guard`;
    else if (role?.kind === "overloaded")
      what = role.origin === "index" ? "an index" : "a dereference";
    else if (body.closure && place.local === 1 && blocked === 0) {
      what = `${name}, a captured variable in an \`${body.closure.kind}\` closure`;
    }
    return ["move-out-of-borrow", what];
  }

  private moveSpan({ point, path }: MoveEvent): Span {
    const node = this.analysis.cfg.at(point);
    if (node.kind !== "call") return siteOf(this.analysis, point, path.place).span;
    const index = node.args.findIndex(
      (arg) => arg.kind === "move" && isPrefix(path.place, arg.place),
    );
    return node.argSpans[index] ?? node.span;
  }

  private neverInitialized({ action, used, named }: MissingValue, span: Span): void {
    const { body, uses, errors } = this.analysis;
    if (this.uninitialized.has(used.local)) return;
    this.uninitialized.add(used.local);
    const sometimes = uses.of(used.local).assigned;
    const name = quotePlace(body, named);
    const state = sometimes ? "is possibly-uninitialized" : "isn't initialized";
    const message =
      action === "assignPart"
        ? `partially assigned binding ${name} isn't fully initialized`
        : `used binding ${name} ${state}`;
    const labels: Label[] = [
      {
        span: body.locals[used.local]!.span,
        text: "declared here without a value",
        role: "declaration",
      },
      { span, text: `${name} is used here but it ${state}`, role: "conflict" },
    ];
    errors.push(violation("use-uninitialized", span, message, labels));
  }
}
