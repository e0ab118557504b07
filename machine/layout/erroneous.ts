/** A constant needs code whose errors are already reported. */
export class ErroneousProgram extends Error {}
