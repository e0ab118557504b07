/** A body with its generic arguments: what a call, a function pointer or a constant stands for. */
import { bug } from "../../semantics/diagnostics.ts";
import { type Body, RETURN_PLACE } from "../../semantics/mir/mir.ts";
import type { Args, Ty } from "../../semantics/types/ty.ts";
import { mono } from "../layout/mono.ts";

/** Shims and drop glue are bodies that the machine made itself. */
export type InstanceKind = "function" | "shim" | "dropGlue" | "constant" | "mutableConstant";

export class Instance {
  readonly isUser: boolean;
  /** What each engine has made of it. */
  readonly codes: unknown[] = [];
  private readonly promoteds: Instance[] = [];

  constructor(
    readonly body: Body,
    readonly args: Args,
    readonly kind: InstanceKind,
    /** The instance whose promoted constant this is. */
    private readonly parent?: Instance,
  ) {
    this.isUser = kind !== "shim" && kind !== "dropGlue" && !body.def.crate.isLibrary;
  }

  get isConstant(): boolean {
    return this.kind === "constant" || this.kind === "mutableConstant";
  }

  get inputs(): Ty[] {
    const { locals, argCount } = this.body;
    return locals.slice(1, argCount + 1).map(({ ty }) => mono(ty, this.args));
  }

  get output(): Ty {
    return mono(this.body.locals[RETURN_PLACE]!.ty, this.args);
  }

  promoted(index: number): Instance {
    const body = this.body.promoteds[index];
    if (!body) return this.parent?.promoted(index) ?? bug("no such promoted constant");
    return (this.promoteds[index] ??= new Instance(body, this.args, "constant", this));
  }
}
