/** A set of small integers. Copies share their unchanged chunks, so long bodies stay cheap. */

const CHUNK_WORDS = 32;
const CHUNK_SHIFT = 10;

/** The words, followed by the stamp of the one set that may change them. */
type Chunk = number[];

let stamps = 0;
function nextStamp(): number {
  return (stamps = (stamps % 0x3fffffff) + 1);
}

export class BitSet {
  private stamp = nextStamp();

  private constructor(private readonly chunks: Chunk[]) {}

  static empty(size: number): BitSet {
    const zeros: Chunk = [0];
    for (let words = Math.min(CHUNK_WORDS, (size + 31) >> 5); words > 0; words--) zeros.push(0);
    const chunks = [zeros];
    while (chunks.length << CHUNK_SHIFT < size) chunks.push(zeros);
    return new BitSet(chunks);
  }

  clone(): BitSet {
    this.stamp = nextStamp();
    return new BitSet(this.chunks.slice());
  }

  has(bit: number): boolean {
    return (this.chunks[bit >> CHUNK_SHIFT]![(bit >> 5) % CHUNK_WORDS]! & (1 << bit)) !== 0;
  }

  add(bit: number): void {
    if (!this.has(bit)) this.writable(bit >> CHUNK_SHIFT)[(bit >> 5) % CHUNK_WORDS]! |= 1 << bit;
  }

  delete(bit: number): void {
    if (this.has(bit)) this.writable(bit >> CHUNK_SHIFT)[(bit >> 5) % CHUNK_WORDS]! &= ~(1 << bit);
  }

  /** Ranges exclude `end`. */
  addRange(start: number, end: number): void {
    for (let bit = start; bit < end; bit++) this.add(bit);
  }

  deleteRange(start: number, end: number): void {
    for (let bit = start; bit < end; bit++) this.delete(bit);
  }

  /** The least member in the range, or -1. */
  firstInRange(start: number, end: number): number {
    let bit = start;
    while (bit < end) {
      const rest = this.chunks[bit >> CHUNK_SHIFT]![(bit >> 5) % CHUNK_WORDS]! >>> bit;
      if (rest !== 0) {
        bit += 31 - Math.clz32(rest & -rest);
        return bit < end ? bit : -1;
      }
      bit = (bit | 31) + 1;
    }
    return -1;
  }

  /** Adds the members of a set of the same size, and says whether any was new. */
  union(other: BitSet): boolean {
    let changed = false;
    for (let index = 0; index < this.chunks.length; index++) {
      const theirs = other.chunks[index]!;
      let ours = this.chunks[index]!;
      if (ours === theirs) continue;
      for (let word = 0; word < ours.length - 1; word++) {
        if ((theirs[word]! & ~ours[word]!) === 0) continue;
        ours = this.writable(index);
        ours[word]! |= theirs[word]!;
        changed = true;
      }
    }
    return changed;
  }

  private writable(index: number): Chunk {
    const chunk = this.chunks[index]!;
    if (chunk[chunk.length - 1] === this.stamp) return chunk;
    const copy = chunk.slice();
    copy[copy.length - 1] = this.stamp;
    return (this.chunks[index] = copy);
  }
}
