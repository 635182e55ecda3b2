import { decodeTimestampToTimeSpec, EXT_TIMESTAMP } from "@msgpack/msgpack";
import { MSGPACKR_RECORDS, startsMsgpackrRecord } from "../../../../formats/msgpack/msgpackr.js";
import type { Extension, Reporter, Scalar } from "../values.js";
import { Opening, Simple, Verbatim } from "../values.js";

/** Its number among the simple values. */
const UNDEFINED = 23;

/** With its nanoseconds. */
export function timestampText({ data }: Extension): string {
  const { sec, nsec } = decodeTimestampToTimeSpec(data);
  const fraction = String(nsec)
    .padStart(9, "0")
    .replace(/000000$/, "");
  return new Date(sec * 1000).toISOString().replace("000Z", `${fraction}Z`);
}

/** Writes into the shared chunk. Each method takes the position there, and returns the next one. */
export abstract class Writer {
  constructor(protected readonly reporter: Reporter) {}

  abstract scalar(at: number, value: Scalar): number;
  abstract open(at: number, container: Opening): number;
  /** Comes before each item of a list. */
  abstract item(at: number, index: number): number;
  abstract key(at: number, key: Scalar, index: number): number;
  abstract close(at: number, container: Opening): number;

  /** Comes before the value that has the tag. */
  tag(at: number, _tag: string): number {
    this.reporter.note("tag");
    return at;
  }

  /** Comes after the whole value. */
  end(at: number): number {
    return at;
  }

  protected settled(value: Scalar): Exclude<Scalar, Verbatim | Simple> {
    if (value instanceof Simple) {
      this.reporter.note("simple");
      return value.number === UNDEFINED ? null : value.number;
    }
    if (!(value instanceof Verbatim)) return value;
    this.reporter.note(value.change);
    return value.value as Exclude<Scalar, Verbatim | Simple>;
  }

  /** For a format without extensions. */
  protected extensionAsData(at: number, extension: Extension, data: Scalar): number {
    if (startsMsgpackrRecord(extension)) this.reporter.refuse(MSGPACKR_RECORDS);
    if (extension.type === EXT_TIMESTAMP) {
      this.reporter.note("timestamp");
      return this.scalar(at, timestampText(extension));
    }
    this.reporter.note("extension");
    const map = new Opening(true, 2);
    const afterType = this.scalar(this.key(this.open(at, map), "type", 0), extension.type);
    return this.close(this.scalar(this.key(afterType, "data", 1), data), map);
  }
}
