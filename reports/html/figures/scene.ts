/** Replays a trace up to one step. */
import type {
  Trace,
  TraceCell,
  TraceLocation,
  TracePermissions,
} from "../../../machine/trace-format.ts";

export interface LocationState {
  readonly location: TraceLocation;
  readonly cells: readonly TraceCell[];
  readonly permissions: readonly TracePermissions[];
  readonly freed: boolean;
}

export type Scene = ReadonlyMap<number, LocationState>;

/** A step, with the state after it and the state that the reader saw before it. */
export interface Moment {
  readonly trace: Trace;
  readonly index: number;
  readonly scene: Scene;
  readonly before: Scene;
  /** Whether this is the step with the undefined behaviour. */
  readonly isFault: boolean;
}

function sceneAt(trace: Trace, index: number): Scene {
  const scene = new Map<number, LocationState>();
  const locations = new Map(trace.locations.map((location) => [location.id, location]));
  for (const { changes } of trace.steps.slice(0, index + 1)) {
    for (const change of changes) {
      const location = locations.get(change.location);
      const old = scene.get(change.location);
      if (!location) continue;
      scene.set(change.location, {
        location,
        cells: change.cells ?? old?.cells ?? [],
        permissions: change.permissions ?? old?.permissions ?? [],
        freed: change.freed ?? false,
      });
    }
  }
  return scene;
}

/** The steps on offer. The library's are hidden until asked for, unless the story needs them. */
export function shownSteps({ steps, focus, fault }: Trace, withLibrary: boolean): number[] {
  const isKey = (index: number): boolean =>
    index === focus || index === fault?.lostAt || index === steps.length - 1;
  return steps.flatMap(({ library, skipped }, index) =>
    withLibrary || library === undefined || skipped || isKey(index) ? index : [],
  );
}

export function momentAt(trace: Trace, index: number, withLibrary: boolean): Moment {
  const previous = shownSteps(trace, withLibrary).findLast((step) => step < index) ?? -1;
  const isFault = trace.fault !== undefined && index === trace.focus;
  return { trace, index, scene: sceneAt(trace, index), before: sceneAt(trace, previous), isFault };
}

/** Why a pointer can no longer be used, if it cannot. */
export function lossOf(
  scene: Scene,
  { pointsTo }: TraceCell,
): "dangling" | "no permission" | undefined {
  const target = pointsTo && scene.get(pointsTo.location);
  if (!target) return undefined;
  if (target.freed) return "dangling";
  return pointsTo.lost ? "no permission" : undefined;
}

export function outputUpTo({ steps }: Trace, index: number): string {
  return steps
    .slice(0, index + 1)
    .map(({ output }) => output ?? "")
    .join("");
}
