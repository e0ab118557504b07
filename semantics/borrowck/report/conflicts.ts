/** Errors about an access that a live loan forbids. */
import type { Diagnostic, Label } from "../../diagnostics.ts";
import type { BorrowKind } from "../../mir/mir.ts";
import { localPlace } from "../../mir/places.ts";
import type { Access } from "../accesses.ts";
import type { Analysis } from "../analysis.ts";
import type { Loan } from "../loans/loans.ts";
import type { Refusals } from "../refusals.ts";
import type { Rule } from "../rules.ts";
import { violation } from "../rules.ts";
import { asCopy } from "./copies.ts";
import { danglingError } from "./dangling.ts";
import { quotePlace } from "./describe.ts";
import { explain, laterUseLabels } from "./explain.ts";
import { siteOf } from "./sites.ts";

interface Wording {
  readonly rule: Rule;
  readonly message: string;
  /** What the loan is called, and what the access is. */
  readonly borrow: string;
  readonly conflict: string;
}

export class ConflictReporter {
  readonly violated = new Set<Loan>();
  private readonly dangling = new Map<Loan, Diagnostic>();

  constructor(
    private readonly analysis: Analysis,
    private readonly refusals: Refusals,
  ) {}

  /** Reports the first conflict, and further ones while they are allowed. Returns their codes. */
  reportFirst(access: Access, loans: readonly Loan[]): Diagnostic["code"][] {
    const codes: Diagnostic["code"][] = [];
    for (const loan of loans) {
      const error =
        access.kind === "free"
          ? this.reportDangling(access, loan)
          : this.conflictError(access, loan);
      if (!codes.includes(error.code) && !this.refusals.hides(access, error.code)) {
        if (access.kind !== "free") this.analysis.errors.push(error);
        this.violated.add(loan);
        codes.push(error.code);
      }
      if (!this.refusals.isAllowed(error.code)) break;
    }
    return codes;
  }

  /** A variable is dropped and freed, on several paths: one error for each borrow is enough. */
  reportDangling(access: Access, loan: Loan): Diagnostic {
    const { analysis, refusals } = this;
    let error = this.dangling.get(loan);
    if (error) return error;
    this.dangling.set(loan, (error = danglingError(analysis, access, loan)));
    const site = siteOf(analysis, loan.point, loan.place);
    const span = site.captured ?? site.span;
    const borrow: Access = {
      kind: loan.kind,
      place: localPlace(loan.place.local),
      // A capture's own errors have the span of the closure, so they do not hide this one.
      point: site.captured ? access.point : loan.point,
      span,
    };
    if (refusals.hides(borrow, error.code)) return error;
    refusals.add(borrow, error.code);
    this.violated.add(loan);
    analysis.errors.push(error);
    return error;
  }

  private conflictError(access: Access, loan: Loan): Diagnostic {
    const { analysis } = this;
    const { rule, message, borrow, conflict } = this.wording(
      asCopy(analysis, access) ?? access,
      loan,
    );
    const issued = siteOf(analysis, loan.point, loan.place);
    const site = siteOf(analysis, access.point, access.place, access.span);
    const again = access.point === loan.point ? ", in the previous iteration of the loop" : "";
    const labels: Label[] = [
      { span: issued.span, text: `${borrow} occurs here${again}`, role: "borrow" },
      { span: site.span, text: `${conflict} occurs here`, role: "conflict" },
    ];
    for (const { captured } of [issued, site]) {
      if (captured) labels.push({ span: captured, text: "because of this use in the closure" });
    }
    if (loan.kind !== "fake") {
      labels.push(...laterUseLabels(analysis, explain(analysis, loan, access.point), borrow));
    }
    const span = (rule === "use-while-borrowed" && site.captured) || site.span;
    return violation(rule, span, message, labels);
  }

  private wording({ kind, place }: Access, loan: Loan): Wording {
    const { body } = this.analysis;
    const name = quotePlace(body, place);
    const borrow = `borrow of ${quotePlace(body, loan.place)}`;
    const assigns = kind === "assign" || kind === "replace";
    if (loan.kind === "fake") {
      const verb = assigns ? "assign" : "mutably borrow";
      const message = `cannot ${verb} ${name} in ${this.inspection(loan)}`;
      return {
        rule: "mutate-while-inspected",
        message,
        borrow: "inspection",
        conflict: "mutation",
      };
    }
    if (assigns) {
      const message = `cannot assign to ${name} because it is borrowed`;
      return { rule: "assign-while-borrowed", message, borrow, conflict: `assignment to ${name}` };
    }
    if (kind === "copy") {
      const message = `cannot use ${name} because it was mutably borrowed`;
      return { rule: "use-while-borrowed", message, borrow, conflict: `use of ${name}` };
    }
    if (kind === "move") {
      const message = `cannot move out of ${name} because it is borrowed`;
      return { rule: "move-while-borrowed", message, borrow, conflict: `move out of ${name}` };
    }
    return twoBorrows(name, loan.kind, kind === "shared" || kind === "unique" ? kind : "mut");
  }

  private inspection(loan: Loan): string {
    const { cfg, uses } = this.analysis;
    const indexing = uses.of(loan.holder.local).uses.some((point) => {
      const node = cfg.at(point);
      return node.kind === "fakeRead" && node.cause === "index";
    });
    return indexing ? "indexing expression" : "match guard";
  }
}

function twoBorrows(name: string, first: BorrowKind, second: BorrowKind): Wording {
  const how = (kind: BorrowKind): string => (kind === "shared" ? "immutable" : "mutable");
  const plain = { borrow: `${how(first)} borrow`, conflict: `${how(second)} borrow` };
  if (first === "unique" && second === "unique") {
    const message = `two closures require unique access to ${name} at the same time`;
    return {
      rule: "two-unique-captures",
      message,
      borrow: "first capture",
      conflict: "second capture",
    };
  }
  if (second === "unique") {
    const message = `closure requires unique access to ${name} but it is already borrowed`;
    return { ...plain, rule: "capture-while-borrowed", message, conflict: "capture" };
  }
  const start = `cannot borrow ${name} as ${how(second)}`;
  if (first === "unique") {
    const message = `${start} because previous closure requires unique access`;
    return { ...plain, rule: "borrow-while-captured", message, borrow: "capture" };
  }
  if (first === "shared" || second === "shared") {
    const message = `${start} because it is also borrowed as ${how(first)}`;
    return { ...plain, rule: "shared-and-mutable-loans", message };
  }
  return {
    rule: "two-mutable-loans",
    message: `${start} more than once at a time`,
    borrow: "first mutable borrow",
    conflict: "second mutable borrow",
  };
}
