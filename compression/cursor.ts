import { CUT_SHORT, corrupt } from "./fault.js";

/** Reads a container's fields from the front, and refuses to run past its end. */
export class Cursor {
  pos = 0;

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
  ) {}

  get isAtEnd(): boolean {
    return this.pos >= this.bytes.length;
  }

  check(holds: boolean, reason: string): void {
    if (!holds) throw corrupt(this.name, reason);
  }

  skip(size: number): void {
    this.pos += size;
    this.check(this.pos <= this.bytes.length, CUT_SHORT);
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
