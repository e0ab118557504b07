/** Everything about a law that is worked out once, before any case is generated. */
import type { RunOptions } from "../../machine/result.ts";
import { variantsFor } from "../../semantics/proposals/language.ts";
import type { LawHole } from "../../semantics/syntax/parse.ts";
import { printType } from "../../semantics/syntax/print.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Profile } from "../generate/draft.ts";
import { dialectsFor } from "../generate/proposals/dialect.ts";
import { Support } from "../generate/support.ts";
import { isSized } from "../generate/types/facts.ts";
import { I32 } from "../generate/types/shapes.ts";
import type { Effects } from "./effects.ts";
import { LAW_HELPERS, OPERATORS, tellingTypes } from "./helpers.ts";
import { demanded, type Law } from "./law.ts";
import type { TemplateTypes } from "./plain-case.ts";
import { type TemplateFacts, templateFacts } from "./template-facts.ts";
import { instancesFor, typingBy } from "./typing.ts";

export interface Plan extends TemplateFacts {
  readonly law: Law;
  readonly profile: Profile;
  /** The types that an untyped hole is often given, by their kind. */
  readonly telling: Readonly<Record<string, readonly Ty[]>>;
  /** Those of them that the templates take, if they do not take all. */
  readonly fitting: Ty[];
  /** Answers of the checker, by the types that they are about. */
  readonly instances: Map<string, readonly Ty[]>;
  readonly templateTypes: Map<string, TemplateTypes | undefined>;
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
  const typed = law.holes.filter(({ type }) => type);
  const support = new Support({
    items: law.items,
    reserved: new Set(law.source.text.match(/(?<![$\w])\w+/g)),
    types: typed.map(({ type }) => type!),
    helpers: LAW_HELPERS,
    optional: OPERATORS,
    options,
  });
  const dialects = dialectsFor({ ...options, with: spokenVariants(law) }, support);
  // A context that is rejected by itself says nothing about a law that compares two templates.
  const daring = law.form === "always" ? 35 : demanded(law, "compiles") ? 3 : 8;
  const landmarks = [...support.reserved].map(Number).filter((n) => Number.isInteger(n) && n > 2);
  const profile = { support, dialects, unsafe, daring, landmarks };
  const plan: Plan = {
    law,
    profile,
    telling: tellingTypes(support),
    fitting: [],
    instances: new Map(),
    templateTypes: new Map(),
    effects: new Map(),
    derives: new Set(),
    ...templateFacts(law),
  };
  return { ...plan, obstacle: obstacleTo(plan, options) };
}

function obstacleTo(plan: Plan, options: RunOptions): string | undefined {
  const { problem } = plan.profile.support;
  if (problem) return `its items or its holes' types cannot be used: ${problem}`;
  const { holes } = plan.law;
  const types = typingBy(plan, () => I32);
  if (!types) {
    const isBarren = (hole: LawHole): boolean =>
      !!hole.type &&
      instancesFor(
        plan,
        hole,
        hole.inner.map(() => I32),
      ).length === 0;
    const { name, type } = holes.find(isBarren) ?? holes.findLast((hole) => hole.type)!;
    const written = printType(type!, variantsFor(options));
    const how = "no literal or public function makes one";
    return `the generator cannot build values of type \`${written}\`, for \`${name}\`: ${how}`;
  }
  const [unsized] = [...types].find(([{ kind }, type]) => !isSized(type) && kind !== "place") ?? [];
  return unsized && `the type of \`${unsized.name}\` has no size`;
}
