/** Where allocations lie. Every run of a program gets the same addresses. */
import { alignUp } from "../layout/layout.ts";
import type { Allocation } from "./allocation.ts";

const FIRST_ADDRESS = 0x20000;
/**
 * So many freed blocks of one size wait their turn, so that a stale address is seldom valid again.
 */
const QUARANTINE = 32;

export class Addresses {
  private next = FIRST_ADDRESS;
  /** By size and alignment, oldest first. */
  private freed: Map<string, number[]> | undefined = undefined;
  /** In the order of their addresses. */
  private readonly exposed: Allocation[] = [];

  /** No address is better aligned than it must be. */
  fresh(size: number, align: number): number {
    const address = alignUp(this.next, align < 8 ? 16 : align * 2) + align;
    this.next = address + size;
    return address;
  }

  onHeap(size: number, align: number): number {
    const waiting = this.freed?.get(`${size} ${align}`);
    return waiting && waiting.length > QUARANTINE ? waiting.shift()! : this.fresh(size, align);
  }

  /** Lets a later block have this one's address. */
  recycle({ size, align, address }: Allocation): void {
    this.freed ??= new Map();
    const key = `${size} ${align}`;
    if (!this.freed.has(key)) this.freed.set(key, []);
    this.freed.get(key)!.push(address);
  }

  expose(allocation: Allocation): void {
    if (!allocation.exposed) this.exposed.splice(this.rank(allocation.address), 0, allocation);
    allocation.exposed = true;
  }

  /** The exposed allocation that has this address or ends at it; of several, the latest. */
  exposedAt(address: number): Allocation | undefined {
    const allocation = this.exposed[this.rank(address) - 1];
    return allocation && address <= allocation.address + allocation.size ? allocation : undefined;
  }

  /** How many exposed allocations start at or below the address. */
  private rank(address: number): number {
    let low = 0;
    let high = this.exposed.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.exposed[middle]!.address <= address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
