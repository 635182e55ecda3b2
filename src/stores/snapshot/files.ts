import { createReadStream } from "node:fs";
import type { Chunks } from "../../../compression/zlib/streams.js";
import { tooLarge } from "../../../formats/fault.js";
import { fromOwnFault } from "../../coding/stages/faults.js";
import { DecodeError } from "../../errors/errors.js";

/** Opens the file only once it is read, and closes it however reading ends. */
export async function* fileChunks(path: string, chunkSize: number = 64 * 1024): Chunks {
  yield* createReadStream(path, { highWaterMark: chunkSize });
}

/** Reads to the end, but stops at `maxBytes` rather than fill the memory. */
export async function readWhole(chunks: Chunks, maxBytes: number, signal?: AbortSignal): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    signal?.throwIfAborted();
    size += chunk.length;
    if (size > maxBytes) throw fromOwnFault(DecodeError, tooLarge("input", maxBytes));
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}
