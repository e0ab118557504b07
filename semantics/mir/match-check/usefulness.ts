/**
 * Which values no arm matches, and which patterns no value reaches, by specialising a matrix of
 * patterns one column at a time (Maranget, "Warnings for pattern matching").
 */
import { LimitExceeded } from "../../diagnostics.ts";
import { expandBytes, subpatterns } from "../patterns.ts";
import { isUnion } from "../shapes.ts";
import type { Pattern, Scalar } from "../../thir/thir.ts";
import type { Ty } from "../../types/ty.ts";
import type { Constructor, Viewpoint } from "./constructors.ts";
import { covers, fieldsOf, scalarDomain, SINGLE } from "./constructors.ts";
import { splitConstructors, UNLISTED } from "./constructors.ts";

/** A value that no arm matches. Undefined is `_`. */
export type Witness = { ty: Ty; ctor: Constructor; fields: Witness[] } | undefined;

/** Undefined matches anything. */
type Cell = Pattern | undefined;

interface Row {
  readonly cells: readonly Cell[];
  readonly guarded: boolean;
  /** The arm's pattern, and the alternatives that this row took in its or-patterns. */
  readonly sources: readonly Pattern[];
  /** False where another branch of the search will tell whether the row is reached. */
  readonly relevant: boolean;
}

interface Column {
  readonly ty: Ty;
  /** Behind a pointer or in a union, even an empty type may have to be matched. */
  readonly valid: boolean;
  readonly scrutinee?: boolean;
}

export interface MatchArm {
  readonly pattern: Pattern;
  readonly guard?: unknown;
}

const MAX_STEPS = 1_000_000;

function intOf(scalar: Scalar | undefined): bigint | undefined {
  return scalar?.kind === "int" ? scalar.value : undefined;
}

/** Strips bindings, and gives literals behind references the shape of other patterns. */
function normalize(cell: Cell): Cell {
  if (cell?.kind === "binding") return normalize(cell.sub);
  if (cell?.kind === "wild") return undefined;
  if (cell?.kind !== "constant" || cell.ty.kind !== "ref") return cell;
  if (cell.value.kind === "bytes") return expandBytes(cell, cell.value.value);
  return { kind: "deref", target: { ...cell, ty: cell.ty.target }, ty: cell.ty, span: cell.span };
}

function constructorOf(pattern: Pattern): Constructor {
  const { ty } = pattern;
  switch (pattern.kind) {
    case "fields":
      if (ty.kind !== "adt" || ty.def.kind !== "enum") return SINGLE;
      return { kind: "variant", index: pattern.variant ?? 0 };
    case "constant": {
      const value = intOf(pattern.value);
      if (value === undefined) return { kind: "opaque", key: String(pattern.value.value) };
      return { kind: "range", lo: value, hi: value };
    }
    case "range": {
      const { start, end, inclusive } = pattern;
      if (ty.kind === "float") {
        return { kind: "opaque", key: `${start?.value}..${inclusive ? "=" : ""}${end?.value}` };
      }
      const domain = scalarDomain(ty);
      const last = intOf(end);
      const hi = last === undefined ? domain.at(-1)![1] : inclusive ? last : last - 1n;
      return { kind: "range", lo: intOf(start) ?? domain[0]![0], hi };
    }
    case "slice": {
      const [prefix, suffix] = [pattern.prefix.length, pattern.suffix.length];
      if (pattern.rest) return { kind: "slice", prefix, suffix, open: true };
      return { kind: "slice", prefix: prefix + suffix, suffix: 0, open: false };
    }
    default:
      return SINGLE;
  }
}

function cellsInside(head: Cell, arity: number): Cell[] {
  const cells = new Array<Cell>(arity).fill(undefined);
  if (head?.kind === "deref") cells[0] = head.target;
  if (head?.kind === "fields") for (const field of head.fields) cells[field.index] = field.pattern;
  if (head?.kind === "slice") {
    cells.splice(0, head.prefix.length, ...head.prefix);
    cells.splice(arity - head.suffix.length, head.suffix.length, ...head.suffix);
  }
  return cells;
}

function expandHead(row: Row): Row[] {
  const [first, ...rest] = row.cells;
  const head = normalize(first);
  if (head?.kind !== "or") return [head === first ? row : { ...row, cells: [head, ...rest] }];
  return head.alternatives.flatMap((option) =>
    expandHead({ ...row, cells: [option, ...rest], sources: [...row.sources, option] }),
  );
}

export class Usefulness {
  /** The arms' patterns and the alternatives that some value reaches. */
  readonly reached = new Set<Pattern>();
  readonly witnesses: Witness[];
  private steps = 0;

  /** `reached` is complete only with `findReached`. */
  constructor(
    private readonly view: Viewpoint,
    arms: readonly MatchArm[],
    scrutinee: { ty: Ty; valid: boolean },
    findReached: boolean,
  ) {
    const rows = arms.map(({ pattern, guard }) => ({
      cells: [pattern],
      guarded: guard !== undefined,
      sources: [pattern],
      relevant: findReached,
    }));
    const found = this.explore(rows, [{ ...scrutinee, scrutinee: true }], true);
    this.witnesses = found.map((stack) => stack[0]);
  }

  private explore(
    matrix: readonly Row[],
    columns: readonly Column[],
    wanted: boolean,
  ): Witness[][] {
    if (!wanted && !matrix.some((row) => this.mayReachMore(row))) return [];
    if (++this.steps > MAX_STEPS) {
      throw new LimitExceeded("the work to check a match", MAX_STEPS, matrix[0]?.sources[0]?.span);
    }
    const [column, ...laterColumns] = columns;
    if (!column) return this.finish(matrix, wanted);

    const { ty } = column;
    const rows = matrix.flatMap(expandHead);
    const heads = rows.map(({ cells }) => cells[0] && constructorOf(cells[0]));
    const seen = heads.filter((head) => head !== undefined);
    const split = splitConstructors(this.view, ty, seen);
    const missing = column.valid ? split.missing : [...split.missing, ...split.empty];
    const hasNone = split.present.length + split.missing.length + split.empty.length === 0;
    if (hasNone && column.scrutinee && column.valid) return [];
    if (hasNone && !column.valid && !column.scrutinee) missing.push(UNLISTED);

    const witnesses: Witness[][] = [];
    for (const ctor of split.present) {
      // If a constructor is missing, it alone shows what wildcard rows reach and what none does.
      const decisive = missing.length === 0;
      const valid = column.valid && ty.kind !== "ref" && !isUnion(ty);
      const inner = fieldsOf(this.view, ty, ctor).map((field) => ({ ty: field, valid }));
      const specialized = rows.flatMap((row, index) => {
        const head = heads[index];
        if (head && !covers(head, ctor)) return [];
        const cells = [...cellsInside(row.cells[0], inner.length), ...row.cells.slice(1)];
        return { ...row, cells, relevant: row.relevant && (decisive || head !== undefined) };
      });
      const found = this.explore(specialized, [...inner, ...laterColumns], wanted && decisive);
      for (const stack of found) {
        const fields = stack.splice(0, inner.length);
        witnesses.push([{ ty, ctor, fields }, ...stack]);
      }
    }
    if (missing.length + split.empty.length === 0 && !hasNone) return witnesses;

    const defaults = rows.flatMap((row, index) =>
      heads[index] ? [] : { ...row, cells: row.cells.slice(1) },
    );
    const found = this.explore(defaults, laterColumns, wanted && missing.length > 0);
    const listed = column.scrutinee || split.present.length > 0;
    for (const ctor of listed && !missing.includes(UNLISTED) ? missing : [UNLISTED]) {
      const fields = found.length > 0 ? fieldsOf(this.view, ty, ctor).map(() => undefined) : [];
      for (const stack of found) witnesses.push([{ ty, ctor, fields }, ...stack]);
    }
    return witnesses;
  }

  private mayReachMore({ relevant, sources, cells }: Row): boolean {
    const hidesUnreached = (cell: Cell): boolean =>
      cell !== undefined &&
      subpatterns(cell).some(
        (part) => (cell.kind === "or" && !this.reached.has(part)) || hidesUnreached(part),
      );
    return (
      relevant && (sources.some((each) => !this.reached.has(each)) || cells.some(hidesUnreached))
    );
  }

  private finish(rows: readonly Row[], wanted: boolean): Witness[][] {
    for (const row of rows) {
      for (const source of row.sources) this.reached.add(source);
      if (!row.guarded) return [];
    }
    return wanted ? [[]] : [];
  }
}
