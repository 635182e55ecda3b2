import type { FileHandle } from "node:fs/promises";
import { concat } from "../../../../compression/concat.js";
import { DENIED, unless } from "../system-errors.js";

export const synced = (file: FileHandle): Promise<void> => file.datasync().catch(unless(DENIED));

/** Adds records to the end of a file, in order. Those that come while it is busy share the next write and sync. */
export class Appender {
  /** The records that wait for their write to start. */
  private waiting: { readonly records: Uint8Array[]; readonly written: Promise<void> } | undefined;
  /** Resolves once all that has been asked for is over, however it went. */
  private idle: Promise<unknown> = Promise.resolve();
  /** How many bytes at the file's end are of a write that has not succeeded. */
  private unconfirmed = 0;

  /** The file is open twice, since Windows cuts none that is open for appending. */
  constructor(
    private readonly file: FileHandle,
    private readonly appending: FileHandle,
  ) {}

  append(record: Uint8Array): Promise<void> {
    if (!this.waiting) {
      const records: Uint8Array[] = [];
      const written = this.idle.then(() => {
        this.waiting = undefined;
        return this.write(concat(records));
      });
      this.waiting = { records, written };
      this.idle = written.catch(() => undefined);
    }
    this.waiting.records.push(record);
    return this.waiting.written;
  }

  close(): Promise<void> {
    return this.idle
      .then(() => this.takeBack())
      .finally(() => Promise.all([this.file.close(), this.appending.close()]));
  }

  private async write(bytes: Uint8Array): Promise<void> {
    // Nothing may follow a part of a record.
    await this.takeBack();
    try {
      while (this.unconfirmed < bytes.length)
        this.unconfirmed += (await this.appending.write(bytes, this.unconfirmed)).bytesWritten;
      await synced(this.appending);
      this.unconfirmed = 0;
    } catch (error) {
      // If this fails too, the next write and `close` try again.
      await this.takeBack().catch(() => undefined);
      throw error;
    }
  }

  private async takeBack(): Promise<void> {
    if (this.unconfirmed === 0) return;
    await this.file.truncate((await this.file.stat()).size - this.unconfirmed);
    this.unconfirmed = 0;
    await synced(this.file);
  }
}
