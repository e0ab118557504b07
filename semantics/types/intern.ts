/**
 * Hash-consing. A term with variables lives in the table of the body that is being checked; any
 * other in that of the user's crate that it mentions, or else globally.
 */
import { LimitExceeded } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import type { Crate, Def } from "../names/def.ts";
import { COST, spendWork } from "../work.ts";
import { type Entry, TermTable, WeakTermTable } from "./term-table.ts";
import type { Arg, Interned, RegionData, TyData } from "./ty.ts";
import { Has } from "./ty.ts";

/** A term whose constructor may still have to fill in its fields. */
type Draft<D> = { -readonly [K in keyof D]: D[K] } & Interned;

let shared = new TermTable();
const retired = new WeakTermTable();
/** Far more than one program needs, and about 50 MB with the code and answers for them. */
const SHARED_CAPACITY = 32_000;
let scratch = new TermTable();
const HAS_VARIABLE = 1 << 16;
let nextId = 1;

/** Call between programs, to free the terms with variables that no body's table took. */
export function releaseScratchTerms(): void {
  scratch = new TermTable();
}

/**
 * Lets go of the library's instances, such as `Vec<(u8, bool)>`, once earlier programs have left
 * many of them. Call it only when no program is being checked or run.
 */
export function releaseSharedTerms(capacity = SHARED_CAPACITY): void {
  if (shared.count <= capacity) return;
  retired.absorb(shared);
  shared = new TermTable();
}

/** A cache about terms that mention no user's crate. It starts afresh when those are released. */
export function sharedCache<T>(make: () => T): () => T {
  let madeFor = shared;
  let cache: T | undefined;
  return () => {
    if (cache === undefined || madeFor !== shared) [cache, madeFor] = [make(), shared];
    return cache;
  };
}

/** Terms with variables are comparable only if they were made with the same `table`. */
export function withScratchTerms<T>(table: TermTable, work: () => T): T {
  const outer = scratch;
  scratch = table;
  try {
    return work();
  } finally {
    scratch = outer;
  }
}

/**
 * Every term has every field, so that all have one hidden class: `kind` and `flags` are read in
 * the inner loops of each phase.
 */
function blank(
  kind: Arg["kind"],
  flags: number,
  owner: Crate | undefined,
  size: number,
  reach: number,
  head: number,
  parts: readonly Arg[],
  hash: number,
): Entry {
  const term = {
    kind,
    id: nextId++,
    flags,
    owner,
    size,
    reach,
    head,
    parts,
    hash,
    next: undefined,
    def: undefined,
    args: undefined,
    region: undefined,
    mutable: undefined,
    target: undefined,
    items: undefined,
    item: undefined,
    length: undefined,
    inputs: undefined,
    output: undefined,
    unsafe: undefined,
    sig: undefined,
    upvars: undefined,
    principal: undefined,
    assoc: undefined,
    autoTraits: undefined,
    index: undefined,
    depth: undefined,
    name: undefined,
    value: undefined,
    sort: undefined,
    bits: undefined,
    signed: undefined,
  };
  return term;
}

/** A term that exists once by construction, such as `bool` or a numbered variable. */
export function leaf<D extends TyData | RegionData>(data: D, flags = 0): D & Interned {
  const variable = data.kind === "infer" || data.kind === "regionVar" ? HAS_VARIABLE : 0;
  const reach = data.kind === "bound" ? data.depth + 1 : 0;
  return Object.assign(blank(data.kind, flags | variable, undefined, 1, reach, 0, [], 0), data);
}

/**
 * The one term with this `head` and these `parts`, which must determine its fields: the caller
 * writes those. `def` is a definition that `head` stands for.
 */
export function intern<K extends TyData["kind"]>(
  kind: K,
  head: number,
  parts: readonly Arg[],
  def?: Def,
): Draft<Extract<TyData, { kind: K }>> {
  let hash = head | 0;
  let flags = kind === "projection" ? Has.Projection : kind === "opaque" ? Has.Opaque : 0;
  let size = 1;
  let reach = 0;
  let owner: Crate | undefined = def && !def.crate.isLibrary ? def.crate : undefined;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index]!;
    hash = (Math.imul(hash, 0x9e3779b1) + part.id) | 0;
    flags |= part.flags;
    // A closure repeats its item's arguments in its captures, which would double at each `map`.
    size = kind === "closure" ? Math.max(size, part.size + 1) : size + part.size;
    if (part.reach > reach) reach = part.reach;
    // A crate is freed before its base.
    if (!owner || part.owner?.base === owner) owner = part.owner;
  }
  hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
  const table = flags & HAS_VARIABLE ? scratch : owner ? owner.types : shared;
  let entry = table.find(hash, head, parts);
  if (!entry) {
    spendWork(COST.newTerm);
    if (size > LIMITS.typeSize) throw new LimitExceeded("the size of a type", LIMITS.typeSize);
    if (kind === "fnPtr" && reach > 0) reach--;
    if (table === shared) entry = retired.find(hash, head, parts);
    table.add((entry ??= blank(kind, flags, owner, size, reach, head, parts, hash)));
  }
  return entry as Interned as Draft<Extract<TyData, { kind: K }>>;
}
