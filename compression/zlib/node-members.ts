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

function areWholeMembers(bytes: Uint8Array): boolean {
  try {
    return (gunzipSync(bytes, { info: true }) as unknown as Inflated).engine.bytesWritten === bytes.length;
  } catch {
    return false;
  }
}

/** node:zlib drops the output of the write in which it fails, so no write holds a whole gzip member and then a bad one. */
export class MemberInflation extends Inflation {
  override async *write(bytes: Uint8Array): Chunks {
    const starts = possibleStarts(bytes);
    const outer = [starts[0] ?? 0, starts.at(-1) ?? 0];
    // A write for each would make a log of small members many times as slow. They may be data within another, so the stream gets them all the same.
    const cuts = starts.length > 2 && areWholeMembers(bytes.subarray(...outer)) ? outer : starts;
    let at = 0;
    for (const end of [...cuts, bytes.length]) {
      if (end > at) yield* super.write(bytes.subarray(at, end));
      at = end;
    }
  }
}
