import { viewOf } from "../bytes/buffer.js";
import { CountedReader, TWO_32 } from "../counted/reader.js";
import { FormatFault, tooLarge } from "../fault.js";
import type { Problem } from "../problem.js";
import { type Tree, timestampAt } from "../tree.js";
import { extensionOf, TIMESTAMP } from "./extensions.js";
import { MSGPACKR_RECORDS, startsMsgpackrRecord } from "./msgpackr.js";

/** Reads the scalars of MessagePack. */
export abstract class MsgpackScalars extends CountedReader {
  /** Where a record of msgpackr seems to start. It is to blame for any fault that follows. */
  protected recordAt = -1;

  override takeUndefined(): boolean {
    const { bytes, pos } = this;
    if (bytes[pos] !== 0xd4 || bytes[pos + 1] !== 0 || bytes[pos + 2] !== 0) return false;
    this.payload(2);
    return true;
  }

  takeNull(): boolean {
    if (this.bytes[this.pos] !== 0xc0) return false;
    this.pos++;
    return true;
  }

  boolean(): boolean | undefined {
    const marker = this.bytes[this.pos];
    if (marker !== 0xc2 && marker !== 0xc3) return undefined;
    this.pos++;
    return marker === 0xc3;
  }

  int(): number | undefined {
    const marker = this.bytes[this.pos] as number;
    if (marker < 0x80) {
      this.pos++;
      return marker;
    }
    if (marker === 0xce) return this.view.getUint32(this.payload(4));
    if (marker === 0xcd) return this.view.getUint16(this.payload(2));
    return this.rareInt(marker);
  }

  number(): number | undefined {
    return this.bytes[this.pos] === 0xcb ? this.view.getFloat64(this.payload(8)) : this.int();
  }

  /** One that is no UTF-8 is not plainly a string. */
  string(): string | undefined {
    const { pos } = this;
    const start = this.takeStr();
    if (start < 0) return undefined;
    const text = this.utf8(start, this.pos);
    if (text === undefined) this.pos = pos;
    return text;
  }

  /** Steps over a str and returns where its bytes start, or else -1. */
  protected takeStr(): number {
    const marker = this.bytes[this.pos] as number;
    let length = marker - 0xa0;
    if (length >= 0 && length < 32) this.pos++;
    else if (marker >= 0xd9 && marker <= 0xdb) length = this.size(marker - 0xd9);
    else return -1;
    return this.take(length);
  }

  date(): Date | undefined {
    const { bytes, view, pos } = this;
    const marker = bytes[pos];
    if ((marker !== 0xd6 && marker !== 0xd7) || bytes[pos + 1] !== 0xff) return undefined;
    if (marker === 0xd6) return new Date(view.getUint32(this.payload(5) + 1) * 1000);
    const high = view.getUint32(this.payload(9) + 1);
    return this.timestamp((high & 3) * TWO_32 + view.getUint32(pos + 6), high >>> 2);
  }

  kind(): "string" | "number" | "boolean" | "null" | "array" | "object" | undefined {
    const marker = this.bytes[this.pos] as number;
    if (marker < 0x80 || marker >= 0xe0 || (marker >= 0xca && marker <= 0xd3)) return "number";
    if (marker < 0x90 || marker >= 0xde) return "object";
    if (marker < 0xa0 || marker >= 0xdc) return "array";
    if (marker < 0xc0 || marker >= 0xd9) return "string";
    if (marker === 0xc0) return "null";
    return marker === 0xc2 || marker === 0xc3 ? "boolean" : undefined;
  }

  protected fail(reason: string, offset: number, extent?: Problem["extent"]): never {
    const problem =
      this.recordAt < 0 ? { offset, reason, extent } : { offset: this.recordAt, reason: MSGPACKR_RECORDS };
    throw new FormatFault("syntax", { format: "MessagePack", ...problem });
  }

  protected override cutShort(needed: number): never {
    const { maxBytes } = this.options;
    if (needed > maxBytes) throw tooLarge(`the length declared before byte ${this.pos}`, maxBytes);
    return super.cutShort(needed);
  }

  private rareInt(marker: number): number | undefined {
    const view = this.view;
    if (marker >= 0xe0) return view.getInt8(this.take(1));
    if (marker === 0xcc) return view.getUint8(this.payload(1));
    if (marker === 0xd0) return view.getInt8(this.payload(1));
    if (marker === 0xd1) return view.getInt16(this.payload(2));
    if (marker === 0xd2) return view.getInt32(this.payload(4));
    if (marker !== 0xcf && marker !== 0xd3) return undefined;
    const at = this.payload(8);
    const value = (marker === 0xcf ? view.getUint32(at) : view.getInt32(at)) * TWO_32 + view.getUint32(at + 4);
    if (Number.isSafeInteger(value)) return value;
    this.pos = at - 1;
    return undefined;
  }

  protected rareNumber(): number | bigint {
    const marker = this.bytes[this.pos];
    if (marker === 0xca) return this.view.getFloat32(this.payload(4));
    return marker === 0xcf ? this.view.getBigUint64(this.payload(8)) : this.view.getBigInt64(this.payload(8));
  }

  protected binaryOrExtension(): Tree {
    const at = this.pos;
    if (at >= this.end) this.cutShort(1);
    const marker = this.bytes[at] as number;
    if (marker === 0xc1) this.fail("0xc1 starts no value", at);
    if (marker <= 0xc6) return this.copy(this.size(marker - 0xc4));
    let length = 1 << (marker - 0xd4);
    if (marker <= 0xc9) length = this.size(marker - 0xc7);
    else this.pos++;
    const type = this.view.getInt8(this.take(1));
    const data = this.copy(length);
    if (type !== TIMESTAMP) {
      const extension = extensionOf(type, data);
      if (this.recordAt < 0 && startsMsgpackrRecord(extension)) this.recordAt = at;
      return extension as unknown as Tree;
    }
    if (length !== 4 && length !== 8 && length !== 12) this.fail("a timestamp has 4, 8 or 12 bytes", at);
    const view = viewOf(data);
    const first = view.getUint32(0);
    if (length === 4) return this.timestamp(first, 0);
    const high = length === 8 ? first & 3 : view.getInt32(4);
    return this.timestamp(high * TWO_32 + view.getUint32(length - 4), length === 8 ? first >>> 2 : first);
  }

  private timestamp(seconds: number, nanoseconds: number): Date {
    const time = seconds * 1000 + Math.floor(nanoseconds / 1e6);
    if (nanoseconds > 999_999_999 || Math.abs(time) > 8.64e15) this.fail("a timestamp is out of range", this.pos);
    return timestampAt(time, nanoseconds % 1e6);
  }
}
