import { decodeTimestampToTimeSpec, EXT_TIMESTAMP } from "@msgpack/msgpack";
import { writeRaw } from "../../../../formats/bytes/output.js";
import { DATE_TEXT } from "../../../../formats/cbor/tags.js";
import { cborWriter } from "../../../../formats/cbor/writer.js";
import { Extension, Float, type Reporter, type Scalar, Simple } from "../values.js";
import { CountedTarget } from "./counted.js";
import { timestampText } from "./writer.js";

export class CborTarget extends CountedTarget {
  protected readonly writer = cborWriter;

  constructor(
    reporter: Reporter,
    private readonly keepsTags: boolean,
  ) {
    super(reporter);
  }

  scalar(at: number, given: Scalar): number {
    if (given instanceof Simple)
      return writeRaw(at, given.number < 24 ? Uint8Array.of(0xe0 | given.number) : Uint8Array.of(0xf8, given.number));
    const value = this.settled(given);
    if (value instanceof Float) return cborWriter.float(at, this.doubleOf(value));
    if (!(value instanceof Extension)) return this.plain(at, value);
    return value.type === EXT_TIMESTAMP ? this.timestamp(at, value) : this.extensionAsData(at, value, value.data);
  }

  override tag(at: number, tag: string): number {
    if (!this.keepsTags) return super.tag(at, tag);
    return tag
      .slice(1)
      .split(".")
      .reduce((next, number) => cborWriter.tag(next, BigInt(number)), at);
  }

  /** Only text holds nanoseconds, and only for years of four digits. */
  private timestamp(at: number, extension: Extension): number {
    const { sec, nsec } = decodeTimestampToTimeSpec(extension.data);
    if (nsec % 1e6 === 0) return cborWriter.date(at, new Date(sec * 1000 + nsec / 1e6));
    const text = timestampText(extension);
    if (!/^\d/.test(text)) return this.extensionAsData(at, extension, extension.data);
    return this.plain(cborWriter.tag(at, BigInt(DATE_TEXT)), text);
  }
}
