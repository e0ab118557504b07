export const SCHEMA = 1;

/** Recorded for the drawings. They are left out, so that `--html` does not change the JSON. */
const DRAWING_DATA = new Set(["trace", "loans"]);

/** Characters that JSON lets through, though a terminal or a line reader acts on them. */
const UNSAFE_IN_A_LINE = /[\u007f-\u009f\u2028\u2029]/g;

/** The same for the run that an error prevented. */
const EXPLANATION = new Set(["explain", "prevented"]);

export function jsonLine(
  result: object,
  asked: { trace?: boolean; explain?: boolean } = {},
): string {
  const omits = (key: string): boolean =>
    (!asked.trace && DRAWING_DATA.has(key)) || (!asked.explain && EXPLANATION.has(key));
  const text = JSON.stringify({ schema: SCHEMA, ...result }, (key, value: unknown) =>
    omits(key) ? undefined : value,
  );
  const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${text.replace(UNSAFE_IN_A_LINE, escape)}\n`;
}
