import type { FileHandle } from "node:fs/promises";
import type { Chunks } from "../../../../compression/chunks.js";
import { allocate } from "../../../../formats/bytes/buffer.js";
import { FormatFault } from "../../../../formats/fault.js";
import { json } from "../../../../formats/json/index.js";
import { NEWLINE, RETURN, utf16Of } from "../../../../formats/text.js";
import { fromFault, withinLimit } from "../../../core/coding/stages/faults.js";
import type { FormatStage } from "../../../core/coding/stages/format-stage.js";
import { DecodeError } from "../../../core/errors/errors.js";
import { amended } from "../../../core/errors/report.js";
import { eachRecord, type OnError, payloadOf } from "../../records/read.js";
import { readWhole } from "../../records/sources.js";

const CHUNK = 64 * 1024;

const isShort = (fault: unknown): boolean => fault instanceof FormatFault && fault.problem.extent === "short";

export async function* chunksBetween(file: FileHandle, start: number, end: number): Chunks {
  for (let at = start; at < end; ) {
    const { buffer, bytesRead } = await file.read(allocate(CHUNK), 0, Math.min(CHUNK, end - at), at);
    if (bytesRead === 0) return;
    at += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

export interface Survey {
  /** Where the last whole record ends. */
  readonly end: number;
  /** Whether that record still needs the end of its line. */
  readonly lacksNewline?: boolean;
}

export interface SurveySettings extends OnError {
  readonly signal: AbortSignal | undefined;
}

/** Goes through a log, and checks the syntax of each record. Whether one fits the type is for its readers to say. */
export class Surveyor {
  constructor(
    private readonly file: FileHandle,
    private readonly size: number,
    private readonly stage: FormatStage,
    private readonly settings: SurveySettings,
  ) {}

  survey(): Promise<Survey> {
    return this.stage.format === json ? this.lines() : this.sequence();
  }

  private async lines(): Promise<Survey> {
    const { size, stage } = this;
    if (utf16Of(await this.bytes(0, Math.min(size, 2))))
      throw new DecodeError("a log must be UTF-8, and this looks like UTF-16", { code: "coding" });
    const end = await this.afterLast((byte) => byte === NEWLINE || byte === RETURN);
    const isTorn = size - end < stage.readOptions.maxBytes && this.isTorn(await this.bytes(end, size));
    await this.walk(isTorn ? end : size, (record) => stage.format.decode(record, stage.readOptions));
    return isTorn ? { end } : { end: size, lacksNewline: true };
  }

  private async afterLast(matches: (byte: number) => boolean): Promise<number> {
    for (let end = this.size; end > 0; end -= CHUNK) {
      const start = Math.max(end - CHUNK, 0);
      const last = (await this.bytes(start, end)).findLastIndex(matches);
      if (last >= 0) return start + last + 1;
    }
    return 0;
  }

  /** Whether a line that has no end is the start of a record, and neither a whole one nor something else. */
  private isTorn(line: Uint8Array): boolean {
    // A power cut can leave zeros after it, and any cut a part of a character.
    const written = line.subarray(0, line.findLastIndex((byte) => byte !== 0) + 1);
    const text = written.subarray(0, written.findLastIndex((byte) => byte < 0x80) + 1);
    if (text.length === 0) return written.length === 0;
    try {
      const value = json.decode(text, { ...this.stage.readOptions, spellings: false });
      // A number may have lost digits.
      return text.length === written.length && (text.length < line.length || /^(number|bigint)$/.test(typeof value));
    } catch (fault) {
      return isShort(fault);
    }
  }

  private async sequence(): Promise<Survey> {
    const { size, stage } = this;
    // A power cut can leave zeros in place of the last write. Each reads as a number, or fills up a torn record.
    const zerosFrom = await this.afterLast((byte) => byte !== 0);
    let end = 0;
    let hasEnded = false;
    const isWhole = (record: Uint8Array): boolean => {
      const after = end + record.length;
      if (after > zerosFrom && (after < size || end >= zerosFrom)) return this.fits(record);
      try {
        stage.format.decode(record, stage.readOptions);
        return true;
      } catch (fault) {
        if (after === size && isShort(fault)) return false;
        throw fault;
      }
    };
    try {
      await this.walk(size, (record) => {
        hasEnded ||= !isWhole(record);
        if (!hasEnded) end += record.length;
      });
    } catch (error) {
      throw amended(error, { aside: `the log is whole up to byte ${end}, where that record starts` });
    }
    return { end };
  }

  private fits(record: Uint8Array): boolean {
    try {
      this.stage.decode(record);
      return true;
    } catch {
      return false;
    }
  }

  private async walk(end: number, check: (record: Uint8Array) => unknown): Promise<void> {
    const { format, readOptions } = this.stage;
    const read = (record: Uint8Array): void => {
      try {
        check(withinLimit(DecodeError, record, readOptions.maxBytes));
      } catch (fault) {
        throw fromFault(DecodeError, fault, "syntax", `invalid ${format.name}`);
      }
    };
    const payload = payloadOf(chunksBetween(this.file, 0, end), { format }, readOptions.maxBytes);
    for await (const _ of eachRecord(payload, format, { read }, readOptions, this.settings));
  }

  private bytes(start: number, end: number): Promise<Uint8Array> {
    return readWhole(chunksBetween(this.file, start, end), end - start);
  }
}
