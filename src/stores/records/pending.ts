import { allocate } from "../../../formats/bytes/buffer.js";
import type { Splitter } from "../../../formats/records/framing.js";

/** The bytes that have arrived and not yet been taken. */
export class Pending {
  private buffer: Uint8Array = allocate(0);
  private start = 0;
  private end = 0;

  get size(): number {
    return this.end - this.start;
  }

  add(chunk: Uint8Array): void {
    if (this.end + chunk.length > this.buffer.length) {
      const { buffer, size } = this;
      // Doubling keeps a record that spans many chunks linear.
      if (size + chunk.length > buffer.length / 2) this.buffer = allocate((size + chunk.length) * 2);
      this.buffer.set(buffer.subarray(this.start, this.end));
      this.start = 0;
      this.end = size;
    }
    this.buffer.set(chunk, this.end);
    this.end += chunk.length;
  }

  /** The next whole record, which stays valid until the next `add`. */
  take(splitter: Splitter, isLast: boolean): Uint8Array | undefined {
    const length = this.size > 0 ? splitter.next(this.buffer.subarray(this.start, this.end), isLast) : -1;
    if (length < 0) return undefined;
    this.start += length;
    return this.buffer.subarray(this.start - length, this.start);
  }

  /** Undoes the latest `take`. */
  putBack(record: Uint8Array): void {
    this.start -= record.length;
  }
}
