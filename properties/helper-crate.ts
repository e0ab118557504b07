/** The helper types of generated programs, checked once and not again in each program. */
import type { RunOptions } from "../machine/result.ts";
import { checkAst } from "../machine/run.ts";
import { required } from "../semantics/diagnostics.ts";
import type { Crate } from "../semantics/names/def.ts";
import { finish } from "../semantics/staged.ts";
import type * as ast from "../semantics/syntax/ast.ts";
import { make } from "../semantics/syntax/build.ts";
import { sharedCache } from "../semantics/types/intern.ts";

/** A whole program. `helpers` has those of its items that many programs share, and may have more. */
export interface GeneratedFile extends ast.SourceFile {
  readonly helpers?: ast.SourceFile;
}

/** The crate keeps the instances that programs make of its types, so it is replaced now and then. */
const MOST_TERMS = 5_000;

const crates = sharedCache(() => new WeakMap<ast.SourceFile, Crate>());

function crateOf(helpers: ast.SourceFile, { edition }: RunOptions): Crate {
  const known = crates().get(helpers);
  if (known && known.types.count <= MOST_TERMS) return known;
  const items = [...helpers.items, make.fn("main", [], undefined, make.block([]))];
  const { accepted, program } = finish(checkAst({ ...helpers, items }, { edition }));
  const { crate } = required(accepted ? program : undefined, "accepted helper types");
  crates().set(helpers, crate);
  return crate;
}

/** The program's own part, and the crate that it builds on. Each `helpers` has one edition. */
export function withoutHelpers(
  file: GeneratedFile,
  options: RunOptions,
): { own: ast.SourceFile; base?: Crate } {
  const { helpers, span, attrs } = file;
  // A variant may change what the helpers mean.
  if (!helpers || options.with?.length) return { own: file };
  const items = file.items.filter((item) => !helpers.items.includes(item));
  if (items.length === file.items.length) return { own: file };
  return { own: { span, attrs, items }, base: crateOf(helpers, options) };
}
