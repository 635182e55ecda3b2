import type { ReadOptions } from "../format.js";
import { noteKey } from "../key-order.js";
import { addEntry } from "../memory/containers.js";
import { memory } from "../memory/guard.js";
import type { Tree, TreeMap } from "../tree.js";
import type { NodeBuffer } from "./buffer.js";
import { allocate, asBuffer, nodeBuffer, viewOf } from "./buffer.js";
import { decodeShortText, isAscii, LONGEST_SHORT_TEXT } from "./short-text.js";
import { readUtf8 } from "./utf8.js";

/** Copying a small input costs less than making a DataView of it. */
const SCRATCH_SIZE = 4096;
/** Follows a copied input. It starts no value in any format, so nothing stale is read. */
const END_MARK = 0xc1;
/**
 * Cutting short strings from one longer one costs a third of making each. V8 may keep the
 * longer one alive for a cut, which is why it is no longer than this.
 */
const WINDOW_SIZE = 1024;
/** From this size of input, the memory that its strings keep counts for more than the time to make them. */
const LARGE_INPUT = 4 * 1024 * 1024;
/** V8 copies a cut that is no longer than this. */
const LONGEST_COPIED = 12;
const RECENT_SLOTS = 1024;

/** A position in the input, which is reused from call to call. */
export class ByteInput {
  private readonly scratch: Uint8Array = allocate(SCRATCH_SIZE);
  private readonly scratchView: DataView = viewOf(this.scratch);
  bytes: Uint8Array = this.scratch;
  view: DataView = this.scratchView;
  pos = 0;
  end = 0;
  options: ReadOptions = { maxDepth: 0, maxBytes: 0 };
  /** A stretch of the input as Latin-1 text, and where it starts. */
  private window = "";
  private windowStart = 0;
  /** For a large input, short strings that have been read, so that equal ones are one. */
  private recent: string[] | undefined = undefined;

  open(input: Uint8Array, options: ReadOptions): void {
    if (input.length < SCRATCH_SIZE) {
      this.scratch.set(input);
      this.scratch[input.length] = END_MARK;
    } else {
      this.bytes = asBuffer(input);
      this.view = viewOf(input);
      if (input.length >= LARGE_INPUT) this.recent = new Array(RECENT_SLOTS).fill("");
    }
    this.pos = 0;
    this.end = input.length;
    this.options = options;
  }

  addEntry(map: TreeMap, size: number, key: string, item: Tree): number {
    if (this.options.keyOrder) noteKey(map, key);
    return addEntry(map, size, key, item);
  }

  /** Decodes part of the input. Returns undefined for invalid UTF-8. */
  protected utf8(start: number, end: number): string | undefined {
    if (!nodeBuffer || end - start > LONGEST_SHORT_TEXT) {
      memory.beforeText(this.bytes, start, end);
      return readUtf8(this.bytes, start, end);
    }
    return isAscii(this.view, start, end) ? this.ascii(start, end) : decodeShortText(this.bytes, start, end);
  }

  /** To be called before a text of so many characters is made of the input's, as by undoing escapes. */
  protected beforeCopy(length: number): void {
    memory.count(length * 2);
  }

  /** Decodes a part that is known to be ASCII. */
  protected ascii(start: number, end: number): string {
    if (!nodeBuffer || end - start > LONGEST_SHORT_TEXT) return this.utf8(start, end) as string;
    return this.recent ? this.compact(start, end, this.recent) : this.cut(start, end);
  }

  private compact(start: number, end: number, recent: string[]): string {
    if (end - start > LONGEST_COPIED) return (this.bytes as NodeBuffer).latin1Slice(start, end);
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + (this.bytes[at] as number)) | 0;
    const [slot, text] = [hash & (RECENT_SLOTS - 1), this.cut(start, end)];
    if (recent[slot] !== text) recent[slot] = text;
    return recent[slot] as string;
  }

  private cut(start: number, end: number): string {
    if (start < this.windowStart || end > this.windowStart + this.window.length) {
      this.window = (this.bytes as NodeBuffer).latin1Slice(
        start,
        Math.min(Math.max(start + WINDOW_SIZE, end), this.end),
      );
      this.windowStart = start;
    }
    return this.window.substring(start - this.windowStart, end - this.windowStart);
  }

  /** Lets go of the input. */
  close(): void {
    this.window = "";
    this.recent = undefined;
    this.bytes = this.scratch;
    this.view = this.scratchView;
  }
}
