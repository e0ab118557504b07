/**
 * Threads spawned in a row with the same code and values are twins, and make their first moves in
 * order. That loses nothing while nobody tells them apart. To notice anyone who does, all twins
 * count as spawned with the first and joined with the last: relying on more shows up as a race.
 */
import type { Layout } from "../layout/layout.ts";
import { partsOf } from "../memory/aggregates.ts";
import { Pointer, RawBytes, type Value } from "../memory/value.ts";
import type { Actor } from "./actor.ts";
import { type Clock, DAWN, join } from "./clock.ts";
import type { Operation } from "./operation.ts";
import type { World } from "./world.ts";

export interface Recipe {
  /** What must be identical: the code, the scope and the name. */
  readonly identity: readonly unknown[];
  readonly layout: Layout;
  readonly value: Value;
}

export class Twins {
  readonly members: Actor[] = [];
  /** Something has told its first member from other threads. */
  singledOut = false;
  result: Value | undefined = undefined;
  joined = 0;
  finishes: Clock = DAWN;

  constructor(
    readonly recipe: Recipe,
    readonly start: Clock,
  ) {}
}

/** Shared references to one place are alike, though each has a tag of its own. */
function alike(layout: Layout, first: Value, second: Value): boolean {
  if (layout.size === 0) return true;
  if (layout.shape === "pointer" && first instanceof Pointer && second instanceof Pointer) {
    const shared = layout.ty.kind === "ref" && !layout.ty.mutable;
    const samePlace = first.allocation === second.allocation && first.offset === second.offset;
    return samePlace && first.metadata === second.metadata && (shared || first.tag === second.tag);
  }
  if (typeof first !== "object" || first instanceof RawBytes) return Object.is(first, second);
  if (layout.shape === "enum" && (first as Value[])[0] !== (second as Value[])[0]) return false;
  const others = partsOf(layout, second);
  return partsOf(layout, first).every((part, at) =>
    alike(part.layout, part.value, others[at]!.value),
  );
}

/** The twins that the next thread of `parent` belongs to. */
export function twinsFor(world: World, parent: Actor, recipe: Recipe): Twins {
  if (parent.joining) world.refute("symmetry");
  const twins = world.assumptions.symmetry ? parent.spawning : undefined;
  const same =
    twins?.recipe.identity.every((part, at) => part === recipe.identity[at]) &&
    alike(recipe.layout, twins.recipe.value, recipe.value);
  if (!twins || !same) return (parent.spawning = new Twins(recipe, parent.clock));
  if (twins.singledOut) world.refute("symmetry");
  world.relied.add("symmetry");
  return twins;
}

export function singleOut(world: World, { twins }: Actor): void {
  if (!twins) return;
  twins.singledOut = true;
  if (twins.members.length > 1) world.refute("symmetry");
}

export function noteResult(world: World, actor: Actor, layout: Layout, result: Value): void {
  const { twins } = actor;
  if (twins && !alike(layout, (twins.result ??= result), result)) singleOut(world, actor);
}

/** Synchronises `joiner` with a thread that finished at `finish`. */
export function noteJoin(world: World, joiner: Actor, { twins }: Actor, finish: Clock): void {
  if (joiner.joining && joiner.joining !== twins) world.refute("symmetry");
  if (!twins) return joiner.acquire(finish);
  if (twins.joined > 0 && joiner.joining !== twins) world.refute("symmetry");
  twins.singledOut = true;
  twins.finishes = join(twins.finishes, finish);
  joiner.joining = ++twins.joined < twins.members.length ? twins : undefined;
  if (!joiner.joining) joiner.acquire(twins.finishes);
}

/** Called before each operation. */
export function noteMove(world: World, actor: Actor, operation: Operation): void {
  if (operation.blind) return;
  if ("joins" in operation) actor.spawning = undefined;
  else interrupt(world, actor);
}

/** The actor does something that depends on which twins it has spawned or joined so far. */
export function interrupt(world: World, actor: Actor): void {
  actor.spawning = undefined;
  if (actor.joining) world.refute("symmetry");
}

export function awaitsElder({ elder, pending }: Actor): boolean {
  return elder !== undefined && elder.firstMove === undefined && !pending?.blind;
}
