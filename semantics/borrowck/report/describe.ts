/** Places in the user's names. */
import { variantsOf } from "../../items/queries.ts";
import type { Body, Place } from "../../mir/mir.ts";
import { placeTy } from "../../mir/places.ts";
import { referenceKeyword } from "../../types/added-references.ts";
import { upvarAt } from "../places.ts";

/** The name of the shortest prefix that has one, and that prefix's length. */
function describeRoot(body: Body, place: Place): [string | undefined, number] {
  for (let length = Math.min(3, place.projection.length); length > 0; length--) {
    const upvar = upvarAt(body, place, length);
    if (upvar !== undefined) return [body.closure!.upvars[upvar]!.name, length];
  }
  const { name, role, span } = body.locals[place.local]!;
  if (role?.kind === "staticRef") return [role.def.name, 1];
  // To the user, a variable inside a library macro such as `pin!` is a temporary.
  if (span.expansion?.external) return [undefined, 0];
  return [name, role?.kind === "guardRef" ? 1 : 0];
}

/** Undefined for a temporary, or a part of one. */
export function describePlace(body: Body, place: Place): string | undefined {
  const [root, start] = describeRoot(body, place);
  if (root === undefined) return undefined;
  let text = root;
  let variant = 0;
  for (let index = start; index < place.projection.length; index++) {
    const step = place.projection[index]!;
    if (step.kind === "deref") {
      text = `*${text}`;
      continue;
    }
    if (referenceKeyword(placeTy(body, place, index))) continue;
    // Fields and indices look through pointers by themselves.
    text = text.replace(/^\*+/, "");
    if (step.kind === "field") {
      const base = placeTy(body, place, index);
      const fields = base.kind === "adt" ? variantsOf(base.def)[variant]?.fields : undefined;
      text += `.${fields?.[step.index]?.name ?? step.index}`;
    } else if (step.kind !== "downcast") text += step.kind === "index" ? "[_]" : "[..]";
    variant = step.kind === "downcast" ? step.variant : 0;
  }
  return text;
}

export function quotePlace(body: Body, place: Place, otherwise = "value"): string {
  const text = describePlace(body, place);
  return text === undefined ? otherwise : `\`${text}\``;
}
