/** Everything about a law that is worked out once, before any case is generated. */
import type { RunOptions } from "../../machine/result.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { dialectsNamed } from "../generate/dialects/dialects.ts";
import type { Profile } from "../generate/draft.ts";
import { type GenType, isSized } from "../generate/gen-type.ts";
import { Support } from "../generate/support.ts";
import { UnknownType } from "../generate/type-table.ts";
import type { Effects } from "./effects.ts";
import { demanded, type Law, typeSource } from "./law.ts";
import { type TemplateFacts, templateFacts } from "./template-facts.ts";

export interface Plan extends TemplateFacts {
  readonly law: Law;
  readonly profile: Profile;
  /** The types that the law gives its holes. */
  readonly written: ReadonlyMap<LawHole, GenType>;
  /** For each `var` hole. */
  readonly effects: Map<LawHole, Effects>;
  /** The traits that the templates need of the helper types. */
  readonly derives: Set<string>;
  /** Why no case can be generated, if none can. */
  readonly obstacle?: string;
}

export function planLaw(law: Law, options: RunOptions, unsafe: boolean): Plan {
  const dialects = dialectsNamed(options.with);
  const support = new Support({
    items: law.items,
    reserved: new Set(law.source.text.match(/(?<![$\w])\w+/g)),
    references: dialects.flatMap(({ reference }) => reference ?? []),
  });
  // A context that is rejected by itself says nothing about a law that compares two templates.
  const daring = law.form === "always" ? 35 : demanded(law, "compiles") ? 3 : 8;
  const landmarks = [...support.reserved].map(Number).filter((n) => Number.isInteger(n) && n > 2);
  const profile = { support, dialects, unsafe, daring, landmarks };
  const written = new Map<LawHole, GenType>();
  const plan = {
    law,
    profile,
    written,
    effects: new Map(),
    derives: new Set<string>(),
    ...templateFacts(law),
  };
  for (const hole of law.holes) {
    try {
      if (hole.type) written.set(hole, support.table.read(hole.type));
    } catch (error) {
      if (!(error instanceof UnknownType)) throw error;
      return { ...plan, obstacle: `${error.message}, for \`${hole.name}\`` };
    }
  }
  const unsized = law.holes.find((hole) => {
    const type = written.get(typeSource(law, hole));
    return type && !isSized(type) && hole.kind !== "place";
  });
  return unsized ? { ...plan, obstacle: `the type of \`${unsized.name}\` has no size` } : plan;
}

/** Whether the type meets the conditions on all holes that take their type from this one. */
export function suits({ law }: Plan, source: LawHole, type: GenType): boolean {
  return law.holes.every(
    (hole) =>
      typeSource(law, hole) !== source ||
      (demanded(law, "copy", hole.name) !== !type.copy &&
        demanded(law, "needs_drop", hole.name) !== !type.drops),
  );
}
