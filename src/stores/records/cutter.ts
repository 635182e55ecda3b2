import { concat } from "../../../compression/concat.js";
import { Pace } from "../../../compression/pace.js";
import type { ReadOptions } from "../../../formats/format.js";
import type { Framing, Splitter } from "../../../formats/records/framing.js";
import { fromOwnFault } from "../../core/coding/stages/faults.js";
import { BytefoldError, DecodeError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";
import { NONE, type Supply } from "./one-by-one.js";
import { Pending } from "./pending.js";

/** What to make of each record's bytes, which are valid only during the call. */
export interface RecordReader<T> {
  /** The record is as the file has it. `bytes` are the same, after any lines that it takes over from an earlier one. */
  read(bytes: Uint8Array, record: Uint8Array): T;
  /** For the space and comments between records, which are otherwise passed over. */
  readBlank?(bytes: Uint8Array): T;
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
  private splitter: Splitter;

  constructor(
    framing: Framing,
    private readonly reader: RecordReader<T>,
    private readonly options: ReadOptions,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.pending = new Pending(framing.isText);
    this.splitter = framing.splitter(options);
  }

  /** With `isLast`, no more bytes will come. */
  resume(isLast: boolean): void {
    this.isLast = isLast;
    this.halt = undefined;
  }

  take(): T | typeof NONE {
    const { pending, splitter, reader } = this;
    while (!this.halt) {
      let record: Uint8Array | undefined;
      try {
        this.signal?.throwIfAborted();
        record = pending.next(splitter, this.isLast);
        if (!record) {
          this.halt = "needs bytes";
          break;
        }
        const { wasBlank, lead } = splitter;
        let value: T | typeof NONE = NONE;
        if (!wasBlank) {
          value = reader.read(lead ? concat([lead, record]) : record, record);
          this.number++;
        } else if (reader.readBlank) value = reader.readBlank(record);
        pending.pass(record);
        if (this.pace.isDue(record.length)) this.halt = "needs a pause";
        if (value !== NONE) return value;
      } catch (thrown) {
        this.halt = { thrown, record };
      }
    }
    return NONE;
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
