/** Typed arrays are slow to make, so small blocks are cut from shared chunks and reused. */
import { Block, Mark } from "./block.ts";

const GRAIN = 8;
const LARGEST_POOLED = 256;
const CHUNK_SIZE = 16 * 1024;
const MOST_KEPT = 1024;

const spare: Block[][] = Array.from({ length: LARGEST_POOLED / GRAIN + 1 }, () => []);
let chunk = new Uint8Array(0);
let chunkView = new DataView(chunk.buffer);
let used = 0;

/** The block of whatever has no bytes, or has them no longer. */
export const EMPTY_BLOCK = new Block(chunk, chunkView, 0, 0);

/** A block of at least this size, uninitialised. */
export function takeBlock(size: number): Block {
  if (size === 0) return EMPTY_BLOCK;
  if (size > LARGEST_POOLED) {
    const bytes = new Uint8Array(size * 2);
    return new Block(bytes, new DataView(bytes.buffer), 0, size);
  }
  const grains = Math.ceil(size / GRAIN);
  const reused = spare[grains]!.pop();
  if (reused) {
    reused.mark(0, size, Mark.UNINITIALIZED);
    return reused;
  }
  const capacity = grains * GRAIN;
  if (used + capacity * 2 > chunk.length) {
    chunk = new Uint8Array(CHUNK_SIZE);
    chunkView = new DataView(chunk.buffer);
    used = 0;
  }
  const block = new Block(chunk, chunkView, used, capacity);
  used += capacity * 2;
  return block;
}

export function returnBlock(block: Block): void {
  if (block.capacity === 0 || block.capacity > LARGEST_POOLED) return;
  block.provenance = undefined;
  const blocks = spare[block.capacity / GRAIN]!;
  if (blocks.length < MOST_KEPT) blocks.push(block);
}
