/** The bodies that the machine runs. The build has compiled the library's commonest already. */
import type { Def } from "../names/def.ts";
import { defQuery } from "../names/query.ts";
import { BodyReader } from "./image/body-reader.ts";
import { DATA, INDEX } from "./image/library.generated.ts";
import type { Body } from "./mir.ts";
import { builtMirOf, elaboratedMirOf } from "./queries.ts";

const precompiled = new BodyReader({ index: INDEX, data: DATA });

/** Undefined if the body has errors in its types or patterns. */
export const executableMirOf = defQuery((def: Def): Body | undefined => {
  const known = def.crate.isLibrary ? precompiled.bodyOf(def) : undefined;
  return known ?? (builtMirOf(def) && elaboratedMirOf(def));
});
