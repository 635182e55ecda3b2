import { chunk, chunkView, writeRaw } from "../../../../formats/bytes/output.js";
import { msgpackWriter } from "../../../../formats/msgpack/writer.js";
import { fitsInt64 } from "../../../../formats/tree.js";
import { Extension, Float, type Scalar } from "../values.js";
import { CountedTarget } from "./counted.js";

export class MsgpackTarget extends CountedTarget {
  protected readonly writer = msgpackWriter;

  scalar(at: number, given: Scalar): number {
    const value = this.settled(given);
    if (value instanceof Extension) return writeRaw(at, value.bytes);
    if (value instanceof Float) {
      chunk[at] = 0xcb;
      chunkView.setFloat64(at + 1, this.doubleOf(value));
      return at + 9;
    }
    if (typeof value !== "bigint" || fitsInt64(value)) return this.plain(at, value);
    this.reporter.note("longInteger");
    return this.plain(at, String(value));
  }
}
