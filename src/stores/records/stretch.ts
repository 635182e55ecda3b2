import type { Dialect } from "../../../formats/bytes/dialect.js";
import type { ByteReader } from "../../../formats/bytes/reader.js";
import { memory } from "../../../formats/memory/guard.js";
import type { Framing } from "../../../formats/records/framing.js";
import { traitsOf } from "../../../formats/traits.js";
import type { FormatStage } from "../../core/coding/stages/format-stage.js";
import { NONE } from "./one-by-one.js";

/** Records that generated code reads in place, one after another, with no search for their ends. It words no error. */
export class Stretch {
  /** How many records have been read. */
  count = 0;
  /** How many bytes those have taken. */
  size = 0;
  hasFailed = false;

  private constructor(
    private readonly readers: Dialect["readers"],
    private readonly reader: ByteReader,
    private readonly read: (reader: ByteReader) => unknown,
    private readonly readUsual: NonNullable<Framing["readUsual"]>,
    private longest: number,
  ) {}

  /** Starts at a record, if the stage can. `longest` is the length that a record is likely to have. */
  static over(bytes: Uint8Array, stage: FormatStage, { readUsual }: Framing, longest: number): Stretch | undefined {
    const { readNext, readOptions, format } = stage;
    const readers = traitsOf(format)?.dialect?.readers;
    // No record within so few bytes can be past a limit.
    const size = Math.min(bytes.length, readOptions.maxBytes, readOptions.maxValues ?? bytes.length);
    if (!readNext || !readers || !readUsual || size < longest * 4) return undefined;
    const reader = readers.take();
    reader.open(bytes.subarray(0, size), readOptions);
    reader.pos = 0;
    return new Stretch(readers, reader, readNext, readUsual, longest);
  }

  take(): unknown {
    const { reader, size } = this;
    // A record that is cut would be read in vain, and the type's functions called twice.
    if (reader.end - size < this.longest * 2) return NONE;
    memory.enter();
    try {
      const value = this.readUsual(reader, this.read);
      this.longest = Math.max(this.longest, reader.pos - size);
      this.size = reader.pos;
      this.count++;
      return value;
    } catch {
      this.hasFailed = true;
      return NONE;
    } finally {
      memory.leave();
    }
  }

  close(): void {
    this.reader.close();
    this.readers.giveBack(this.reader);
  }
}
