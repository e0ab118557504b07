/** What works on a float's bits. Its arithmetic is the host's. */
import { magnitude } from "../values/floats.ts";
import type { Value } from "../values/value.ts";
import type { IntrinsicTable } from "./intrinsic.ts";

export const FLOATS: IntrinsicTable = {
  float_abs: () => (_, float: Value) => magnitude(float),
};
