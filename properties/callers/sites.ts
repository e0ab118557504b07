/** The places in an API that a caller has to reach, and a meter of what each run reaches. */
import { functionsOf, stepsAt } from "../../machine/driver/coverage.ts";
import { type Instruction, meterOf } from "../../machine/state/code.ts";
import { implTraitRef } from "../../semantics/items/queries.ts";
import { allDefs } from "../../semantics/names/crate.ts";
import type { Crate, Def } from "../../semantics/names/def.ts";
import { hasText, type Span } from "../../semantics/span.ts";
import type * as ast from "../../semantics/syntax/ast.ts";
import { rewriteFn, seeing } from "../../semantics/syntax/walk.ts";

/** An `unsafe` block, an `unsafe impl`, or a place that the borrow checker rejects. */
export interface Site {
  readonly span: Span;
  /** The function that it stands in, or the impl. */
  readonly owner: Def;
}

const contains = (outer: Span, inner: Span): boolean =>
  outer.lo <= inner.lo && inner.hi <= outer.hi;

const isUsers = (span: Span): boolean => hasText(span) && !span.expansion?.external;

function unsafeBlocksIn(owner: Def): Site[] {
  const sites: Site[] = [];
  const look = (expr: ast.Expr): void => {
    const isUnsafe = expr.kind === "block" && expr.mode === "unsafe";
    if (isUnsafe && isUsers(expr.span)) sites.push({ span: expr.span, owner });
  };
  rewriteFn(owner.node as ast.FnItem, { expr: seeing(look) });
  return sites;
}

export function unsafeSitesOf(crate: Crate): Site[] {
  // A nested function comes after the one around it, and so keeps its own blocks.
  const blocks = new Map(
    functionsOf(crate)
      .flatMap(unsafeBlocksIn)
      .map((site) => [site.span, site]),
  );
  const impls = allDefs(crate)
    .filter(({ kind, node }) => kind === "impl" && (node as ast.ImplItem).unsafe)
    .filter((impl) => isUsers(impl.span) && implTraitRef(impl))
    .map((owner) => ({ span: owner.node.span, owner }));
  return [...blocks.values(), ...impls].sort((a, b) => a.span.lo - b.span.lo);
}

export function sitesAt(crate: Crate, spans: readonly Span[]): Site[] {
  const innermostFirst = functionsOf(crate).toReversed();
  return spans.flatMap((span) => {
    const owner = innermostFirst.find(({ node }) => contains(node.span, span));
    return owner ? [{ span, owner }] : [];
  });
}

export interface Coverage {
  /** By their places in the list of sites. */
  readonly sites: readonly number[];
  /** Each names an instruction of the API, and roughly how often it ran. */
  readonly features: readonly string[];
}

interface Counter {
  readonly name: string;
  readonly sites: readonly number[];
  count: number;
}

/** Beyond this, one more round of a loop or one more call is nothing new. */
const MOST_COUNTED = 5;

export class Meter {
  private readonly counters = new Map<string, Counter>();
  private readonly sitesByBlock = new Map<string, number[]>();
  private touched: Counter[] = [];

  constructor(crate: Crate, sites: readonly Site[]) {
    sites.forEach(({ owner, span }, index) => {
      const steps = owner.kind === "fn" ? stepsAt(owner, span) : [];
      for (const key of new Set(steps.map((step) => blockName(step.owner, step.block)))) {
        this.sitesByBlock.set(key, [...(this.sitesByBlock.get(key) ?? []), index]);
      }
    });
    meterOf(crate.root).counterFor = (owner, at) => this.counterFor(owner, at);
  }

  private counterFor(owner: Def, { block, index }: Instruction): () => void {
    if (!hasText(owner.span)) return () => undefined;
    const key = blockName(owner, block);
    const name = `${key}:${index}`;
    const counter = this.counters.get(name) ?? {
      name,
      sites: this.sitesByBlock.get(key) ?? [],
      count: 0,
    };
    this.counters.set(name, counter);
    return () => {
      if (counter.count++ === 0) this.touched.push(counter);
    };
  }

  /** What `work` runs of the API. */
  measure<T>(work: () => T): [T, Coverage] {
    for (const counter of this.touched) counter.count = 0;
    this.touched = [];
    const result = work();
    const sites = [...new Set(this.touched.flatMap((counter) => counter.sites))];
    const features = this.touched.map(
      ({ name, count }) => `${name}*${Math.min(count, MOST_COUNTED)}`,
    );
    return [result, { sites, features }];
  }
}

/** The same in every process, unlike a definition's id. */
function blockName({ span, name }: Def, block: number): string {
  return `${name}@${span.lo}:${block}`;
}
