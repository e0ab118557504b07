/** What the evaluation of a constant or a static may not do to other statics. */
import type { Instance } from "../instances/instance.ts";
import { type Allocation, describeAllocation } from "../memory/allocation.ts";
import { undefinedBehavior } from "../memory/faults.ts";
import type { Observer } from "../memory/memory.ts";

const ignore = (): void => {};

function forbidding(verb: string): (allocation: Allocation) => void {
  return (allocation) => {
    if (!allocation.isStatic || allocation.readOnly) return;
    undefinedBehavior("other", `it ${verb} the mutable static ${describeAllocation(allocation)}`);
  };
}

const IN_STATIC: Observer = {
  allocate: ignore,
  read: ignore,
  write: forbidding("writes to"),
  free: ignore,
  implied: ignore,
};

const IN_CONSTANT: Observer = { ...IN_STATIC, read: forbidding("reads") };

export function constantRules({ body }: Instance): Observer {
  return body.def.kind === "static" ? IN_STATIC : IN_CONSTANT;
}
