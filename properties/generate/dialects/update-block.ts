/** `value ☃ { .field = …; }` on tuples and structs. */
import { make } from "../../../semantics/syntax/build.ts";
import { updateBlockOf, updateMemberOf } from "../../../semantics/variants/update-block.ts";
import { isBuildable } from "../api/makers.ts";
import { construct } from "../construct.ts";
import { isStruct, openVariantsOf } from "../types/facts.ts";
import { typesIn } from "../types/shapes.ts";
import { value } from "../values.ts";
import type { Dialect } from "./dialect.ts";

export const updateBlock: Dialect = {
  value(g, type) {
    const struct = isStruct(type) ? openVariantsOf(type)[0]!.fields : [];
    const tuple = typesIn(type).map((item, at) => ({ name: String(at), type: item }));
    const fields = (type.kind === "tuple" ? tuple : struct).filter((part) =>
      isBuildable(part.type),
    );
    if (fields.length === 0 || g.choices.percent(40)) return undefined;
    const base = construct(g, type, 0);
    const edited = g.choices.pick(fields);
    const member = updateMemberOf(make.field(base, edited.name));
    const edit = make.assign(member, value(g, edited.type, 0));
    return updateBlockOf(base, make.blockExpr([make.statement(edit)]));
  },
};
