/** Hash-consing. A term lives in the table of the user's crate that it mentions, else globally. */
import { LimitExceeded } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import type { Crate, Def } from "../names/def.ts";
import type { Arg, Interned, RegionData, TyData } from "./ty.ts";
import { Has } from "./ty.ts";

interface Entry extends Interned {
  readonly head: number;
  readonly parts: readonly Arg[];
  /** The next term with the same hash. */
  readonly next: Entry | undefined;
}

export type InternTable = Map<number, Entry>;

/** A term whose constructor may still have to fill in its fields. */
type Draft<D> = { -readonly [K in keyof D]: D[K] } & Interned;

const permanent: InternTable = new Map();
/** Terms with variables, which only mean something while one body is being checked. */
let scratch: InternTable = new Map();
const SCRATCH_CAPACITY = 50_000;
const HAS_VARIABLE = 1 << 16;
let nextId = 1;

/** Call between programs, so that a campaign's memory stays flat. */
export function releaseScratchTerms(): void {
  if (scratch.size > SCRATCH_CAPACITY) scratch = new Map();
}

function sameParts(left: readonly Arg[], right: readonly Arg[]): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) {
    if (left[index] !== right[index]) return false;
  }
  return true;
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
  head: number,
  parts: readonly Arg[],
  next: Entry | undefined,
): Entry {
  const term = {
    kind,
    id: nextId++,
    flags,
    owner,
    size,
    head,
    parts,
    next,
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
  return Object.assign(blank(data.kind, flags | variable, undefined, 1, 0, [], undefined), data);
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
  let owner: Crate | undefined = def && !def.crate.isLibrary ? def.crate : undefined;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index]!;
    hash = (Math.imul(hash, 0x9e3779b1) + part.id) | 0;
    flags |= part.flags;
    size += part.size;
    owner ??= part.owner;
  }
  hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
  const table = owner ? owner.types : flags & HAS_VARIABLE ? scratch : permanent;
  const first = table.get(hash);
  let entry = first;
  while (entry && !(entry.head === head && sameParts(entry.parts, parts))) entry = entry.next;
  if (!entry) {
    if (size > LIMITS.typeSize) throw new LimitExceeded("the size of a type", LIMITS.typeSize);
    table.set(hash, (entry = blank(kind, flags, owner, size, head, parts, first)));
  }
  return entry as Interned as Draft<Extract<TyData, { kind: K }>>;
}
