/** What works on a float's bits. Its arithmetic is the host's. */
import { magnitude } from "../memory/floats.ts";
import type { Value } from "../memory/value.ts";
import type { IntrinsicTable } from "../state/intrinsic.ts";

export const FLOATS: IntrinsicTable = {
  float_abs: () => (_, float: Value) => magnitude(float),
};
