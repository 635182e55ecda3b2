import { chunk, chunkView, writeRaw } from "../../../../formats/bytes/output.js";
import { isWellFormed } from "../../../../formats/bytes/utf8.js";
import { msgpackWriter } from "../../../../formats/msgpack/writer.js";
import { fitsInt64 } from "../../../../formats/tree.js";
import { LONE_SURROGATE } from "../../../core/interpret/wording.js";
import { compareDecimals } from "../../../core/types/decimal.js";
import type { Opening, Scalar } from "../values.js";
import { Extension, Float } from "../values.js";
import { Writer } from "./writer.js";

export class MsgpackTarget extends Writer {
  scalar(at: number, given: Scalar): number {
    const value = this.settled(given);
    if (value instanceof Extension) return writeRaw(at, value.bytes);
    if (value instanceof Float) return this.float(at, value.text);
    if (typeof value === "string" && !isWellFormed(value)) this.reporter.refuse(LONE_SURROGATE);
    if (typeof value !== "bigint" || fitsInt64(value)) return msgpackWriter.tree(at, value);
    this.reporter.note("longInteger");
    return msgpackWriter.string(at, String(value));
  }

  open(at: number, { isMap, length }: Opening): number {
    return isMap ? msgpackWriter.openMap(at, length) : msgpackWriter.openList(at, length);
  }

  item(at: number): number {
    return at;
  }

  key(at: number, key: Scalar): number {
    return this.scalar(at, key);
  }

  close(at: number): number {
    return at;
  }

  private float(at: number, text: string): number {
    const value = Number(text);
    if (String(value) !== text) {
      if (!Number.isFinite(value)) this.reporter.refuse("a number is too large for a double");
      if (compareDecimals(text, String(value)) !== 0) this.reporter.note("digits");
      // 1.10 may be a version, or a price.
      else if (/\.\d+0(?!\d)/.test(text)) this.reporter.note("trailingZero");
    }
    chunk[at] = 0xcb;
    chunkView.setFloat64(at + 1, value);
    return at + 9;
  }
}
