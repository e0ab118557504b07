/** A scalar's invalid values, in which an enclosing enum can keep its tag. */

export interface Niche {
  readonly offset: number;
  readonly size: number;
  /** The valid values, inclusive. The range may wrap around. */
  readonly start: bigint;
  readonly end: bigint;
}

function truncate(niche: Niche, value: bigint): bigint {
  return BigInt.asUintN(niche.size * 8, value);
}

export function available(niche: Niche | undefined): bigint {
  return niche ? truncate(niche, niche.start - niche.end - 1n) : 0n;
}

export function nonZeroNiche(size: number): Niche {
  return { offset: 0, size, start: 1n, end: (1n << BigInt(size * 8)) - 1n };
}

/**
 * Takes `count` invalid values from one end of the valid range, the end from which zero is
 * reached where possible. Returns the first of them and the niche that is left.
 */
export function reserve(niche: Niche, count: bigint): { first: bigint; rest: Niche } | undefined {
  if (count > available(niche)) return undefined;
  const { start, end } = niche;
  const newEnd = truncate(niche, end + count);
  let downwards = false;
  if (start <= end) {
    const nearerToZero = start <= truncate(niche, -1n) - end;
    downwards = nearerToZero ? count <= start : newEnd >= 1n && newEnd <= start;
  }
  if (!downwards) return { first: truncate(niche, end + 1n), rest: { ...niche, end: newEnd } };
  const first = truncate(niche, start - count);
  return { first, rest: { ...niche, start: first } };
}
