import { CUT_SHORT, corrupt } from "./fault.js";

/** Reads a container's fields from the front, and refuses to run past its end. */
export class Cursor {
  pos = 0;
  /** Whether the last fault was only that the bytes end, which more of them could mend. */
  ranOut = false;

  constructor(
    readonly name: string,
    public bytes: Uint8Array,
  ) {}

  get isAtEnd(): boolean {
    return this.pos >= this.bytes.length;
  }

  check(holds: boolean, reason: string): void {
    if (!holds) throw corrupt(this.name, reason);
  }

  need(isThere: boolean): void {
    this.ranOut = !isThere;
    this.check(isThere, CUT_SHORT);
  }

  skip(size: number): void {
    this.pos += size;
    this.need(this.pos <= this.bytes.length);
  }

  uint(size: number, order: "big" | "little" = "little"): number {
    this.skip(size);
    let value = 0;
    for (let index = 0; index < size; index++) {
      value = value * 256 + (this.bytes[order === "big" ? this.pos - size + index : this.pos - 1 - index] as number);
    }
    return value;
  }
}
