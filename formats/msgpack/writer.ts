import { EXT_TIMESTAMP, ExtData, encodeTimestampExtension } from "@msgpack/msgpack";
import { Spare } from "../bytes/spare.js";
import { isWellFormed, SHORT_WRITE, writeUtf8 } from "../bytes/utf8.js";
import { ByteWriter } from "../bytes/writer.js";
import { fitsInt64, isBytes, isPlainObject, narrowInteger, type Tree } from "../tree.js";

const TWO_32 = 0x100000000;
/** The last instant that the four- and eight-byte timestamps reach, in seconds. */
const LAST_SHORT_TIMESTAMP = 2 ** 34 - 1;

function stringHeaderSize(length: number): number {
  return length < 32 ? 1 : length < 0x100 ? 2 : length < 0x10000 ? 3 : 5;
}

/** Writes each value in its smallest MessagePack form. */
class MsgpackWriter extends ByteWriter {
  null(): void {
    this.byte(0xc0);
  }

  boolean(value: boolean): void {
    this.byte(value ? 0xc3 : 0xc2);
  }

  /** Takes a safe integer. */
  int(value: number): void {
    if (value >= -32 && value < 0x80) this.byte(value);
    else if (value >= 0 && value < TWO_32) this.sized(0xcc, value);
    else this.wideInt(value);
  }

  number(value: number): void {
    if (Number.isSafeInteger(value)) this.int(value);
    else {
      const at = this.reserve(0);
      this.bytes[at] = 0xcb;
      // NaNs differ in their bits, and equal values must give equal bytes.
      if (Number.isNaN(value)) this.view.setBigUint64(at + 1, 0x7ff8000000000000n);
      else this.view.setFloat64(at + 1, value);
      this.pos = at + 9;
    }
  }

  string(value: string): void {
    const length = value.length;
    if (length <= SHORT_WRITE) {
      const at = this.reserve(0);
      const bytes = this.bytes;
      const start = length < 32 ? at + 1 : at + 2;
      let seen = 0;
      for (let index = 0; index < length; index++) {
        const code = value.charCodeAt(index);
        bytes[start + index] = code;
        seen |= code;
      }
      if (seen < 0x80) {
        if (length < 32) bytes[at] = 0xa0 | length;
        else this.view.setUint16(at, 0xd900 | length);
        this.pos = start + length;
        return;
      }
    }
    this.longString(value);
  }

  date(value: Date): void {
    const time = value.getTime();
    const seconds = Math.floor(time / 1000);
    if (seconds < 0 || seconds > LAST_SHORT_TIMESTAMP) {
      this.extension(EXT_TIMESTAMP, encodeTimestampExtension(new Date(time)) as Uint8Array);
      return;
    }
    const nanoseconds = (time - seconds * 1000) * 1e6;
    const at = this.reserve(0);
    const view = this.view;
    if (nanoseconds === 0 && seconds < TWO_32) {
      view.setUint16(at, 0xd6ff);
      view.setUint32(at + 2, seconds);
      this.pos = at + 6;
    } else {
      view.setUint16(at, 0xd7ff);
      view.setUint32(at + 2, (nanoseconds << 2) | (seconds / TWO_32));
      view.setUint32(at + 6, seconds);
      this.pos = at + 10;
    }
  }

  openList(count: number): void {
    if (count < 16) this.byte(0x90 | count);
    else this.sized(0xdb, count, 2);
  }

  openMap(count: number): void {
    if (count < 16) this.byte(0x80 | count);
    else this.sized(0xdd, count, 2);
  }

  tree(tree: Tree): void {
    if (typeof tree === "string") this.string(tree);
    else if (typeof tree === "number") this.number(tree);
    else if (typeof tree === "boolean") this.boolean(tree);
    else if (typeof tree === "bigint") this.bigint(tree);
    else if (tree === null) this.null();
    else if (Array.isArray(tree)) {
      this.openList(tree.length);
      for (let index = 0; index < tree.length; index++) this.tree(tree[index] as Tree);
    } else if (isPlainObject(tree)) {
      const keys = Object.keys(tree);
      this.openMap(keys.length);
      for (const key of keys) {
        this.string(key);
        this.tree(tree[key] as Tree);
      }
    } else if (isBytes(tree)) {
      this.sized(0xc4, tree.length);
      this.raw(tree);
    } else if (tree instanceof ExtData) this.extension(tree.type, tree.data as Uint8Array);
    else this.date(tree);
  }

  /** Writes `size` in one, two or four bytes, after the marker `first`, `first + 1` or `first + 2`. */
  private sized(first: number, size: number, leastWidth = 1): void {
    const at = this.reserve(0);
    if (size < 0x100 && leastWidth === 1) {
      this.view.setUint16(at, (first << 8) | size);
      this.pos = at + 2;
    } else if (size < 0x10000) {
      this.bytes[at] = first + 1;
      this.view.setUint16(at + 1, size);
      this.pos = at + 3;
    } else {
      this.bytes[at] = first + 2;
      this.view.setUint32(at + 1, size);
      this.pos = at + 5;
    }
  }

  private wideInt(value: number): void {
    const at = this.reserve(0);
    const view = this.view;
    if (value > 0 || value < -0x80000000) {
      view.setUint8(at, value > 0 ? 0xcf : 0xd3);
      view.setInt32(at + 1, Math.floor(value / TWO_32));
      view.setUint32(at + 5, value);
      this.pos = at + 9;
      return;
    }
    const width = value >= -0x80 ? 1 : value >= -0x8000 ? 2 : 4;
    view.setUint8(at, 0xd0 + (width >> 1));
    view.setInt32(at + 1, value << (32 - 8 * width));
    this.pos = at + 1 + width;
  }

  private bigint(value: bigint): void {
    const narrow = narrowInteger(value);
    if (typeof narrow === "number") this.int(narrow);
    else if (!fitsInt64(value)) throw new RangeError("MessagePack cannot hold an integer past 64 bits");
    else {
      this.byte(value > 0n ? 0xcf : 0xd3);
      this.view.setBigUint64(this.pos, value);
      this.pos += 8;
    }
  }

  private longString(value: string): void {
    // The header's size depends on the byte length: assume ASCII, and move the text if that was wrong.
    const at = this.reserve(value.length * 3);
    const start = at + stringHeaderSize(value.length);
    const length = writeUtf8(value, this.bytes, start);
    if (length !== value.length && !isWellFormed(value)) {
      throw new RangeError("MessagePack cannot hold a lone surrogate");
    }
    const finalStart = at + stringHeaderSize(length);
    if (finalStart !== start) this.bytes.copyWithin(finalStart, start, start + length);
    if (length < 32) this.byte(0xa0 | length);
    else this.sized(0xd9, length);
    this.pos = finalStart + length;
  }

  private extension(type: number, data: Uint8Array): void {
    const fixed = [1, 2, 4, 8, 16].indexOf(data.length);
    if (fixed >= 0) this.byte(0xd4 + fixed);
    else this.sized(0xc7, data.length);
    this.byte(type);
    this.raw(data);
  }
}

export const msgpackWriters: Spare<MsgpackWriter> = new Spare(() => new MsgpackWriter());
