import { gunzipSync } from "node:zlib";
import type { Chunks } from "../chunks.js";
import type { Inflated } from "./node-calls.js";
import { Inflation } from "./node-streams.js";

const MAGIC = [0x1f, 0x8b, 8];

/** The offsets at which a member may start, as far as these bytes tell. */
function possibleStarts(bytes: Uint8Array): number[] {
  const starts: number[] = [];
  for (let at = bytes.indexOf(0x1f); at >= 0; at = bytes.indexOf(0x1f, at + 1))
    if (MAGIC.every((byte, index) => (bytes[at + index] ?? byte) === byte)) starts.push(at);
  return starts;
}

/** What the bytes inflate to, if they are nothing but whole members. */
function wholeMembers(bytes: Uint8Array): Uint8Array | undefined {
  try {
    const { buffer, engine } = gunzipSync(bytes, { info: true }) as unknown as Inflated;
    return engine.bytesWritten === bytes.length ? buffer : undefined;
  } catch {
    return undefined;
  }
}

/** node:zlib drops the output of the write in which it fails, so no write holds the end of one gzip member and the start of the next. */
export class MemberInflation extends Inflation {
  /** What the member in hand has inflated to, and the last four bytes as a number. They are equal at its end. */
  private size = 0;
  private lastWord = 0;

  override async *write(bytes: Uint8Array): Chunks {
    const starts = possibleStarts(bytes);
    const last = starts.at(-1) ?? 0;
    let mayHurry = true;
    let at = 0;
    for (const end of [...starts, bytes.length]) {
      if (end <= at) continue;
      for await (const output of super.write(bytes.subarray(at, end))) {
        this.size += output.length;
        yield output;
      }
      for (const byte of bytes.subarray(Math.max(at, end - 4), end))
        this.lastWord = (this.lastWord >>> 8) | (byte << 24);
      at = end;
      if (this.size === 0 || (this.size | 0) !== this.lastWord) continue;
      this.size = 0;
      if (!mayHurry || at >= last) continue;
      // A write for each would make a log of small members many times as slow.
      mayHurry = false;
      const output = wholeMembers(bytes.subarray(at, last));
      if (!output) continue;
      at = last;
      yield output;
    }
  }
}
