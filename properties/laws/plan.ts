/** Everything about a law that is worked out once, before any case is generated. */
import type { RunOptions } from "../../machine/result.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { printType } from "../../semantics/syntax/print.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import { canMake } from "../generate/api/makers.ts";
import { dialectsNamed } from "../generate/dialects/dialects.ts";
import type { Profile } from "../generate/draft.ts";
import { Support } from "../generate/support.ts";
import { isCopy, isSized, needsDrop } from "../generate/types/facts.ts";
import type { Effects } from "./effects.ts";
import { demanded, type Law, typeSource } from "./law.ts";
import { type TemplateFacts, templateFacts } from "./template-facts.ts";

export interface Plan extends TemplateFacts {
  readonly law: Law;
  readonly profile: Profile;
  /** The types that the law gives its holes. */
  readonly written: ReadonlyMap<LawHole, Ty>;
  /** For each `var` hole. */
  readonly effects: Map<LawHole, Effects>;
  /** The traits that the templates need of the helper types. */
  readonly derives: Set<string>;
  /** Why no case can be generated, if none can. */
  readonly obstacle?: string;
}

/** Both sides get the same context, so it has no syntax that only one of them knows. */
function spokenVariants({ settings }: Law): string[] {
  const names = settings.flatMap(({ variants }) =>
    variants
      .filter(
        ({ name, productions = [] }) =>
          productions.length === 0 || settings.every(({ options }) => options.with?.includes(name)),
      )
      .map(({ name }) => name),
  );
  return [...new Set(names)];
}

export function planLaw(law: Law, options: RunOptions, unsafe: boolean): Plan {
  const dialects = dialectsNamed(spokenVariants(law));
  const typed = law.holes.filter(({ type }) => type);
  const support = new Support({
    items: law.items,
    reserved: new Set(law.source.text.match(/(?<![$\w])\w+/g)),
    types: typed.map(({ type }) => type!),
    options,
  });
  // A context that is rejected by itself says nothing about a law that compares two templates.
  const daring = law.form === "always" ? 35 : demanded(law, "compiles") ? 3 : 8;
  const landmarks = [...support.reserved].map(Number).filter((n) => Number.isInteger(n) && n > 2);
  const profile = { support, dialects, unsafe, daring, landmarks };
  const written = new Map<LawHole, Ty>();
  const plan = {
    law,
    profile,
    written,
    effects: new Map(),
    derives: new Set<string>(),
    ...templateFacts(law),
  };
  if (support.problem) {
    return {
      ...plan,
      obstacle: `its items or its holes' types cannot be used: ${support.problem}`,
    };
  }
  for (const [at, hole] of typed.entries()) {
    const type = support.writtenType(at);
    if (type && canMake(type)) {
      written.set(hole, type);
      continue;
    }
    const name = printType(hole.type!, variantsFor(options));
    const how = "no literal or public function makes one";
    const obstacle = `the generator cannot build values of type \`${name}\`, for \`${hole.name}\`: ${how}`;
    return { ...plan, obstacle };
  }
  const unsized = law.holes.find((hole) => {
    const type = written.get(typeSource(law, hole));
    return type && !isSized(type) && hole.kind !== "place";
  });
  return unsized ? { ...plan, obstacle: `the type of \`${unsized.name}\` has no size` } : plan;
}

/** Whether the type meets the conditions on all holes that take their type from this one. */
export function suits({ law }: Plan, source: LawHole, type: Ty): boolean {
  return law.holes.every(
    (hole) =>
      typeSource(law, hole) !== source ||
      (demanded(law, "copy", hole.name) !== !isCopy(type) &&
        demanded(law, "needs_drop", hole.name) !== !needsDrop(type)),
  );
}
