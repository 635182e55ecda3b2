import { deflate, gzip, zlib } from "#zlib";
import type { Chunks, Streaming } from "../../../compression/chunks.js";
import type { Compression } from "../../../compression/compression.js";
import { copyOf } from "../../../formats/bytes/buffer.js";
import type { Pipeline } from "../../core/coding/pipeline.js";
import { compressAsync, decompressAsync } from "../../core/coding/stages/compression-stage.js";
import { fromOwnFault } from "../../core/coding/stages/faults.js";
import { EncodeError } from "../../core/errors/errors.js";
import { readWhole } from "./sources.js";

// A compression that cannot work piece by piece gets all the records at once, so `maxBytes` bounds them together.

function streamingOf(compression: Compression): Streaming | undefined {
  if ("compressChunks" in compression) return compression as Streaming;
  return [gzip, zlib, deflate].find(({ name }) => name === compression.name);
}

async function* copies(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield copyOf(chunk);
}

const allOf = (chunks: Chunks, { name }: Compression, maxBytes: number): Promise<Uint8Array> =>
  readWhole(copies(chunks), maxBytes, `${name} takes all records at once, and their sum`);

/** The chunks in the pipeline's compression, if it has one. */
export async function* compressed(chunks: Chunks, { writing: { compression }, level, trees }: Pipeline): Chunks {
  const { maxBytes } = trees.limits;
  const streaming = compression && streamingOf(compression);
  try {
    if (!compression) yield* chunks;
    else if (streaming) yield* streaming.compressChunks(chunks, level);
    else yield await compressAsync(compression, await allOf(chunks, compression, maxBytes), level, maxBytes);
  } catch (error) {
    throw fromOwnFault(EncodeError, error);
  }
}

export async function* inflated(chunks: Chunks, compression: Compression, maxBytes: number): Chunks {
  const streaming = streamingOf(compression);
  if (streaming) yield* streaming.inflateChunks(chunks);
  else yield await decompressAsync(compression, await allOf(chunks, compression, maxBytes), maxBytes);
}
