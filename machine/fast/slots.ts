/** Which locals need memory. The others, which no pointer can reach, stay in their frame's slots. */
import type { Body, Local, Place } from "../../semantics/mir/mir.ts";

const known = new WeakMap<Body, readonly Local[]>();

export function memoryLocalsOf(body: Body): readonly Local[] {
  let locals = known.get(body);
  if (!locals) known.set(body, (locals = findMemoryLocals(body)));
  return locals;
}

function findMemoryLocals(body: Body): Local[] {
  const found = new Set<Local>();
  const addressed = ({ local, projection }: Place): void => {
    if (!projection.some((step) => step.kind === "deref")) found.add(local);
  };
  // Values are immutable, so a part is written in memory.
  const written = (place: Place): void => {
    if (place.projection.length > 0) addressed(place);
  };
  for (const { statements, terminator } of body.blocks) {
    for (const statement of statements) {
      if (statement.kind !== "assign") continue;
      const { place, value } = statement;
      written(place);
      if (value.kind === "rawPtr" || (value.kind === "ref" && value.borrow !== "fake")) {
        addressed(value.place);
      }
    }
    if (terminator.kind === "call") written(terminator.destination);
  }
  return [...found];
}
