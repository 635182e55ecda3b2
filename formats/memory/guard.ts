import { FormatFault } from "../fault.js";
import { type Heap, heapNow } from "./heap.js";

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

/** The share of the heap that one call may take. V8 aborts after several collections in a row that leave more. */
const MOST_OWN = 0.85;
/** A heap that is this full after a call has added that much has been collected since, so it holds little garbage. */
const [CROWDED, MOST_OWN_IF_CROWDED] = [0.92, 1 / 3];

/** The slots that V8 gives a full list that has `length` items. */
const grown = (length: number): number => length + 1 + ((length + 1) >> 1) + 16;
const LIST_CAPACITIES = new Set<number>();
for (let capacity = 0; capacity < MOST_SLOTS; capacity = grown(capacity)) LIST_CAPACITIES.add(capacity);

export const isPowerOfTwo = (count: number): boolean => (count & (count - 1)) === 0;

/** What one call has added to the heap. What was there before may be garbage, and so is never held against it. */
interface Account {
  young: number;
  old: number;
  last: Heap | undefined;
  /** What a list of the keys of its long maps would take, and how much of that is kept free. */
  keyBytes: number;
  reserved: number;
  readonly boxedLists: WeakSet<object>;
}

/** Refuses an input before it would by itself make V8 abort the process. Outside a call it does nothing. */
class MemoryGuard {
  private itemsUntilLook = FIRST_ITEMS;
  private openCalls = 0;
  private account: Account | undefined = undefined;

  /** Must be paired with `leave`. A call within another is a part of that. */
  enter(): void {
    if (this.openCalls++ > 0) return;
    this.itemsUntilLook = FIRST_ITEMS;
    this.account = undefined;
  }

  leave(): void {
    this.openCalls--;
  }

  /** To be called for each part that is made, with its size if that may be large. */
  count(bytes = 0): void {
    this.itemsUntilLook -= 1 + ((bytes / BYTES_PER_ITEM) | 0);
    if (this.itemsUntilLook < 0) this.need(bytes);
  }

  /** To be called before `list[index] = item`. */
  beforeItem(list: readonly unknown[], index: number, item: unknown): void {
    if (--this.itemsUntilLook < 0 || index >= LONG) this.beforeRareItem(list, index, item);
  }

  /** To be called before a key is set in a map that has `size` of them. Returns the size afterwards. */
  beforeEntry(map: object, size: number, key: string): number {
    if (--this.itemsUntilLook < 0) this.need(0);
    if (size < LONG) return size + 1;
    if (Object.hasOwn(map, key)) return size;
    if (size >= MOST_KEYS && !/^\d+$/.test(key)) throw new OutOfMemory("a map has more keys than the engine can hold");
    if (this.account) this.account.keyBytes += key < ":" ? 56 : 16;
    // A table has 24 bytes for each slot, and doubles once it is two thirds full.
    const slots = size + (size >> 1);
    if (isPowerOfTwo(slots) || isPowerOfTwo(slots + 1)) this.grow(slots * 24);
    return size + 1;
  }

  /** Keeps room, for the rest of the call, to go through its long maps. V8 lists all of a map's keys at once, and makes a string of each index. */
  reserveForKeys(): void {
    if (!this.account?.keyBytes) return;
    this.account.reserved = this.account.keyBytes;
    this.need(0);
  }

  /** To be called before a string is made of UTF-8 bytes. */
  beforeText(bytes: Uint8Array, start: number, end: number): void {
    this.count(end - start < LONG ? end - start : sizeAsText(bytes, start, end));
  }

  private beforeRareItem(list: readonly unknown[], index: number, item: unknown): void {
    if (this.itemsUntilLook < 0) this.need(0);
    if (index < LONG) return;
    if (index >= list.length && LIST_CAPACITIES.has(index)) {
      if (grown(index) > MOST_SLOTS) throw new OutOfMemory("a list has more items than the engine can hold");
      this.grow((grown(index) - index) * 8);
    }
    // A list of numbers alone holds them in place. The first other item makes an object of each fraction.
    if (typeof item === "number" || typeof list[index - 1] !== "number" || this.account?.boxedLists.has(list)) return;
    this.account?.boxedLists.add(list);
    if (this.account && list.every((one) => typeof one === "number"))
      this.grow(list.reduce((bytes: number, one) => bytes + (((one as number) | 0) === one ? 0 : 28), 0));
  }

  /** A container that grows leaves its old storage behind, so the step is counted and not measured. */
  private grow(bytes: number): void {
    this.need(bytes);
    if (!this.account) return;
    this.account.old += bytes;
    this.account.last = undefined;
    this.itemsUntilLook = 1;
  }

  private need(bytes: number): void {
    const heap = this.openCalls > 0 ? heapNow() : undefined;
    this.itemsUntilLook = 2 ** 29;
    if (!heap) return;
    this.account ??= { young: 0, old: 0, last: undefined, keyBytes: 0, reserved: 0, boxedLists: new WeakSet() };
    const { account } = this;
    const { size } = heap;
    for (const space of ["young", "old"] as const)
      account[space] = Math.min(account[space] + Math.max(heap[space] - (account.last ?? heap)[space], 0), heap[space]);
    // What is young may all live, and one collection then makes it old.
    const isCrowded =
      heap.old + account.young > size * CROWDED && heap.old < size && account.old > size * MOST_OWN_IF_CROWDED;
    account.last = heap;
    this.itemsUntilLook = Math.max((size - heap.old - heap.young - bytes) / ITEM_BYTES, 256) | 0;
    if (isCrowded || account.young + account.old + account.reserved + bytes > size * MOST_OWN) throw new OutOfMemory();
  }
}

export const memory: MemoryGuard = /* @__PURE__ */ new MemoryGuard();

/** Runs one call under the guard. It takes no closure, which a small message would have to pay for. */
export function guarded<I, R>(call: { run(input: I): R }, input?: I): R {
  memory.enter();
  try {
    return call.run(input as I);
  } finally {
    memory.leave();
  }
}

/** Whether so many bytes are free for certain, with no need to watch. */
export function hasAmpleRoom(bytes: number): boolean {
  const heap = heapNow();
  return !heap || heap.young + heap.old + bytes < heap.size * MOST_OWN;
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
