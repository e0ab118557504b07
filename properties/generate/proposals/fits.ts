/** Asks the checker where a proposal's rule fits: with which parts, to what effect, and of what type. */
import type { RunOptions } from "../../../machine/result.ts";
import { DEFAULT_EDITION } from "../../../machine/run.ts";
import { builtMirOf } from "../../../semantics/mir/queries.ts";
import { allDefs } from "../../../semantics/names/crate.ts";
import { variantsFor } from "../../../semantics/proposals/language.ts";
import { orNoParse } from "../../../semantics/proposals/samples.ts";
import { NO_SPAN } from "../../../semantics/span.ts";
import { finish } from "../../../semantics/staged.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import {
  type Piece,
  type Repetition,
  type Variable,
  variablesOf,
} from "../../../semantics/syntax/expand/rules/definition.ts";
import { parseFile } from "../../../semantics/syntax/parse.ts";
import { printType } from "../../../semantics/syntax/print.ts";
import { fillMatcher } from "../../../semantics/syntax/print/matcher.ts";
import { mayJump, type RewriteRule } from "../../../semantics/syntax/rewrite-rule.ts";
import { respanning, rewriting, seeing } from "../../../semantics/syntax/walk.ts";
import { erase } from "../../../semantics/types/fold.ts";
import { BOOL, tupleTy, UNIT } from "../../../semantics/types/make.ts";
import { showTy } from "../../../semantics/types/print.ts";
import type { Ty } from "../../../semantics/types/ty.ts";
import { check } from "../../evaluate.ts";
import { isBuildable } from "../api/makers.ts";
import { DERIVABLE, type Support } from "../support.ts";
import { isCustom } from "../types/facts.ts";
import { MUTABLE, refTo } from "../types/reference-kinds.ts";
import { callableType, I32, stdType, typesIn } from "../types/shapes.ts";

/** What the expansion does to a variable that is given as a part. */
export type Effect = "read" | "write" | "take";

/** What stands for a part: a value, statements, a name that is new, or a fixed text. */
export type Role =
  | { readonly kind: "value"; readonly type: Ty; readonly effect?: Effect }
  | { readonly kind: "statements" | "name" }
  | { readonly kind: "text"; readonly text: string };

/** Where a use stands: wherever its position allows, only as a condition, or only in a loop. */
export type Surrounding = "any" | "condition" | "loop";

export interface Fit {
  /** The use that was checked. The parts with a fixed text stay as they are in it. */
  readonly use: ast.ProposalUse;
  /** By the variable's name. */
  readonly roles: ReadonlyMap<string, Role>;
  readonly surrounding: Surrounding;
  /** An expression's type, if the generator knows it. */
  readonly type?: Ty;
}

/** Stands in `roles` for the value that a pattern is matched against. */
export const SCRUTINEE = "$";

/** How often a repetition goes round, by its operator. */
type Counts = Readonly<Record<Repetition["operator"], number>>;

const COUNTS: readonly Counts[] = [
  { "?": 0, "*": 1, "+": 1 },
  { "?": 1, "*": 2, "+": 2 },
];

function hasRepetition(pieces: readonly Piece[]): boolean {
  return pieces.some(
    (piece) =>
      piece.kind === "repetition" || (piece.kind === "group" && hasRepetition(piece.pieces)),
  );
}

const MOST_FITS = 24;
const MOST_PROBES = 160;
const MOST_SHAPES = 6;

function paletteOf({ noisy }: Support): Ty[] {
  return [
    I32,
    noisy,
    BOOL,
    callableType({ kind: "fn", inputs: [I32], output: I32 }),
    stdType("string::String"),
    stdType("option::Option", I32),
    stdType("option::Option", noisy),
    stdType("boxed::Box", I32),
    stdType("vec::Vec", I32),
    refTo(I32),
    refTo(I32, MUTABLE),
    tupleTy([I32, I32]),
    stdType("cell::Cell", I32),
    stdType("rc::Rc", I32),
  ].filter(isBuildable);
}

/** A role, or one whose type is still to be chosen. */
type Shape = Role | "typed" | "type";

function shapesOf(specifier: string): Shape[] {
  const texts = (...all: string[]): Role[] => all.map((text) => ({ kind: "text", text }));
  const shapes: Record<string, Shape[] | undefined> = {
    block: [{ kind: "statements" }, "typed"],
    stmt: [{ kind: "statements" }],
    ident: ["typed", { kind: "name" }],
    pat: [{ kind: "name" }, ...texts("Some(_)", "1")],
    pat_param: [{ kind: "name" }, ...texts("Some(_)", "1")],
    ty: ["type"],
    literal: texts("1", "true", '"a"'),
    path: texts("drop", "Some", "Box::new"),
    lifetime: texts("'label"),
    item: texts("fn item() {}"),
    meta: texts("inline"),
    vis: texts("pub"),
    tt: texts("1"),
  };
  return shapes[specifier] ?? ["typed"];
}

function product<T>(lists: readonly T[][]): T[][] {
  return lists.reduce<T[][]>(
    (rows, list) => rows.flatMap((row) => list.map((one) => [...row, one])).slice(0, MOST_SHAPES),
    [[]],
  );
}

class Prober {
  private readonly variables: Pick<Variable, "name" | "specifier">[];
  private readonly palette: Ty[];

  constructor(
    private readonly rule: RewriteRule,
    private readonly support: Support,
    private readonly options: RunOptions,
  ) {
    const scrutinee = rule.position === "pat" ? [{ name: SCRUTINEE, specifier: "expr" }] : [];
    this.variables = [...scrutinee, ...variablesOf(rule.matcher)];
    this.palette = paletteOf(support);
  }

  fits(surrounding: Surrounding): Fit[] {
    const fits: Fit[] = [];
    const counts = hasRepetition(this.rule.matcher) ? COUNTS : COUNTS.slice(0, 1);
    let probes = 0;
    for (const roles of this.candidates()) {
      // Each fit starts with other counts, so that all of them come up.
      const [first, second] = fits.length % 2 === 0 ? counts : counts.toReversed();
      const fit =
        this.probe(roles, first!, surrounding) ??
        (second && this.probe(roles, second, surrounding));
      if (fit) fits.push(fit);
      if (fits.length === MOST_FITS || ++probes === MOST_PROBES) break;
    }
    return fits;
  }

  /** First one type for all parts, then another for those after the first. */
  private *candidates(): Generator<Map<string, Role>> {
    const { palette, variables } = this;
    const pairs = [
      ...palette.map((type) => [type, type]),
      ...palette.slice(0, 4).flatMap((later) => palette.map((first) => [first, later])),
    ];
    const rows = product(variables.map(({ specifier }) => shapesOf(specifier)));
    const seen = new Set<string>();
    for (const [first, later] of pairs) {
      for (const row of rows) {
        const firstTyped = row.findIndex((shape) => typeof shape === "string");
        const roles = row.map((shape, at): Role => {
          const type = at === firstTyped ? first! : later!;
          if (shape === "type") return { kind: "text", text: this.spelled(type) };
          return shape === "typed" ? { kind: "value", type } : shape;
        });
        const key = JSON.stringify(
          roles.map((role) => ("type" in role ? showTy(role.type) : role)),
        );
        if (!seen.has(key)) yield new Map(roles.map((role, at) => [variables[at]!.name, role]));
        seen.add(key);
      }
    }
  }

  private spelled(type: Ty): string {
    return printType(this.support.spell.type(type));
  }

  /** A function whose parameters are the use's values, and are looked at again after it. */
  private program(
    roles: ReadonlyMap<string, Role>,
    counts: Counts,
    surrounding: Surrounding,
  ): string {
    const params = new Map<string, Ty>();
    const textOf = (
      variable: Pick<Variable, "name" | "specifier">,
      rounds: readonly number[],
    ): string => {
      const role = roles.get(variable.name)!;
      const name = `${this.prefixOf(variable.name)}${rounds.join("_")}`;
      if (role.kind === "text") return role.text;
      if (role.kind === "statements") return "{}";
      if (role.kind === "value") params.set(name, role.type);
      return variable.specifier === "block" ? `{ ${name} }` : name;
    };
    const use = fillMatcher(this.rule, {
      textOf,
      countOf: ({ operator }) => counts[operator],
    });
    let body = `${use};`;
    if (this.rule.position === "pat") {
      body = `match ${textOf(this.variables[0]!, [])} { ${use} => {} _ => {} }`;
    } else if (this.rule.position === "expr") {
      body = surrounding === "condition" ? `if ${use} {}` : `let probed = ${use};`;
    }
    const inputs = [...params].map(([name, type]) => `${name}: ${this.spelled(type)}`);
    const looks = [...params.keys()].map((name) => `let _ = &${name};`).join(" ");
    const placed = surrounding === "loop" ? `loop { ${body} break; }` : body;
    return `fn probe(${inputs.join(", ")}) { ${placed} ${looks} } fn main() {}`;
  }

  private prefixOf(variable: string): string {
    return `part${this.variables.findIndex(({ name }) => name === variable)}_`;
  }

  private probe(
    roles: ReadonlyMap<string, Role>,
    counts: Counts,
    surrounding: Surrounding,
  ): Fit | undefined {
    const { options, rule, support } = this;
    const syntax = { edition: options.edition ?? DEFAULT_EDITION, variants: variantsFor(options) };
    const parsed = orNoParse(() => parseFile(this.program(roles, counts, surrounding), syntax));
    if (!parsed) return undefined;
    let use: ast.ProposalUse | undefined;
    const macroCall = seeing<ast.MacroCall>((call) => (use = call.use ?? use));
    rewriting({ macroCall }).file(respanning(() => NO_SPAN).file(parsed));
    if (use?.rule !== rule) return undefined;

    const file = support.file(parsed.items as ast.FnItem[], DERIVABLE);
    const { program, result } = finish(check(file, options));
    if (!program?.runnable) return undefined;
    const effectOn = (variable: string): Effect => {
      const prefix = this.prefixOf(variable);
      const codes = result.diagnostics.flatMap(({ code, message }) =>
        message.includes(prefix) ? (code ?? "") : [],
      );
      if (codes.includes("E0382")) return "take";
      return codes.some((code) => /^E0(?:384|594|596)$/.test(code)) ? "write" : "read";
    };
    const learnt = [...roles].map(([name, role]): [string, Role] => [
      name,
      role.kind === "value" ? { ...role, effect: effectOn(name) } : role,
    ]);
    const body = builtMirOf(allDefs(program.crate).findLast(({ name }) => name === "probe")!);
    const probed = body?.locals.find(({ name }) => name === "probed")?.ty;
    return { use, roles: new Map(learnt), surrounding, type: probed && this.known(probed, roles) };
  }

  /** The probe has helper types of its own, so a type with one in it is found by its name. */
  private known(probed: Ty, roles: ReadonlyMap<string, Role>): Ty | undefined {
    const given = [...roles.values()].flatMap((role) => ("type" in role ? role.type : []));
    const near = [...given, ...given.flatMap(typesIn)].flatMap((type) => [
      type,
      refTo(type),
      refTo(type, MUTABLE),
      tupleTy([type, type]),
      ...["option::Option", "boxed::Box", "vec::Vec"].map((path) => stdType(path, type)),
    ]);
    const erased = erase(probed);
    const type = isCustom(erased) ? near.find((one) => showTy(one) === showTy(erased)) : erased;
    return type && type !== UNIT && isBuildable(type) ? type : undefined;
  }
}

/** An item that nothing calls would test nothing, so no place is sought for one. */
export function fitsOf(rule: RewriteRule, support: Support, options: RunOptions): Fit[] {
  if (rule.position === "item") return [];
  const prober = new Prober(rule, support, options);
  const surroundings: Surrounding[] = ["any"];
  if (rule.position === "expr") surroundings.push("condition");
  if (mayJump(rule)) surroundings.push("loop");
  for (const surrounding of surroundings) {
    const fits = prober.fits(surrounding);
    if (fits.length > 0) return fits;
  }
  return [];
}
