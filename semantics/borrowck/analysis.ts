/** What is known about one body once its regions are inferred. Costly parts are made on demand. */
import type { Diagnostic } from "../diagnostics.ts";
import type { Point } from "../mir/dataflow.ts";
import { Cfg } from "../mir/dataflow.ts";
import type { Body, Local } from "../mir/mir.ts";
import { MoveData } from "../mir/move-paths.ts";
import type { Def } from "../names/def.ts";
import { blame } from "./regions/blame.ts";
import type { Requirement } from "./regions/closures.ts";
import type { Cause, RegionId } from "./regions/constraints.ts";
import { Liveness } from "./regions/liveness.ts";
import type { Hidden } from "./regions/opaque.ts";
import { chooseHiddenRegions, revealOutput } from "./regions/opaque.ts";
import type { Solution } from "./regions/solution.ts";
import { solve } from "./regions/solution.ts";
import { TypeChecker } from "./regions/type-check.ts";
import { TypedBody } from "./regions/typed-body.ts";
import { Uses } from "./uses.ts";

/** What checking a closure tells the body that makes it. */
export interface ClosureSummary {
  readonly body: Body;
  readonly requirements: readonly Requirement[];
  /** The captures that it mutates, so that their variables need their `mut`. */
  readonly mutatedUpvars: ReadonlySet<number>;
}

export class Analysis {
  readonly errors: Diagnostic[] = [];
  readonly cfg: Cfg;
  readonly moves: MoveData;
  readonly typed: TypedBody;
  readonly borrowRegions: ReadonlyMap<Point, RegionId>;
  readonly solution: Solution;
  readonly liveness: Liveness;
  private readonly fieldTemporaries: ReadonlySet<Local>;
  private knownUses: Uses | undefined;

  constructor(
    readonly body: Body,
    readonly summaryOf: (closure: Def) => ClosureSummary | undefined,
    asRustc = false,
  ) {
    this.cfg = new Cfg(body, "checker");
    this.moves = new MoveData(this.cfg);
    const typed = (this.typed = new TypedBody(body, asRustc));
    const hidden: Hidden[] = [];
    const checker = new TypeChecker(typed, (def) => summaryOf(def)?.requirements ?? []);
    checker.check(this.cfg, revealOutput(typed, hidden));
    this.borrowRegions = checker.borrowRegions;
    this.fieldTemporaries = checker.fieldTemporaries;
    const solution = solve(typed.constraints, typed.universals);
    this.solution = chooseHiddenRegions(typed, hidden, solution, this.errors);
    this.liveness = new Liveness(typed, this.solution, this.cfg, this.moves, () => this.uses);
  }

  /** Whether Polonius decides how long a loan lasts. */
  get followsFlow(): boolean {
    return this.body.def.crate.variants.some((variant) => variant.loansFollowFlow);
  }

  get uses(): Uses {
    return (this.knownUses ??= new Uses(this.cfg));
  }

  /** Why `longer` has to outlive `shorter`. */
  blame(longer: RegionId, shorter: RegionId): Cause {
    const cause = blame(this.typed.constraints, this.fieldTemporaries, longer, shorter);
    return cause ?? { category: "boring", span: this.body.span };
  }
}
