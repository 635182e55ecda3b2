import { concat } from "../../../compression/concat.js";
import { Pace } from "../../../compression/pace.js";
import type { ReadOptions } from "../../../formats/format.js";
import type { Framing, Splitter } from "../../../formats/records/framing.js";
import { fromOwnFault } from "../../core/coding/stages/faults.js";
import type { FormatStage } from "../../core/coding/stages/format-stage.js";
import { BytefoldError, DecodeError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";
import { NONE, type Supply } from "./one-by-one.js";
import { Pending } from "./pending.js";
import { Stretch } from "./stretch.js";

/** What to make of each record's bytes, which are valid only during the call. */
export interface RecordReader<T> {
  /** The record is as the file has it. `bytes` are the same, after any lines that it takes over from an earlier one. */
  read(bytes: Uint8Array, record: Uint8Array): T;
  /** For the space and comments between records, which are otherwise passed over. */
  readBlank?(bytes: Uint8Array): T;
  /** The stage whose values `read` gives. Its generated code then reads most records in place. */
  readonly stage?: FormatStage;
}

export interface Failure {
  readonly thrown: unknown;
  /** The record that was being read, if one was found. */
  readonly record: Uint8Array | undefined;
}

/** Cuts the bytes at hand into records, and reads each only when it is taken. */
export class Cutter<T> implements Supply<T> {
  readonly pending: Pending;
  readonly pace = new Pace();
  /** The number of the record in hand. */
  number = 1;
  /** Why nothing can be taken now. */
  halt: "needs bytes" | "needs a pause" | Failure | undefined = "needs bytes";
  private isLast = false;
  private lastLength = 0;
  private splitter: Splitter;
  private stretch: Stretch | undefined = undefined;
  /** One failure ends the stretches until more bytes come, so that unusual input costs little more. */
  private mayStretch = true;

  constructor(
    private readonly framing: Framing,
    private readonly reader: RecordReader<T>,
    private readonly options: ReadOptions,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.pending = new Pending(framing.isText);
    this.splitter = framing.splitter(options);
  }

  /** Takes more bytes, or learns that none will come. */
  add(chunk: Uint8Array | undefined): void {
    if (chunk) this.pending.add(chunk);
    this.isLast = !chunk;
    this.mayStretch = true;
  }

  resume(): void {
    this.halt = undefined;
  }

  take(): T | typeof NONE {
    while (!this.halt) {
      const value = this.stretch && !this.signal?.aborted ? this.fromStretch(this.stretch) : this.fromSplitter();
      if (value !== NONE) return value;
    }
    return NONE;
  }

  private fromStretch(stretch: Stretch): T | typeof NONE {
    const { size } = stretch;
    const value = stretch.take() as T | typeof NONE;
    if (value === NONE) this.endStretch(stretch);
    else this.noteWork(stretch.size - size);
    return value;
  }

  private endStretch(stretch: Stretch): void {
    this.pending.passLines(stretch.count, stretch.size);
    this.number += stretch.count;
    this.mayStretch = !stretch.hasFailed;
    this.stretch = undefined;
    stretch.close();
  }

  private fromSplitter(): T | typeof NONE {
    const { pending, splitter, reader } = this;
    if (this.stretch) this.endStretch(this.stretch);
    let record: Uint8Array | undefined;
    try {
      this.signal?.throwIfAborted();
      record = pending.next(splitter, this.isLast);
      if (!record) {
        this.halt = "needs bytes";
        return NONE;
      }
      const { wasBlank, lead } = splitter;
      let value: T | typeof NONE = NONE;
      if (!wasBlank) {
        value = reader.read(lead ? concat([lead, record]) : record, record);
        this.number++;
        this.lastLength = record.length;
      } else if (reader.readBlank) value = reader.readBlank(record);
      pending.pass(record);
      this.noteWork(record.length);
      if (reader.stage?.readNext && this.mayStretch && splitter.mayBeBypassed && pending.mayStartRecord)
        this.stretch = Stretch.over(pending.all(), reader.stage, this.framing, this.lastLength);
      return value;
    } catch (thrown) {
      this.halt = { thrown, record };
      return NONE;
    }
  }

  private noteWork(bytes: number): void {
    if (this.pace.isDue(bytes)) this.halt = "needs a pause";
  }

  /** The error, with the number of the record in hand and its place in the whole text. */
  placed(thrown: unknown): unknown {
    const error = fromOwnFault(DecodeError, thrown);
    if (!(error instanceof BytefoldError)) return error;
    const moved = this.pending.positionAtStart()?.move(error, this.splitter.lead) ?? error;
    return amended(moved, { record: this.number });
  }

  /** Moves past a bad record and returns its error. Throws where the next record cannot be found for sure. */
  passOver({ thrown, record }: Failure): DecodeError {
    if (!record || !(thrown instanceof DecodeError) || record.length > this.options.maxBytes) throw thrown;
    const next = thrown.code === "syntax" ? this.splitter.recovery?.() : this.splitter;
    if (!next) throw thrown;
    const error = this.placed(thrown) as DecodeError;
    if (next === this.splitter) this.pending.pass(record);
    this.splitter = next;
    this.number++;
    return error;
  }
}
