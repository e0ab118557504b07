/**
 * The optimised machine. It runs a body that passes have rewritten, and puts a shortcut in a rule's
 * place wherever it knows one. Nothing here may change a verdict, a kind of UB or the output.
 */
import { bug } from "../../semantics/diagnostics.ts";
import type { BlockId, Place, Statement, Terminator } from "../../semantics/mir/mir.ts";
import type { Instance } from "../instances/instance.ts";
import { load, loadVariant } from "../rules/places.ts";
import { PlainCode } from "../rules/plain.ts";
import { Engine, type Enter, type Instruction, type Run } from "../state/code.ts";
import type { Frame } from "../state/frame.ts";
import type { Location, Use } from "../state/location.ts";
import { type Compute, Source, Target } from "../state/source.ts";
import { quickEntry } from "./calls.ts";
import type { Expressions } from "./expressions.ts";
import { Heat } from "./hot.ts";
import { firstWithEffect } from "./jumps.ts";
import { needsNoTags } from "./library-retags.ts";
import { propagated, type Propagated } from "./propagate.ts";
import { shortcut } from "./shortcuts.ts";
import { findPlace, variantInSlot } from "./slots.ts";
import { clearStaleReferences } from "./stale.ts";

export interface Tuning {
  /** The program has no `unsafe` code, and the borrow checker found nothing in it. */
  readonly safe: boolean;
  /** After how many calls in one run a library function is tightened. */
  readonly hotCalls: number;
}

export class FastCode extends PlainCode {
  /** Enters without retagging the arguments. Made on first use. */
  enterUntagged: Enter | undefined = undefined;
  readonly heat = new Heat();

  constructor(
    engine: Engine,
    instance: Instance,
    { body, memoryLocals }: Propagated,
    readonly tuning: Tuning,
    /** Its references keep their parents' tags, except from or to a raw pointer or `Box`. */
    readonly untagged: boolean,
    /** In a tightened body: the locals that are computed where they are used. */
    readonly expressions?: Expressions,
  ) {
    super(engine, instance, body, memoryLocals);
  }

  override translate(node: Statement | Terminator, at: Instruction): Run {
    return shortcut(this, node, at) ?? super.translate(node, at);
  }

  override translateEntry(): Enter {
    return quickEntry(this, true);
  }

  override instructionAt(block: BlockId, index = 0): Instruction {
    const first = firstWithEffect(this, block, index);
    return super.instructionAt(first.block, first.index);
  }

  override locate(place: Place, use: Use): Location {
    const found = findPlace(this, place, use);
    return found instanceof Source ? bug("the address of a slot") : found;
  }

  override load(place: Place): Source {
    const found = findPlace(this, place, "reading");
    return found instanceof Source ? found : load(found);
  }

  override store(place: Place): Target {
    if (place.projection.length > 0 || this.inMemory(place.local)) return super.store(place);
    return new Target(this.layoutOfLocal(place.local), place.local, undefined);
  }

  override loadVariant(place: Place): Compute {
    const found = findPlace(this, place, "reading");
    return found instanceof Source ? variantInSlot(found) : loadVariant(found);
  }

  override forgetStale(frame: Frame): void {
    clearStaleReferences(frame);
  }
}

export function fastEngine(tuning: Tuning): Engine {
  return new Engine((engine, instance) => {
    const untagged = needsNoTags(instance, tuning.safe);
    return new FastCode(engine, instance, propagated(instance.body, untagged), tuning, untagged);
  });
}

const HOT_CALLS = 1000;

export const FAST = fastEngine({ safe: false, hotCalls: HOT_CALLS });
export const FAST_FOR_SAFE_CODE = fastEngine({ safe: true, hotCalls: HOT_CALLS });
