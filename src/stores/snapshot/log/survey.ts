import type { FileHandle } from "node:fs/promises";
import type { Chunks } from "../../../../compression/chunks.js";
import { allocate } from "../../../../formats/bytes/buffer.js";
import { FormatFault } from "../../../../formats/fault.js";
import { json } from "../../../../formats/json/index.js";
import { NEWLINE, RETURN, utf16Of } from "../../../../formats/text.js";
import { fromFault, withinLimit } from "../../../core/coding/stages/faults.js";
import type { FormatStage } from "../../../core/coding/stages/format-stage.js";
import { DecodeError } from "../../../core/errors/errors.js";
import { eachRecord, type OnError, payloadOf } from "../../records/read.js";
import { readWhole } from "../../records/sources.js";

const CHUNK = 64 * 1024;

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
    const end = await this.startOfLastLine();
    await this.walk(end, (record) => stage.format.decode(record, stage.readOptions));
    const isWhole = end < size && size - end < stage.readOptions.maxBytes && this.isWhole(await this.bytes(end, size));
    return isWhole ? { end: size, lacksNewline: true } : { end };
  }

  private async startOfLastLine(): Promise<number> {
    for (let end = this.size; end > 0; end -= CHUNK) {
      const start = Math.max(end - CHUNK, 0);
      const bytes = await this.bytes(start, end);
      const last = Math.max(bytes.lastIndexOf(NEWLINE), bytes.lastIndexOf(RETURN));
      if (last >= 0) return start + last + 1;
    }
    return 0;
  }

  /** Whether a line that has no end is a record all the same. A number may have lost digits. */
  private isWhole(line: Uint8Array): boolean {
    try {
      return !["number", "bigint"].includes(typeof json.decode(line, { ...this.stage.readOptions, spellings: false }));
    } catch {
      return false;
    }
  }

  private async sequence(): Promise<Survey> {
    const { size, stage } = this;
    let [passed, end] = [0, 0];
    let takesZero: boolean | undefined;
    await this.walk(size, (record) => {
      passed += record.length;
      try {
        stage.format.decode(record, stage.readOptions);
        // A power cut can leave zeros in place of the last write, and each of those reads as a number.
        const isZero = record.length === 1 && record[0] === 0;
        if (isZero) takesZero ??= this.fits(record);
        if (!isZero || takesZero) end = passed;
      } catch (fault) {
        if (passed < size || !(fault instanceof FormatFault) || fault.problem.extent !== "short") throw fault;
      }
    });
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
