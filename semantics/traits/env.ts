/** What may be assumed while proving, and the caches that depend on it. */
import { defaultBodyAssumptions, predicatesOf } from "../items/queries.ts";
import type { Crate, Def } from "../names/def.ts";
import { defQuery } from "../names/query.ts";
import { eraseEscaping, predicateFlags } from "../types/binder.ts";
import { sharedCache } from "../types/intern.ts";
import type { Predicate, Ty } from "../types/ty.ts";
import { Has, isRegion } from "../types/ty.ts";
import { elaborate } from "./elaborate.ts";
import { normalizeAssumptions } from "./fulfill.ts";

/** Answers about erased terms without variables. A trait goal's key is `adtTy(trait, args)`. */
export class Answers {
  readonly holds = new Map<Ty, boolean>();
  readonly normalized = new Map<Ty, Ty>();
  readonly copy = new Map<Ty, boolean>();
  readonly needsDrop = new Map<Ty, boolean>();
  readonly freeze = new Map<Ty, boolean>();
  /** Whether a goal holds whatever its regions are. */
  readonly regionFree = new Map<Ty, boolean>();
}

export interface Env {
  readonly crate: Crate;
  /** Elaborated, with their regions. */
  readonly assumptions: readonly Predicate[];
  /** Whether an opaque type stands for its hidden type, as it does at run time. */
  readonly reveal: boolean;
  /** Some assumption names no parameter, and so may be false for everyone else. */
  readonly assumesGlobal: boolean;
  readonly answers: Answers;
}

function makeEnv(crate: Crate, assumptions: readonly Predicate[], reveal = false): Env {
  const assumesGlobal = assumptions.some(
    (bound) =>
      bound.kind !== "outlives" &&
      !bound.args.some((arg) => !isRegion(arg) && eraseEscaping(arg).flags & Has.Param),
  );
  return { crate, assumptions, reveal, assumesGlobal, answers: new Answers() };
}

const emptyEnvOfRoot = defQuery((root) => makeEnv(root.crate, []));
const monoEnvOfRoot = defQuery((root) => sharedCache(() => makeEnv(root.crate, [], true)));

/** No assumptions, and opaque types stay opaque. */
export function emptyEnv(crate: Crate): Env {
  return emptyEnvOfRoot(crate.root);
}

export function monoEnv(crate: Crate): Env {
  return monoEnvOfRoot(crate.root)();
}

/** Elaborates and normalises `predicates`. */
export function envAssuming(crate: Crate, predicates: readonly Predicate[]): Env {
  if (predicates.length === 0) return emptyEnv(crate);
  const env = makeEnv(crate, elaborate(predicates));
  const hasAlias = env.assumptions.some((bound) => predicateFlags(bound) & Has.Projection);
  return hasAlias ? makeEnv(crate, normalizeAssumptions(env)) : env;
}

export const envOf: (def: Def) => Env = defQuery((def) =>
  def.kind === "closure" && def.parent
    ? envOf(def.parent)
    : envAssuming(def.crate, [...predicatesOf(def), ...defaultBodyAssumptions(def)]),
);

const libraryAnswers = sharedCache(() => new Answers());

/**
 * By the orphan rule, no user's impl bears on a term that mentions only the library. That rule is
 * checked first, so only a crate with diagnostics can have broken it.
 */
function isLibraryOnly(env: Env, key: Ty): boolean {
  if (env.assumesGlobal || env.crate.diagnostics.length > 0) return false;
  return !key.owner && !(key.flags & (Has.Param | Has.Opaque | Has.Infer));
}

/** The longest-lived cache in which an answer about `key` is valid. */
export function answersFor(env: Env, key: Ty): Answers {
  return isLibraryOnly(env, key) && !(key.flags & Has.Projection) ? libraryAnswers() : env.answers;
}

/** As `answersFor`, for a projection whose own arguments are normalised. */
export function answersForAlias(env: Env, alias: Ty): Answers {
  return isLibraryOnly(env, alias) ? libraryAnswers() : env.answers;
}
