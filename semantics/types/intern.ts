/** Hash-consing. A term lives in the table of the user's crate that it mentions, else globally. */
import { LimitExceeded } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import type { Crate, Def } from "../names/def.ts";
import type { Arg, Interned, RegionData, TyData } from "./ty.ts";
import { Has } from "./ty.ts";

interface Entry {
  readonly term: Arg;
  readonly head: number;
  readonly parts: readonly Arg[];
  readonly next: Entry | undefined;
}

export type InternTable = Map<number, Entry>;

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
function newTerm<D extends TyData | RegionData>(
  data: D,
  flags: number,
  owner: Crate | undefined,
  size: number,
): D & Interned {
  const none = undefined;
  const term = {
    kind: data.kind,
    id: nextId++,
    flags,
    owner,
    size,
    def: none,
    args: none,
    region: none,
    mutable: none,
    target: none,
    items: none,
    item: none,
    length: none,
    inputs: none,
    output: none,
    unsafe: none,
    sig: none,
    upvars: none,
    principal: none,
    assoc: none,
    autoTraits: none,
    index: none,
    depth: none,
    name: none,
    value: none,
    sort: none,
    bits: none,
    signed: none,
  };
  return Object.assign<Interned, D>(term, data);
}

/** A term that exists once by construction, such as `bool` or a numbered variable. */
export function leaf<D extends TyData | RegionData>(data: D, flags = 0): D & Interned {
  const variable = data.kind === "infer" || data.kind === "regionVar" ? HAS_VARIABLE : 0;
  return newTerm(data, flags | variable, undefined, 1);
}

/** `head` and `parts` must determine `data`. `def` is a definition that `head` stands for. */
export function intern<D extends TyData>(
  data: D,
  head: number,
  parts: readonly Arg[],
  def?: Def,
): D & Interned {
  let hash = head | 0;
  let flags = data.kind === "projection" ? Has.Projection : data.kind === "opaque" ? Has.Opaque : 0;
  let size = 1;
  let owner: Crate | undefined = def && !def.crate.isLibrary ? def.crate : undefined;
  for (const part of parts) {
    hash = (Math.imul(hash, 0x9e3779b1) + part.id) | 0;
    flags |= part.flags;
    size += part.size;
    owner ??= part.owner;
  }
  hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
  const table = owner ? owner.types : flags & HAS_VARIABLE ? scratch : permanent;
  const first = table.get(hash);
  for (let entry = first; entry; entry = entry.next) {
    if (entry.head === head && sameParts(entry.parts, parts)) return entry.term as D & Interned;
  }
  if (size > LIMITS.typeSize) throw new LimitExceeded("the size of a type", LIMITS.typeSize);
  const term = newTerm(data, flags, owner, size);
  table.set(hash, { term, head, parts, next: first });
  return term;
}
