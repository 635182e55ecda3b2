import { FormatFault } from "../fault.js";
import { hostHeap } from "./heap.js";

/** Ends a call outright: no other path would need less. */
export class OutOfMemory extends FormatFault {
  constructor(reason = "the input needs more memory than the heap has left") {
    const text = "raise the heap's limit with --max-old-space-size, or read the data as records";
    super("limit", { reason, remedy: { text } });
  }
}

/** A message of fewer items never makes us look at the heap. */
const FIRST_ITEMS = 2048;
/** The most that one item is taken to need between two looks, and the bytes that count as one item. */
const ITEM_BYTES = 64 * 1024;
const BYTES_PER_ITEM = 1024;
/** From this many items, one step of a container's growth is too large to be noticed afterwards. */
export const LONG = 100_000;
/** V8 aborts on growing a list past this, and renumbers a map's keys at each one past that. */
const MOST_SLOTS = 2 ** 27 - 3;
const MOST_KEYS = 8_000_000;

/** Shares of the heap: where garbage is collected, what may then be left, and a call's own that is never refused. */
const COLLECT_AT = 0.96;
const MOST_LIVE = 0.94;
const NEGLIGIBLE = 0.02;
/** V8 aborts after four full collections in a row that leave the heap this full. */
const CROWDED = 0.8;
const MOST_CROWDED_COLLECTIONS = 2;

/** The slots that V8 gives a full list that has `length` items. */
const grown = (length: number): number => length + 1 + ((length + 1) >> 1) + 16;

const LIST_CAPACITIES = new Set<number>();
for (let capacity = 0; capacity < MOST_SLOTS; capacity = grown(capacity)) LIST_CAPACITIES.add(capacity);

const isPowerOfTwo = (count: number): boolean => (count & (count - 1)) === 0;

/** Watches the heap during one call, and refuses the input before the engine would abort the process. */
export class MemoryGuard {
  private itemsUntilLook = FIRST_ITEMS;
  private leastUsed = 0;
  private crowdedCollections = 0;
  private boxedLists: WeakSet<object> | undefined = undefined;

  /** Starts another call. */
  reset(): void {
    this.itemsUntilLook = FIRST_ITEMS;
    this.leastUsed = 0;
  }

  /** To be called for each part that is made. */
  count(): void {
    if (--this.itemsUntilLook < 0) this.need(0);
  }

  /** To be called before `list[index] = item`. */
  beforeItem(list: readonly unknown[], index: number, item: unknown): void {
    if (--this.itemsUntilLook < 0 || index >= LONG) this.beforeRareItem(list, index, item);
  }

  /** To be called before a key is set in a map that has `size` of them. Returns the size afterwards. */
  beforeEntry(map: object, size: number, key: string): number {
    this.count();
    if (size < LONG) return size + 1;
    if (Object.hasOwn(map, key)) return size;
    if (size >= MOST_KEYS && !/^\d+$/.test(key)) throw new OutOfMemory("a map has more keys than the engine can hold");
    // A table has 24 bytes for each slot, and doubles once it is two thirds full.
    const slots = size + (size >> 1);
    if (isPowerOfTwo(slots) || isPowerOfTwo(slots + 1)) this.need(slots * 24);
    return size + 1;
  }

  /** To be called before an item is added to a Set or Map, which doubles when it is full. */
  beforeMember(size: number): void {
    if (size >= LONG && isPowerOfTwo(size)) this.need(size * 28);
  }

  /** To be called before a string is made of UTF-8 bytes, or `copies` of them. */
  beforeText(bytes: Uint8Array, start: number, end: number, copies = 1): void {
    const most = (end - start) * 2 * copies;
    this.itemsUntilLook -= (most / BYTES_PER_ITEM) | 0;
    if (this.itemsUntilLook >= 0 || this.hasRoom(most, false)) return;
    this.need(sizeAsText(bytes, start, end) * copies);
  }

  /** To be called before so many bytes are allocated at once. */
  beforeBytes(bytes: number): void {
    this.itemsUntilLook -= 1 + ((bytes / BYTES_PER_ITEM) | 0);
    if (this.itemsUntilLook < 0) this.need(bytes);
  }

  private beforeRareItem(list: readonly unknown[], index: number, item: unknown): void {
    if (this.itemsUntilLook < 0) this.need(0);
    if (index < LONG) return;
    if (index >= list.length && LIST_CAPACITIES.has(index)) {
      if (grown(index) > MOST_SLOTS) throw new OutOfMemory("a list has more items than the engine can hold");
      this.need((grown(index) - index) * 8);
    }
    if (typeof item !== "number" && typeof list[index - 1] === "number") this.beforeBoxing(list, index);
  }

  /** A list of numbers alone holds them in place. The first other item makes an object of each fraction. */
  private beforeBoxing(list: readonly unknown[], length: number): void {
    this.boxedLists ??= new WeakSet();
    if (this.boxedLists.has(list)) return;
    this.boxedLists.add(list);
    let fractions = 0;
    for (let index = 0; index < length; index++) {
      const item = list[index];
      if (typeof item !== "number") return;
      if ((item | 0) !== item) fractions++;
    }
    if (fractions > 0) this.need(fractions * 16 + length * 12);
  }

  private need(bytes: number): void {
    if (!this.hasRoom(bytes, true)) throw new OutOfMemory();
  }

  private hasRoom(bytes: number, mayCollect: boolean): boolean {
    const heap = hostHeap();
    this.itemsUntilLook = 2 ** 29;
    if (!heap) return true;
    const { size } = heap;
    const used = heap.used();
    if (this.leastUsed === 0) this.crowdedCollections = 0;
    this.leastUsed = Math.min(this.leastUsed || used, used);
    this.itemsUntilLook = Math.max((size - used - bytes) / ITEM_BYTES, 256) | 0;
    // A program that has filled its heap by itself must still get its small messages.
    if (used + bytes < size * COLLECT_AT || used + bytes - this.leastUsed < size * NEGLIGIBLE) return true;
    if (!mayCollect || bytes > size) return false;

    const fits = (): boolean => heap.used() + bytes < size * MOST_LIVE;
    heap.collect("minor");
    if (fits()) return true;
    if (this.crowdedCollections >= MOST_CROWDED_COLLECTIONS) return false;
    heap.collect("major");
    if (heap.used() > size * CROWDED) this.crowdedCollections++;
    return fits();
  }
}

/** One byte for each character, or two if any is past Latin-1. */
function sizeAsText(bytes: Uint8Array, start: number, end: number): number {
  let units = 0;
  let width = 1;
  for (let at = start; at < end; at++) {
    const byte = bytes[at] as number;
    if (byte < 0x80 || byte >= 0xc0) units += byte >= 0xf0 ? 2 : 1;
    if (byte >= 0xc4) width = 2;
  }
  return units * width;
}
