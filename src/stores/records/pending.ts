import type { Splitter } from "../../../formats/records/framing.js";
import { isSpace } from "../../../formats/text.js";
import { Position } from "./position.js";

/** The bytes that have arrived and not yet been taken. */
export class Pending {
  private memory = new ArrayBuffer(0);
  private start = 0;
  private end = 0;
  /** Lines are counted only when bytes are dropped or an error asks, and have been up to here. */
  private counted = 0;
  private readonly position: Position | undefined;

  constructor(isText: boolean) {
    this.position = isText ? new Position() : undefined;
  }

  get size(): number {
    return this.end - this.start;
  }

  add(chunk: Uint8Array): void {
    if (this.end + chunk.length > this.memory.byteLength) {
      const rest = this.bytes(this.start, this.end);
      const size = rest.length + chunk.length;
      this.positionAtStart();
      // Doubling keeps a record that spans many chunks linear.
      if (size > this.memory.byteLength / 2) this.memory = new ArrayBuffer(size * 2);
      this.bytes(0, rest.length).set(rest);
      this.start = this.counted = 0;
      this.end = rest.length;
    }
    this.bytes(this.end, this.end + chunk.length).set(chunk);
    this.end += chunk.length;
  }

  /** The next whole record, which stays valid until the next `add`. It is pending until it is passed. */
  next(splitter: Splitter, isLast: boolean): Uint8Array | undefined {
    const length = this.size > 0 ? splitter.next(this.all(), isLast) : -1;
    return length < 0 ? undefined : this.bytes(this.start, this.start + length);
  }

  pass(record: Uint8Array): void {
    this.start += record.length;
  }

  /** Passes records that in text take one whole line each. */
  passLines(count: number, size: number): void {
    if (count === 0) return;
    this.positionAtStart()?.passLines(count);
    this.counted = this.start += size;
  }

  all(): Uint8Array {
    return this.bytes(this.start, this.end);
  }

  /** In text, space may come first. */
  get mayStartRecord(): boolean {
    return !this.position || !isSpace(this.all()[0]);
  }

  /** Where the pending bytes start, if they are text. */
  positionAtStart(): Position | undefined {
    this.position?.pass(this.bytes(this.counted, this.start));
    this.counted = this.start;
    return this.position;
  }

  /** This is several times as quick as a Buffer's `subarray`. */
  private bytes(start: number, end: number): Uint8Array {
    return new Uint8Array(this.memory, start, end - start);
  }
}
