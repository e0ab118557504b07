/** A recorded run, as plain data for the reports. Each step holds only what it changed. */
import type { ModelName } from "./aliasing/model.ts";
import type { Position, Verdict } from "./result.ts";

export interface TraceLocation {
  readonly id: number;
  /** A variable's name, or a description such as `temporary` or `heap 1`. */
  readonly name: string;
  readonly kind: "variable" | "temporary" | "heap" | "static";
  readonly type: string;
  /** For a local: its function, and which call of it. */
  readonly frame?: { readonly id: number; readonly function: string; readonly thread: number };
}

/** One scalar inside a location. */
export interface TraceCell {
  /** Such as `.0` or `[2]`; empty where the location is one scalar. */
  readonly path: string;
  readonly offset: number;
  readonly text: string;
  readonly pointsTo?: {
    readonly location: number;
    readonly offset: number;
    readonly tag: number;
    /** The pointer has no permission left for the byte that it points to. */
    readonly lost?: true;
  };
}

export interface TraceItem {
  readonly tag: number;
  readonly permission: string;
  readonly protected?: boolean;
  /** Under Tree Borrows. */
  readonly parent?: number;
}

export interface TracePermissions {
  readonly start: number;
  readonly end: number;
  /** A stack from the bottom, or a tree with parents first. */
  readonly items: readonly TraceItem[];
}

/** The new state of a location. What is absent stays as it was. */
export interface TraceChange {
  readonly location: number;
  readonly cells?: readonly TraceCell[];
  readonly permissions?: readonly TracePermissions[];
  readonly freed?: boolean;
}

export interface TraceStep {
  readonly thread: number;
  /** How many steps the machine had taken before this one. */
  readonly machineStep?: number;
  /** In the innermost frame of the user's code. */
  readonly at: Position;
  /** The library function in which the step happened, if it did. */
  readonly library?: string;
  /** What happened, in the user's names: "`r` borrows `x` mutably". */
  readonly text: string;
  /** The aliasing rules that fired. */
  readonly rules?: readonly string[];
  readonly changes: readonly TraceChange[];
  readonly output?: string;
  /** How many steps before this one were left out. `changes` covers them too. */
  readonly skipped?: number;
}

/** How the explored executions of a threaded program branch and merge. Node 0 is the start. */
export interface ScheduleGraph {
  readonly nodes: readonly {
    readonly outcome?: { readonly verdict: Verdict; readonly stdout: string };
    /** For a node on the traced execution: its step. */
    readonly step?: number;
  }[];
  readonly edges: readonly {
    readonly from: number;
    readonly to: number;
    readonly thread: number;
    readonly text: string;
    readonly line: number;
    readonly traced: boolean;
  }[];
  /** Executions that are not drawn. */
  readonly omitted: number;
}

export interface Trace {
  readonly model: ModelName | "none";
  readonly locations: readonly TraceLocation[];
  /** The user's name for each tag that occurs. */
  readonly tags: Readonly<Record<number, string>>;
  readonly steps: readonly TraceStep[];
  /** The step that matters: the UB or panic, else the last with the most to see. */
  readonly focus: number;
  /** For UB: the location and pointer at fault, and the step that took its permission. */
  readonly fault?: {
    readonly location?: number;
    readonly tag?: number;
    /** The first byte at fault. */
    readonly offset?: number;
    readonly lostAt?: number;
  };
  readonly schedules?: ScheduleGraph;
}
