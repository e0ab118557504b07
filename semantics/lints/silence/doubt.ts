import type { Span } from "../../span.ts";

/** Reports code on which a lint that is not modelled may warn. `what` names the lint or the code. */
export type Doubt = (what: string, span: Span) => void;
